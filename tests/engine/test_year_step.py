"""The year-step: identities in the steady state, and Sweden's rules on small cases."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paygo.accounting.indexing import Indexing
from paygo.actuarial.life_tables import Observation, a_year_older, survivors
from paygo.inputs.rule_files import load_rules
from paygo.systems.notional.mortality import Conversion, MortalityRecord
from paygo.systems.notional.step import Cohorts, year_step
from paygo.systems.notional.year import Workforce, measured_duration, steady_state, year_of

NOTIONAL = load_rules("notional")


def record_of(survival, years, **parameters):
    survival = np.atleast_2d(survival)
    rules = NOTIONAL.amended("test", {"top_age": survival.shape[-1] - 1, **parameters}, "")
    record = MortalityRecord(rules)
    with np.errstate(divide="ignore"):
        record.observed = dict.fromkeys(years, Observation(-np.log(survival), np.ones((1, 1))))
    return record


@given(
    wages=st.lists(st.floats(0.1, 10), min_size=1, max_size=12),
    pension_years=st.integers(1, 8),
    data=st.data(),
    wage_growth=st.floats(-0.05, 0.1),
    cohort_growth=st.floats(-0.05, 0.05),
    norm=st.floats(-0.02, 0.05),
    per_year=st.sampled_from([1, 12]),
)
def test_in_a_steady_state_the_liability_is_contributions_times_duration(
    wages, pension_years, data, wage_growth, cohort_growth, norm, per_year
):
    """An empty system is run for a lifetime. Flows and duration share one grid, so the identity
    has no discretisation error, and only that of floats is allowed."""
    ages = len(wages) + pension_years
    survival = np.array(
        [*data.draw(st.lists(st.floats(0.5, 1), min_size=ages - 1, max_size=ages - 1)), 0]
    )
    law = {"norm": norm, "cohort_growth": cohort_growth, "payments_per_year": per_year}
    record = record_of(survival, range(ages + 4), retirement_age=len(wages), **law)
    indexing = Indexing(*np.ones((4, 1)))._replace(change=np.array([1 + wage_growth]))
    cohorts = Cohorts(*np.zeros((4, 1, ages)))
    for year in range(1, ages + 4):
        people = (survivors(survival) * (1 + cohort_growth) ** (year - np.arange(ages)))[None]
        earnings = people * np.pad(wages, (0, pension_years)) * (1 + wage_growth) ** year
        outcome = year_step(cohorts, year_of(year, 0.16 * earnings, indexing, record))
        cohorts = outcome.cohorts
        if year > ages:
            contributions = 0.16 * earnings.sum()
            duration = measured_duration(year, Workforce(earnings, people), record)
            assert cohorts.liability == pytest.approx(contributions * duration, rel=1e-10)
            # The fund does not move either, so the surplus stays put.
            (paid,) = (m.total for m in outcome.movements if m.name == "pensions_released")
            assert -paid == pytest.approx(contributions, rel=1e-10)


def small_year(credits=(0, 0, 0, 0), change=1.0, **parameters):
    """Work at the ages 0 and 1, and a pension at 2 and, for half, at 3."""
    law = {"retirement_age": 2, "norm": 0, "payments_per_year": 1} | parameters
    record = record_of([1, 0.8, 0.5, 0], (1, 2), **law)
    indexing = Indexing(*np.ones((4, 1)))._replace(change=np.array([change]))
    return year_of(2, np.array([credits], float), indexing, record)


def moved(opening, year):
    outcome = year_step(Cohorts(*np.array(opening, float)[:, None]), year)
    return {m.name: float(m.total[0]) for m in outcome.movements}, outcome.cohorts


NOTHING = (0, 0, 0, 0)


def test_last_years_credits_wait_a_year_for_indexation():
    opening = (100, 0, 0, 0), NOTHING, (40, 0, 0, 0), NOTHING
    assert moved(opening, small_year(change=1.1))[0]["indexation"] == pytest.approx(10)
    waiting = small_year(change=1.1, credits_wait_a_year=True)
    assert moved(opening, waiting)[0]["indexation"] == pytest.approx(6)


def test_accounts_that_were_indexed_ahead_are_not_indexed_again():
    opening = (100, 0, 0, 0), (0, 0, 50, 0), NOTHING, NOTHING
    year = small_year(change=1.1)._replace(indexed_ahead=1.1)
    assert moved(opening, year)[0]["indexation"] == pytest.approx(5)


def test_the_young_inherit_a_year_late_and_the_old_at_once():
    opening = (100, 0, 0, 0), NOTHING, NOTHING, (7, 0, 0, 0)
    late, cohorts = moved(opening, small_year(expected_inheritance_age=2))
    assert (late["inheritance_arising"], late["inheritance_distributed"]) == pytest.approx((-20, 7))
    assert cohorts.undistributed[0, 1] == pytest.approx(20)
    at_once, cohorts = moved(opening, small_year(expected_inheritance_age=1))
    assert at_once["inheritance_distributed"] == pytest.approx(27)
    assert not cohorts.undistributed.any()


def test_the_dead_may_leave_smaller_accounts_and_administration_is_charged_on_the_rest():
    opening = (90, 0, 0, 0), NOTHING, NOTHING, NOTHING
    law = {"balance_of_the_dead": 0.5, "administration_factor": 0.99, "expected_inheritance_age": 2}
    movements, _ = moved(opening, small_year((0, 50, 0, 0), **law))
    assert movements["inheritance_arising"] == pytest.approx(-10)  # 0.1 of the weights 0.1 + 0.8
    assert movements["administration_deduction"] == pytest.approx(-0.8)


def test_a_legal_divisor_below_the_economic_one_costs_the_difference():
    opening = (0, 120, 0, 0), (0, 30, 0, 0), NOTHING, NOTHING
    terms = Conversion(np.full((1, 4), 1.2), np.array([[1, 1, 0.9, 1]]))
    movements, _ = moved(opening, small_year()._replace(conversion=terms))
    assert movements["conversion"] == pytest.approx(100 * 1.5 - 120 - 3)
    assert movements["pensions_released"] == pytest.approx(-(100 + 18))


def test_pensioners_who_outlive_the_table_are_a_named_cost():
    opening = NOTHING, (0, 150, 0, 0), NOTHING, NOTHING
    year = small_year()._replace(survival=np.array([[1, 0.8, 0.6, 0]]))
    assert moved(opening, year)[0]["pensioner_deaths"] == pytest.approx(10)


def test_pensioners_keep_their_pension_where_the_table_foresaw_no_survivors():
    record = record_of([1, 1, 0, 0], (1, 2), retirement_age=2, norm=0, payments_per_year=1)
    year = year_of(2, np.zeros((1, 4)), Indexing(*np.ones((4, 1))), record)
    opening = (0, 24, 0, 0), NOTHING, NOTHING, NOTHING
    movements, _ = moved(opening, year._replace(survival=np.array([[1.0, 1, 1, 0]])))
    assert (movements["pensions_released"], movements["pensioner_deaths"]) == (-24, 24)


def test_balancing_that_was_booked_a_year_early_is_not_booked_again():
    opening = NOTHING, (0, 99 * 1.5, 0, 0), NOTHING, NOTHING
    factors = {"anticipated_before": np.array([[0.99]]), "anticipated": np.array([[0.9]])}
    movements, _ = moved(opening, small_year(change=0.99)._replace(**factors))
    assert movements["indexation"] == 0
    assert movements["anticipated_balancing"] == pytest.approx(-0.1 * 49.5)


def test_credits_are_braked_with_the_index():
    record = record_of([1, 1, 0], (1, 2), retirement_age=2, credited_share=0.5)
    indexing = Indexing(*np.ones((4, 1)))._replace(brake=np.array([0.9]))
    assert year_of(2, np.array([[100.0, 0, 0]]), indexing, record).credits[0, 0] == 45


def test_paths_are_stepped_apart_and_the_movements_lead_from_opening_to_closing():
    opening = Cohorts(*np.random.default_rng(1).random((4, 3, 4)) * [1, 1, 1, 0])
    year = small_year((5, 6, 0, 0))._replace(index_change=np.array([[1.0], [1.1], [0.9]]))
    before = [part.copy() for part in opening]
    outcome = year_step(opening, year)
    assert all((a == b).all() for a, b in zip(opening, before, strict=True))
    for side in ("active", "retired"):
        parts = [getattr(m, side) for m in outcome.movements if getattr(m, side) is not None]
        assert getattr(outcome.cohorts, side) == pytest.approx(
            a_year_older(getattr(opening, side)) + sum(parts)
        )
    alone = year_step(
        Cohorts(*(part[1:2] for part in opening)), year._replace(index_change=np.array([[1.1]]))
    )
    assert (alone.cohorts.retired[0] == outcome.cohorts.retired[1]).all()


def test_each_age_converts_at_the_divisors_that_were_fixed_for_its_cohort():
    """Mortality differs in every year, so a divisor shows which year it was drawn from."""
    law = {
        "preliminary_divisor_age": 1,
        "final_divisor_age": 3,
        "divisor_years": 1,
        "divisor_lag": 2,
    }
    record = record_of(
        np.ones(6), (), divisors="cohort", retirement_age=3, norm=0, payments_per_year=1, **law
    )
    for year in range(1, 11):
        record.observed[year] = Observation(-np.log([[1, 1, 1, 1, year / 10, 1]]), np.ones((1, 1)))
    divisors, recalculation = record.conversion(10)
    assert divisors[0, 1:5] == pytest.approx([4.8, 3.7, 2.8, 1.7])
    assert recalculation[0] == pytest.approx([1, 1, 1, 2.6 / 2.8, 1, 1])


def test_the_largest_share_retires_at_the_retirement_age_and_each_is_a_share_of_the_whole():
    law = record_of(np.ones(5), (), retirement_age=2, retirement_shares=[0.2, 0.5, 0.3]).law(1)
    assert law.share_retired == pytest.approx([0, 0.2, 0.7, 1, 1])
    assert law.retiring == pytest.approx([0, 0.2, 0.5 / 0.8, 1, 1])


def test_the_norm_and_the_cohorts_growth_compound():
    law = record_of(np.ones(3), (), retirement_age=2, norm=0.02, cohort_growth=0.01).law(1)
    assert law.interest == pytest.approx(0.0302)


def test_expected_mortality_is_stated_or_pools_the_latest_years_or_is_the_nearest_years():
    record = record_of(np.ones(3), (), retirement_age=1, expected_mortality_years=2)
    for year, deaths, people in (1, 90, 100), (2, 10, 100), (3, 90, 300):
        record.observed[year] = Observation(np.full((1, 3), deaths), np.full((1, 3), people))
    record.expected[2] = Observation(np.full((1, 3), 0.5), np.ones((1, 1)))
    rates = [-np.log(record.annuities(year).survival[0, 0]) for year in (0, 2, 3, 9)]
    assert rates == pytest.approx([0.9, 0.5, 100 / 400, 0.3])


def test_new_divisors_revalue_a_pension_at_the_age_that_it_has_reached():
    """A pension of 100 has 1.5 years left by the old table, and 2 by the new."""
    law = {"retirement_age": 2, "norm": 0, "payments_per_year": 1}
    record = record_of([1, 1, 1, 0.5, 0], (1,), **law)
    record.observed |= record_of([1, 1, 1, 1, 0], (2,), **law).observed
    opening = np.zeros((4, 5))
    opening[1, 1] = 250
    movements, _ = moved(opening, year_of(2, np.zeros((1, 5)), Indexing(*np.ones((4, 1))), record))
    assert movements["new_divisors"] == pytest.approx(50)


def test_the_pensions_of_unforeseen_survivors_are_discounted_by_the_norm():
    record = record_of([1, 1, 0, 0], (1, 2), retirement_age=2, norm=0.02, payments_per_year=1)
    year = year_of(2, np.zeros((1, 4)), Indexing(*np.ones((4, 1))), record)
    opening = (0, 102, 0, 0), NOTHING, NOTHING, NOTHING
    movements, _ = moved(opening, year._replace(survival=np.array([[1.0, 1, 1, 0]])))
    assert movements["pensioner_deaths"] == pytest.approx(100)


def test_the_old_inherit_what_the_table_expected_however_many_died():
    year = small_year()._replace(survival=np.array([[1, 0.5, 0.5, 0]]))
    movements, _ = moved(((100, 0, 0, 0), NOTHING, NOTHING, NOTHING), year)
    assert movements["inheritance_arising"] == pytest.approx(-50)
    assert movements["inheritance_distributed"] == pytest.approx(50 * 0.2 / 0.8)


def test_a_cohort_with_no_survivors_earns_and_inherits_nothing():
    _, closing = moved((NOTHING, NOTHING, NOTHING, (0, 0, 7, 0)), small_year((0, 0, 0, 50)))
    assert closing.liability == 0


@pytest.mark.parametrize(
    ("rules", "mean_age_paid_in"), [(NOTIONAL, 1 / 2), (load_rules("sweden"), 3 / 4)]
)
def test_swedens_duration_counts_immigrants_and_the_plain_one_does_not(rules, mean_age_paid_in):
    """All earn the same at 0 and 1 and draw at 2, and immigration triples a cohort at 1."""
    counts = rules.flag("duration_counts_migration", 2019)
    record = record_of([1, 1, 0], (1,), retirement_age=2, duration_counts_migration=counts)
    workforce = Workforce(np.array([[100.0, 300, 0]]), np.array([[1.0, 3, 1]]), np.ones((1, 3)))
    assert measured_duration(1, workforce, record) == pytest.approx(2 - mean_age_paid_in)


def test_a_steady_state_holds_only_what_was_credited():
    record = record_of([1, 1, 0], (1,), retirement_age=2, credited_share=0.5)
    assert steady_state(1, np.array([[100.0, 100, 0]]), record).active.tolist() == [[50, 100, 0]]
