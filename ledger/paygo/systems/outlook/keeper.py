"""The year of a book that follows a published outlook. It has a fund, and no known liability."""

from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from paygo.accounting.derivation import Derivation, Term, least_firm, why
from paygo.accounting.driver import BookSystem
from paygo.accounting.facts import TableFact, YearInputs
from paygo.accounting.journal import Journal
from paygo.accounting.lines import FUND, LINES
from paygo.arithmetic import decimal, rounded
from paygo.errors import InputError, Problem
from paygo.systems.outlook.outlook_file import OutlookFile, read_outlook_file
from paygo.systems.scheme.experience import require_file

if TYPE_CHECKING:
    from paygo.studies.projection import Future

_FLOWS = ("contributions", "state_subsidy", "pensions", "fund_return")
_ALLOWED = {
    "outlook",
    FUND.closing_fact,
    *(m.fact for m in LINES.values() if m.section == FUND),
}


class _Figure(NamedTuple):
    amount: Decimal
    derivation: Derivation


Lines = dict[str, _Figure]


class OutlookKeeper(BookSystem):
    sections, vocabulary = (FUND,), "cash"
    outlook: OutlookFile
    fact: TableFact  # The fact that named the outlook in the latest year.

    def __init__(self, journal: Journal, files_read: list[str]) -> None:
        self.journal, self._files_read, self._path = journal, files_read, ""
        self._fund = Decimal(0)  # By the outlook alone, without other facts that the book states.

    def step(self, facts: YearInputs) -> None:
        self.fact = self._outlook_of(facts)
        if self.journal.is_first_year:
            fund = self.outlook.figure("fund", facts.year)._replace(name=FUND.closing_fact)
            self._fund = fund.value
            lines = {FUND.closing_fact: _Figure(fund.value, Derivation.stated(fund))}
        else:
            is_published = facts.year in self.outlook.rows
            lines = (
                self._published_year(facts.year)
                if is_published
                else self._interpolated_year(facts.year)
            )
            self._fund += _fund_change(lines)
        if FUND.closing_fact in facts:
            return
        for name, (amount, derivation) in lines.items():
            floor = least_firm([derivation.floor, self.fact.basis])
            facts.supply(name.replace("_", "-"), amount, derivation._replace(floor=floor))

    def projects_from(self) -> str | None:
        """The file of the book's first year, since all its later years are already a forecast."""
        return None if self.journal.is_first_year else f"{self.journal.first_year}.beancount"

    def future(self) -> "Future":
        from paygo.systems.outlook.projection import OutlookFuture  # Most books are only checked.

        if start := self.projects_from():
            cause = f"An outlook is projected from its first year, {self.journal.first_year}."
            raise InputError(Problem(cause, f"Keep that year alone in {start}, and include it."))
        return OutlookFuture(self.journal, self.outlook, self.fact)

    def _outlook_of(self, facts: YearInputs) -> TableFact:
        fact = facts.tables.get("outlook")
        if fact is None or self._path not in ("", fact.path):
            cause = f'{facts.year} does not name the "outlook" that the book follows.'
            raise InputError(facts.place.problem(cause, "Point to the same file in every year."))
        others = tuple(name for name in (*facts, *facts.tables) if name not in _ALLOWED)
        facts.refuse(others, "has no meaning beside an outlook, which has only cash")
        if not self._path:
            require_file(fact, self._files_read)
            self._path, self.outlook = fact.path, read_outlook_file(fact.path, self._files_read)
        years = (
            self.outlook.rows if self.journal.is_first_year else self.outlook.published.all_years
        )
        if facts.year not in years:
            remedy = f"Open the book in a published year, and end it by {max(years)}."
            raise InputError(fact.problem(f"The outlook has no figures for {facts.year}.", remedy))
        return fact

    def _published_year(self, year: int) -> Lines:
        """A published year's flows, after checking that they lead to its published fund."""
        lines = self._as_published(year)
        fund = self.outlook.figure("fund", year)
        if (reached := self._fund + _fund_change(lines)) != fund.value:
            cause = f"The fund of {year} is {fund.value:,f}, but its flows give {reached:,f}."
            raise InputError(Problem(cause, "Correct the row, or the one before.", *fund.places[0]))
        earned, stated = lines["fund_return"]
        terms = fund._replace(name=FUND.closing_fact), *stated.terms
        return lines | {
            "fund_return": _Figure(earned, why("stated_with_fund", *terms, floor="given"))
        }

    def _as_published(self, year: int) -> Lines:
        terms = {name: self.outlook.figure(name, year) for name in _FLOWS}
        return {name: _Figure(term.value, Derivation.stated(term)) for name, term in terms.items()}

    def _interpolated_year(self, year: int) -> Lines:
        outlook, published = self.outlook, self.outlook.published
        ends = max(y for y in outlook.rows if y < year), min(y for y in outlook.rows if y > year)
        position, lines = year - published.all_years.start, Lines()
        for name in _FLOWS[:-1]:
            amount = decimal(
                published.interpolated(getattr(published, name))[position], self.journal.unit
            )
            terms = tuple(outlook.figure(name, end) for end in ends)
            lines[name] = _Figure(amount, why("straight_line", *terms, floor="interpolated"))
        terms = Term("fund", year - 1, self._fund), outlook.interest._replace(year=year)
        earned = rounded(self._fund * outlook.interest.value, self.journal.unit)
        lines["fund_return"] = _Figure(earned, why("outlook_return", *terms, floor="interpolated"))

        goal = outlook.figure("fund", ends[1])
        arch = decimal(published.arches(float(outlook.interest.value))[position], self.journal.unit)
        if year + 1 == goal.year:  # The gap's last year takes up the rounding.
            arch = (
                self._fund
                + _fund_change(lines)
                + _fund_change(self._as_published(goal.year))
                - goal.value
            )
        straight, derivation = lines["pensions"]
        if straight + arch < 0:
            cause = f"The fund of {goal.year} cannot be reached, even with no benefits in {year}."
            raise InputError(goal.problem(cause, "Check the figures, and the outlook's interest."))
        terms = (*derivation.terms, Term("arch", year, arch), goal)
        return lines | {
            "pensions": _Figure(straight + arch, why("arch", *terms, floor="interpolated"))
        }


def _fund_change(lines: Lines) -> Decimal:
    return sum((each.amount * LINES[name].sign for name, each in lines.items()), Decimal(0))
