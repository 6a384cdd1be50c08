"""A system's record of mortality, and the three life tables that it draws from it.

What happened in a year moves the accounts. What is expected, at a year's end, values the
pensions. What the law fixed for a cohort converts its accounts.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from paygo.actuarial.annuities import Annuities, life_annuities
from paygo.actuarial.life_tables import Observation
from paygo.arithmetic import Floats
from paygo.errors import InputError
from paygo.rules import RuleSet
from paygo.systems.notional.ages import cohort_age
from paygo.systems.notional.law import Law


class Conversion(NamedTuple):
    """The terms of retirement in one year, by age."""

    divisors: Floats
    recalculation: Floats  # Multiplies pensions that were drawn on a preliminary divisor.


class DivisorYears(NamedTuple):
    """For one year of retirement, the years in which its divisors were fixed, by age.

    The ages that are left out take the divisors that are fixed in the year of retirement itself.
    """

    in_force: dict[int, int]
    replaced: dict[int, int]  # Of the preliminary divisors, for the ages that get final ones.


class DivisorAges(NamedTuple):
    """The ages at which a cohort's preliminary and final divisors are fixed."""

    preliminary: int
    final: int

    @classmethod
    def of(cls, rules: RuleSet, birth_year: int) -> "DivisorAges":
        final = cohort_age(rules, "final_divisor_age", birth_year)
        return cls(min(final, cohort_age(rules, "preliminary_divisor_age", birth_year)), final)


def divisor_window(rules: RuleSet, year: int) -> range:
    """The calendar years whose mortality gives the divisors that are fixed in a year."""
    end = year - rules.integer("divisor_lag", year) + 1
    return range(end - rules.integer("divisor_years", year), end)


