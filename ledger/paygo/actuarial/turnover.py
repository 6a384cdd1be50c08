"""Turnover duration: the mean age at which money is paid out, less that at which it is paid in.

Both are measured in the steady state that one year's patterns imply. A flow during the year of
age x counts as at x + ½; the half cancels.
"""

import numpy as np

from paygo.actuarial.annuities import Annuities
from paygo.actuarial.formulas import formula, quotient, where
from paygo.actuarial.life_tables import powers, survivors
from paygo.arithmetic import Floats


def mean_age(flows: Floats) -> Floats:
    ages = np.arange(flows.shape[-1]) + 0.5
    return quotient(np.einsum("...x,x", flows, ages), flows.sum(axis=-1), np.nan)


def turnover_duration(paid_in: Floats, paid_out: Floats) -> Floats:
    """From the flows at each age. NaN where one of them is nothing at all."""
    return mean_age(paid_out) - mean_age(paid_in)


def steady_contributions(earnings_per_head: Floats, alive: Floats, cohort_growth: float) -> Floats:
    """Contributions by age, where each birth cohort is `cohort_growth` larger than the last."""
    return paid_in_at_age(earnings_per_head, alive, birth_sizes(cohort_growth, alive.shape[-1]))


def birth_sizes(cohort_growth: float, ages: int) -> Floats:
    """By age, how many were born in that cohort for each child that is born now."""
    return powers(1 / (1 + cohort_growth), ages)


def steady_pensions(share_retired: Floats, annuities: Annuities) -> Floats:
    """Pensions by age. The annuities' interest is the norm and the cohorts' growth together."""
    discounts = powers(annuities.discount, share_retired.shape[-1])
    return paid_out_at_age(share_retired, discounts, annuities.survivors, annuities.first_year)


def observed_survivors(population: Floats, last_year: Floats) -> Floats:
    """l(x) from each cohort's growth since last year, so with migration as well as deaths."""
    growth = np.ones(np.broadcast_shapes(population.shape, last_year.shape))
    growth[..., :-1] = growth_of_cohort(population[..., 1:], last_year[..., :-1])
    return survivors(growth)


@formula
def paid_in_at_age(earnings_per_head: Floats, alive: Floats, birth_size: Floats) -> Floats:
    return earnings_per_head * alive * birth_size


@formula
def paid_out_at_age(
    share_retired: Floats, discount: Floats, alive: Floats, first_year: Floats
) -> Floats:
    return share_retired * discount * alive * first_year


@formula
def growth_of_cohort(people: Floats, a_year_ago: Floats) -> Floats:
    """It is 1 for a cohort that is empty in either year, as below a table's first age."""
    growth = quotient(people, a_year_ago, 1.0)
    return where(growth > 0, growth, 1.0)
