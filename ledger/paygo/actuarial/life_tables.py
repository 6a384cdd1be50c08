"""Life tables from deaths and population, from death rates or from survivors."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from paygo.actuarial.formulas import decay, formula
from paygo.actuarial.formulas import quotient as quotient
from paygo.arithmetic import Floats

_ONE_PERSON = np.ones((1, 1))


def powers(base: Floats | float, ages: int) -> Floats:
    """The base to the power of each age, such as a discount factor. It may be (paths, 1)."""
    if isinstance(base, np.ndarray):
        return np.array([_shared_powers(each, ages) for each in base.ravel().tolist()])
    return _shared_powers(base, ages)


@lru_cache
def _shared_powers(base: float, ages: int) -> Floats:
    result = base ** np.arange(ages, dtype=float)
    result.flags.writeable = False
    return result


def carried_to(values: Floats, top_age: int) -> Floats:
    """Values for ages 0 to the top age: the last is carried on, and any beyond are dropped."""
    ages = np.minimum(np.arange(top_age + 1), values.shape[-1] - 1)
    return values[..., ages]


def survival_from_rates(rates: Floats) -> Floats:
    """From central death rates, with a constant force of mortality within each age.

    The table is closed at its last age: nobody outlives that year.
    """
    survival = decay(rates)
    survival[..., -1] = 0
    return survival


def rates_from_deaths(deaths: Floats, population: Floats) -> Floats:
    """Deaths per person-year. An age that nobody has reached is one that nobody survives."""
    return quotient(deaths, population, np.inf)


def rates_from_probabilities(probabilities: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return -np.log1p(-probabilities)


def rates_from_survivors(survivors: Floats) -> Floats:
    """One rate fewer than there are ages, since each takes two counts."""
    return rates_from_probabilities(1 - quotient(survivors[..., 1:], survivors[..., :-1]))


def survivors(survival: Floats) -> Floats:
    """l(x), with l(0) = 1."""
    alive = np.empty_like(survival)
    alive[..., :1] = 1
    np.multiply.accumulate(survival[..., :-1], axis=-1, out=alive[..., 1:])
    return alive


def years_lived(rates: Floats) -> Floats:
    """L(x), as the survivors in the middle of each year of age."""
    return survivors(np.exp(-rates)) * np.exp(-rates / 2)


def pooled_rates(rates_by_sex: Floats) -> Floats:
    """The death rates of both sexes together, from as many births of each; sexes come first."""
    with_end = np.concatenate([np.exp(-rates_by_sex), rates_by_sex[..., :1] * 0], axis=-1)
    return rates_from_survivors(survivors(with_end).mean(axis=0))


def life_expectancy(survival: Floats) -> Floats:
    """At birth, with deaths in the middle of their year."""
    expectancy: Floats = survivors(survival).sum(axis=-1) - 0.5
    return expectancy


@formula
def inheritance_factors(survival: Floats) -> Floats:
    """What multiplies a survivor's balance when the balances of the dead are shared out."""
    return quotient(1.0, survival, 1.0)


def a_year_older(by_age: Floats) -> Floats:
    older = np.empty_like(by_age)
    older[..., 0] = 0
    older[..., 1:] = by_age[..., :-1]
    return older


def next_age(by_age: Floats) -> Floats:
    """Each age's value for the age after it, which is a cohort's exact age at the year's end."""
    return np.concatenate([by_age[..., 1:], by_age[..., -1:]], axis=-1)


class Observation(NamedTuple):
    """One year, both sexes together. Bare death rates have a population of 1."""

    deaths: Floats
    population: Floats

    @classmethod
    def of_rates(cls, rates: Floats) -> "Observation":
        return cls(rates, _ONE_PERSON)

    def from_age(self, age: int) -> "Observation":
        if age == 0:
            return self
        deaths, population = self
        is_by_age = population.shape[-1] > 1
        return Observation(deaths[..., age:], population[..., age:] if is_by_age else population)

    @property
    def survival(self) -> Floats:
        return survival_from_rates(rates_from_deaths(self.deaths, self.population))