class MortalityRecord:
    """Add the observed years in order, since each life table is worked out only once."""

    def __init__(self, rules: RuleSet) -> None:
        self.rules = rules
        self.observed: dict[int, Observation] = {}
        self.expected: dict[int, Observation] = {}  # Stated outright, in place of the observed.
        self.faults: dict[int, InputError] = {}  # Years that are refused only if they are needed.
        self.notes: list[str] = []  # On how the user's table was read.
        self.first_pension_age = 0  # Legal divisors for younger ages are not worked out.
        self.rules_by_path: Sequence[RuleSet] = ()  # Where each path has a law of its own.
        self._laws: dict[int, Law] = {}
        self._economic: dict[int, Annuities] = {}
        self._legal: dict[int, Floats] = {}
        self._divisor_ages: dict[int, DivisorAges] = {}
        self._divisor_years: dict[tuple[int, int, int], DivisorYears] = {}

    def law(self, year: int) -> Law:
        if year not in self._laws:
            by_path = [Law.of(rules, year) for rules in self.rules_by_path]
            self._laws[year] = Law.by_path(by_path) if by_path else Law.of(self.rules, year)
        return self._laws[year]

    def under(self, rules: RuleSet) -> "MortalityRecord":
        """A copy, to carry on under other rules. The tables drawn so far stay as they are."""
        record = MortalityRecord(rules)
        record.observed, record.expected = dict(self.observed), dict(self.expected)
        record.faults, record.first_pension_age = self.faults, self.first_pension_age
        if rules is self.rules:
            record._laws, record._divisor_ages = self._laws, self._divisor_ages
            record.rules_by_path, record._divisor_years = self.rules_by_path, self._divisor_years
        record._economic, record._legal = dict(self._economic), dict(self._legal)
        return record

    def under_each(self, rule_sets: Sequence[RuleSet]) -> "MortalityRecord":
        """A copy with a rule set for each path. They may differ only in `PARAMETERS_BY_PATH`."""
        record = self.under(rule_sets[0])
        if any(rules is not rule_sets[0] for rules in rule_sets):
            record.rules_by_path, record._laws = rule_sets, {}
        return record

    def forget(self, year: int) -> None:
        """Drop a year's economic divisors, which are large when there are many paths."""
        self._economic.pop(year, None)

    def expected_years(self, year: int) -> list[int]:
        """The observed years behind the mortality that is expected at a year's end."""
        span = self.rules.integer("expected_mortality_years", year)
        return self._within(range(year - span + 1, year + 1))

    def legal_years(self, year: int) -> list[int]:
        """The observed years behind the divisors that are fixed in a year."""
        return self._within(divisor_window(self.rules, year))

    def annuities(self, year: int) -> Annuities:
        """The economic divisors at the end of a year."""
        if year not in self._economic:
            table = self.expected.get(year) or self._pooled(self.expected_years(year))
            self._economic[year] = self._valued(table, year)
        return self._economic[year]

    def changes_terms(self, year: int) -> bool:
        """Whether the law values pensions otherwise than in the year before."""
        old, new = self.law(year - 1), self.law(year)
        has_new_interest = bool(np.count_nonzero(old.interest != new.interest))
        return has_new_interest or old.payments_per_year != new.payments_per_year

    def on_old_terms(self, year: int) -> Annuities | None:
        """A year's economic divisors under the law of the year before, if that differs."""
        if not self.changes_terms(year):
            return None
        old = self.law(year - 1)
        return life_annuities(self.annuities(year).survival, old.interest, old.payments_per_year)

    def fixed_divisors(self, year: int) -> Floats:
        """The divisors, by age, of the cohorts whose divisors are fixed in a year."""
        if year not in self._legal:
            first = self.first_pension_age
            table = self._pooled(self.legal_years(year), first)
            values = self._valued(table, year).values
            self._legal[year] = np.concatenate([np.ones((len(values), first)), values], axis=-1)
        return self._legal[year]

    def has_legal_divisors(self, year: int) -> bool:
        """If not, accounts are converted at the economic divisors of the year before."""
        return self.rules.choice("divisors", year) != "economic"

    def conversion(self, year: int) -> Conversion | None:
        if not self.has_legal_divisors(year):
            return None
        divisors, years = self.fixed_divisors(year).copy(), self.divisor_years(year)
        recalculation = np.ones_like(divisors)
        for age, fixed_in in years.in_force.items():
            divisors[:, age] = self.fixed_divisors(fixed_in)[:, age]
        for age, fixed_in in years.replaced.items():
            recalculation[:, age] = self.fixed_divisors(fixed_in)[:, age] / divisors[:, age]
        return Conversion(divisors, recalculation)

    def divisor_years(self, year: int) -> DivisorYears:
        earliest = min(self.observed)  # All years before it would draw the same table.
        key = year, earliest, self.first_pension_age
        if key not in self._divisor_years:
            self._divisor_years[key] = self._find_divisor_years(*key)
        return self._divisor_years[key]

    def _find_divisor_years(self, year: int, earliest: int, first_age: int) -> DivisorYears:
        years = DivisorYears({}, {})
        for age in range(first_age, self.law(year).retiring.shape[-1]):
            born = year - age
            preliminary, final = self.divisor_ages(born)
            if age >= preliminary:
                fixed_in = born + (final if age >= final else preliminary)
                years.in_force[age] = fixed_in if fixed_in > earliest else earliest
            if age == final:
                years.replaced[age] = born + preliminary
        return years

    def divisor_ages(self, birth_year: int) -> DivisorAges:
        if birth_year not in self._divisor_ages:
            self._divisor_ages[birth_year] = DivisorAges.of(self.rules, birth_year)
        return self._divisor_ages[birth_year]

    def _within(self, window: range) -> list[int]:
        """The observed years in the window. If there are none, the nearest observed year."""
        known = [year for year in window if year in self.observed or year in self.faults]
        years = known or [min([*self.observed, *self.faults], key=lambda y: abs(y - window[-1]))]
        for year in years:
            if year not in self.observed:
                raise self.faults[year]
        return years

    def _pooled(self, years: list[int], first_age: int = 0) -> Observation:
        deaths, population = self.observed[years[0]].from_age(first_age)
        for year in years[1:]:
            more = self.observed[year].from_age(first_age)
            deaths, population = deaths + more.deaths, population + more.population
        return Observation(deaths, population)

    def _valued(self, table: Observation, year: int) -> Annuities:
        law = self.law(year)
        return life_annuities(table.survival, law.interest, law.payments_per_year)
