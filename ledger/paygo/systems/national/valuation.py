"""What the cohorts' pensions are worth, and the mature system that gives the turnover duration.

Both follow the step from age to age, at the long-run rates of a basis and on one life table.
"""

from typing import NamedTuple

import numpy as np

from paygo.actuarial.life_tables import a_year_older, next_age, quotient
from paygo.actuarial.population import stationary
from paygo.arithmetic import Floats
from paygo.systems.national.law import Awards, Basis, Law, LawOverTime, Rises
from paygo.systems.national.step import Cohorts, KeptAfterDeaths, Outcome, year_step


class UnitValues(NamedTuple):
    """The present value of a yearly pension of 1, at each age at a year's end."""

    accrued: Floats
    in_payment: Floats

    def of(self, cohorts: Cohorts) -> Cohorts:
        return Cohorts(cohorts.accrued * self.accrued, cohorts.in_payment * self.in_payment)

    def total_of(self, cohorts: Cohorts) -> Floats:
        """The sum over all ages, without the arrays in between."""
        parts = (np.einsum("...a,...a", *pair) for pair in zip(cohorts, self, strict=True))
        total: Floats = np.add(*parts)
        return total


class Valuer:
    """Values pensions under one law, life table and basis."""

    def __init__(self, statute: LawOverTime, law: Law, survival: Floats, basis: Basis) -> None:
        self.statute, self.law, self.survival, self.basis = statute, law, survival, basis
        self.kept = KeptAfterDeaths.of(survival, law)
        self.rises: Rises = law.indexing.rises(statute.ages, basis.growth, basis.growth)

    @property
    def entrants_awards(self) -> Awards:
        return self.statute.awards_of(self.law.year, self.law.year)

    def has_the_law_of(self, other: "Valuer") -> bool:
        """Whether the two laws agree in everything that affects pensions already earned."""
        law = self.law._replace(year=other.law.year, accrual=other.law.accrual)
        return law == other.law and self.entrants_awards is other.entrants_awards

    def unit_values(self, year: int, discount_rate: float | None = None) -> UnitValues:
        """The values at a year's end, at the given discount rate or else at the basis's."""
        discount = 1 / (1 + (self.basis.discount_rate if discount_rate is None else discount_rate))
        in_payment = self._in_payment(discount)
        accrued = np.zeros_like(in_payment)
        for awards, ages in self.statute.cohorts_by_awards(year, self.law.year):
            # A cohort in which all have retired has no accrued pension left to value.
            if (awards.retiring[ages] < 1).any():
                accrued[..., ages] = self._accrued(awards, in_payment, discount)[..., ages]
        return UnitValues(accrued * self.law.pension_factor, in_payment * self.law.pension_factor)

    def mature(self, earnings_per_head: Floats, awards: Awards) -> Outcome:
        """A year of a system that has always been as now, at an accrual rate of 1."""
        growth, kept, rises = 1 + self.basis.payroll_growth, self.kept, self.rises
        earnings = earnings_per_head * self.mature_population
        waiting = a_year_older(1 - awards.retiring)
        accrued = _accumulated(earnings, waiting * rises.accrued * kept.accrued / growth)
        awarded = accrued * awards.retiring
        in_payment = _accumulated(
            awarded * awards.factor, rises.in_payment * kept.in_payment / growth
        )
        last = Cohorts(accrued - awarded, in_payment).times(1 / growth)
        law = self.law._replace(accrual=1.0, pension_factor=1.0)
        return year_step(last, earnings, rises, kept, awards, law)

    @property
    def mature_population(self) -> Floats:
        older_is_smaller: Floats = (1 + self.basis.cohort_growth) ** -self.statute.ages
        return stationary(self.survival) * older_is_smaller

    def turnover_duration(self, earnings_per_head: Floats) -> Floats:
        """The mature system's liability over its yearly pensions."""
        awards = self.entrants_awards
        if not awards.factor.any():  # The level of pensions cancels, unless it is 0.
            awards = awards._replace(factor=np.ones_like(awards.factor))
        cohorts, pensions = self.mature(earnings_per_head, awards)
        discount = 1 / (1 + self.basis.discount_rate)
        in_payment = self._in_payment(discount)
        values = UnitValues(self._accrued(awards, in_payment, discount), in_payment)
        return quotient(values.total_of(cohorts), pensions.sum(axis=-1), np.nan)

    def _in_payment(self, discount: float) -> Floats:
        """The value of 1 in payment. A year's pensions are paid, on average, in its middle."""
        rise, kept = self.rises.in_payment, self.kept.in_payment
        paid = rise * (1 + kept) / 2 * discount**0.5
        return _discounted(paid, rise * kept * discount)

    def _accrued(self, awards: Awards, in_payment: Floats, discount: float) -> Floats:
        carried = self.rises.accrued * self.kept.accrued
        new_pension = discount**0.5 / 2 + discount * in_payment
        awarded = carried * awards.retiring * awards.factor * new_pension
        return _discounted(awarded, carried * (1 - awards.retiring) * discount)


def _accumulated(inflow: Floats, factor: Floats) -> Floats:
    """y(x) = y(x − 1) × factor(x) + inflow(x), for all ages.

    Each round doubles the span of ages that is summed, so seven rounds replace a loop over 116
    ages. Unlike a cumulative product, it allows a factor of 0.
    """
    total, factor = (np.array(each) for each in np.broadcast_arrays(inflow, factor))
    span = 1
    while span < total.shape[-1]:
        total[..., span:] += total[..., :-span] * factor[..., span:]
        factor[..., span:] *= factor[..., :-span]
        span *= 2
    return total


def _discounted(flow: Floats, factor: Floats) -> Floats:
    """v(x − 1) = flow(x) + factor(x) × v(x), for all ages."""
    return next_age(_accumulated(flow[..., ::-1], factor[..., ::-1])[..., ::-1])
