"""What a year's facts say of a scheme: which one is in force, and how the year turned out."""

import os
from decimal import Decimal
from typing import Any

import numpy as np

from paygo.accounting.derivation import Term
from paygo.accounting.facts import TableFact, YearInputs
from paygo.accounting.journal import Journal
from paygo.accounting.lines import ASSET, LIABILITY, MOVEMENTS
from paygo.arithmetic import Floats, decimal
from paygo.errors import InputError
from paygo.inputs.notices import notice
from paygo.inputs.toml_file import parse_value
from paygo.systems.scheme.members import Experience, Members, with_entrants
from paygo.systems.scheme.plan import Plan
from paygo.systems.scheme.scheme import Scheme
from paygo.systems.scheme.scheme_file import flattened, read_scheme_file
from paygo.systems.scheme.tables import SchemeTables, TableSource

_FACTORS = ("pay-factor", "pension-factor", "return-factor")
_LEAST_FACTOR = Decimal("0.2")  # A smaller one is a rate, such as 0.03, typed for 1.03.
_SUSPECT_RISE = Decimal("1.5")  # From here on it may be a percentage, such as 3, typed for 1.03.
_LARGEST_GAP = 5  # A table whose total pay is off by more than this factor is in a wrong unit.
_EXPERIENCE = (*_FACTORS, "entrants", "earnings", "exits", "mortality")
_OF_NOTIONAL_BOOKS = (
    "population",
    "expected-mortality",
    "cohort-balances",
    "cohort-movements",
    "outlook",
)
_OF_THE_LIABILITY = (LIABILITY.closing_fact, *(m.fact for m in MOVEMENTS if m.section == LIABILITY))
_OF_THE_ASSET = (
    *(ASSET.closing_fact, "contribution-base", "turnover-duration"),
    *(line.fact for line in MOVEMENTS if line.section == ASSET),
)


