"""The member rules against published figures, and against a calculation on paper."""

from decimal import Decimal
from fractions import Fraction
from math import floor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from members import plain
from members.helpers import SWEDEN, cohort_of, terms_of
from paygo.errors import InputError
from paygo.members.basis import with_yearly_values
from paygo.members.economy import Economy
from paygo.members.guarantee import guarantee, supplement
from paygo.members.kronor import LARGEST, scaled, total
from paygo.members.step import roll_cohort
from support import shared_rows, statements


def earned(income, born=1975, **person):
    outcome = roll_cohort(*cohort_of({"income": income, **person}), terms_of(2015, born))
    return {name: int(flow[0]) for name, flow in outcome.earned._asdict().items()}


def guaranteed(pension, married=False, residence=40, year=2015):
    arrays = np.array([pension]), np.array([married]), np.array([residence], np.int8)
    return int(guarantee(*arrays, terms_of(year, 1940).guarantee)[0])


def test_the_base_amounts_and_limits_of_2015_are_the_published_ones():
    economy, terms = Economy(SWEDEN), terms_of(2015, 1975).earning
    assert (economy.price_base(2015), economy.income_base(2015)) == (44_500, 58_100)
    assert (terms.floor, terms.contribution_ceiling) == (Fraction("18823.5"), 468_867)


def test_the_shipped_base_amounts_and_both_formulas_give_those_of_2001_to_2026():
    rows = {int(row["year"]): row for row in shared_rows("reference/sweden_indices.csv")}
    prices = {year: Decimal(rows[year]["cpi_june"]) for year in range(2000, 2026)}
    by_formula = with_yearly_values(SWEDEN, {"consumer_prices": prices})
    shipped = by_formula.parameters["price_base_amount"]
    by_formula.parameters["price_base_amount"] = shipped._replace(history={})
    for year in range(2001, 2027):
        official = int(rows[year]["price_base_amount"])
        assert Economy(SWEDEN).price_base(year) == Economy(by_formula).price_base(year) == official
        assert Economy(SWEDEN).income_base(year) == int(rows[year]["income_base_amount"])


def test_the_rule_sets_balance_index_is_the_one_that_the_swedish_book_computes():
    book, economy = statements("sweden"), Economy(SWEDEN)
    for year in range(2010, 2018):
        assert economy.index_in_force(year) == book[year, "balance_index"]


@pytest.mark.parametrize(
    ("income", "member", "pensionable", "credit", "premium"),
    [
        (0, 0, 0, 0, 0),
        (18_823, 0, 0, 0, 0),  # The floor is 18,823.5.
        (18_824, 1_300, 17_500, 2_800, 437),
        (24_999, 1_700, 23_200, 3_712, 580),
        (25_000, 1_700, 23_300, 3_728, 582),  # 7 % is 1,750, which goes down.
        (25_100, 1_800, 23_300, 3_728, 582),
        (35_000, 2_400, 32_600, 5_216, 815),  # 2,450, where a float is a hair above the half.
        (468_599, 32_800, 435_700, 69_712, 10_892),
        (468_600, 32_800, 435_750, 69_720, 10_893),  # 7.5 × 58,100
        (468_867, 32_800, 435_750, 69_720, 10_893),
        (LARGEST, 32_800, 435_750, 69_720, 10_893),
    ],
)
def test_contribution_and_credits_at_each_edge(income, member, pensionable, credit, premium):
    names = "member_contribution", "pensionable_income", "credit", "premium_credit"
    assert [earned(income)[name] for name in names] == [member, pensionable, credit, premium]


def test_the_employers_contribution_above_the_ceiling_is_a_tax():
    assert earned(468_867)["tax_above_ceiling"] == 0
    result = earned(1_000_000)
    assert (result["employer_contribution"], result["tax_above_ceiling"]) == (102_100, 54_229)


@pytest.mark.parametrize(("born", "twentieths"), [(1937, 0), (1938, 4), (1953, 19), (1954, 20)])
def test_the_transition_cohorts_get_twentieths(born, twentieths):
    result = earned(300_000, born)
    assert result["credit"] == 44_640 * twentieths // 20
    assert result["premium_credit"] == 6_975 * twentieths // 20


def test_balancing_scales_the_credit_but_not_the_premium_credit():
    result = earned(300_000)
    assert result["credit"] - result["credit_balancing"] == 44_640 * 15_055 // 15_891
    assert result["premium_credit"] == 6_975


