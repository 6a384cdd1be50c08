"""The totals that span the three sections: assets, surplus and net income."""

from decimal import Decimal
from typing import NamedTuple

from paygo.accounting.lines import ASSET, FUND, LIABILITY, Section
from paygo_reports.importing.cells import YearFigures
from paygo_reports.importing.checks import Checks


class Balances(NamedTuple):
    opening: dict[Section, Decimal]  # The latest of each, before this year.
    closing: dict[Section, Decimal]  # The fund alone, in a year without a valuation.
    differences: Decimal
    follows_valuation: bool

    def income(self, *sections: Section) -> Decimal:
        changes = ((self.closing[s] - self.opening[s]) * s.sign for s in sections)
        return sum(changes, -self.differences)


def check_sums(checks: Checks, figures: YearFigures, balances: Balances) -> None:
    opening, closing, income = balances.opening, balances.closing, figures.get("net_income")
    if LIABILITY not in closing:
        if opening:
            checks.agree(income, balances.income(FUND), "the change in the fund")
        return
    assets = closing[FUND] + closing[ASSET]
    for key in ("total_assets", "liability_and_surplus"):
        checks.agree(figures.get(key), assets, "the sum of the assets")
    surplus = assets - closing[LIABILITY]
    checks.agree(figures.get("surplus"), surplus, "the assets less the liability")
    if balances.follows_valuation:
        before = sum((figure * section.sign for section, figure in opening.items()), Decimal(0))
        checks.agree(figures.get("opening_surplus"), before, "last year's surplus")
        checks.agree(income, balances.income(*closing), "the sum of the three sections")
    elif income and opening and income.value in (balances.income(FUND), balances.income(*opening)):
        # Any other figure rests on a valuation that the table lacks, and is reported as unchecked.
        checks.seen.add(income.cell)