class SchemeFacts:
    """Reads and checks the facts of a scheme's book, and the files that they name."""

    def __init__(self, journal: Journal, files_read: list[str]) -> None:
        self._journal, self._files_read = journal, files_read
        self.tables = SchemeTables(files_read, journal.calendar)
        self.plans: dict[tuple[str, str], Plan] = {}
        self._totals: dict[tuple[str, int], Term] = {}  # A figure to show for each table.
        self._last_scheme: TableFact | None = None

    def plan(self, facts: YearInputs) -> Plan:
        """The plan that the year closes on. Facts that do not fit it are refused."""
        fact = facts.tables.get("scheme")
        if fact is None:
            remedy = "Point to its file: it never carries forward, but years may share one."
            raise InputError(facts.place.problem(f'{facts.year} has no "scheme".', remedy))
        key = fact.path, str(fact.meta.get("set", ""))
        if key not in self.plans:
            self.plans[key] = self._read(fact)
        plan = self.plans[key]
        self._notice_lapsed_changes(fact)
        remedy = "Remove it; a reserve of your own can be posted by hand."
        facts.refuse(_OF_THE_LIABILITY, "is computed, by the scheme's valuation", remedy)
        facts.refuse(_OF_NOTIONAL_BOOKS, "has no meaning beside a scheme")
        if plan.is_funded:
            remedy = 'Remove it, or write financing = "pay-as-you-go" in the scheme.'
            facts.refuse(_OF_THE_ASSET, "belongs to a contribution asset", remedy)
        if self._journal.starts_valuation:
            cause = f"is about a year's course, but {facts.year} only opens the book"
            facts.refuse(_EXPERIENCE, cause, "Remove it, or open the book a year earlier.")
        if "fund-return" in facts:
            facts.refuse(("return-factor",), 'stands beside "fund-return"', "Remove one.")
        return plan

    def experience(self, facts: YearInputs, plan: Plan, members: Members) -> Experience:
        for name in _FACTORS:
            if (factor := facts.get(name)) and factor.value < _LEAST_FACTOR:
                cause = f'"{name}" is {factor.value}, which would leave almost nothing.'
                raise InputError(factor.problem(cause, f"For a rise, write {1 + factor.value}."))
            if factor and factor.value >= _SUSPECT_RISE:
                cause = f'"{name}" is {factor.value}, which is a rise of {factor.value - 1:.0%}.'
                remedy = f"For a rise of {factor.value}%, write {1 + factor.value / 100}."
                notice(factor.problem(cause, remedy))
        numbers = ("entrants", "pay-factor", "pension-factor")
        entrants, pay, pension = (float(facts[n].value) if n in facts else None for n in numbers)
        scheme, year, top_age = plan.scheme(facts.year), facts.year, plan.top_age
        earnings = exits = survival = None
        if fact := facts.tables.get("earnings"):
            earnings = self.tables.by_age(_source(fact), "earnings", year, top_age)
            joining = members.entrants if entrants is None else entrants
            self._check_earnings(fact, earnings, with_entrants(members, scheme, joining).pay)
        if fact := facts.tables.get("exits"):
            exits = self.tables.exits(_source(fact), year, plan.working_ages(scheme), top_age)
            self._note(fact, "leavers", sum(q @ members.active for q in exits.values()))
        if fact := facts.tables.get("mortality"):
            survival = self.tables.survival(_source(fact), year, top_age)
            fact = fact.marked_modelled_if(
                self.tables.life_tables(_source(fact), top_age).is_modelled()
            )
            self._note(fact, "pensions ended by death", (1 - survival) @ members.pensions)
        return Experience(
            entrants=entrants,
            earnings=earnings,
            pay_factor=pay,
            exits=exits,
            survival=survival,
            pension_factor=pension,
        )

    def census(self, facts: YearInputs, scheme: Scheme) -> Members | None:
        fact = facts.tables.get("members")
        if fact is None:
            return None
        members = self.tables.census(_source(fact), facts.year, scheme)
        self._note(fact, "active members", members.active.sum())
        return members

    def stated(self, facts: YearInputs, *names: str) -> list[Term]:
        """Those of the named facts that the year has, as inputs of a formula."""
        found = (facts.get(name) or self._totals.get((name, facts.year)) for name in names)
        return [term for term in found if term]

    def _notice_lapsed_changes(self, fact: TableFact) -> None:
        """A `set` holds for one year's end, and one that is forgotten books a change back."""
        last, self._last_scheme = self._last_scheme, fact
        if last is None or last.path != fact.path or last.meta.get("set") == fact.meta.get("set"):
            return
        # Setting the entrants for one year is how a book says that none joined.
        if lapsed := sorted(changes_of(last).keys() - changes_of(fact).keys() - {"entrants"}):
            names = ", ".join(f'"{name}"' for name in lapsed)
            cause = (
                f"{last.year} set {names}, and {fact.year} does not, so the year closes on what "
                f'"{fact.written}" says.'
            )
            remedy = 'Repeat the "set", or set the file\'s value if the change back is meant.'
            notice(fact.problem(cause, remedy))

    def _note(self, fact: TableFact, name: str, amount: float | Floats) -> None:
        total = decimal(float(amount), Decimal("0.01"))
        self._totals[fact.name, fact.year] = fact.term(name, total)

    def _check_earnings(self, fact: TableFact, earnings: Floats, expected: Floats) -> None:
        self._note(fact, "earnings", earnings.sum())
        if (ages := np.flatnonzero((earnings > 0) != (expected > 0))).size:
            has = "no active members" if earnings[ages[0]] else "active members, but no earnings"
            cause = f"At age {ages[0]} on 1 January {fact.year} there are {has}."
            raise InputError(fact.problem(cause, "Give the total pay of each age that works."))
        if not expected.sum() / _LARGEST_GAP <= earnings.sum() <= expected.sum() * _LARGEST_GAP:
            cause = f"These earnings sum to {earnings.sum():,g}, but {expected.sum():,g} was due."
            remedy = f"Write each age's total earnings, in {self._journal.currency}."
            raise InputError(fact.problem(cause, remedy))

    def _read(self, fact: TableFact) -> Plan:
        require_file(fact, self._files_read)
        file = read_scheme_file(fact.path, self._files_read)
        opening = next(iter(self.plans.values()), None)
        first_year = opening.year if opening else fact.year
        if "year" not in file.places:
            file = file.amended({"year": first_year})
        plan = Plan(file.amended(changes_of(fact), fact.places[0]), self.tables)
        if opening is None and plan.year != first_year:
            cause = f"The scheme is that of {plan.year}, but the book opens in {first_year}."
            raise file.error("year", cause, "Correct one of them.")
        if opening:
            _check_same_scheme(opening, plan, fact)
        return plan


def changes_of(fact: TableFact) -> dict[str, Any]:
    """The parameters that a book changes in place, with `set` under the fact."""
    written = parse_value(f"{{{fact.meta.get('set', '')}}}")
    if not isinstance(written, dict):
        remedy = 'Write it as in set: "interest = 0.03, retirement.accrual = 0.015".'
        raise InputError(fact.problem('The scheme\'s "set" cannot be read.', remedy))
    return flattened(written)


def require_file(fact: TableFact, files_read: list[str]) -> None:
    if not os.path.isfile(fact.path):
        files_read.append(fact.path)
        remedy = "Give its path from the folder of this file."
        raise InputError(fact.problem(f'There is no file "{fact.written}".', remedy))


def _check_same_scheme(opening: Plan, later: Plan, fact: TableFact) -> None:
    pay = (plan.file.rules.number("pay", 0) for plan in (opening, later))
    for name, differs, remedy in (
        ("financing", opening.is_funded != later.is_funded, "Keep a book for each."),
        *(
            (name, _differs(name, opening, later), "Keep a book for each.")
            for name in ("liability", "survivor_share")
        ),
        ("top_age", opening.top_age != later.top_age, "Give both files the higher one."),
        ("pay", len(set(pay)) > 1, 'Leave it as it was, and state the rise as "pay-factor".'),
    ):
        if differs:
            cause = f'"{fact.written}" has another "{name}" than the scheme that opened the book.'
            raise InputError(fact.problem(cause, remedy))


def _differs(name: str, *plans: Plan) -> bool:
    return len({getattr(plan.scheme(plan.year + 1), name) for plan in plans}) > 1


def _source(fact: TableFact) -> TableSource:
    return TableSource.of(fact.paths, fact.meta, fact.places[0])
