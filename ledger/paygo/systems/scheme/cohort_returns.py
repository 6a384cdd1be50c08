"""The rate of return that a birth cohort gets from a scheme."""

from typing import NamedTuple

import numpy as np

from paygo.actuarial.returns import internal_rates
from paygo.systems.scheme.valuation import Valuation
from paygo.systems.scheme.year import SchemeYear


class CohortReturn(NamedTuple):
    birth_year: int
    received: list[float]  # Benefits less contributions, in each year up to its last.
    rate: float


class CohortFlows:
    """Follows, on one path, the cohorts that join after a given balance sheet."""

    def __init__(self) -> None:
        self._already_members: set[int] = set()
        self._received: dict[int, list[float]] = {}

    def exclude_members(self, year: int, valuation: Valuation) -> None:
        """Leave out the cohorts of an opening valuation, whose earlier payments are unknown."""
        self._already_members |= _still_there(year, valuation)

    def add(self, year: int, outcome: SchemeYear) -> CohortReturn | None:
        """Add a year's flows. If cohorts had their last payment, return the youngest's rate."""
        net = outcome.flows.benefits - outcome.flows.contributions
        for age in np.flatnonzero(outcome.flows.payroll):
            if year - age not in self._already_members:
                self._received.setdefault(year - int(age), [])
        for born, received in self._received.items():
            received.append(float(net[year - born]))
        gone = sorted(self._received.keys() - _still_there(year, outcome.valuation))
        flows = [self._received.pop(born) for born in gone]
        if not gone:
            return None
        (rate,) = internal_rates(np.array(flows[-1:]), np.arange(len(flows[-1]), dtype=float))
        return None if np.isnan(rate) else CohortReturn(gone[-1], flows[-1], float(rate))


def _still_there(year: int, valuation: Valuation) -> set[int]:
    ages = np.flatnonzero(valuation.future_pay + valuation.pensioner_reserve)
    return {year + 1 - int(age) for age in ages}
