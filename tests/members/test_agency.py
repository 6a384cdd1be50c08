"""Against the Swedish Pensions Agency's typical-case model. docs/validation.md has the results."""

from decimal import Decimal

import pytest

from members.helpers import SWEDEN, cohort_of, mortality
from paygo.members.basis import with_yearly_values
from paygo.members.career import career, incomes_following_index, newcomer
from paygo.members.economy import Assumptions, Economy
from paygo.members.step import roll_cohort
from paygo.members.terms import YearTerms
from support import shared_rows

ECONOMY = Economy(SWEDEN, Assumptions())
# The cases that the workbook's early indexation puts outside the bands, by birth year and age.
MISSED = {(1959, 70), (1960, 67)}


def agencys_career():
    rows = shared_rows("reference/sweden_agency_career.csv")
    return {int(row["year"]): {name: float(v) for name, v in row.items()} for row in rows}


def indexed_ahead(account, year):
    return account * float(ECONOMY.index_in_force(year + 1) / ECONOMY.index_in_force(year))


@pytest.fixture(scope="module")
def our_career():
    incomes = dict.fromkeys(years := range(2016, 2027), 1_500_000)
    lived = career(newcomer(False, 40), 2000, incomes, years, ECONOMY, mortality())
    return {year.year: year.amounts for year in lived}


def test_the_careers_contributions_and_credits_agree_to_the_krona(our_career):
    for year, theirs in agencys_career().items():
        for name in ("pensionable_income", "employer_contribution", "member_contribution"):
            assert our_career[year][name] == theirs[name]
        if earned := our_career.get(year - 1):
            assert earned["credit"] == theirs["income_credit_booked"]
            assert earned["premium_credit"] == theirs["premium_credit_booked"]


def test_the_careers_account_differs_only_by_the_balancing_of_two_credits(our_career):
    """The workbook adds 757 kronor to the credit of 2016. We take from it, and from the next."""
    theirs = agencys_career()
    added = theirs[2017]["credit_balancing"]
    gap = added + indexed_ahead(71_160 * (1 - 159.37 / 162.14), 2017)
    for year in range(2017, 2027):
        ours = our_career[year]
        account = indexed_ahead(ours["account"] - ours["credit"] + ours["credit_balancing"], year)
        assert account + gap == pytest.approx(theirs[year]["account"], rel=0.001)
        assert account == pytest.approx(theirs[year]["account"] * 0.985, rel=0.013)
        gap = indexed_ahead(gap + 73_800 * (1 - 166.39 / 168.16) * (year == 2017), year + 1)


def test_once_balancing_is_over_the_careers_three_accounts_follow_the_agencys():
    theirs = agencys_career()
    back = 1 / indexed_ahead(1, 2018)
    opening = {
        "account": round(theirs[2018]["account"] * back),
        "basis_account": round(theirs[2018]["guarantee_basis_account"] * back),
        "premium_account": int(theirs[2018]["premium_account"]) + 11_718,
        "credit": 75_000,
        "basis_credit": 86_718,
        "premium_credit": 11_718,
    }
    member, events = cohort_of({**opening, "income": 1_500_000})
    for year in range(2019, 2026):
        terms = YearTerms(ECONOMY, mortality(), year).of_one_person(2000)
        member, expected = roll_cohort(member, events, terms).closing, theirs[year]
        ours = [indexed_ahead(part[0], year) for part in (member.account, member.basis_account)]
        assert ours == pytest.approx(
            [expected["account"], expected["guarantee_basis_account"]], rel=0.001
        )
        invested = member.premium_account[0] - member.premium_credit[0]
        assert invested == pytest.approx(expected["premium_account"], rel=0.01)


def differences(rules, rows):
    """By case: the two pensions relative to the agency's, and the state's in kronor a month."""
    economy = Economy(rules, Assumptions())
    for row in rows:
        born, start, age, salary, income, premium, guarantee, added = map(int, row.values())
        years = range(born + start, born + age + 1)
        incomes = incomes_following_index(salary, 2025, years, ECONOMY)
        ours = career(newcomer(False, 40), born, incomes, years, economy, mortality())[
            -1
        ].retirement
        yield (
            (born, age),
            ours.income_pension / 12 / income - 1,
            ours.premium_pension / 12 / premium - 1,
            (ours.guarantee_pension + ours.supplement) / 12 - guarantee - added,
        )


def cases():
    return shared_rows("reference/sweden_agency_cases.csv")


def is_within_bands(income, premium, state):
    return abs(income) <= 0.04 and abs(premium) <= 0.08 and abs(state) <= 300


def test_the_cases_are_within_their_bands_but_for_the_known_misses():
    for case, income, premium, state in differences(SWEDEN, cases()):
        assert is_within_bands(income, premium, state) == (case not in MISSED), case
        assert is_within_bands(income * 4 / 6, premium, state * 300 / 420), case


def test_with_accounts_indexed_a_year_early_as_in_the_workbook_no_case_is_missed():
    years = range(1970, 2060)
    shifted = {
        "income_index": {year: ECONOMY.income_index(year - 1) for year in years},
        "balance_index": {year: ECONOMY.index_in_force(year - 1) for year in years},
        "income_base_amount": {year: ECONOMY.income_base(year) for year in years},
        "premium_return": {year: ECONOMY.premium_return(year) for year in years},
    }
    limits = {
        str(y): ECONOMY.indexed_like_pensions("supplement_limits", y) for y in range(2021, 2060)
    }
    rules = with_yearly_values(SWEDEN, shifted).amended(
        "workbook", {"supplement_limits": limits}, ""
    )
    for case, income, premium, state in differences(rules, cases()):
        assert is_within_bands(2 * income, premium, state), case


@pytest.mark.parametrize(
    "wrong",
    [
        {"guarantee_basis_rate": Decimal("0.16")},
        {"premium_return": {str(year): Decimal("0.05") for year in range(2011, 2026)}},
        {"income_ceiling": 9},
    ],
)
def test_a_wrong_law_fails_the_comparison(wrong):
    rules = SWEDEN.amended("wrong", wrong, "")
    rows = [row for row in cases() if (row["birth_year"], row["retirement_age"]) == ("1959", "66")]
    assert not all(is_within_bands(*found) for _, *found in differences(rules, rows[1:]))
