"""Opening cohorts for a system that publishes only totals, modelled from its population."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from paygo.actuarial.life_tables import (
    Observation,
    a_year_older,
    carried_to,
    powers,
    quotient,
    rates_from_deaths,
    survivors,
)
from paygo.arithmetic import Floats
from paygo.errors import InputError, Problem
from paygo.systems.notional.mortality import MortalityRecord
from paygo.systems.notional.step import Cohorts

_GROWTH_YEARS = 5


class PublishedTotals(NamedTuple):
    """The published figures that the cohorts must meet."""

    contributions: float
    pensions: float
    liability: float
    brake: float  # The index in force over the income index.
    indexed_ahead: float  # Next year's indexation, if the accounts hold it already; else 1.


class Calibration(NamedTuple):
    cohorts: Cohorts
    earnings_per_head: Floats  # By age, in the book's currency.
    unscaled_share: float  # The modelled liability before scaling, over the published one.
    scaling: float  # The factor on the accounts that makes the two equal.


def year_end_populations(means: Mapping[int, Observation], top_age: int) -> dict[int, Floats]:
    """People by sex and age on 31 December, from each year's mean population and deaths.

    The count is half-way between the year's mean and the next year's. The next year's mean is not
    taken from the table, but estimated from the cohorts' growth in the last few years.
    """
    people = {year: _spread_to(mean, top_age) for year, mean in means.items()}
    result = {}
    for year, now in people.items():
        known = [
            y for y in range(year - _GROWTH_YEARS + 1, year + 1) if {y, y - 1} <= people.keys()
        ]
        older = np.sum([people[y] for y in known or [year]], axis=0)
        younger = a_year_older(np.sum([people[y - 1] for y in known] or [now], axis=0))
        next_year = a_year_older(now) * quotient(older, younger)
        next_year[..., 0] = now[..., 0]
        result[year] = (now + next_year) / 2
    return result


def _spread_to(mean: Observation, top_age: int) -> Floats:
    """The table's last age means "and over". Spread it to the top age by its own death rate."""
    last = min(top_age, mean.population.shape[-1] - 1)
    tail = survivors(np.exp(-carried_to(rates_from_deaths(*mean), top_age))[..., last:])
    oldest = mean.population[..., last:].sum(axis=-1, keepdims=True)
    people = carried_to(mean.population, top_age)
    people[..., last:] = oldest * tail / tail.sum(axis=-1, keepdims=True)
    return people


def calibrate(
    year: int,
    totals: PublishedTotals,
    population: Mapping[int, Floats],
    profile: Floats,
    record: MortalityRecord,
) -> Calibration:
    """Population is by year and age, and the profile gives relative earnings per head by age.

    Pensions meet the year's total, and the accounts are scaled to meet the rest of the liability.
    """
    law, people = record.law(year), population[year]
    contributions = people * profile * law.contribution_rate
    if not contributions.sum() > 0:
        raise InputError(Problem("Nobody pays contributions.", "Check the earnings profile."))
    per_head = profile * totals.contributions / contributions.sum()
    credits = people * per_head * law.contribution_rate * law.credited_share * totals.brake
    earlier = _earlier_credits(year, population, per_head, record) * totals.brake
    earlier = earlier * totals.indexed_ahead * (1 - law.share_retired)
    retired = _pensions_in_payment(year, totals.pensions, people, record)

    scaling = (totals.liability - retired.sum() - credits.sum()) / earlier.sum()
    if not 0.2 < scaling < 5:
        cause = f"The accounts would have to be scaled by {scaling:.2f} to meet the liability."
        raise InputError(Problem(cause, "Check that book, rule set and table are of one system."))
    active = earlier * scaling + credits
    died = 1 / np.maximum(record.observed[year].survival[0], 0.5) - 1
    is_young = ~law.inherits_at_once
    undistributed = earlier * scaling * died * law.balance_of_the_dead * is_young
    parts = np.array([active, retired, credits, undistributed])
    parts[:, -1] = 0  # Nobody outlives the top age.
    unscaled = (earlier.sum() + credits.sum() + retired.sum()) / totals.liability
    return Calibration(Cohorts(*parts[:, None]), per_head, float(unscaled), float(scaling))


def _earlier_credits(
    year: int, population: Mapping[int, Floats], per_head: Floats, record: MortalityRecord
) -> Floats:
    """What each cohort earned before this year, at this year's wages, since accounts follow wages.

    Each past year counts the cohort at its size then, since survivors inherit from the dead.
    """
    ages, first = np.arange(len(per_head)), min(population)
    accounts = np.zeros(len(per_head))
    for ago in range(1, min(len(per_head), year)):
        then, rules = year - ago, record.rules
        rate = rules.real("contribution_rate", then) * rules.real("credited_share", then)
        # Before the table begins, a cohort has the size that it had in the table's first year.
        known = max(then, first)
        size = population[known][np.maximum(ages[ago:] - (year - known), 0)]
        accounts[ago:] += size * per_head[:-ago] * rate
    return accounts


def _pensions_in_payment(year: int, paid: float, people: Floats, record: MortalityRecord) -> Floats:
    """The closing value of pensions by age. Each year, the norm has held a pension below wages."""
    annuities = record.annuities(year)
    by_age = people * record.law(year).share_retired * powers(annuities.discount, len(people))
    still_to_pay = annuities.values[0] / annuities.first_year[0] - 1
    closing: Floats = by_age * (paid / by_age.sum()) * still_to_pay
    return closing
