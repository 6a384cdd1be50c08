"""Mortality after the last observed year, as death rates go on falling."""

import numpy as np

from paygo.actuarial.life_tables import Observation
from paygo.arithmetic import Floats
from paygo.errors import InputError
from paygo.rules import RuleSet
from paygo.systems.notional.mortality import MortalityRecord

ALL_YEARS = 0  # The "year" of a life table that has no years. Such a table is never projected.
_BASE_YEARS = 5  # So that one mild or harsh year does not set the level for good.
_HORIZON = 150
# Death rates fall in full up to the first age, and less and less up to the second. In Sweden in
# 1993-2019 they fell by 2.0 % a year at 75, 1.4 % at 85, 0.8 % at 90 and not at all at 100.
_FADING_AGES = 75, 100


class ProjectedMortality(MortalityRecord):
    """Observed years, and later ones in which death rates fall by `mortality_improvement`."""

    def __init__(
        self,
        rules: RuleSet,
        observed: dict[int, Observation],
        faults: dict[int, InputError] | None = None,
    ) -> None:
        super().__init__(rules)
        self.faults = faults or {}
        self.observed.update(observed)
        self.last_observed = last = max(observed)
        rates = rules.parameters["mortality_improvement"].history.values()
        self.is_projected = last != ALL_YEARS and any(rate.value for rate in rates)
        if self.is_projected:
            years = self._within(range(last - _BASE_YEARS + 1, last + 1))
            deaths, population = (part / len(years) for part in self._pooled(years))
            middle = _middle(years)
            levels = _levels(rules, middle, last + _HORIZON)
            for year in range(last + 1, last + _HORIZON + 1):
                fallen = deaths * levels[year - middle] ** _share_of_the_fall(deaths)
                self.observed[year] = Observation(fallen, population)


def cohort_survival(mortality: MortalityRecord, year: int, birth_year: int) -> Floats:
    """A cohort's expected survival by age: each death rate falls until the cohort is that old."""
    survival = mortality.annuities(year).survival
    measured = _middle(mortality.expected_years(year))
    if measured == ALL_YEARS:
        return survival
    years_ahead = np.maximum(birth_year + np.arange(survival.shape[-1]) - measured, 0)
    levels = _levels(mortality.rules, measured, measured + years_ahead[-1])[years_ahead]
    expected: Floats = survival ** (levels ** _share_of_the_fall(survival))
    return expected


def _share_of_the_fall(by_age: Floats) -> Floats:
    return np.interp(np.arange(by_age.shape[-1]), _FADING_AGES, (1, 0))


def _middle(years: list[int]) -> int:
    return years[len(years) // 2]


def _levels(rules: RuleSet, first: int, last: int) -> Floats:
    """The death rates of each year from the first to the last, over those of the first."""
    later = np.arange(first + 1, last + 1)
    falls = np.zeros(len(later))
    for start in sorted(rules.parameters["mortality_improvement"].history):
        falls[later >= start] = rules.real("mortality_improvement", start)
    return np.cumprod(np.concatenate([[1.0], 1 - falls]))
