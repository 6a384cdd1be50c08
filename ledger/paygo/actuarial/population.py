"""The cohort-component method: single ages, two sexes, births, deaths and net migration."""

from collections.abc import Mapping
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from paygo.actuarial.formulas import decay, formula, quotient, where
from paygo.actuarial.life_tables import (
    Observation,
    a_year_older,
    life_expectancy,
    survival_from_rates,
    survivors,
)
from paygo.arithmetic import Floats

LIFE_EXPECTANCIES = ("life_expectancy_women", "life_expectancy_men")
SHARE_OF_GIRLS = 1 / 2.05  # 105 boys are born for 100 girls.
_CERTAIN_DEATH = 1e6  # A rate that, unlike infinity, can be scaled and weighed.
_LOG_SCALES = np.linspace(3, -6, 901)


class Population(NamedTuple):
    """At a year's end, by age."""

    women: Floats
    men: Floats
    births: Floats  # During the year.

    @classmethod
    def of(cls, by_sex: Floats | None, survival: Floats) -> "Population":
        """From a row for each sex, or one for both. With none, one child is born every year."""
        people = stationary(survival) if by_sex is None else by_sex
        women, men = (people[:1], people[1:]) if len(people) == 2 else (people / 2, people / 2)
        return cls(women, men, quotient((women + men)[:, :1], stationary(survival)[:, :1]))

    @property
    def total(self) -> Floats:
        return self.women + self.men


def stationary(survival: Floats) -> Floats:
    """The people at a year's end, where one child has been born every year."""
    return survivors(survival) * np.sqrt(survival)


class AgePatterns(NamedTuple):
    """How deaths, births and migration divide by age. They are the same in every year."""

    death_rates: Floats  # By exact age.
    cohort_death_rates: Floats  # By the age at the year's end.
    fertility: Floats
    migration: Floats


class Levels(NamedTuple):
    """What one year's assumptions multiply the patterns by, on each path."""

    mortality_of_women: Floats
    mortality_of_men: Floats
    fertility: Floats  # NaN where births follow `birth_growth` instead.
    birth_growth: Floats
    migrants_of_each_sex: Floats


class Demography:
    """Each sex's death rates are the opening table's, scaled to meet its life expectancy."""

    def __init__(self, opening_survival: Floats, patterns: Mapping[str, Floats]) -> None:
        with np.errstate(divide="ignore"):
            rates = np.minimum(-np.log(opening_survival), _CERTAIN_DEATH)
        nobody = np.zeros_like(rates)
        self.patterns = AgePatterns(
            death_rates=rates,
            # Those who are x at a year's end spent half of the year, on average, aged x − 1.
            cohort_death_rates=(a_year_older(rates) + rates) / 2,
            fertility=patterns.get("fertility", nobody),
            migration=patterns.get("migration", nobody),
        )

    @cached_property
    def _expectancies(self) -> Floats:
        return _expectancy_by_scale(tuple(self.patterns.death_rates.ravel().tolist()))

    def can_reach(self, expectancy: Floats) -> bool:
        lowest, highest = self._expectancies[[0, -1]]
        return not ((expectancy < lowest) | (expectancy > highest)).any()

    def levels(self, assumed: Mapping[str, Floats]) -> Levels:
        women, men = (self._scale(assumed[name]) for name in LIFE_EXPECTANCIES)
        migrants = assumed["net_migrants"] / 2
        return Levels(women, men, assumed["fertility"], assumed["birth_growth"], migrants)

    def step(
        self, last: Population, assumed: Mapping[str, Floats]
    ) -> tuple[Population, Observation]:
        """One year, and its mortality for both sexes together. Assumptions are (paths, 1)."""
        patterns, levels = self.patterns, self.levels(assumed)
        women, men = a_year_older(last.women), a_year_older(last.men)
        migrants = levels.migrants_of_each_sex * patterns.migration
        by_age = mean_women(last.women, women, migrants) * patterns.fertility
        births = births_in_year(by_age.sum(axis=-1, keepdims=True), last.births, levels)
        women = _with_newborn(women, births * SHARE_OF_GIRLS)
        men = _with_newborn(men, births * (1 - SHARE_OF_GIRLS))
        rates = death_rate_of_both_sexes(patterns.death_rates, women, men, levels)
        cohort_rates = patterns.cohort_death_rates
        women = people_at_year_end(women, levels.mortality_of_women * cohort_rates, migrants)
        men = people_at_year_end(men, levels.mortality_of_men * cohort_rates, migrants)
        women[..., -1] = men[..., -1] = 0
        return Population(women, men, births), Observation.of_rates(rates)

    def _scale(self, expectancy: Floats) -> Floats:
        is_unset = np.isnan(expectancy)
        if is_unset.all():
            return np.ones_like(expectancy)
        scale = np.exp(np.interp(expectancy, self._expectancies, _LOG_SCALES))
        return np.where(is_unset, 1.0, scale)


@formula
def mean_women(of_that_age_last_year: Floats, of_that_age_now: Floats, migrants: Floats) -> Floats:
    """The number of women of one age during a year: the mean of the counts at its two ends."""
    return (of_that_age_last_year + of_that_age_now + migrants) / 2


@formula
def births_in_year(at_one_child_each: Floats, last_year: Floats, levels: Levels) -> Floats:
    births = levels.fertility * at_one_child_each
    return where(np.isnan(births), last_year * (1 + levels.birth_growth), births)


@formula
def death_rate_of_both_sexes(rate: Floats, women: Floats, men: Floats, levels: Levels) -> Floats:
    share_of_women = (women + 1e-30) / (women + men + 2e-30)  # A half, where nobody is left.
    difference = levels.mortality_of_women - levels.mortality_of_men
    return rate * (levels.mortality_of_men + difference * share_of_women)


@formula
def people_at_year_end(people: Floats, death_rate: Floats, migrants: Floats) -> Floats:
    return np.maximum(people * decay(death_rate) + migrants, 0.0)


@lru_cache
def _expectancy_by_scale(rates: tuple[float, ...]) -> Floats:
    """Life expectancy where the rates are multiplied by each scale. A book's scenarios share it."""
    return life_expectancy(survival_from_rates(np.exp(_LOG_SCALES)[:, None] * np.array(rates)))


def _with_newborn(people: Floats, newborn: Floats) -> Floats:
    if len(newborn) > len(people):
        people = np.repeat(people, len(newborn), axis=0)
    people[..., :1] = newborn
    return people
