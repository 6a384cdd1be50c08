"""The measures of sustainability of a projection, from a plain mapping of its yearly lines.

A projected ledger gives such a mapping. So does `Engine.lines`, which is far quicker.
"""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from paygo.accounting.key_figures import RATE_UNIT
from paygo.accounting.lines import FUND, Line
from paygo.actuarial.sustainability import Finances, Flow, Measures, measure
from paygo.arithmetic import Floats, decimal, rounded
from paygo.studies.projection import Engine, ProjectedSystem

MEASURES: tuple[str, ...] = Measures._fields
Summary = dict[str, Decimal]  # By measure. One that has no value is absent.
YearlyLines = Mapping[str, Floats]  # By line, then path and year, with the statements' signs.


class CashLine(NamedTuple):
    line: Line
    interest_share: float
    follows_pensions: bool


class Cash(NamedTuple):
    """What the measures need beside the yearly lines: the opening fund, and each flow's timing."""

    first_year: int
    opening_fund: float
    unit: Decimal
    flows: Mapping[str, CashLine]

    @classmethod
    def of(cls, engine: Engine, system: ProjectedSystem) -> "Cash":
        journal = engine.journal
        fund = journal.closing(FUND, journal.year)
        following = {"pensions", *system.follows_pensions}
        for line, _ in engine.carried:  # Each comes after the line that it follows.
            if line.follows in following:
                following.add(line.key)
        flows = {
            line.key: CashLine(line, system.interest_share(line), line.key in following)
            for line in journal.movements
            if line.section == FUND and line.key != "fund_return"
        }
        return cls(journal.year + 1, float(fund.value[0]) if fund else 0.0, journal.unit, flows)

    @property
    def lines(self) -> set[str]:
        """Those that the measures read."""
        return {*self.flows, FUND.key, "payroll", "interest_rate"}

    def flow(self, key: str, lines: YearlyLines) -> Flow:
        """Amounts are rounded as a book rounds them, so a sweep agrees with a projected book."""
        line, share, follows = self.flows[key]
        return Flow(rounded(lines[key], self.unit) * line.sign, share, follows)

    def finances(self, lines: YearlyLines) -> Finances:
        income, cost, payroll = list[Flow](), list[Flow](), None
        for key in (key for key in self.flows if key in lines):
            (income if self.flows[key].line.sign > 0 else cost).append(self.flow(key, lines))
        if "payroll" in lines:
            share = self.flows["contributions"].interest_share
            payroll = Flow(rounded(lines["payroll"], self.unit), share)
        fund, interest = rounded(lines[FUND.key], self.unit), lines["interest_rate"]
        return Finances(self.first_year, self.opening_fund, fund, interest, income, cost, payroll)

    def measures(self, lines: YearlyLines) -> dict[str, Floats]:
        """Each measure on each path."""
        with np.errstate(all="ignore"):
            return measure(self.finances(lines))._asdict()

    def summary(self, lines: YearlyLines) -> Summary:
        """The measures of the first path, rounded."""
        first_path = {name: by_path[0] for name, by_path in self.measures(lines).items()}
        return summary_of(first_path, self.unit)


def summary_of(measures: Mapping[str, float], money_unit: Decimal) -> Summary:
    """The measures that have a value, rounded. Adding 0 turns a rounded −0 into 0."""
    known = ((name, value) for name, value in measures.items() if np.isfinite(value))
    return {name: decimal(value, unit_of(name, money_unit)) + 0 for name, value in known}


def unit_of(measure: str, money_unit: Decimal) -> Decimal:
    return {"unfunded_obligation": money_unit, "depletion_year": Decimal(1)}.get(measure, RATE_UNIT)
