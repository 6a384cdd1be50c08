"""Turnover duration: the mean age at which money is paid out, less that at which it is paid in.

Both are measured in the steady state that one year's patterns imply. A flow during the year of
age x counts as at x + ½; the half cancels.
"""

import numpy as np

from paygo.actuarial.annuities import Annuities
from paygo.actuarial.life_tables import quotient, survivors
from paygo.arithmetic import Floats


def mean_age(flows: Floats) -> Floats:
    ages = np.arange(flows.shape[-1]) + 0.5
    return quotient(np.einsum("...x,x", flows, ages), flows.sum(axis=-1), np.nan)


def turnover_duration(paid_in: Floats, paid_out: Floats) -> Floats:
    """From the flows at each age. NaN where one of them is nothing at all."""
    return mean_age(paid_out) - mean_age(paid_in)


def steady_contributions(earnings_per_head: Floats, alive: Floats, cohort_growth: float) -> Floats:
    """Contributions by age, where each birth cohort is `cohort_growth` larger than the last."""
    older_is_smaller = (1 + cohort_growth) ** -np.arange(alive.shape[-1], dtype=float)
    return earnings_per_head * alive * older_is_smaller


def steady_pensions(share_retired: Floats, annuities: Annuities) -> Floats:
    """Pensions by age. The annuities' interest is the norm and the cohorts' growth together."""
    discount = annuities.discount ** np.arange(share_retired.shape[-1], dtype=float)
    return share_retired * discount * survivors(annuities.survival) * annuities.first_year


def observed_survivors(population: Floats, last_year: Floats) -> Floats:
    """l(x) from each cohort's growth since last year, so with migration as well as deaths."""
    growth = np.ones(np.broadcast_shapes(population.shape, last_year.shape))
    growth[..., :-1] = quotient(population[..., 1:], last_year[..., :-1], 1.0)
    # A table that starts above age 0, or an empty cohort, says nothing about growth.
    growth[~(growth > 0)] = 1
    return survivors(growth)
