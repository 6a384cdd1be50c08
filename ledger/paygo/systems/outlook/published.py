"""An outlook that was published for some years only, and the years between them.

Flows between two published years lie on a straight line. Those alone would not bring the fund to
its next published figure, so benefits also get an arch, which is nothing in the published years.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from paygo.arithmetic import Floats


class Published(NamedTuple):
    """By published year, each positive in its usual direction."""

    years: Floats
    contributions: Floats
    state_subsidy: Floats
    pensions: Floats
    fund_return: Floats
    fund: Floats

    @property
    def all_years(self) -> range:
        return range(int(self.years[0]), int(self.years[-1]) + 1)

    @property
    def opening_fund(self) -> Floats:
        paid_in = self.contributions + self.state_subsidy + self.fund_return
        return self.fund - paid_in + self.pensions

    def straight(self, figures: Floats) -> Floats:
        """For every year, from figures for the published ones."""
        every: Floats = np.interp(self.all_years, self.years, figures)
        return every

    def arches(self, interest: float) -> Floats:
        """For every year, what is added to benefits. The opening fund earns the interest."""
        net = self.straight(self.contributions + self.state_subsidy - self.pensions)
        added = np.zeros_like(net)
        positions = (self.years - self.years[0]).astype(int)
        for number, (start, end) in enumerate(pairwise(positions)):
            between = np.arange(start + 1, end)
            if between.size:
                growth = (1 + interest) ** (end - 1 - between)
                reached = self.fund[number] * (1 + interest) ** between.size + net[between] @ growth
                arch = (between - start) * (end - between)
                added[between] = arch * (reached - self.opening_fund[number + 1]) / (arch @ growth)
        return added


class Reform(NamedTuple):
    """Benefits that are linear in the accrual rate: legacy + rate × unit."""

    legacy: Floats
    unit: Floats

    @classmethod
    def through(cls, one: tuple[float, Floats], other: tuple[float, Floats]) -> "Reform":
        """From the benefits at two accrual rates."""
        unit = (one[1] - other[1]) / (one[0] - other[0])
        return cls(one[1] - one[0] * unit, unit)
