"""How safe is a funded scheme? One year of poor returns, cohort by cohort (Hoshida 2023).

In the mature scheme each cohort owns what it has paid in and not drawn, with interest. What a
cohort leaves or owes when its last member has gone is written off.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from paygo.actuarial.life_tables import a_year_older
from paygo.arithmetic import Floats
from paygo.systems.scheme.members import advance, mature
from paygo.systems.scheme.rates import Rate, Undefined, entry_age_rate
from paygo.systems.scheme.scheme import PROSPECTIVE, Scheme, accumulated
from paygo.systems.scheme.valuation import value
from paygo.systems.scheme.year import interest_earned

_BISECTIONS = 60
_LARGEST_MARGIN = 100.0
_NOISE = 1e-11  # As a share of the reserve: a shortfall under this is rounding.


class Stress(NamedTuple):
    """Each cohort's fund and reserve, by age on 31 December.

    The last age that has a fund is the cohort whose last member has just gone.
    """

    fund: Floats  # Before the fall: the retrospective reserve.
    fund_after: Floats
    reserve_after: Floats  # Prospective.
    fund_a_year_later: Floats  # After a further year at the assumed interest.

    @property
    def shortfalls(self) -> Floats:
        return np.maximum(self.reserve_after - self.fund_after, 0.0)

    def shortfall(self, transfers: bool) -> float:
        """The total shortfall. With `transfers`, one cohort's surplus covers another's deficit."""
        gaps = self.reserve_after - self.fund_after if transfers else self.shortfalls
        return max(float(gaps.sum()), 0.0)


class StressTest:
    """Tests the mature scheme against a fall in returns, at any contribution rate.

    Everything is linear in that rate, so the mature scheme is computed only once.
    """

    def __init__(self, scheme: Scheme) -> None:
        self._scheme, free = scheme, replace(scheme, contribution_rate=0.0, liability=PROSPECTIVE)
        closing, self._flows = advance(mature(free), free)
        self._valuation = value(closing, free)
        last_age = np.flatnonzero(self._flows.payroll + self._flows.benefits).max(initial=0)
        self.present = scheme.ages <= last_age

    def after(self, fall: float, contribution_rate: float | None = None) -> Stress:
        """After a year whose return is the interest less `fall`."""
        scheme, flows, growth = self._scheme, self._flows, 1 + self._scheme.growth
        rate = scheme.contribution_rate if contribution_rate is None else contribution_rate
        cash = flows.payroll * rate - flows.benefits * (1 - scheme.state_subsidy)

        def a_year_on(fund: Floats, cash: Floats, earned: float) -> Floats:
            fund = fund * self.present
            return a_year_older(fund + cash + interest_earned(fund, cash, scheme, earned))

        # Each older cohort is a year's growth smaller.
        added = a_year_older(cash * scheme.to_year_end()) / growth
        fund = accumulated(added, self.present * (1 + scheme.interest) / growth)
        fallen = a_year_on(fund, cash, scheme.interest - fall)
        reserve = self._valuation.reserve - rate * self._valuation.future_pay
        return Stress(fund, fallen, reserve, a_year_on(fallen, cash * growth, scheme.interest))

    def margin_needed(self, fall: float, transfers: bool) -> Rate:
        """The least share to add to the entry-age rate that leaves no shortfall."""
        normal = entry_age_rate(self._scheme)

        def survives(margin: float) -> bool:
            return self._survives(self.after(fall, normal * (1 + margin)), transfers)

        if not survives(_LARGEST_MARGIN):
            return Undefined("no_margin_survives")
        return _boundary(survives, _LARGEST_MARGIN, 0.0)

    def fall_survived(self, transfers: bool) -> Rate:
        """The largest fall that leaves no shortfall at the scheme's own rate."""

        def survives(fall: float) -> bool:
            return self._survives(self.after(fall), transfers)

        if not survives(0.0):
            return Undefined("already_short")
        return _boundary(survives, 0.0, 1 + self._scheme.interest)

    def _survives(self, stress: Stress, transfers: bool) -> bool:
        return bool(stress.shortfall(transfers) <= _NOISE * self._valuation.liability)


def _boundary(holds: Callable[[float], bool], inside: float, outside: float) -> float:
    """Bisect for the point between `inside` and `outside` where a condition stops holding.

    A root finder would not do, since the shortfall is 0 over a whole range.
    """
    for _ in range(_BISECTIONS):
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if holds(middle) else (inside, middle)
    return inside
