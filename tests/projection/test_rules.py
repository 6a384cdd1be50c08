"""Each rule of a projection, on a system small enough to work on paper."""

from functools import partial
from math import log

import numpy as np
import pytest

from cohorts.small_system import INDEXED_AHEAD, OPENING, POINTERS, small_book
from paygo.actuarial.population import Demography, Population
from paygo.studies.assumptions import DEMOGRAPHY, ECONOMY
from paygo.studies.cohort_returns import CohortCash
from paygo.studies.economy import fund_return
from paygo.studies.randomness import disturbed
from schemes.engine_lines import projected_lines
from support import facts, write_book

STEADY = facts(2000, cohort_balances='"steady-state"', **POINTERS)
projected = partial(projected_lines, scenario="steady")


@pytest.fixture
def project(tmp_path):
    """The small system's lines in 2001 and 2002."""
    return lambda *parts, rules="", **settings: projected(
        small_book(tmp_path, *parts, rules=rules), 2002, settings
    )


def ratios(first, second):
    return facts(2001, balance_ratio=first) + facts(2002, balance_ratio=second)


def assumed(**values):
    defaults = {name: each.default for name, each in (ECONOMY | DEMOGRAPHY).items()}
    return {name: np.array([[value]]) for name, value in (defaults | values).items()}


def test_the_duration_goes_on_from_the_level_that_the_book_states(project):
    assert project(OPENING, facts(2000, turnover_duration=2))["turnover_duration"] == [2, 2]


@pytest.mark.parametrize(("lag", "durations"), [(0, [2, 2]), (1, [1.83333, 2])])
def test_a_later_retirement_reaches_the_duration_after_its_lag(project, lag, durations):
    """Work at 0, 1 and 2, and a pension at 3."""
    lines = project(OPENING, rules=f"duration_lag = {lag}", **{"retirement_age@2001": 3})
    assert lines["turnover_duration"] == durations


def test_more_births_bring_contributions_and_are_not_taken_for_immigration(project):
    lines = project(OPENING, rules="duration_counts_migration = true", birth_growth=0.1)
    assert lines["contributions"] == [110 + 100, 121 + 110]
    assert lines["turnover_duration"] == [1.83333, 1.83333]


def test_an_assumption_holds_from_the_year_that_it_is_set_for(project):
    assert project(OPENING, **{"inflation@2002": 0.1})["income_index"] == [100, 110]


def test_accounts_that_were_indexed_ahead_skip_the_index_that_the_book_knows(project):
    lines = project(INDEXED_AHEAD, facts(2001, income_index=110))
    assert (lines["income_index"], lines["indexation"]) == ([110, 110], [-6.6, 0])


def test_the_fund_pays_out_what_accounts_are_charged_for_administration(project):
    lines = project(OPENING, administration_factor=0.99)
    assert (lines["administration_deduction"], lines["administration"]) == ([1, 1], [-1, -1])


def test_the_replacement_rate_is_that_of_those_who_were_alive_to_retire(project):
    assert project(OPENING)["replacement_rate"] == pytest.approx([200 / 1.5 / 400] * 2)


def test_with_nothing_to_hand_out_at_once_pensions_fall_by_the_norm(tmp_path):
    path = small_book(tmp_path, STEADY, rules='indexation = "at-once"')
    rules = tmp_path / "rules.toml"
    rules.write_text(rules.read_text().replace("norm = 0", "norm = 0.02"))
    assert projected(path, 2001, {})["pension_change"] == pytest.approx([1 / 1.02 - 1], abs=1e-4)


def test_pensions_take_next_years_cut_a_year_early_and_accounts_when_it_comes(project):
    """The ratio of 2001 is 367.33 / 360, and 2002 anticipates it on pensions worth 60."""
    lines = project(OPENING, ratios(1, "0.9"), rules="liability_anticipates_balancing = true")
    assert lines["indexation"] == pytest.approx([6.67, 30 - 60 * 0.0204], abs=0.01)


