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


class EarlierAccrual(NamedTuple):
    """An accrual rate that has been changed, but that past service keeps."""

    until: int  # The year of the change. The rate holds for service before it.
    accrual: float


class Benefit(NamedTuple):
    """What an exit gives: base × (multiple + accrual × years of service)."""

    form: str = "pension"  # Or "deferred-pension", or "lump-sum".
    base: str = "final-pay"  # Or "career-pay", revalued with pay; or the scheme's "mean-pay".
    multiple: float = 0.0
    accrual: float = 0.0
    vesting_years: float = 0.0  # With less service, the exit gives nothing.
    service_cap: float = math.inf
    earlier_accruals: tuple[EarlierAccrual, ...] = ()

    @property
    def is_linear(self) -> bool:
        """Whether the benefit follows from sums by age, without the members' careers."""
        return not (self.vesting_years or self.earlier_accruals) and self.service_cap == math.inf

    def accrual_in(self, year: int) -> float:
        earlier = (each.accrual for each in self.earlier_accruals if year < each.until)
        return next(earlier, self.accrual)


@dataclass(frozen=True, eq=False)
class Scheme:
    benefits: Mapping[str, Benefit]  # By cause of exit.
    retirement_age: int
    salary: Floats
    entry: Floats  # The shares of entrants by age.
    exits: Mapping[str, Floats]  # By cause, the chance of leaving at the end of the year.
    survival: Floats  # By age, a pensioner's chance of living through the year.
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
            changes = new.earlier_accruals + was.earlier_accruals
            ends = {year, *(each.until for each in changes if each.until < year)}
            if any(new.accrual_in(end - 1) != was.accrual_in(end - 1) for end in ends):
                return True
        return False

    @property
    def growth(self) -> float:
        """The yearly growth of the payroll, once the scheme is mature."""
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
        """By cause and age, the chance of leaving, with retirement at the retirement age."""
        return self.with_retirement(self.exits)

    @cached_property
    def mean_pay(self) -> float:
        """The mean pay in the mature scheme, on the salary scale as it is written."""
        members = accumulated(self.entry, staying(self.service_table) / (1 + self.entrant_growth))
        return float(members @ self.salary / members.sum())

    def with_retirement(self, exits: Mapping[str, Floats]) -> dict[str, Floats]:
        """The exits, with all who remain at the retirement age added as retiring then."""
        rest = staying(exits) * (self.ages >= self.retirement_age - 1)
        return {**exits, RETIREMENT: exits.get(RETIREMENT, 0.0) + rest}

    def to_year_end(self, rate: Floats | float | None = None) -> Floats | float:
        """What 1 of a year's cash has grown to at its end; by default, at the scheme's interest."""
        grown: Floats | float = (1 + (self.interest if rate is None else rate)) ** (1 - self.timing)
        return grown


def staying(exits: Mapping[str, Floats]) -> Floats:
    """By age, the chance of leaving by none of the causes."""
    stay: Floats = np.maximum(1 - sum(exits.values(), start=np.zeros(1)), 0.0)
    return stay


def accumulated(added: Floats, carried: Floats) -> Floats:
    """Running totals up the ages: total[x] = added[x] + total[x − 1] × carried[x − 1]."""
    totals, brought = [], 0.0
    for amount, factor in zip(added.tolist(), carried.tolist(), strict=True):
        totals.append(amount + brought)
        brought = totals[-1] * factor
    return np.array(totals)


def discounted(flows: Floats, carried: Floats) -> Floats:
    """Present values down the ages: value[x] = flows[x] + value[x + 1] × carried[x]."""
    return accumulated(flows[::-1], np.roll(carried[::-1], -1))[::-1]
