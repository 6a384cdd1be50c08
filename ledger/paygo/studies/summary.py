"""The measures of sustainability of a projection, from a plain mapping of its yearly lines.

A projected ledger gives such a mapping, and so does `Engine.lines`, far more quickly.
"""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from paygo.accounting.key_figures import RATE_UNIT
from paygo.accounting.lines import FUND, Line
from paygo.actuarial.sustainability import Finances, Flow, Measures, measure
from paygo.arithmetic import Floats, decimal, rounded
from paygo.studies.projection import Engine, Model, ProjectedSystem
from paygo.studies.scenario import Scenario

MEASURES: tuple[str, ...] = Measures._fields
Summary = dict[str, Decimal]  # By measure. One that has no value is absent.
YearlyLines = Mapping[str, Floats]  # By line, then path and year, with the statements' signs.


class CashLine(NamedTuple):
    line: Line
    interest_share: float
    follows_pensions: bool


class Cash(NamedTuple):
    """What the yearly lines do not say of a system's cash."""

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

    def finances(self, lines: YearlyLines) -> Finances:
        """Amounts are rounded as a book rounds them, so that both sources give the same."""
        income, cost, payroll = list[Flow](), list[Flow](), None
        for line, share, follows in (flow for key, flow in self.flows.items() if key in lines):
            amounts = rounded(lines[line.key], self.unit) * line.sign
            (income if line.sign > 0 else cost).append(Flow(amounts, share, follows))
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
        values = {name: by_path[0] for name, by_path in self.measures(lines).items()}
        return {n: decimal(v, self.unit_of(n)) + 0 for n, v in values.items() if np.isfinite(v)}

    def unit_of(self, name: str) -> Decimal:
        return {"unfunded_obligation": self.unit, "depletion_year": Decimal(1)}.get(name, RATE_UNIT)


def quick_summary(
    model: Model, scenario: Scenario, until: int, seed: int = 0, path: int | None = None
) -> Summary:
    """The summary of the central path, or of a random one, without writing its books."""
    return quick_summaries(model, [scenario], until, seed, path)[0]


def quick_summaries(
    model: Model, scenarios: Sequence[Scenario], until: int, seed: int = 0, path: int | None = None
) -> list[Summary]:
    """Of scenarios that differ only in what is `read_by_path`. Each is one path of the same run."""
    engine, *_ = map(model.engine, scenarios)  # Each is checked against the book.
    each = [scenario.one_path(seed, path) for scenario in scenarios]
    series = {name: _as_paths([own[name] for own in each]) for name in each[0]}
    cash = Cash.of(engine, engine.system(series))
    lines = engine.lines(series, until, cash.lines)
    lines = {name: np.broadcast_to(x, (len(each), x.shape[-1])) for name, x in lines.items()}
    return [cash.summary({name: x[[row]] for name, x in lines.items()}) for row in range(len(each))]


def _as_paths(rows: Sequence[Floats]) -> Floats:
    """What all scenarios share stays one path, and is worked out once."""
    is_shared = all(np.array_equal(row, rows[0], equal_nan=True) for row in rows)
    return rows[0] if is_shared else np.concatenate(rows)
