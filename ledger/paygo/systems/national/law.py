"""The law of one year, as the numbers that the step and the valuation need."""

from collections.abc import Callable
from math import inf
from typing import NamedTuple, TypeVar

import numpy as np

from paygo.actuarial.life_tables import a_year_older, quotient
from paygo.arithmetic import Floats
from paygo.rules import RuleError, RuleSet

LAGGED_RULES = ("revaluation", "indexation")
LONGEST_LAG = 5
# The parameters that apply only beyond a limit, and what stands for those that a law leaves out.
_BEYOND = {"further_reduction": "early_reduction_years", "frozen_years": "revaluation_until_age"}
_WITHOUT = {
    **dict.fromkeys(_BEYOND.values(), inf),
    **dict.fromkeys((*_BEYOND, "indexation_from_age"), 0.0),
    "indexation_floor": -inf,
}


class Growth(NamedTuple):
    """A year's growth of wages and of prices, as rates of the shape (paths, 1) or plain numbers."""

    wages: Floats | float
    prices: Floats | float

    def mixed(self, wage_share: float) -> Floats | float:
        return wage_share * self.wages + (1 - wage_share) * self.prices


class Rises(NamedTuple):
    """The factors by which a year raises each age's pensions."""

    accrued: Floats
    in_payment: Floats


class Indexing(NamedTuple):
    revaluation_wage_share: float
    revaluation_until_age: float
    frozen_years: float
    indexation_wage_share: float
    indexation_from_age: float
    indexation_floor: float
    indexation_margin: float

    def rises(self, ages: Floats, for_revaluation: Growth, for_indexation: Growth) -> Rises:
        """The two growths differ where the law has a lag."""
        revaluation = 1 + for_revaluation.mixed(self.revaluation_wage_share)
        rise = for_indexation.mixed(self.indexation_wage_share) + self.indexation_margin
        indexation = 1 + np.maximum(rise, self.indexation_floor)
        accrued = np.where(ages <= self.revaluation_until_age, revaluation, indexation)
        past = ages - self.revaluation_until_age
        accrued[..., (past > 0) & (past <= self.frozen_years)] = 1
        return Rises(accrued, np.where(ages < self.indexation_from_age, revaluation, indexation))


class Basis(NamedTuple):
    """The long-run rates on which a balance sheet is valued."""

    long_run_wage_growth: float
    long_run_inflation: float
    cohort_growth: float
    discount_margin: float

    @property
    def growth(self) -> Growth:
        return Growth(self.long_run_wage_growth, self.long_run_inflation)

    @property
    def payroll_growth(self) -> float:
        return (1 + self.long_run_wage_growth) * (1 + self.cohort_growth) - 1

    @property
    def discount_rate(self) -> float:
        return self.payroll_growth + self.discount_margin


class Awards(NamedTuple):
    """How accrued pensions become pensions in payment, by age."""

    retiring: Floats  # The share of those who have not retired yet.
    factor: Floats  # Multiplies the accrued pension.


class CohortTerms(NamedTuple):
    """What is fixed for a cohort in the year when it reaches the earliest age."""

    normal_age: float
    latest_age: float
    early_reduction: float
    early_reduction_years: float
    further_reduction: float
    late_increase: float
    unreduced_share: float
    award_factor: float

    def age_factor(self, ages: Floats) -> Floats:
        early = np.maximum(self.normal_age - ages, 0)
        first = np.minimum(early, self.early_reduction_years)
        reduction = first * self.early_reduction + (early - first) * self.further_reduction
        late = np.maximum(np.minimum(ages, self.latest_age) - self.normal_age, 0)
        factor = np.maximum(1 - reduction, 0) + late * self.late_increase
        mean: Floats = self.unreduced_share + (1 - self.unreduced_share) * factor
        return mean


class Habits(NamedTuple):
    """What a table by age tells of a system, where its law does not."""

    accrual_rate: float
    survivor_share: float
    share_retired: Floats  # By age; it rises from 0 to 1.
    normal_age: float  # The one under which members retire so.


class Law(NamedTuple):
    """The law as it stands in one year. A valuation takes it to hold for ever."""

    year: int
    indexing: Indexing
    accrual: float  # The pension that a unit of this year's earnings buys.
    survivor_share: float
    survivors_from_age: int
    pension_factor: float


_Parameters = TypeVar("_Parameters", Indexing, Basis, CohortTerms)


