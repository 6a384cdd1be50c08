"""One year of the cohorts' pensions. A book, a projection and random paths all take this step."""

from typing import NamedTuple

import numpy as np

from paygo.actuarial.life_tables import a_year_older
from paygo.arithmetic import Floats
from paygo.systems.national.law import Awards, Law, Rises


class Cohorts(NamedTuple):
    """Yearly pensions at a year's end, as totals by age.

    It also holds other amounts that are split in the same way, such as the liability.
    """

    accrued: Floats  # Of those who do not draw yet, as payable at the normal age.
    in_payment: Floats

    @property
    def by_age(self) -> Floats:
        return self.accrued + self.in_payment

    @property
    def total(self) -> Floats:
        total: Floats = self.accrued.sum(axis=-1) + self.in_payment.sum(axis=-1)
        return total

    def times(self, factor: Floats | float) -> "Cohorts":
        return Cohorts(self.accrued * factor, self.in_payment * factor)

    def less(self, other: "Cohorts") -> "Cohorts":
        return Cohorts(self.accrued - other.accrued, self.in_payment - other.in_payment)

    def a_year_older(self) -> "Cohorts":
        return Cohorts(a_year_older(self.accrued), a_year_older(self.in_payment))


class KeptAfterDeaths(NamedTuple):
    """The share of each age's pensions that outlasts a year's deaths, survivors' included."""

    accrued: Floats
    in_payment: Floats

    @classmethod
    def of(cls, survival: Floats, law: Law) -> "KeptAfterDeaths":
        """Mix two ages' survival: those who end a year aged x spent half of it aged x − 1."""
        lived = np.sqrt(survival)
        lived[..., 1:] *= np.sqrt(survival[..., :-1])
        with_survivors = 1 - (1 - lived) * (1 - law.survivor_share)
        with_survivors[..., -1] = 0  # The table is closed for survivors too.
        has_survivors = np.arange(lived.shape[-1]) >= law.survivors_from_age
        return cls(np.where(has_survivors, with_survivors, lived), with_survivors)


class Outcome(NamedTuple):
    cohorts: Cohorts
    pensions: Floats  # Paid during the year, by age.


def year_step(
    last: Cohorts, earnings: Floats, rises: Rises, kept: KeptAfterDeaths, awards: Awards, law: Law
) -> Outcome:
    accrued = a_year_older(last.accrued) * rises.accrued * kept.accrued + law.accrual * earnings
    awarded = accrued * awards.retiring
    opening = a_year_older(last.in_payment) * rises.in_payment
    closing = opening * kept.in_payment + awarded * awards.factor
    pensions = (opening + closing) * (law.pension_factor / 2)
    return Outcome(Cohorts(accrued - awarded, closing), pensions)
