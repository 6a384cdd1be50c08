"""The year of a book that follows a published outlook. It has a fund, and no known liability."""

from decimal import Decimal

from paygo.accounting.derivation import Derivation, Term, least_firm
from paygo.accounting.lines import ALL_LINES, FUND
from paygo.arithmetic import decimal, rounded
from paygo.errors import InputError, Problem
from paygo.rules import RuleSet
from paygo.systems.outlook.outlook_file import OutlookFile, read_outlook_file
from paygo.systems.scheme.experience import refuse, require_file
from paygo_plugins.journal import Journal, Lack
from paygo_plugins.language.facts import TableFact
from paygo_plugins.language.years import YearFacts
from paygo_plugins.steps.fund import post_fund
from paygo_plugins.steps.key_figures import state_cash_figures

_FLOWS = ("contributions", "state_subsidy", "pensions", "fund_return")
_ALLOWED = {
    "outlook",
    FUND.closing_fact,
    *(m.fact for m in ALL_LINES.values() if m.section == FUND),
}
Lines = dict[str, tuple[Decimal, Derivation]]


class OutlookKeeper:
    outlook: OutlookFile

    def __init__(self, journal: Journal, rules: RuleSet, files_read: list[str]) -> None:
        self._journal, self._rules, self._files_read = journal, rules, files_read
        self._unit = rules.number("unit", journal.first_year)
        self._path = ""
        self._fund = Decimal(0)  # The outlook's own, whatever else the book states.

    def keep_year(self, facts: YearFacts) -> None:
        fact, journal = self._outlook_of(facts), self._journal
        if journal.is_first_year:
            fund = self.outlook.figure("fund", facts.year)._replace(name=FUND.closing_fact)
            self._fund, lines = (
                fund.value,
                {FUND.closing_fact: (fund.value, Derivation.stated(fund))},
            )
        else:
            is_published = facts.year in self.outlook.rows
            lines = self._published(facts.year) if is_published else self._between(facts.year)
            self._fund += _change(lines)
        for name, (amount, derivation) in {} if FUND.closing_fact in facts else lines.items():
            floor = least_firm([derivation.floor, fact.basis])
            facts.supply(name.replace("_", "-"), amount, derivation._replace(floor=floor))
        post_fund(journal, facts)
        journal.close_accounts()
        journal.leave_out("balance_ratio", facts.year, Lack("valuation", journal.first_year))
        state_cash_figures(journal, self._rules)

    def _outlook_of(self, facts: YearFacts) -> TableFact:
        fact = facts.tables.get("outlook")
        if fact is None or self._path not in ("", fact.path):
            cause = f'{facts.year} does not name the "outlook" that the book follows.'
            raise InputError(facts.place.problem(cause, "Point to the same file in every year."))
        others = tuple(name for name in (*facts, *facts.tables) if name not in _ALLOWED)
        refuse(facts, others, "has no meaning beside an outlook, which has only cash", "Remove it.")
        if not self._path:
            require_file(fact, self._files_read)
            self._path, self.outlook = fact.path, read_outlook_file(fact.path, self._files_read)
        years = (
            self.outlook.rows if self._journal.is_first_year else self.outlook.published.all_years
        )
        if facts.year not in years:
            remedy = f"Open the book in a published year, and end it by {max(years)}."
            raise InputError(fact.problem(f"The outlook has no figures for {facts.year}.", remedy))
        return fact

    def _published(self, year: int) -> Lines:
        lines = self._as_published(year)
        fund = self.outlook.figure("fund", year)
        if (reached := self._fund + _change(lines)) != fund.value:
            cause = f"The fund of {year} is {fund.value:,f}, but its flows give {reached:,f}."
            raise InputError(Problem(cause, "Correct the row, or the one before.", *fund.places[0]))
        earned, stated = lines["fund_return"]
        terms = fund._replace(name=FUND.closing_fact), *stated.terms
        derivation = Derivation(
            "fund-return, and the fund that it leads to, as stated", terms, "given"
        )
        return lines | {"fund_return": (earned, derivation)}

    def _as_published(self, year: int) -> Lines:
        terms = {name: self.outlook.figure(name, year) for name in _FLOWS}
        return {name: (term.value, Derivation.stated(term)) for name, term in terms.items()}

    def _between(self, year: int) -> Lines:
        outlook, published = self.outlook, self.outlook.published
        ends = max(y for y in outlook.rows if y < year), min(y for y in outlook.rows if y > year)
        position, lines = year - published.all_years.start, Lines()
        for name in _FLOWS[:-1]:
            amount = decimal(published.straight(getattr(published, name))[position], self._unit)
            terms = tuple(outlook.figure(name, end) for end in ends)
            formula = "on the straight line between the published years"
            lines[name] = amount, Derivation(formula, terms, "interpolated")
        terms = Term("fund", year - 1, self._fund), outlook.interest._replace(year=year)
        earned = rounded(self._fund * outlook.interest.value, self._unit)
        lines["fund_return"] = earned, Derivation("opening fund × interest", terms, "interpolated")

        goal = outlook.figure("fund", ends[1])
        arch = decimal(published.arches(float(outlook.interest.value))[position], self._unit)
        if year + 1 == goal.year:  # The gap's last year takes up the rounding.
            arch = self._fund + _change(lines) + _change(self._as_published(goal.year)) - goal.value
        straight, derivation = lines["pensions"]
        if straight + arch < 0:
            cause = f"The fund of {goal.year} cannot be reached, even with no benefits in {year}."
            raise InputError(goal.problem(cause, "Check the figures, and the outlook's interest."))
        formula = f"{derivation.formula}, plus an arch that brings the fund to its published figure"
        terms = (*derivation.terms, Term("arch", year, arch), goal)
        return lines | {"pensions": (straight + arch, Derivation(formula, terms, "interpolated"))}


def _change(lines: Lines) -> Decimal:
    return sum((amount * ALL_LINES[name].sign for name, (amount, _) in lines.items()), Decimal(0))
