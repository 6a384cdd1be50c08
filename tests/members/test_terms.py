"""From a rule set and a life table to a member's terms, and to the years that it does not reach."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from members.helpers import SWEDEN, cohort_of, terms_of
from paygo.actuarial.life_tables import Observation
from paygo.inputs.rule_files import load_rules
from paygo.members.career import CareerYear, replacement_rate, returns_so_far
from paygo.members.control import Valuation, fund_contributions, interest_within_year
from paygo.members.economy import Assumptions, Economy
from paygo.members.step import roll_cohort
from paygo.members.terms import YearTerms
from paygo.systems.notional.mortality import MortalityRecord
from support import shared_rows

SMALL = {
    "top_age": 3,
    "retirement_age": 2,
    "norm": 0,
    "payments_per_year": 1,
    "income_index": {"2000": 100, "2001": 100},
    "premium_return": {"2001": 0},
}


def rules_with(**parameters):
    return load_rules("notional").amended("test", parameters, "")


def small_record(**parameters):
    record = MortalityRecord(rules_with(**SMALL | parameters))
    for year, survival in (2000, [0.5, 0.8, 0.51, 1]), (2001, [1, 1, 1, 1]):
        record.observed[year] = Observation(-np.log([survival]), np.ones((1, 1)))
    return record


def small_terms(**parameters):
    """Of 2001, which rest on the mortality of 2000."""
    record = small_record(**parameters)
    return YearTerms(Economy(record.rules), record, 2001)


def test_by_default_the_employer_pays_for_both_pensions_whatever_is_credited():
    earning = small_terms(premium_rate=0.02, credited_share=0.5).of_cohort(2000).earning
    assert (earning.employer_rate, earning.credit_rate) == (Fraction("0.18"), Fraction("0.08"))


def test_an_index_above_the_income_index_does_not_raise_credits():
    assert small_terms(balance_index={"2001": 110}).of_cohort(2000).earning.brake == 1


def test_accounts_earn_the_cohorts_growth_and_pensions_do_not():
    accounts = small_terms(cohort_growth=0.01).of_cohort(2000).accounts
    assert (accounts.index_change, accounts.pension_change) == (Fraction("1.01"), 1)


def test_each_pension_has_a_divisor_at_its_own_interest_on_last_years_table():
    cohort = small_terms(premium_interest=0.02).of_cohort(1999).cohort
    assert (cohort.divisor, cohort.premium_divisor) == (Fraction("1.51"), Fraction("1.5"))


def test_one_person_inherits_what_the_dead_would_leave_until_expected_gains_begin():
    """The table gives gains of 100 % at 0 and 25 % at 1, and the dead have half as much."""
    terms = small_terms(expected_inheritance_age=1, balance_of_the_dead=0.5)
    person = cohort_of({"account": 1000, "premium_account": 1000})
    outcomes = (roll_cohort(*person, terms.of_one_person(born)) for born in (2001, 2000))
    gains = [(o.account.inheritance_gain[0], o.premium.premium_gain[0]) for o in outcomes]
    assert gains == [(500, 500), (250, 125)]


def test_credits_that_do_not_wait_share_in_inheritances():
    members = cohort_of({"credit": 100}, {"account": 300})
    outcome = roll_cohort(*members, small_terms(expected_inheritance_age=2).of_cohort(2000), 40)
    assert outcome.account.inheritance_gain.tolist() == [10, 30]


@pytest.mark.parametrize(("month", "paid"), [(1, 100), (3, 100), (4, 200), (12, 400)])
def test_a_quarterly_pension_is_paid_for_each_quarter_that_began_before_death(month, paid):
    pensioner = {"pension": 400, "percent_drawn": 100, "now_drawn": 100, "month": month}
    outcome = roll_cohort(*cohort_of(pensioner), small_terms(payments_per_year=4).of_cohort(1999))
    assert outcome.pension.pension_paid[0] == paid


def test_a_pension_is_valued_at_next_years_age_less_the_norm_and_next_years_cut():
    indices = {"balance_index": {"2000": 90, "2001": 81}}
    record = small_record(norm=0.02, liability_anticipates_balancing=True, **indices)
    valuation = Valuation.of(Economy(record.rules), record, 2000, birth_year=1999)
    assert valuation.liability(1000) == int(1000 * (1 + 0.51 / 1.02) / 1.02 * 81 / 90)


def test_a_payment_at_mid_year_costs_half_a_years_norm_for_those_who_live_to_it():
    interest = interest_within_year(small_record(norm=0.0201, payments_per_year=2), 2001, 2000)
    assert float(interest) == pytest.approx(0.5 * 0.9 * (1 - 1 / 1.01), abs=1e-6)


def test_the_fund_gets_neither_the_tax_nor_the_premium_pensions_share():
    paid = {"member_contribution": 70, "employer_contribution": 130}
    assert fund_contributions(paid | {"tax_above_ceiling": 30, "premium_credit": 25}) == 145


def test_after_the_known_years_the_index_follows_growth_and_the_base_amount_prices():
    economy = Economy(SWEDEN, Assumptions(growth=Decimal("0.5"), inflation=Decimal("0.25")))
    assert economy.income_index(2027) == Decimal("228.08") * Decimal("1.5")
    assert economy.price_base(2027) == 59_200 * 1.25
    assert economy.premium_return(2027) == Decimal("0.517")


def test_before_the_known_years_each_years_growth_leads_from_the_year_before():
    rules = rules_with(income_index={"2000": 132}, past_income_growth={"1999": 0.1, "2000": 0.2})
    economy = Economy(rules, Assumptions())
    assert [economy.income_index(year) for year in (1997, 1998, 1999)] == [100, 100, 110]


def test_the_replacement_rate_is_over_the_five_incomes_before_the_year_of_retirement():
    incomes = {2000: 900, 2001: 200, 2002: 100, 2003: 0, 2004: 100, 2005: 100, 2006: 100, 2007: 900}
    economy = Economy(rules_with(income_index={str(year): 100 for year in incomes}))
    assert replacement_rate(60, 2007, incomes, economy) == Decimal("0.5")


def test_a_years_return_is_the_indexation_at_its_end():
    economy = Economy(rules_with(income_index={"1999": 50, "2000": 100, "2001": 110}))
    amounts = dict.fromkeys(("credit", "credit_balancing", "account", "premium_account"), 0)
    returns = returns_so_far([CareerYear(2000, amounts, None)], economy)
    assert next(returns) == (2000, "time_weighted_return", pytest.approx(0.1))


@pytest.mark.parametrize(
    ("name", "first_year", "before", "after"),
    [
        ("contribution_rate", 1995, 0.185, 0.165),
        ("contribution_rate", 1999, 0.165, 0.16),
        ("member_rate", 1995, 0, 0.01),
        ("member_rate", 1998, 0.01, 0.0695),
        ("member_rate", 2000, 0.0695, 0.07),
        ("premium_rate", 1995, 0, 0.02),
        ("premium_rate", 1999, 0.02, 0.025),
        ("earliest_pension_age", 2020, 61, 62),
        ("earliest_pension_age", 2023, 62, 63),
        ("earliest_pension_age", 2026, 63, 64),
        ("guarantee_age", 2023, 65, 66),
        ("guarantee_age", 2026, 66, 67),
    ],
)
def test_swedens_law_changes_in_the_years_that_it_did(name, first_year, before, after):
    assert [SWEDEN.real(name, year) for year in (first_year - 1, first_year)] == [before, after]


@pytest.mark.parametrize(
    ("name", "old", "from_2020", "from_august_2022"),
    [("guarantee_single", 2.13, 2.181, 2.43), ("guarantee_married", 1.9, 1.951, 2.2)],
)
def test_swedens_guarantee_rose_in_2020_and_in_august_2022(name, old, from_2020, from_august_2022):
    mean = (7 * from_2020 + 5 * from_august_2022) / 12
    levels = [SWEDEN.real(name, year) for year in range(2019, 2024)]
    assert levels == pytest.approx([old, from_2020, from_2020, mean, from_august_2022])


def test_each_of_swedens_transition_cohorts_gets_a_twentieth_more():
    shares = [SWEDEN.number("transition_share", born) * 20 for born in range(1938, 1955)]
    assert shares == list(range(4, 21))


def test_swedes_share_what_the_dead_left_until_60():
    assert [terms_of(2019, 2019 - age).cohort.shares_what_is_left for age in (59, 60)] == [1, 0]


def test_swedens_yearly_series_are_the_published_ones():
    for row in shared_rows("published/sweden_premium_returns.csv"):
        year = int(row["year"])
        assert SWEDEN.number("premium_return", year) == Decimal(row["return"])
        assert 1 - SWEDEN.number("premium_fee", year) == Decimal(row["administration_factor"])
    for row in shared_rows("published/sweden_income_index.csv"):
        assert SWEDEN.number("income_index", int(row["year"])) == Decimal(row["income_index"])
