"""What every real system needs: lines of its own, fiscal years, and years with no valuation."""

import datetime
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cohorts.small_system import POINTERS, small_book
from paygo.accounting.calendar import Calendar
from paygo.inputs.rule_files import load_rules
from support import amounts, bean_check, facts, paygo, statements, write_book

LEVY = '[lines.levy]\naccount = "Income:Fund:Levy"\nlabel = "Tobacco levy"\n'
FISCAL = 'year_end = "03-31"\nyear_named_by = "start"\n'
NOT_VALUED = '{}-12-31 custom "paygo" "not-valued"\n'


def book(folder, rules, *parts):
    (folder / "rules.toml").write_text("format = 1\n" + rules, encoding="utf-8")
    return write_book(folder, *parts, rules="rules.toml")


def cash(year, **more):
    return facts(year, contributions=100, pensions=90, **more)


def valuation(year, liability, duration=30):
    return facts(year, turnover_duration=duration, closing_liability=liability)


OPENING = facts(2000, closing_fund=50)
VALUED_OPENING = OPENING + valuation(2000, 3000) + facts(2000, contribution_base=100)


@given(st.dates(datetime.date(1900, 1, 1)), st.integers(0, 364), st.booleans())
def test_every_day_lies_in_exactly_one_year(day, start, is_named_by_end):
    first = datetime.date(2001, 1, 1) + datetime.timedelta(start)
    calendar = Calendar(first.month, first.day, is_named_by_end)
    day = min(day, datetime.date(9000, 1, 1))
    year = calendar.year_of(day)
    assert calendar.last_day(year - 1) < day <= calendar.last_day(year)


@pytest.mark.parametrize(
    ("end", "named_by", "last_day"),
    [
        ("03-31", "start", "2025-03-31"),
        ("09-30", "end", "2024-09-30"),
        ("02-28", "end", "2024-02-29"),
    ],
)
def test_fiscal_2024_ends_on_its_real_last_day(tmp_path, end, named_by, last_day):
    (tmp_path / "r.toml").write_text(f'year_end = "{end}"\nyear_named_by = "{named_by}"')
    assert str(Calendar.of(load_rules("r.toml", str(tmp_path))).last_day(2024)) == last_day


def test_a_fiscal_book_takes_a_transaction_into_the_year_that_holds_its_date(tmp_path):
    text = (VALUED_OPENING + cash(2001) + valuation(2001, 3100)).replace("2001-12", "2002-03")
    by_hand = '2002-02-01 * "Fee"\n  Expenses:Fund:Administration 3 MSEK\n  Assets:Fund\n'
    check = "2002-04-01 balance Assets:Fund 57 MSEK\n"
    figures = statements(book(tmp_path, FISCAL, text.replace("2000-12", "2001-03"), by_hand, check))
    assert (figures[2001, "administration"], figures[2001, "fund"]) == (-3, 57)


def test_a_fact_on_31_december_of_a_fiscal_book_is_told_its_day(tmp_path):
    assert "as in 2001-03-31" in bean_check(book(tmp_path, FISCAL, OPENING))[0].message


def test_an_own_line_is_a_fact_and_a_line_of_the_fund(tmp_path):
    path = book(tmp_path, LEVY, VALUED_OPENING, cash(2001, levy=7), valuation(2001, 3000))
    figures = statements(path)
    assert [figures[2001, line] for line in ("levy", "fund_change", "fund")] == [7, 17, 67]
    assert "Tobacco levy" in paygo("statements", path).stdout


@pytest.mark.parametrize(
    ("rules", "line", "cause"),
    [
        ('year_end = "03-31"', 2, "which one names it"),
        ('year_end = "31-03"', 2, "month and the day"),
        ('[lines.surplus]\naccount = "Income:Fund:S"', 2, "uses already"),
        ('[lines.x]\naccount = "Assets:X"', 3, "account of the fund's cash"),
        ('[lines.x]\naccount = "Income:Fund:Return"', 3, 'same account as "fund_return"'),
        (LEVY + 'follows = "pension"', 5, 'Did you mean "pensions"'),
        (LEVY + 'follows = "levy"', 5, 'cannot follow "levy"'),
        (LEVY + 'folows = "prices"', 5, 'Did you mean "follows"'),
    ],
)
def test_a_wrong_declaration_is_refused_on_its_line(tmp_path, rules, line, cause):
    (error,) = bean_check(book(tmp_path, rules, OPENING))
    assert (error.source["lineno"], cause in error.message) == (line, True), error.message


