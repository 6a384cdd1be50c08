"""A scheme's terms and the assumptions that it is valued on."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from paygo.arithmetic import Floats

RETIREMENT = "retirement"
PROSPECTIVE, PROJECTED_UNIT_CREDIT = "prospective", "projected-unit-credit"


class Benefit(NamedTuple):
    """What an exit gives: base × (multiple + accrual × years of service)."""

    form: str = "pension"  # Or "deferred-pension", or "lump-sum".
    base: str = "final-pay"  # Or "career-pay", revalued with pay; or the scheme's "mean-pay".
    multiple: float = 0.0
    accrual: float = 0.0
    vesting_years: float = 0.0  # With less service, the exit gives nothing.
    service_cap: float = math.inf
    earlier: tuple[tuple[int, float], ...] = ()  # A year, and the accrual of service before it.

    @property
    def is_linear(self) -> bool:
        return not (self.vesting_years or self.earlier) and self.service_cap == math.inf

    def accrual_in(self, year: int) -> float:
        return next((accrual for until, accrual in self.earlier if year < until), self.accrual)


@dataclass(frozen=True, eq=False)
class Scheme:
    benefits: Mapping[str, Benefit]  # By cause of exit.
    retirement_age: int
    salary: Floats
    entry: Floats  # The shares of entrants by age.
    exits: Mapping[str, Floats]  # By cause, the chance of leaving at the end of the year.
    survival: Floats  # Of pensioners.
    interest: float
    entrants: float = 1.0
    contribution_rate: float = 0.0
    pay_growth: float = 0.0
    entrant_growth: float = 0.0
    indexation: float = 0.0
    state_subsidy: float = 0.0  # The share of all benefits that the state pays.
    timing: float = 1.0  # How far into the year its cash is paid, from 0 to 1.
    liability: str = PROSPECTIVE  # Or one of the two unit credit methods.
    survivor_share: float = 0.0  # Of a pension in payment, for a partner of the same age.

    @property
    def is_unit_credit(self) -> bool:
        return self.liability != PROSPECTIVE

    def restates_accrual(self, old: "Scheme", year: int) -> bool:
        """Whether it gives service before that year another accrual than the old scheme did."""
        for cause in {*self.benefits, *old.benefits}:
            new, was = (scheme.benefits.get(cause, Benefit()) for scheme in (self, old))
            ends = {year, *(until for until, _ in new.earlier + was.earlier if until < year)}
            if any(new.accrual_in(end - 1) != was.accrual_in(end - 1) for end in ends):
                return True
        return False

    @property
    def growth(self) -> float:
        """Of the payroll, once the scheme is mature."""
        return (1 + self.pay_growth) * (1 + self.entrant_growth) - 1

    @cached_property
    def ages(self) -> Floats:
        return np.arange(len(self.salary), dtype=float)

    @cached_property
    def promotion(self) -> Floats:
        """What the salary scale multiplies pay by at the end of each year of age."""
        return np.append(self.salary[1:] / self.salary[:-1], 1.0)

    @cached_property
    def service_table(self) -> dict[str, Floats]:
        return self.with_retirement(self.exits)

    @cached_property
    def mean_pay(self) -> float:
        """Over the members of the mature scheme, on the salary scale as it is written."""
        members = accumulated(self.entry, staying(self.service_table) / (1 + self.entrant_growth))
        return float(members @ self.salary / members.sum())

    def with_retirement(self, exits: Mapping[str, Floats]) -> dict[str, Floats]:
        """All who reach the retirement age without another exit retire then."""
        rest = staying(exits) * (self.ages >= self.retirement_age - 1)
        return {**exits, RETIREMENT: exits.get(RETIREMENT, 0.0) + rest}

    def to_year_end(self, rate: Floats | float | None = None) -> Floats | float:
        """What 1 of a year's cash has grown to at its end; by default, at the scheme's interest."""
        grown: Floats | float = (1 + (self.interest if rate is None else rate)) ** (1 - self.timing)
        return grown


def staying(exits: Mapping[str, Floats]) -> Floats:
    stay: Floats = np.maximum(1 - sum(exits.values(), start=np.zeros(1)), 0.0)
    return stay


def accumulated(added: Floats, carried: Floats) -> Floats:
    """At each age, what is added there and what is carried on from the age before."""
    totals, brought = [], 0.0
    for amount, factor in zip(added.tolist(), carried.tolist(), strict=True):
        totals.append(amount + brought)
        brought = totals[-1] * factor
    return np.array(totals)


def discounted(flows: Floats, carried: Floats) -> Floats:
    """At each age, its flow and the value at the next age times `carried`."""
    return accumulated(flows[::-1], np.roll(carried[::-1], -1))[::-1]
