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
# Parameters that act only beyond a limit, each with the parameter that sets that limit.
_LIMIT_OF = {"further_reduction": "early_reduction_years", "frozen_years": "revaluation_until_age"}
# The value that has no effect, for each parameter that a rule set may leave out.
_IF_LEFT_OUT = {
    **dict.fromkeys(_LIMIT_OF.values(), inf),
    **dict.fromkeys((*_LIMIT_OF, "indexation_from_age"), 0.0),
    "indexation_floor": -inf,
}


class Growth(NamedTuple):
    """A year's growth of wages and of prices, as rates of the shape (paths, 1) or plain numbers."""

    wages: Floats | float
    prices: Floats | float

    def mixed(self, wage_share: float) -> Floats | float:
        """The weighted mean of the two, with this weight on wages."""
        return wage_share * self.wages + (1 - wage_share) * self.prices


class Rises(NamedTuple):
    """The factors by which a year raises each age's pensions."""

    accrued: Floats
    in_payment: Floats


class Indexing(NamedTuple):
    """How accrued pensions are revalued, and how pensions in payment are indexed."""

    revaluation_wage_share: float
    revaluation_until_age: float
    frozen_years: float
    indexation_wage_share: float
    indexation_from_age: float
    indexation_floor: float
    indexation_margin: float

    def rises(self, ages: Floats, for_revaluation: Growth, for_indexation: Growth) -> Rises:
        """The year's rises by age. The two growths differ if the law gives them different lags."""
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


class SameAwards(NamedTuple):
    """The ages whose cohorts retire on the same terms."""

    awards: Awards
    ages: list[int]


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
        """By the age of retiring, the factor for drawing early or late."""
        early = np.maximum(self.normal_age - ages, 0)
        first = np.minimum(early, self.early_reduction_years)
        reduction = first * self.early_reduction + (early - first) * self.further_reduction
        late = np.maximum(np.minimum(ages, self.latest_age) - self.normal_age, 0)
        factor = np.maximum(1 - reduction, 0) + late * self.late_increase
        mean: Floats = self.unreduced_share + (1 - self.unreduced_share) * factor
        return mean


class FittedTerms(NamedTuple):
    """What is fitted to a system's table by age, because its law does not state it."""

    accrual_rate: float
    survivor_share: float
    share_retired: Floats  # By age; it rises from 0 to 1.
    normal_age: float  # The normal age at the time when `share_retired` was observed.


class Law(NamedTuple):
    """The law as it stands in one year. A valuation assumes that it holds for ever."""

    year: int
    indexing: Indexing
    accrual: float  # The pension that a unit of this year's earnings buys.
    survivor_share: float
    survivors_from_age: int
    pension_factor: float


_Parameters = TypeVar("_Parameters", Indexing, Basis, CohortTerms)


def from_rules(kind: type[_Parameters], rules: RuleSet, year: int) -> _Parameters:
    """Fill one of the tuples whose fields are named after the rule set's parameters."""
    return kind(
        *(
            rules.real(name, year) if is_in_force(name, rules, year) else _IF_LEFT_OUT[name]
            for name in kind._fields
        )
    )


def is_in_force(name: str, rules: RuleSet, year: int) -> bool:
    """Whether a parameter has a value in the year, and so has its limit, if it needs one."""
    return all(rules.setting(each, year) for each in (_LIMIT_OF.get(name, name), name))


class LawOverTime:
    """The law of each year and the terms of each cohort, from a rule set and fitted terms."""

    def __init__(self, rules: RuleSet, fitted: FittedTerms) -> None:
        self.rules, self.fitted = rules, fitted
        self.ages = np.arange(len(fitted.share_retired), dtype=float)
        self.earliest_age = rules.integer("earliest_age", 0)
        if self.earliest_age >= self.ages[-1]:
            raise RuleError(("top_age",), '"top_age" is not above "earliest_age".', "Raise it.")
        self._fixed_in: dict[int, Awards] = {}
        self._groups: dict[tuple[int, int], list[SameAwards]] = {}
        self._distinct: dict[tuple[CohortTerms, float], Awards] = {}

    def law(self, year: int) -> Law:
        rules = self.rules

        def stated_or_fitted(name: str) -> float:
            is_stated = rules.setting(name, year)
            return rules.real(name, year) if is_stated else float(getattr(self.fitted, name))

        return Law(
            year=year,
            indexing=from_rules(Indexing, rules, year),
            accrual=stated_or_fitted("accrual_rate") * rules.real("accrual_factor", year),
            survivor_share=stated_or_fitted("survivor_share"),
            survivors_from_age=rules.integer("survivors_from_age", year),
            pension_factor=rules.real("pension_factor", year),
        )

    def awards_of(self, birth_year: int, law_year: int) -> Awards:
        """One cohort's awards at every age, under the law as known in `law_year`.

        Cohorts with the same terms get the same object, so callers may compare them with `is`.
        """
        year = min(birth_year + self.earliest_age, law_year)
        if year not in self._fixed_in:
            terms = self._terms(year)
            follows = self.rules.flag("retirement_follows_normal_age", year)
            key = terms, (terms.normal_age - self.fitted.normal_age) * follows
            if key not in self._distinct:
                self._distinct[key] = self._awards(*key)
            self._fixed_in[year] = self._distinct[key]
        return self._fixed_in[year]

    def cohorts_by_awards(self, year: int, law_year: int) -> list[SameAwards]:
        """The ages at the end of a year, in groups that have the same terms."""
        if (year, law_year) not in self._groups:
            young = self.awards_of(year, law_year)
            groups = {id(young): SameAwards(young, list(range(self.earliest_age)))}
            for age in range(self.earliest_age, len(self.ages)):
                awards = self.awards_of(year - age, law_year)
                groups.setdefault(id(awards), SameAwards(awards, [])).ages.append(age)
            self._groups[year, law_year] = list(groups.values())
        return self._groups[year, law_year]

    def awards_in(self, year: int) -> Awards:
        """The awards of one calendar year, in which each age belongs to another cohort."""
        retiring, factor = np.empty_like(self.ages), np.empty_like(self.ages)
        for awards, ages in self.cohorts_by_awards(year, year):
            retiring[ages], factor[ages] = awards.retiring[ages], awards.factor[ages]
        return Awards(retiring, factor)

    def _terms(self, year: int) -> CohortTerms:
        terms = from_rules(CohortTerms, self.rules, year)
        if terms.normal_age < self.earliest_age:
            cause = f'"normal_age" is {terms.normal_age:g}, under "earliest_age".'
            raise RuleError(("normal_age",), cause, f"Make it {self.earliest_age} or more.")
        return terms

    def _awards(self, terms: CohortTerms, delay: float) -> Awards:
        retired = np.interp(self.ages - delay, self.ages, self.fitted.share_retired)
        retired[: self.earliest_age] = 0
        before = a_year_older(retired)
        retiring = quotient(retired - before, 1 - before, 1.0)
        return Awards(retiring, terms.age_factor(self.ages) * terms.award_factor)


def rises_in(year: int, statute: LawOverTime, growth: Callable[[int], Growth]) -> Rises:
    """A year's revaluation and indexation, from the growth of that year or of earlier ones."""
    rules = statute.rules
    lagged = (growth(year - rules.integer(f"{rule}_lag", year)) for rule in LAGGED_RULES)
    return from_rules(Indexing, rules, year).rises(statute.ages, *lagged)