def test_years_before_the_first_valuation_show_only_the_fund(tmp_path):
    path = book(tmp_path, "", OPENING, cash(2001), cash(2002), valuation(2002, 2900))
    figures = statements(path)
    assert figures[2001, "fund"] == 60
    assert not {(2001, "surplus"), (2001, "balance_ratio"), (2001, "liability")} & figures.keys()
    assert figures[2002, "surplus"] == 70 + 3000 - 2900


def test_the_next_valuation_books_the_whole_change_as_not_itemised(tmp_path):
    gap = cash(2001), NOT_VALUED.format(2001)
    figures = statements(
        book(tmp_path, "", VALUED_OPENING, *gap, cash(2002), valuation(2002, 3200, 31))
    )
    assert (2001, "surplus") not in figures
    assert figures[2002, "liability_not_itemised"] == -200
    assert figures[2002, "contribution_asset_not_itemised"] == 100
    assert figures[2002, "balance_ratio"] == round(Decimal(70 + 3100) / 3200, 4)


@pytest.mark.parametrize(
    ("later", "cause"),
    [
        (cash(2001), 'no "turnover-duration"'),
        (cash(2001, indexation=5) + NOT_VALUED.format(2001), "belongs to a valuation"),
        (
            cash(2001) + NOT_VALUED.format(2001) + cash(2002, indexation=5, turnover_duration=30),
            "2001 has no valuation",
        ),
    ],
)
def test_a_forgotten_or_contradicted_valuation_stays_an_error(tmp_path, later, cause):
    (error,) = bean_check(book(tmp_path, "", VALUED_OPENING, later))
    assert cause in error.message


def projected(folder, rules, *parts):
    opening = facts(2000, cohort_balances='"steady-state"', **POINTERS)
    year = facts(2001, income_index=100, **POINTERS) + facts(2000, income_index=100)
    path = small_book(folder, opening, year, *parts, rules=rules)
    rates = "--set", "inflation=0.1", "--set", "real_wage_growth=0.05"
    result = paygo("project", path, "--scenario", "steady", "--until", 2003, *rates, "--format=csv")
    assert result.exit_code == 0, result.stderr
    return statements(path) | amounts(result.stdout), result.stderr


@pytest.mark.parametrize(
    ("follows", "measure"),
    [("pensions", "pensions"), ("payroll", "contributions"), ("prices", None)],
)
def test_a_projection_keeps_a_flow_in_proportion_to_what_it_follows(tmp_path, follows, measure):
    rules = f'{LEVY}follows = "{follows}"\n'
    figures, warnings = projected(tmp_path, rules, facts(2001, levy=10, state_subsidy=20))

    def growth(line):
        return float(figures[2003, line] / figures[2001, line]) if line else 1.1**2

    assert growth("levy") == pytest.approx(growth(measure), abs=1e-3)
    assert growth("state_subsidy") == pytest.approx(growth("pensions"), abs=1e-3)
    assert "levy" not in warnings


def test_a_flow_that_follows_nothing_is_named_when_it_is_projected(tmp_path):
    by_hand = """
    2001-01-01 open Expenses:Fund:Audit
    2001-06-01 * "Audit"
      Expenses:Fund:Audit 2 MSEK
      Assets:Fund
    """
    figures, warnings = projected(tmp_path, LEVY, facts(2001, levy=10), by_hand)
    assert (2002, "levy") not in figures
    assert '2001 has "levy", but' in warnings
    assert '2001 has "Expenses:Fund:Audit", but' in warnings


@pytest.mark.parametrize(("asset", "is_remarked"), [(3000, False), (3250, False), (300, True)])
def test_a_stated_asset_far_from_contributions_times_duration_is_named(
    tmp_path, asset, is_remarked
):
    year = cash(2001, closing_contribution_asset=asset) + valuation(2001, 3000)
    result = paygo("statements", book(tmp_path, "", VALUED_OPENING, year))
    assert result.exit_code == 0
    assert ("but contributions × duration is 3,000" in result.stderr) == is_remarked
