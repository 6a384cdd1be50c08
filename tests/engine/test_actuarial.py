"""The actuarial core against closed forms and plain sums."""

from math import exp, log

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paygo.actuarial import life_tables, turnover
from paygo.actuarial.annuities import life_annuities

SURVIVAL = st.lists(st.floats(0.2, 1), min_size=1, max_size=20).map(lambda p: np.array([*p, 0.0]))


@given(SURVIVAL, st.floats(-0.05, 0.1), st.sampled_from([1, 4, 12]))
def test_a_divisor_is_the_double_sum_of_its_definition(survival, norm, per_year):
    alive = [1.0, *np.cumprod(survival)]
    values = life_annuities(survival, norm, per_year).values
    for age in range(len(survival)):
        expected = sum(
            (alive[k] + (alive[k + 1] - alive[k]) * m / per_year)
            * (1 + norm) ** -(k - age + m / per_year)
            for k in range(age, len(survival))
            for m in range(per_year)
        ) / (per_year * alive[age])
        assert values[age] == pytest.approx(expected)


def test_the_three_ways_to_state_mortality_agree():
    from_deaths = life_tables.rates_from_deaths(np.array([10.0, 50.0]), np.array([100.0, 100.0]))
    from_survivors = life_tables.rates_from_survivors(np.array([1, exp(-0.1), exp(-0.6)]))
    from_probabilities = life_tables.rates_from_probabilities(
        np.array([1 - exp(-0.1), 1 - exp(-0.5)])
    )
    assert np.array([from_deaths, from_survivors, from_probabilities]) == pytest.approx(
        np.array([[0.1, 0.5]] * 3)
    )


def test_a_table_carries_its_last_rate_to_the_top_age_which_nobody_outlives():
    rates = life_tables.carried_to(np.array([0.0, log(2)]), 3)
    assert life_tables.survival_from_rates(rates).tolist() == [1, 0.5, 0.5, 0]


def test_pooling_the_sexes_weighs_them_by_their_survivors():
    rates = -np.log(np.array([[1.0, 0.9], [0.5, 0.3]]))
    assert np.exp(-life_tables.pooled_rates(rates)) == pytest.approx([0.75, (0.9 + 0.15) / 1.5])


def test_life_expectancy_and_inheritance_factors():
    survival = np.array([1, 0.8, 0])
    assert life_tables.life_expectancy(survival) == pytest.approx(0.2 * 1.5 + 0.8 * 2.5)
    assert life_tables.inheritance_factors(survival).tolist() == [1, 1.25, 1]


def test_forty_years_of_work_and_twenty_of_pension_turn_over_in_thirty():
    ages = np.arange(80)
    annuities = life_annuities((ages < 79) * 1.0, 0, 1)
    paid_in = turnover.steady_contributions(((ages >= 20) & (ages < 60)) * 1.0, np.ones(80), 0)
    assert (
        turnover.turnover_duration(paid_in, turnover.steady_pensions((ages >= 60) * 1.0, annuities))
        == 30
    )


def test_observed_survivors_count_migration():
    alive = turnover.observed_survivors(np.array([90.0, 110, 180]), np.array([100.0, 200, 50]))
    assert alive == pytest.approx([1, 1.1, 0.99])


def test_the_yearly_duration_converges_to_the_continuous_one_at_second_order():
    """The error comes from the step alone: it falls fourfold each time the step is halved."""
    force, growth, norm, work, life = 0.02, 0.01, 0.016, 40, 64

    def mean_age(decay, start, end):
        return start + 1 / decay - (end - start) / np.expm1(decay * (end - start))

    exact = mean_age(force + growth + norm, work, life) - mean_age(force + growth, 0, work)

    def error(steps):
        ages = np.arange(life * steps + 1)
        survival = np.full(len(ages), exp(-force / steps))
        annuities = life_annuities(survival, np.expm1((growth + norm) / steps), 12)
        alive, retired = life_tables.survivors(survival), (ages >= work * steps) & (ages < ages[-1])
        paid_in = turnover.steady_contributions(
            ages < work * steps, alive, np.expm1(growth / steps)
        )
        return (
            turnover.turnover_duration(paid_in, turnover.steady_pensions(retired, annuities))
            / steps
            - exact
        )

    # Each mean age is off by its flow's rate of decay × step² / 12, and the two differ by the norm.
    for steps in (1, 2, 4):
        assert error(steps) == pytest.approx(norm / 12 / steps**2, rel=0.01)


def test_nobody_survives_an_age_that_nobody_has_reached():
    rates = life_tables.rates_from_deaths(np.zeros(3), np.array([10.0, 0, 0]))
    assert life_tables.survival_from_rates(rates).tolist() == [1, 0, 0]


def test_an_empty_cohort_does_not_empty_the_ages_above_it():
    alive = turnover.observed_survivors(np.array([90.0, 0, 180]), np.array([100.0, 200, 50]))
    assert alive == pytest.approx([1, 1, 0.9])


def test_pensions_that_are_paid_through_the_year_stop_at_death():
    """Half die evenly in each year, so the four half-yearly payments reach 1, ¾, ½ and ¼."""
    annuities = life_annuities(np.array([0.5, 0]), 0, 2)
    assert turnover.steady_pensions(np.ones(2), annuities) == pytest.approx([1.75 / 2, 0.75 / 2])
