"""The national model against closed forms and an independent calculation."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from national.countries import AS_THE_BASIS, lines, mature_country
from paygo.inputs.rule_files import load_rules
from paygo.systems.national.law import (
    Basis,
    CohortTerms,
    FittedTerms,
    Growth,
    Indexing,
    LawOverTime,
    rises_in,
)
from paygo.systems.national.movements import Valued, Year, advance, movements
from paygo.systems.national.step import Cohorts
from paygo.systems.national.valuation import Valuer
from paygo_reports.loading.book import load_book
from support import statements


@pytest.fixture(scope="module")
def mature(tmp_path_factory):
    return load_book(str(mature_country(tmp_path_factory.mktemp("mature"))))


@pytest.fixture(scope="module")
def unreformed(mature):
    return lines(mature, 2045, **AS_THE_BASIS)


@pytest.mark.parametrize(("margin", "growth"), [(0, 0), (0.03, 0), (-0.02, 0), (0.01, -0.007)])
def test_a_mature_balanced_system_has_a_ratio_of_1_at_any_discount_rate(tmp_path, margin, growth):
    book = statements(mature_country(tmp_path, f"discount_margin = {margin}", growth=growth))
    assert float(book[2025, "contribution_asset"] / book[2025, "liability"]) == pytest.approx(1)
    assert float(book[2025, "accrual_rate"]) == pytest.approx(0.015)
    assert float(book[2025, "survivor_share"]) == pytest.approx(0.2, abs=1e-5)
    assert book[2025, "mean_retirement_age"] == 65


def test_a_mature_system_does_not_drift_in_300_years(mature):
    path = lines(mature, 2325, **AS_THE_BASIS)
    assert path["contribution_asset"] / path["liability"] == pytest.approx(1, abs=1e-6)
    assert path["pensions"] / path["contributions"] == pytest.approx(-1, abs=1e-6)
    assert path["fund"] / path["liability"] == pytest.approx(0, abs=1e-5)


def test_without_accrual_the_pensions_paid_are_worth_the_accrued_liability(mature):
    path = lines(mature, 2141, accrual_factor=0, **AS_THE_BASIS)
    present_value = -path["pensions"] @ 1.04 ** -(np.arange(116) + 0.5)
    accrued = statements(mature.path)[2025, "accrued_liability"]
    assert present_value == pytest.approx(float(accrued), rel=1e-7)
    assert not path["plan_changes"].any()
    assert not path["new_credits"].any()


def test_a_cut_in_accrual_leaves_past_service_alone(mature, unreformed):
    cut = lines(mature, 2045, accrual_factor=0.5, **AS_THE_BASIS)
    assert cut["new_credits"] == pytest.approx(unreformed["new_credits"] / 2)
    assert cut["pensions"][0] == pytest.approx(unreformed["pensions"][0])
    assert 0.85 < cut["pensions"][-1] / unreformed["pensions"][-1] < 0.95


def test_a_contribution_rate_acts_on_income_alone(mature, unreformed):
    raised = lines(mature, 2045, contribution_rate__2030=0.5, **AS_THE_BASIS)
    assert raised["contributions"][4:] == pytest.approx(raised["payroll"][4:] / 2)
    assert raised["liability"] == pytest.approx(unreformed["liability"])


def test_a_pension_factor_cuts_every_payment_and_the_liability_with_them(mature, unreformed):
    cut = lines(mature, 2045, pension_factor__2030=0.9, **AS_THE_BASIS)
    assert cut["pensions"] / unreformed["pensions"] == pytest.approx([1] * 4 + [0.9] * 16)
    assert cut["plan_changes"][4] == pytest.approx(unreformed["liability"][3] / 10)


def test_an_award_factor_waits_for_the_cohorts_that_reach_the_earliest_age(mature, unreformed):
    cut = lines(mature, 2045, award_factor__2030=0.8, **AS_THE_BASIS)
    is_lower = cut["pensions"] / unreformed["pensions"] < 1 - 1e-6
    assert list(is_lower) == [year >= 2035 for year in range(2026, 2046)]  # 60 in 2030.


def test_a_higher_normal_age_is_a_lower_age_factor_unless_members_retire_later(mature):
    def pensions(**reform):
        return lines(mature, 2040, **AS_THE_BASIS, **reform)["pensions"]

    assert pensions(normal_age=66.5) == pytest.approx(pensions(award_factor=1 - 1.5 * 0.05))
    later = pensions(normal_age=67, retirement_follows_normal_age=True)
    nothing = pensions(award_factor=0)
    assert later[:7] == pytest.approx(nothing[:7])  # Those who are 60 in 2026 are 67 in 2033.
    assert later[7] < nothing[7]
    half = pensions(normal_age=65.5, retirement_follows_normal_age=True)
    as_before = pensions()
    assert (half - nothing)[5] == pytest.approx((as_before - nothing)[5] * 0.5 * 0.975, rel=1e-5)


def test_an_indexation_margin_is_added_to_the_rise_down_to_the_floor(mature):
    def rises(**reform):
        return lines(mature, 2027, **AS_THE_BASIS, **reform)["pension_change"]

    assert rises(indexation_margin__2027=-0.005) == pytest.approx([0.02, 0.015])
    assert rises(indexation_margin=-0.05, indexation_floor__2027=0) == pytest.approx([-0.03, 0])
    assert rises(indexation_lag=1, **{"shock.inflation.2026": 0.1}) == pytest.approx([0.02, 0.1])


def test_the_age_factor_of_the_united_states():
    terms = CohortTerms(67, 70, 0.2 / 3, 3, 0.05, 0.08, unreduced_share=0, award_factor=1)
    ages = np.array([62, 64, 67, 70, 72])
    assert terms.age_factor(ages) == pytest.approx([0.70, 0.80, 1, 1.24, 1.24])


def test_wages_give_way_to_prices_at_an_age():
    ages, growth = np.arange(59, 65), Growth(0.04, 0.02)
    rises = Indexing(1, 60, 2, 0, 61, 0, 0).rises(ages, growth, growth)
    assert rises.accrued == pytest.approx([1.04, 1.04, 1, 1, 1.02, 1.02])
    assert rises.in_payment == pytest.approx([1.04, 1.04, 1.02, 1.02, 1.02, 1.02])


rates = st.floats(-0.03, 0.08)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.floats(60, 75), st.floats(0, 2), rates, rates, st.booleans())
def test_the_movements_sum_to_each_cohorts_change(seed, age, factor, wages, prices, moves):
    random = np.random.default_rng(seed)
    reform = {
        "normal_age": age,
        "award_factor": factor,
        "pension_factor": 2 - factor,
        "indexation_margin": prices / 10,
        "retirement_follows_normal_age": moves,
    }
    dated = {name: {"2001": value} for name, value in reform.items()}
    rules = load_rules("national").amended("test", dated, "")
    statute = LawOverTime(
        rules, FittedTerms(0.01, 0.2, np.clip((np.arange(116) - 60) / 8, 0, 1), 65)
    )

    def valuer(year):
        survival = random.uniform(0.7, 1, (1, 116))
        basis = Basis(*random.uniform(0, 0.03, 4))
        return Valuer(statute, statute.law(year), survival, basis)

    old, new = valuer(2000), valuer(2001)
    earnings, accrued, drawn = random.uniform(0, 1, (3, 1, 116)) * (np.arange(116) < 115)
    cohorts = Cohorts(accrued * (np.arange(116) < 68), drawn)
    last = Valued(cohorts, old, old.unit_values(2000), 0.9)
    rises = rises_in(2001, statute, lambda _: Growth(wages, prices))
    year = Year(earnings, rises, statute.awards_in(2001))
    now = Valued(advance(cohorts, year, new).cohorts, new, new.unit_values(2001), 0.8)
    moved = sum(movement.by_age for movement in movements(last, year, now).values())
    assert last.liability.a_year_older().by_age + moved == pytest.approx(now.liability.by_age)
