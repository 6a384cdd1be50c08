"""The target age and the ages that follow it, and lives that go on lengthening."""

import numpy as np
import pytest

from members.helpers import SWEDEN, mortality, terms_of
from paygo.actuarial.life_tables import Observation, life_expectancy
from paygo.inputs.rule_files import load_rules
from paygo.members.economy import Assumptions, Economy
from paygo.members.longevity import ALL_YEARS, ProjectedMortality, cohort_survival
from paygo.members.terms import YearTerms
from paygo.systems.notional.ages import cohort_age, following_target_age
from support import shared_rows


def sweden_with(**changes):
    return following_target_age(load_rules("sweden").amended("mine", changes, ""))


def forecast_terms(born, age, record=None):
    terms = YearTerms(Economy(SWEDEN, Assumptions()), record or mortality(), born + age)
    return terms.of_cohort(born).cohort


def test_every_cohorts_ages_are_the_agencys():
    for row in shared_rows("published/sweden_pension_ages.csv"):
        born, target = int(row["birth_year"]), int(row["target_age"])
        assert cohort_age(SWEDEN, "earliest_pension_age", born) == int(row["earliest_age"])
        for name in ("target_age", "guarantee_age", "final_divisor_age")[born < 1955 :]:
            assert cohort_age(SWEDEN, name, born) == target


@pytest.mark.parametrize(("born", "target"), [(1957, 65), (1958, 66), (1959, 66), (1960, 67)])
def test_an_early_pension_is_recalculated_once_at_the_target_age(born, target):
    terms = {age: forecast_terms(born, age) for age in range(63, 70)}
    assert [age for age, cohort in terms.items() if cohort.recalculation != 1] == [target]
    assert min(age for age, cohort in terms.items() if cohort.has_guarantee) == target


def test_expected_gains_start_four_years_before_the_target_age():
    assert [terms_of(2026, 2026 - age).cohort.shares_what_is_left for age in (62, 63)] == [1, 0]


def test_a_new_target_age_moves_all_that_follows_it():
    rules = sweden_with(target_age={"2030": 72})
    names = "guarantee_age", "final_divisor_age", "earliest_pension_age", "expected_inheritance_age"
    assert [rules.integer(name, 2090) for name in names] == [72, 72, 69, 68]


def test_an_age_that_a_users_rule_set_states_is_kept():
    rules = sweden_with(guarantee_age={"2040": 65}, final_divisor_age=64)
    assert [rules.integer("guarantee_age", y) for y in (2039, 2040, 2090)] == [68, 65, 65]
    assert rules.integer("final_divisor_age", 2090) == 64
    assert rules.integer("earliest_pension_age", 2090) == 68


def test_falling_death_rates_give_statistics_swedens_life_expectancies():
    for row in shared_rows("published/sweden_population_assumptions.csv"):
        if row["variant"] == "main" and int(row["year"]) > 2020:
            both = (float(row["life_expectancy_men"]) + float(row["life_expectancy_women"])) / 2
            ours = life_expectancy(mortality().observed[int(row["year"])].survival)[0]
            assert ours == pytest.approx(both, abs=0.15)


def test_future_divisors_are_near_the_agencys_and_are_not_if_lives_stand_still():
    rows = shared_rows("reference/sweden_divisors_forecast.csv")
    for row in (row for row in rows if row["age"] in ("66", "70")):
        ours = forecast_terms(int(row["birth_year"]), int(row["age"]))
        assert float(ours.divisor) == pytest.approx(float(row["divisor"]), rel=0.01)
        assert float(ours.premium_divisor) == pytest.approx(
            float(row["premium_divisor"]), rel=0.045
        )
    observed = {year: table for year, table in mortality().observed.items() if year <= 2020}
    still = ProjectedMortality(sweden_with(mortality_improvement=0), observed)
    assert forecast_terms(1993, 70, still).divisor < 0.9 * 16.69


def test_a_cohort_meets_each_ages_rate_of_the_year_when_it_gets_there():
    table = Observation(np.full((1, 116), 0.1), np.ones((1, 1)))
    rates = -np.log(cohort_survival(ProjectedMortality(SWEDEN, {2000: table}), 2000, 1940)[0, :101])
    assert rates[[50, 60, 70, 100]] == pytest.approx([0.1, 0.1, 0.1 * 0.98**10, 0.1])
    for_all_years = ProjectedMortality(SWEDEN, {ALL_YEARS: table})
    assert (cohort_survival(for_all_years, 2000, 1940) == table.survival).all()