def test_one_who_dies_pays_contributions_and_earns_no_credit():
    result = earned(300_000, month=12)
    assert (result["member_contribution"], result["credit"], result["premium_credit"]) == (
        21_000,
        0,
        0,
    )


def test_the_guarantee_of_2015_has_its_published_top_and_end():
    assert (round(guaranteed(0) / 12), round(guaranteed(0, married=True) / 12)) == (7_899, 7_046)
    for married, end in ((False, 3.07), (True, 2.72)):
        assert guaranteed(int((end - 0.005) * 44_500), married) > 0
        assert guaranteed(int((end + 0.005) * 44_500), married) == 0


def test_the_guarantee_follows_the_years_of_residence():
    assert [guaranteed(0, residence=n) for n in (2, 3, 20, 60)] == [0, 7_108, 47_392, 94_785]


def test_short_residence_scales_the_limits_and_not_the_result():
    """(2.43 − 1.26) × 59,200 / 2 − 0.48 × (100,000 − 1.26 × 59,200 / 2)"""
    assert guaranteed(100_000, residence=20, year=2026) == 4_534


def test_a_taper_of_many_digits_is_exact_too():
    taper = Fraction("0.33333333333333333333")
    terms = terms_of(2026, 1940).guarantee._replace(taper=taper)
    arrays = np.array([100_000, LARGEST]), np.zeros(2, bool), np.full(2, 40, np.int8)
    assert guarantee(*arrays, terms).tolist() == [floor(69_264 - taper * 25_408), 0]


def test_a_plain_system_scales_the_guarantee_itself_by_residence():
    terms = terms_of(2026, 1940).guarantee._replace(residence_scales_knee=False)
    arrays = np.array([100_000]), np.array([False]), np.array([20], np.int8)
    assert guarantee(*arrays, terms)[0] == int(1.17 * 59_200 - 0.48 * (100_000 - 74_592)) // 2


