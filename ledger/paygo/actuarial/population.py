"""The cohort-component method: single ages, two sexes, births, deaths and net migration."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from paygo.actuarial.life_tables import (
    Observation,
    a_year_older,
    life_expectancy,
    quotient,
    survival_from_rates,
    survivors,
)
from paygo.arithmetic import Floats

LIFE_EXPECTANCIES = ("life_expectancy_women", "life_expectancy_men")
_SHARE_OF_GIRLS = 1 / 2.05  # 105 boys are born for 100 girls.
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


class Demography:
    """Each sex's death rates are the opening table's, scaled to meet its life expectancy."""

    def __init__(self, opening_survival: Floats, patterns: Mapping[str, Floats]) -> None:
        with np.errstate(divide="ignore"):
            self._rates = np.minimum(-np.log(opening_survival), _CERTAIN_DEATH)
        # Those who are x at a year's end spent half of the year, on average, aged x − 1.
        self._cohort_rates = (a_year_older(self._rates) + self._rates) / 2
        nobody = np.zeros_like(self._rates)
        self._fertility = patterns.get("fertility", nobody)
        self._migration = patterns.get("migration", nobody)

    @cached_property
    def _expectancies(self) -> Floats:
        return life_expectancy(survival_from_rates(np.exp(_LOG_SCALES)[:, None] * self._rates))

    def can_reach(self, expectancy: Floats) -> bool:
        lowest, highest = self._expectancies[[0, -1]]
        return not ((expectancy < lowest) | (expectancy > highest)).any()

    def step(
        self, last: Population, assumed: Mapping[str, Floats]
    ) -> tuple[Population, Observation]:
        """One year, and its mortality for both sexes together. Assumptions are (paths, 1)."""
        women, men = a_year_older(last.women), a_year_older(last.men)
        migrants = assumed["net_migrants"] / 2 * self._migration  # Of each sex.
        # The mean number of women of each age: the mean of the counts at the year's two ends.
        mothers = (last.women + women + migrants) / 2
        births = assumed["fertility"] * (mothers * self._fertility).sum(axis=-1, keepdims=True)
        births = np.where(np.isnan(births), last.births * (1 + assumed["birth_growth"]), births)
        women, men = (
            _with_newborn(women, births * _SHARE_OF_GIRLS),
            _with_newborn(men, births * (1 - _SHARE_OF_GIRLS)),
        )

        female, male = (self._scale(assumed[name]) for name in LIFE_EXPECTANCIES)
        share_of_women = (women + 1e-30) / (women + men + 2e-30)
        rates = self._rates * (male + (female - male) * share_of_women)

        def at_year_end(people: Floats, scale: Floats) -> Floats:
            remaining = np.maximum(people * np.exp(-scale * self._cohort_rates) + migrants, 0)
            remaining[..., -1] = 0
            return remaining

        population = Population(at_year_end(women, female), at_year_end(men, male), births)
        return population, Observation(rates, np.ones((1, 1)))

    def _scale(self, expectancy: Floats) -> Floats:
        if np.isnan(expectancy).all():
            return np.ones_like(expectancy)
        scale = np.exp(np.interp(expectancy, self._expectancies, _LOG_SCALES))
        return np.where(np.isnan(expectancy), 1.0, scale)


def _with_newborn(people: Floats, newborn: Floats) -> Floats:
    if len(newborn) > len(people):
        people = np.repeat(people, len(newborn), axis=0)
    people[..., :1] = newborn
    return people
