"""One scenario's projection as the report reads it: by year, and in today's prices."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from paygo.actuarial.life_tables import quotient
from paygo.actuarial.sustainability import payable_share, total
from paygo.arithmetic import Floats
from paygo.studies.chances import Outlook
from paygo.studies.scenario import Scenario
from paygo_reports.projecting.books import Projection
from paygo_reports.writing.tables import printable

ByYear = dict[int, float]


class Balancing(NamedTuple):
    """What the brake does on a path."""

    start: int | None  # The first year in which it starts anew.
    years: list[int]  # In which it is in force.
    loss: Mapping[int, float]  # How far the index in force lies under the income index.


class View:
    def __init__(
        self, name: str, scenario: Scenario, projection: Projection, outlook: Outlook | None
    ) -> None:
        self.scenario, self.projection, self.outlook = scenario, projection, outlook
        self.name, self.years = printable(name), projection.years
        self.summary = projection.summary()
        finances = projection.cash.finances(projection.lines)
        self.lines: dict[str, Floats] = {name: row[0] for name, row in projection.lines.items()}
        self.lines["income"] = total(finances, finances.income)[0]
        self.lines["cost"] = total(finances, finances.cost)[0]
        self.lines["income_less_cost"] = self.lines["income"] - self.lines["cost"]
        self.lines["payable"] = np.where(finances.fund < 0, payable_share(finances), 1.0)[0]
        self.has_prices = "inflation" in self.lines
        self.inflation = self.lines.get("inflation", np.zeros(len(self.years)))

    def line(self, name: str) -> ByYear:
        """Empty for a line that the system does not have."""
        return self._by_year(self.lines.get(name, ()))

    def real(self, name: str) -> ByYear:
        """In the prices of the book's last year."""
        if name not in self.lines:
            return {}
        return self._by_year(self.lines[name] / np.cumprod(1 + self.inflation))

    def share(self, name: str, of: str) -> ByYear:
        if of not in self.lines:
            return {}
        return self._by_year(quotient(self.lines[name], self.lines[of], np.nan))

    def real_pension_level(self) -> ByYear:
        """What a pension that is in payment in the book's last year buys later on."""
        if "pension_change" not in self.lines:
            return {}
        return self._by_year(np.cumprod((1 + self.lines["pension_change"]) / (1 + self.inflation)))

    @property
    def depletion_year(self) -> int | None:
        year = self.summary.get("depletion_year")
        return None if year is None else int(year)

    @property
    def balancing(self) -> Balancing | None:
        """None for a system that has no brake."""
        if not (self.projection.statements.system.is_balanced and "balancing" in self.lines):
            return None
        starts = (year for year, does in self.line("balancing_starts").items() if does)
        years = [year for year, is_on in self.line("balancing").items() if is_on]
        loss = {y: 1 - level for y, level in self.share("balance_index", "income_index").items()}
        return Balancing(next(starts, None), years, loss)

    def _by_year(self, values: Iterable[float]) -> ByYear:
        pairs = zip(self.years, values, strict=False)
        return {year: float(value) for year, value in pairs if np.isfinite(value)}