@pytest.mark.parametrize("year", range(2021, 2027))
def test_the_supplement_steps_at_each_published_limit(year):
    rows = shared_rows("published/sweden_supplement.csv")
    limits = np.array([int(row[f"basis_from_{year}"]) for row in rows])
    months = 4 if year == 2021 else 12
    amounts = [int(row["yearly_supplement"]) * months // 12 for row in rows]
    terms, years = terms_of(year, 1950).supplement, np.full(len(rows), 40, np.int8)
    assert supplement(limits, years, terms).tolist() == amounts
    assert supplement(limits - 1, years, terms).tolist() == [0, *amounts[:-1]]


def test_the_guarantee_of_2022_has_seven_months_at_the_old_level():
    assert guaranteed(0, year=2022) == int(48_300 * (7 * 2.181 + 5 * 2.43) / 12)


@pytest.mark.parametrize(("year", "change"), [(2010, -3.0), (2011, -4.3), (2015, 0.9), (2016, 4.2)])
def test_pensions_in_payment_change_as_published(year, change):
    pensioner = {"pension": 100_000, "percent_drawn": 100, "now_drawn": 100}
    closing = roll_cohort(*cohort_of(pensioner), terms_of(year, 1935)).closing
    assert round(closing.pension[0] / 1000 - 100, 1) == change


@pytest.mark.parametrize("born", [1938, 1944, 1950])
def test_divisors_and_the_recalculation_at_65_follow_the_official_divisors(born):
    rows = shared_rows("reference/sweden_annuity_divisors.csv")
    official = {int(r["age"]): float(r["divisor"]) for r in rows if r["birth_year"] == str(born)}
    terms = {age: terms_of(born + age, born).cohort for age in range(63, 70)}
    for age, cohort in terms.items():
        assert float(cohort.divisor) == pytest.approx(official[age], abs=0.0201)
        assert (cohort.recalculation != 1) == (age == 65)
    preliminary_at_65 = 2 * official[64] - official[63]
    assert float(terms[65].recalculation) == pytest.approx(
        preliminary_at_65 / official[65], abs=0.003
    )


def test_drawing_the_rest_later_converts_the_whole_account():
    person = {"account": 1_707_300, "percent_drawn": 25, "now_drawn": 50}
    third, rest = (
        roll_cohort(*cohort_of({**person, "now_drawn": now}), terms_of(2019, 1955))
        for now in (50, 100)
    )
    assert third.account.converted[0] == 1_759_600 // 3
    assert (rest.account.converted[0], rest.closing.account[0]) == (1_759_600, 0)


AMOUNTS = st.one_of(st.integers(0, 5_000_000), st.integers(0, LARGEST), st.just(LARGEST))
BASES = st.one_of(st.just(0), st.integers(0, 240_000), AMOUNTS)
INCOMES = st.one_of(
    AMOUNTS, st.integers(0, 100).map(lambda n: 5_000 * n), st.integers(18_000, 20_000)
)


@st.composite
def people(draw, may_retire):
    percents = st.sampled_from([0, 25, 50, 75, 100] if may_retire else [0])
    was, now = sorted([draw(percents), draw(percents)])
    return {
        **{name: draw(AMOUNTS) for name in ("account", "credit", "premium_account")},
        **{name: draw(BASES) for name in ("basis_account", "basis_credit", "basis_pension")},
        "premium_credit": draw(st.integers(0, 20_000)),
        "years_with_income": draw(st.integers(0, 50)),
        "pension": draw(AMOUNTS) if was else 0,
        "percent_drawn": was,
        "married": draw(st.booleans()),
        "residence": draw(st.integers(0, 60)),
        "income": draw(INCOMES),
        "now_drawn": now,
        "month": draw(st.sampled_from([0, 0, 0, 0, 1, 6, 11, 12])),
    }


def assert_agrees(cohort, year, born, legacy, fund="0.05"):
    terms = terms_of(year, born, fund)
    outcome = roll_cohort(*cohort_of(*cohort), terms, legacy)
    ours = outcome.flows() | outcome.closing._asdict()
    expected = plain.roll(cohort, year, born, terms.cohort, legacy, Fraction(fund))
    for name in expected[0]:
        assert ours[name].tolist() == [person[name] for person in expected], name


@settings(max_examples=100)
@given(
    st.data(),
    st.sampled_from(list(plain.YEARS)),
    st.sampled_from([30, 59, 60, 61, 63, 65, 67, 72, 85]),
)
def test_a_calculation_on_paper_agrees_to_the_krona(data, year, age):
    cohort = data.draw(st.lists(people(age >= 61 + 3 * (year == 2026)), min_size=1, max_size=5))
    legacy, fund = data.draw(AMOUNTS), data.draw(st.sampled_from(["0.05", "-0.343"]))
    assert_agrees(cohort, year, year - age, legacy, fund)


def test_nothing_overflows_when_every_amount_is_the_largest():
    amounts = dict.fromkeys(("account", "credit", "pension", "premium_account", "income"), LARGEST)
    amounts |= dict.fromkeys(("premium_credit", "basis_account", "basis_credit"), LARGEST)
    amounts |= {"basis_pension": LARGEST, "years_with_income": 70}
    others = {"married": False, "residence": 127, "percent_drawn": 25}
    fates = ((25, 0), (75, 0), (100, 0), (100, 12))
    cohort = [{**amounts, **others, "now_drawn": now, "month": month} for now, month in fates]
    assert_agrees(cohort, 2026, 1959, LARGEST)


@settings(max_examples=200)
@given(
    st.lists(AMOUNTS, min_size=1, max_size=4),
    st.sampled_from([10**3, 10**9, 10**17, 10**25]).flatmap(
        lambda most: st.builds(Fraction, st.integers(-most, most), st.integers(most // 10, most))
    ),
    st.fractions(0, 10**6, max_denominator=1000),
)
def test_scaling_is_exact_for_any_fraction(amounts, factor, plus):
    assert scaled(np.array(amounts), factor, plus).tolist() == [
        floor(a * factor + plus) for a in amounts
    ]


def test_a_sum_past_64_bits_is_exact():
    assert total(np.broadcast_to(np.int64(LARGEST), 10**7)) == 10**19


def test_a_result_past_the_limit_is_refused():
    with pytest.raises(InputError, match="grows past"):
        scaled(np.array([LARGEST]), Fraction(1000))


def test_where_credits_do_not_wait_they_are_indexed_with_the_account():
    terms = terms_of(2011, 1975)
    accounts = terms.accounts._replace(credits_wait_a_year=False, administration_factor=Fraction(1))
    members, events = cohort_of({"credit": 50_000}, {"account": 999, "credit": 999})
    closing = roll_cohort(members, events, terms._replace(accounts=accounts)).closing
    assert closing.account.tolist() == [50_000 * 13_356 // 13_731, 1_998 * 13_356 // 13_731]
