"""The journal that a year is posted to, and the balances that the next step reads from it.

This class only adds up, which is all that the paths of a projection need. A book's journal, in
the plugin, also rounds key figures, remembers causes and writes Beancount entries.
"""

from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from paygo.accounting.calendar import Calendar
from paygo.accounting.derivation import Derivation, Message, Place, Term
from paygo.accounting.facts import YearInputs
from paygo.accounting.lines import LINES, SECTIONS, Line, Section
from paygo.accounting.own_lines import movements_of
from paygo.arithmetic import ZERO, Quantity, one_path
from paygo.errors import Problem
from paygo.rules import RuleSet


class PostingInputs(NamedTuple):
    """Numbers that went into one posting alone, such as a cohort's divisor."""

    names: tuple[str, ...] = ()
    values: Sequence[Decimal | float] = ()


class Leg(NamedTuple):
    """One posting of a transaction."""

    account: str  # By its English name.
    amount: Decimal
    inputs: PostingInputs = PostingInputs()


class PostedByHand(NamedTuple):
    account: str  # By its English name.
    amount: Decimal
    place: Place


class StatedMovement(NamedTuple):
    line: Line
    fact: Term


class MissingInput(NamedTuple):
    """An input that a figure needs and the book does not have."""

    name: str
    year: int


class Factors(NamedTuple):
    """The two factors of a year's contribution asset."""

    base: Term
    duration: Term


class Journal:
    def __init__(self, rules: RuleSet, currency: str, first_year: int) -> None:
        self.rules, self.currency, self.first_year = rules, currency, first_year
        self.unit = rules.number("unit", first_year)
        self.calendar, self.movements = Calendar.of(rules), movements_of(rules)
        self._lines_by_fact: dict[Section, dict[str, Line]] = {section: {} for section in SECTIONS}
        for line in self.movements:
            self._lines_by_fact[line.section][line.fact] = line
        self.wanted: Collection[str] | None = None  # The lines that will be read, or None for all.
        self.year = first_year - 1
        self.last_valued: int | None = None  # The latest closed year that has a valuation.
        self.factors: Factors | None = None  # Of the last year, where both are known.
        self.warnings: list[Problem] = []
        self.by_hand: list[PostedByHand] = []
        # The open year's income statement, its totals by section, and its key figures.
        self.lines: dict[str, Quantity] = {}
        self.changes: dict[Section, Quantity] = {}
        self.figures: dict[str, Quantity] = {}
        self._closed: dict[tuple[Section, int], Term] = {}
        self._openings: dict[Section, Term] = {}  # The latest figure of each, before this year.

    def on_paths(self, rules: RuleSet) -> "Journal":
        """A journal that goes on from this one's balance sheets, with a number for each path."""
        paths = Journal(rules, self.currency, self.first_year)
        paths.year, paths.last_valued = self.year, self.last_valued
        paths._openings = {section: as_path(term) for section, term in self._openings.items()}
        paths._closed = {key: as_path(term) for key, term in self._closed.items()}
        paths.factors = self.factors and Factors(*map(as_path, self.factors))
        return paths

    @property
    def is_first_year(self) -> bool:
        return self.year == self.first_year

    @property
    def starts_valuation(self) -> bool:
        """Whether last year has no valuation to continue from, as in a book's first year."""
        return self.last_valued is None or self.last_valued < self.year - 1

    def wants(self, *lines: str) -> bool:
        """Whether any of these lines will be read. A projection may skip those that will not."""
        return self.wanted is None or any(line in self.wanted for line in lines)

    def account(self, english_name: str) -> str:
        """An account as the book names it, for a book may rename the five roots."""
        return english_name

    def begin_year(self) -> None:
        for section in SECTIONS:
            if closing := self.closing(section, self.year):
                self._openings[section] = closing._replace(places=())
        self.year += 1
        self.lines, self.changes, self.figures = {}, {}, {}

    def close_accounts(self, sections: Iterable[Section]) -> None:
        """Fix the year's balance sheet."""
        self._closed.update({(section, self.year): self.balance(section) for section in sections})

    def balance(self, section: Section) -> Term:
        """A section's figure as the balance sheet would show it now."""
        figure = self.opening(section).value + self.changes.get(section, 0) * section.sign
        return Term(section.key, self.year, figure)

    def line(self, key: str) -> Term:
        """A line of this year's income statement, with the statement's sign."""
        return Term(key, self.year, self.lines[key])

    def closing(self, section: Section, year: int) -> Term | None:
        """The section's figure on a year's balance sheet, or None if that sheet lacks it."""
        return self._closed.get((section, year))

    def opening(self, section: Section) -> Term:
        """The section's last figure before this year, or zero.

        It carries no source lines, since the year that closed with it explains it.
        """
        return self._openings.get(section) or Term(section.key, self.year - 1, ZERO)

    def has_moved(self, section: Section) -> bool:
        return section in self.changes

    def stated_movements(self, facts: YearInputs, section: Section) -> list[StatedMovement]:
        """The year's facts that move a section, each with its line."""
        lines = self._lines_by_fact[section].items()
        return [StatedMovement(line, facts[name]) for name, line in lines if name in facts]

    def post_movements(self, facts: YearInputs, section: Section) -> None:
        for line, fact in self.stated_movements(facts, section):
            self.post(line, fact.value * line.sign, facts.derivation(line.fact))

    def open_section(self, section: Section, figure: Decimal, why: Derivation) -> None:
        """Set a section to a figure for which there are no movements.

        The first such figure opens the section's account. A later one follows years without a
        valuation, and its whole change is booked as not itemised.
        """
        if before := self._openings.get(section):
            formula = Message("formula.change_to_closing", {"fact": section.closing_fact})
            derivation = why._replace(formula=formula, terms=(*why.terms, before))
            self.post(
                LINES[section.not_itemised], (figure - before.value) * section.sign, derivation
            )
        else:
            self._open_account(section, figure * section.sign, why)

    def _open_account(self, section: Section, effect: Decimal, why: Derivation) -> None:
        self.changes[section] = self.changes.get(section, 0) + effect

    def post(
        self,
        line: Line,
        effect: Quantity,
        why: Derivation,
        what: Message | None = None,
        split: Iterable[Leg] = (),
    ) -> None:
        """Post a line's effect on the surplus.

        The other leg goes to the section's account, or to the accounts in `split`, such as cohorts.
        `what` replaces the line's usual narration.
        """
        self.lines[line.key] = self.lines.get(line.key, 0) + effect
        section = line.section
        self.changes[section] = self.changes.get(section, 0) + effect

    def state(
        self, name: str, year: int, value: Quantity, why: Derivation, unit: Decimal | None = None
    ) -> Term:
        """Record a key figure, and return it as a term. A book rounds it to `unit`."""
        self.figures[name] = value
        return Term(name, year, value)

    def warn(self, problem: Problem) -> None:
        """Note something that is allowed, but may not be meant."""
        self.warnings.append(problem)

    def has_warned(self, remedy: str) -> bool:
        return any(warning.remedy == remedy for warning in self.warnings)

    def leave_out(self, name: str, year: int, missing: MissingInput) -> None:
        """Record that a key figure cannot be computed, and which input is missing."""

    def record(self, what: Message, legs: Iterable[Leg], why: Derivation) -> None:
        """Write a transaction that moves no section's total."""

    def close_together(self, accounts: Sequence[str], year: int) -> None:
        """Close accounts that will stay empty, unless the user later posts to one of them."""


def as_path(term: Term) -> Term:
    """A book's figure as a term with a single path, for the start of a projection."""
    return Term(term.name, term.year, one_path(term.value))
