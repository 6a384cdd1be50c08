"""Single rules of a scheme's year, on schemes small enough to work on paper."""

from dataclasses import replace

import numpy as np
import pytest

from paygo.systems.scheme.financing import Terms, fund_year, outlook
from paygo.systems.scheme.members import Experience, Flows, Members, advance, mature
from paygo.systems.scheme.rates import contribution_rates
from paygo.systems.scheme.scheme import Benefit
from paygo.systems.scheme.stress import StressTest
from paygo.systems.scheme.year import scheme_year
from schemes.engine_lines import projected_lines
from schemes.scheme_support import at_entry_age_rate, copy, plain
from support import edit

# Two years of work for a pay of 1, and one year's pension of 1.
SMALL = plain(2, 1, Benefit(accrual=0.5), interest=0.0)
LUMP_SUM = replace(SMALL, benefits={"retirement": Benefit("lump-sum", multiple=1)})


def only(scheme, age, **sums):
    at_age = (scheme.ages == age) * 1.0
    return Members.none_yet(scheme)._replace(**{name: n * at_age for name, n in sums.items()})


@pytest.mark.parametrize(
    ("interest", "unfunded", "payment"), [(0.1, 100, 10), (0.1, -100, 0), (-0.1, 100, 0)]
)
def test_a_payment_for_past_service_is_never_a_refund(interest, unfunded, payment):
    terms = Terms(replace(SMALL, interest=interest), past_service="frozen")
    assert terms.past_service_payment(np.array(unfunded)) == payment


def test_costs_forgo_interest_from_when_they_are_paid():
    terms, flows = Terms(replace(SMALL, interest=0.21, timing=0.5)), Flows(*np.zeros((6, 4)))
    lines = fund_year(np.array(100.0), np.array(0.0), flows, terms, costs=10)
    assert lines.fund_return == pytest.approx(21 - 1)


def test_an_outlook_closes_each_year_on_the_next_years_terms():
    doubled = replace(SMALL, benefits={"retirement": Benefit(accrual=1)})
    terms = {2000: Terms(SMALL), 2001: Terms(doubled)}
    (year,) = outlook(mature(SMALL), 0, terms.get, range(2000, 2001))
    assert year.liability == pytest.approx(2 + 2)  # One has just retired, and one is halfway.


def test_a_lump_sum_is_paid_on_the_terms_of_its_own_year():
    doubled = replace(SMALL, benefits={"retirement": Benefit("lump-sum", multiple=2)})
    assert advance(mature(LUMP_SUM), LUMP_SUM, coming=doubled).flows.lump_sums.sum() == 1


def test_the_state_pays_its_share_of_lump_sums_under_every_method():
    scheme = replace(LUMP_SUM, state_subsidy=0.2)
    rates = contribution_rates(mature(scheme), scheme, fund=0.4)
    assert rates == pytest.approx([0.8 / 2] * 5)


def test_a_deferred_pension_starts_in_the_year_of_the_retirement_age():
    closing, _ = advance(only(SMALL, 1, deferred=5), SMALL)
    assert (closing.pensions[2], closing.deferred.sum()) == (5, 0)


def test_the_years_actual_pay_is_the_final_pay_for_all_earlier_service():
    experience = Experience(earnings=np.array([1, 3, 0, 0.0]))
    assert advance(mature(SMALL), SMALL, experience).flows.new_pensions.sum() == 0.5 * 2 * 3


def test_in_a_count_unknown_ages_are_entrants_and_more_deferred_pensions_are_exits():
    closed = replace(SMALL, entrants=0.0)
    census = only(closed, 1, active=1, service=1, pay=1, pay_years=1, deferred=5)
    lines = scheme_year(Members.none_yet(closed), closed, census=census).movements
    assert [lines[line] for line in ("new_entrants", "exits", "pay_rises")] == [1, 5, 0]


def test_the_mean_pay_of_a_growing_scheme_leans_to_the_young():
    scheme = replace(SMALL, salary=np.array([1, 4, 4, 4.0]), entrant_growth=1.0)
    assert scheme.mean_pay == (2 * 1 + 1 * 4) / 3


def test_with_no_fall_each_ages_fund_grows_with_the_scheme():
    scheme = at_entry_age_rate(replace(SMALL, interest=0.05, entrant_growth=0.1))
    stress = StressTest(scheme).after(0)
    assert stress.fund_a_year_later == pytest.approx(stress.fund * 1.1**2)


def test_pensions_that_are_not_indexed_do_not_follow_a_scenarios_prices():
    lines = projected_lines("forty-twenty", 2028, {"inflation": 0.1})
    assert (lines["pensions"][0], lines["pension_change"]) == (pytest.approx(-40_000), [0, 0])


def test_a_projections_fund_strength_may_be_that_of_the_opening_fund(tmp_path):
    book = copy("forty-twenty-pay-as-you-go", tmp_path)
    edit(book / "rules.toml", "unit", 'fund_strength = "opening"\nunit')
    edit(book / "scheme.toml", "entrants", "fund = 80_000\nentrants")
    lines = projected_lines(book, 2027, {"real_return": 0.1})
    assert lines["fund_strength"] == pytest.approx([80_000 / 40_000])
