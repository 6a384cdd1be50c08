"""An outlook that was published for some years only, and the years between them.

The flows between two published years lie on a straight line. That alone would not bring the fund to
its next published figure. So the benefits also get an "arch": an addition in the shape of a
parabola, which is zero in the published years and just large enough to meet the fund.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from paygo.arithmetic import Floats


class Published(NamedTuple):
    """The published figures, with one entry for each published year. All flows are positive."""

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

    def interpolated(self, figures: Floats) -> Floats:
        """Figures for every year, on straight lines between those of the published years."""
        every: Floats = np.interp(self.all_years, self.years, figures)
        return every

    def arches(self, interest: float) -> Floats:
        """What is added to each year's benefits, if the opening fund earns this interest."""
        net = self.interpolated(self.contributions + self.state_subsidy - self.pensions)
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


class Variant(NamedTuple):
    """The published benefits at one accrual rate."""

    accrual_rate: float
    benefits: Floats


class Reform(NamedTuple):
    """Benefits that are linear in the accrual rate: legacy + rate × unit."""

    legacy: Floats  # The benefits that do not depend on the rate.
    unit: Floats  # What each unit of the rate adds.

    @classmethod
    def through(cls, one: Variant, other: Variant) -> "Reform":
        """The straight line through two published variants."""
        unit = (one.benefits - other.benefits) / (one.accrual_rate - other.accrual_rate)
        return cls(legacy=one.benefits - one.accrual_rate * unit, unit=unit)