def read(kind: type[_Parameters], rules: RuleSet, year: int) -> _Parameters:
    """The fields of these tuples are named as the rule set's parameters."""
    return kind(
        *(
            rules.real(name, year) if acts(name, rules, year) else _WITHOUT[name]
            for name in kind._fields
        )
    )


def acts(name: str, rules: RuleSet, year: int) -> bool:
    """Whether a parameter has a value, and so has the limit beyond which it applies."""
    return all(rules.setting(each, year) for each in (_BEYOND.get(name, name), name))


class Statute:
    """A rule set and a system's habits, year by year and cohort by cohort."""

    def __init__(self, rules: RuleSet, habits: Habits) -> None:
        self.rules, self.habits = rules, habits
        self.ages = np.arange(len(habits.share_retired), dtype=float)
        self.earliest_age = rules.integer("earliest_age", 0)
        if self.earliest_age >= self.ages[-1]:
            raise RuleError(("top_age",), '"top_age" is not above "earliest_age".', "Raise it.")
        self._fixed_in: dict[int, Awards] = {}
        self._groups: dict[tuple[int, int], list[tuple[Awards, list[int]]]] = {}
        self._distinct: dict[tuple[CohortTerms, float], Awards] = {}

    def law(self, year: int) -> Law:
        rules = self.rules

        def stated_or_fitted(name: str) -> float:
            is_stated = rules.setting(name, year)
            return rules.real(name, year) if is_stated else float(getattr(self.habits, name))

        return Law(
            year=year,
            indexing=read(Indexing, rules, year),
            accrual=stated_or_fitted("accrual_rate") * rules.real("accrual_factor", year),
            survivor_share=stated_or_fitted("survivor_share"),
            survivors_from_age=rules.integer("survivors_from_age", year),
            pension_factor=rules.real("pension_factor", year),
        )

    def awards_of(self, birth_year: int, law_year: int) -> Awards:
        """One cohort's, over its life. Cohorts on the same terms get the very same object."""
        year = min(birth_year + self.earliest_age, law_year)
        if year not in self._fixed_in:
            terms = self._terms(year)
            follows = self.rules.flag("retirement_follows_normal_age", year)
            key = terms, (terms.normal_age - self.habits.normal_age) * follows
            if key not in self._distinct:
                self._distinct[key] = self._awards(*key)
            self._fixed_in[year] = self._distinct[key]
        return self._fixed_in[year]

    def cohorts_by_awards(self, year: int, law_year: int) -> list[tuple[Awards, list[int]]]:
        """The ages at the end of a year, in groups that have the same terms."""
        if (year, law_year) not in self._groups:
            young = self.awards_of(year, law_year)
            groups = {id(young): (young, list(range(self.earliest_age)))}
            for age in range(self.earliest_age, len(self.ages)):
                awards = self.awards_of(year - age, law_year)
                groups.setdefault(id(awards), (awards, []))[1].append(age)
            self._groups[year, law_year] = list(groups.values())
        return self._groups[year, law_year]

    def awards_in(self, year: int) -> Awards:
        """Those of one year, in which each age is another cohort."""
        retiring, factor = np.empty_like(self.ages), np.empty_like(self.ages)
        for awards, ages in self.cohorts_by_awards(year, year):
            retiring[ages], factor[ages] = awards.retiring[ages], awards.factor[ages]
        return Awards(retiring, factor)

    def _terms(self, year: int) -> CohortTerms:
        terms = read(CohortTerms, self.rules, year)
        if terms.normal_age < self.earliest_age:
            cause = f'"normal_age" is {terms.normal_age:g}, under "earliest_age".'
            raise RuleError(("normal_age",), cause, f"Make it {self.earliest_age} or more.")
        return terms

    def _awards(self, terms: CohortTerms, delay: float) -> Awards:
        retired = np.interp(self.ages - delay, self.ages, self.habits.share_retired)
        retired[: self.earliest_age] = 0
        before = a_year_older(retired)
        retiring = quotient(retired - before, 1 - before, 1.0)
        return Awards(retiring, terms.age_factor(self.ages) * terms.award_factor)


def rises_in(year: int, statute: Statute, growth: Callable[[int], Growth]) -> Rises:
    """A year's revaluation and indexation, from the growth of that year or of earlier ones."""
    rules = statute.rules
    lagged = (growth(year - rules.integer(f"{rule}_lag", year)) for rule in LAGGED_RULES)
    return read(Indexing, rules, year).rises(statute.ages, *lagged)