def test_a_surplus_that_is_handed_out_raises_balances_but_not_new_credits(project):
    lines = project(OPENING, ratios("1.21", 1), rules="surplus_distribution = true")
    assert (lines["indexation"], lines["new_credits"]) == ([-36.6, 0], [-200, -200])


@pytest.mark.parametrize(("catches_up", "balancing"), [("true", [1, 1]), ("false", [1, 0])])
def test_balancing_starts_once_and_lasts_while_there_is_something_to_catch_up(
    project, catches_up, balancing
):
    lines = project(OPENING, ratios("0.9", 1), rules=f"balancing_catches_up = {catches_up}")
    assert (lines["balancing_starts"], lines["balancing"]) == ([1, 0], balancing)


def test_fund_strength_may_be_that_of_the_opening_fund(project):
    lines = project(OPENING, rules='fund_strength = "opening"')
    assert lines["fund_strength"] == pytest.approx([0, (200 - 199.33) / 200])


def test_an_earlier_retirement_drops_the_years_before_the_last_fifteen(tmp_path):
    """Each earns their age from 20 to 64, and those of 50 to 64 move two years down."""
    rows = (f"{age},{int(age == 84)},{age * (20 <= age < 65)}\n" for age in range(85))
    (tmp_path / "table.csv").write_text("age,probability,earnings\n" + "".join(rows))
    path = write_book(
        tmp_path, STEADY.replace("earnings.", "table.").replace("mortality.", "table.")
    )
    lines = projected(path, 2001, {"retirement_age@2001": 63})
    assert lines["contributions"] == pytest.approx([0.16 * (sum(range(20, 65)) - 49 - 50)])


def test_a_fund_that_is_in_debt_by_mid_year_pays_the_rate_on_debt():
    rates = assumed(real_return=0.44, real_debt_rate=0.21)
    assert fund_return(np.array([10.0]), np.array([-100.0]), rates) == pytest.approx(2.1 - 10)


def test_a_cohorts_return_runs_from_its_opening_balance_to_pensions_at_mid_year():
    cash = CohortCash(2000, np.array([100.0, 0]))
    cash.add(received=np.array([0, 110.0]), balances=np.zeros(2))
    assert cash.returns(np.zeros(1)) == pytest.approx({2000: 0.21})


def test_immigrants_bear_children_for_half_of_the_year():
    at_one = np.array([0, 1.0, 0])
    demography = Demography(np.array([[1.0, 1, 0]]), {"fertility": at_one, "migration": at_one})
    nobody = Population(np.zeros((1, 3)), np.zeros((1, 3)), np.zeros((1, 1)))
    people, _ = demography.step(nobody, assumed(fertility=2, net_migrants=40))
    assert people.births == pytest.approx(2 * 20 / 2)


def test_each_sex_has_its_own_mortality_and_the_table_weighs_them_by_their_numbers():
    """With deaths at 21 alone, and an end at 22, a life expectancy is 21.5 + its survival."""
    demography = Demography(np.array([[*[1.0] * 21, 0.5, 0]]), {})
    at_twenty = (np.arange(23) == 20)[None]
    last = Population(300.0 * at_twenty, 100.0 * at_twenty, np.zeros((1, 1)))
    lives = assumed(life_expectancy_women=21.5 + 0.81, life_expectancy_men=21.5 + 0.25)
    people, observed = demography.step(last, lives)
    assert (people.women[0, 21], people.men[0, 21]) == pytest.approx((270, 50), rel=1e-4)
    assert observed.survival[0, 21] == pytest.approx(0.81**0.75 * 0.25**0.25, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "expected"),
    [("real_return", 1.5 * 2 - 1), ("fertility", 0.5 * 2), ("net_migrants", 0.5 + log(2))],
)
def test_a_deviation_multiplies_growth_or_a_factor_and_adds_to_a_level(name, expected):
    assumption = (ECONOMY | DEMOGRAPHY)[name]
    assert disturbed(assumption, np.array(0.5), np.log(2)) == pytest.approx(expected)
