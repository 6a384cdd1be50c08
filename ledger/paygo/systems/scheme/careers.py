"""The active members in groups of one age and length of service.

Sums by age are enough for a benefit that is linear in service. Vesting, a cap, an accrual that has
changed, and the share of a benefit that is earned so far all need the service itself.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from paygo.actuarial.life_tables import quotient
from paygo.arithmetic import Floats
from paygo.systems.scheme.scheme import Benefit

AFTER_ALL_CHANGES = 10_000  # A year by which all service is on the latest accrual.
_ROUNDING = 1e-9  # In years of service, so that a float just under the vesting period vests.


class Careers(NamedTuple):
    """One entry for each group of active members.

    Money is the group's total, in units of the scheme's mean pay. It therefore does not depend on
    pay rises, and all paths of a projection share it.
    """

    age: NDArray[np.int64] = np.zeros(0, dtype=np.int64)
    service: Floats = np.zeros(0)
    heads: Floats = np.zeros(0)
    pay: Floats = np.zeros(0)
    career_pay: Floats = np.zeros(0)
    year: int = AFTER_ALL_CHANGES  # The service runs to the end of this year.

    def with_entrants(self, heads: Floats, pay: Floats) -> "Careers":
        ages = np.flatnonzero(heads)
        return self._replace(
            age=np.concatenate((self.age, ages)),
            service=np.concatenate((self.service, np.zeros(len(ages)))),
            heads=np.concatenate((self.heads, heads[ages])),
            pay=np.concatenate((self.pay, pay[ages])),
            career_pay=np.concatenate((self.career_pay, np.zeros(len(ages)))),
        )

    def scaled(self, by_age: Floats) -> "Careers":
        """Each group multiplied by the factor of its age. Groups that become empty are dropped."""
        factors = by_age[self.age]
        left = factors > 0
        totals = ((total * factors)[left] for total in (self.heads, self.pay, self.career_pay))
        heads, pay, career_pay = totals
        return Careers(self.age[left], self.service[left], heads, pay, career_pay, self.year)

    def worked(self) -> "Careers":
        """The groups after one more year of service and pay."""
        return self._replace(
            service=self.service + 1, career_pay=self.career_pay + self.pay, year=self.year + 1
        )

    def a_year_older(self, promotion: Floats) -> "Careers":
        age = np.minimum(self.age + 1, len(promotion) - 1)
        return self._replace(age=age, pay=self.pay * promotion[self.age])

    def by_age(self, amounts: Floats, ages: int) -> Floats:
        return np.bincount(self.age, amounts, ages).astype(float)

    def earned(self, benefit: Benefit, service_at_exit: Floats) -> Floats:
        """The part of a benefit that service so far has earned.

        The fixed multiple of pay is earned evenly over the years up to the exit.
        """
        if benefit.base == "career-pay":
            base = quotient(self.career_pay, self.service)
        else:
            base = self.heads if benefit.base == "mean-pay" else self.pay
        share = benefit.multiple * self.service / service_at_exit + self._accrued(benefit)
        return base * share * (service_at_exit + _ROUNDING >= benefit.vesting_years)

    def _accrued(self, benefit: Benefit) -> Floats:
        """The sum of the accrual rates of the years served. A cap counts the first years only."""
        counted = np.minimum(self.service, benefit.service_cap)
        total = done = np.zeros_like(counted)
        for until, accrual in benefit.earlier_accruals:
            before = np.clip(self.service - (self.year + 1 - until), 0, counted)
            total, done = total + accrual * (before - done), before
        accrued: Floats = total + benefit.accrual * (counted - done)
        return accrued
