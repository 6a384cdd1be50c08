"""Identities of the valuation, on schemes that Hypothesis draws."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from paygo.actuarial.life_tables import life_expectancy
from paygo.systems.scheme.financing import Terms, outlook
from paygo.systems.scheme.members import Experience, advance, mature
from paygo.systems.scheme.past_service import payment_share, schedule
from paygo.systems.scheme.rates import contribution_rates, entry_age_rate, mature_pay_as_you_go_rate
from paygo.systems.scheme.scheme import Benefit
from paygo.systems.scheme.stress import StressTest
from paygo.systems.scheme.valuation import (
    difference_of_mean_ages,
    pension_values,
    turnover_duration,
    value,
)
from paygo.systems.scheme.year import scheme_year
from schemes.scheme_support import at_entry_age_rate, between, by_age, experiences, plain, schemes


def close(expected):
    return pytest.approx(expected, rel=1e-8, abs=1e-8)


def net_benefits(flows, scheme):
    return flows.benefits.sum() * (1 - scheme.state_subsidy)


@given(schemes())
def test_the_liability_is_the_present_value_of_running_the_members_off(scheme):
    members = mature(scheme)
    liability, present_value = value(members, scheme).liability, 0
    for year in range(len(scheme.ages)):
        members, flows = advance(members, scheme, Experience(entrants=0))
        net = net_benefits(flows, scheme) - flows.contributions.sum()
        present_value += net / (1 + scheme.interest) ** (year + scheme.timing)
    assert liability == close(present_value)
    assert not np.any(members[:7])


@given(schemes())
def test_at_the_entry_age_rate_the_prospective_reserve_is_the_retrospective(scheme):
    scheme = at_entry_age_rate(replace(scheme, entry=(scheme.ages == 0) * 1.0))
    assert value(mature(scheme), scheme).reserve == close(StressTest(scheme).after(0).fund)


@given(schemes(timing=1.0))
def test_in_a_mature_scheme_interest_and_contributions_pay_for_benefits_and_growth(scheme):
    scheme = at_entry_age_rate(scheme)
    members = mature(scheme)
    fund, flows = value(members, scheme).liability, advance(members, scheme).flows
    income = fund * scheme.interest + flows.contributions.sum()
    assert income == close(net_benefits(flows, scheme) + fund * scheme.growth)


@given(schemes(timing=1.0, pay_growth=0.0, entrant_growth=0.0))
def test_with_no_growth_the_fund_is_the_saving_on_the_rate_over_the_interest(scheme):
    assume(abs(scheme.interest) > 1e-3)
    scheme = at_entry_age_rate(scheme)
    members = mature(scheme)
    payrolls = value(members, scheme).liability / advance(members, scheme).flows.payroll.sum()
    saving = entry_age_rate(replace(scheme, interest=0.0)) - scheme.contribution_rate
    assert payrolls == close(saving / scheme.interest)


@given(schemes())
def test_terminal_funding_costs_more_than_entry_age_just_when_interest_exceeds_growth(scheme):
    # Benefits then come no earlier than the pay that earns them.
    scheme = replace(scheme, exits={})
    rates = contribution_rates(mature(scheme), scheme, 0.0)
    assert (rates.terminal - rates.entry_age) * (scheme.interest - scheme.growth) >= -1e-12


@given(schemes())
def test_where_interest_equals_growth_funding_saves_nothing(scheme):
    scheme = replace(scheme, interest=scheme.growth)
    rates = contribution_rates(mature(scheme), scheme, 0.0)
    same = rates.terminal, rates.entry_age, rates.open_aggregate
    assert same == close((rates.pay_as_you_go,) * 3)


@given(schemes(), between(0, 1.5))
def test_the_entry_age_rate_and_the_payment_on_the_unfunded_make_the_open_rate(scheme, funded):
    assume(scheme.interest > scheme.growth + 1e-3)
    scheme = at_entry_age_rate(scheme)
    members = mature(scheme)
    liability = value(members, scheme).liability
    payment = liability * (1 - funded) * payment_share("growing", scheme, 1)
    payroll_at_year_end = advance(members, scheme).flows.payroll.sum() * scheme.to_year_end()
    open_rate = contribution_rates(members, scheme, liability * funded).open_aggregate
    assert scheme.contribution_rate + payment / payroll_at_year_end == close(open_rate)


@given(schemes(timing=1.0, pay_growth=0.0, entrant_growth=0.0, interest=0.055))
def test_with_no_growth_that_payment_is_the_frozen_one(scheme):
    scheme = at_entry_age_rate(scheme)
    members = mature(scheme)
    frozen = next(schedule("frozen", value(members, scheme).liability, scheme, 1)).payment
    rates = contribution_rates(members, scheme, 0.0)
    assert rates.entry_age + frozen / advance(members, scheme).flows.payroll.sum() == close(
        rates.open_aggregate
    )


@given(schemes(), between(0, 1))
def test_the_attained_age_rate_leaves_nothing_when_the_last_member_has_gone(scheme, funded):
    members = mature(scheme)._replace(entrants=np.zeros(1))
    fund = funded * float(value(members, scheme).liability)
    rate = contribution_rates(members, scheme, fund).attained_age
    terms = Terms(replace(scheme, contribution_rate=rate))
    *_, last = outlook(members, fund, lambda year: terms, range(len(scheme.ages)))
    assert (last.fund, last.liability) == pytest.approx((0, 0), abs=1e-7)


@given(schemes(timing=1.0))
def test_a_mature_pay_as_you_go_liability_is_contributions_times_the_turnover_duration(scheme):
    scheme = replace(scheme, interest=scheme.growth, entry=(scheme.ages == 0) * 1.0)
    scheme = replace(scheme, contribution_rate=mature_pay_as_you_go_rate(scheme))
    closing, flows = advance(mature(scheme), scheme)
    asset = flows.contributions.sum() * difference_of_mean_ages(scheme)
    assert turnover_duration(scheme) == close(difference_of_mean_ages(scheme))
    assert value(closing, scheme).liability == close(asset)


@given(by_age(11, 0.3, 1), between(-0.05, 0.2))
def test_an_annuity_indexed_at_the_interest_is_worth_the_life_expectancy(chances, rate):
    survival = np.append(chances, [0, 0])
    scheme = plain(1, 11, Benefit(), survival=survival, interest=rate, indexation=rate, timing=0.5)
    at_mid_year = pension_values(scheme)[0] * (1 + rate) ** 0.5
    assert at_mid_year == close(life_expectancy(survival))


@given(schemes(pay_growth=0.0, indexation=0.0), between(0, 0.2), between(0, 0.2))
def test_rises_of_pay_and_pensions_add_their_share_of_the_two_reserves(scheme, pay, pensions):
    members = mature(scheme)
    still = scheme_year(members, scheme).valuation
    year = scheme_year(members, scheme, Experience(pay_factor=1 + pay, pension_factor=1 + pensions))
    # Pensions that are awarded on the last day of the year start at the rate of their formula.
    old_pensioners = advance(members.scaled(np.zeros(1)), scheme, Experience(entrants=0))[0]
    reserve = value(old_pensioners, scheme).pensioner_reserve.sum()
    assert year.movements["pay_rises"] == close(pay * still.active_reserve.sum())
    assert year.movements["pension_rises"] == close(pensions * reserve)


@given(schemes((5, 12)), schemes((4, 12)), experiences(12), st.booleans())
def test_the_movements_of_a_year_leave_no_residual(scheme, coming, experience, is_counted):
    members, census = mature(scheme), mature(coming) if is_counted else None
    year = scheme_year(members, scheme, experience, coming, census)
    closing = census or advance(members, scheme, experience, coming)[0]
    counted = value(closing._replace(mean_pay=year.members.mean_pay), coming).liability
    assert value(members, scheme).liability + sum(year.movements.values()) == close(counted)


@given(schemes())
def test_a_year_that_goes_as_assumed_has_no_gain_or_loss_from_any_source(scheme):
    scheme = at_entry_age_rate(scheme)
    members = mature(scheme)
    assumed = Experience(
        scheme.entrants,
        None,
        1 + scheme.pay_growth,
        scheme.exits,
        scheme.survival,
        1 + scheme.indexation,
    )
    movements = scheme_year(
        members, scheme, assumed, replace(scheme), advance(members, scheme)[0]
    ).movements
    sources = ["new_entrants", "pay_rises", "exits", "pensioner_deaths", "pension_rises"]
    assert list(movements)[3:] == sources
    assert [movements[source] for source in sources] == close([0] * 5)


@given(between(-0.05, 0.15), st.integers(1, 40), between(-0.02, 0.05))
def test_each_way_of_paying_off_leaves_what_its_formula_says(interest, years, growth):
    scheme = plain(1, 1, Benefit(), interest=interest, pay_growth=growth)

    def annuity(n):
        return sum((1 + interest) ** -k for k in range(1, n + 1))

    assert list(schedule("at-once", 100, scheme, years)) == [(0, 100, 0)]
    for m, payment, left in schedule("over-years", 100, scheme, years):
        assert (payment, left) == close(
            (100 / annuity(years), 100 * annuity(years - m) / annuity(years))
        )
    for _, payment, left in schedule("frozen", 100, scheme, years):
        assert (payment, left) == close((100 * interest, 100))
    for m, payment, left in schedule("growing", 100, scheme, years):
        assert left == close(100 * (1 + growth) ** m)
        assert payment == close(left / (1 + growth) * (interest - growth))
