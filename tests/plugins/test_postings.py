"""What facts become. Expected values are worked by hand from the method's formulas."""

from decimal import Decimal

import pytest
from beancount import loader

import paygo_reports
from support import bean_check, facts, paygo, run, statements, write_book

OPENING = facts(
    2000, closing_fund=100, closing_liability=3000, contribution_base=100, turnover_duration=30
)
YEAR = facts(2001, contributions=110, pensions=90, turnover_duration=31)


def year_of(figures, year):
    return {line: amount for (y, line), amount in figures.items() if y == year}


def test_credits_and_releases_default_to_the_cash_flows(tmp_path):
    figures = year_of(statements(write_book(tmp_path, OPENING, YEAR)), 2001)
    assert (figures["new_credits"], figures["pensions_released"]) == (-110, 90)
    assert (figures["fund"], figures["liability"]) == (120, 3020)
    assert "indexation" not in figures


def test_the_revaluation_is_split_at_the_midpoint(tmp_path):
    figures = year_of(statements(write_book(tmp_path, OPENING, YEAR)), 2001)
    assert figures["revenue_effect"] == 10 * Decimal("30.5")
    assert figures["duration_effect"] == 1 * 105


def test_computed_amounts_round_half_up_and_facts_are_never_rounded(tmp_path):
    year = facts(2001, contributions="100.001", contribution_base=101, turnover_duration="30.5")
    figures = year_of(statements(write_book(tmp_path, OPENING, year, rules="sweden")), 2001)
    assert figures["contribution_asset"] == 3081  # 3,080.5
    assert figures["contributions"] == Decimal("100.001")


def test_a_stated_zero_is_a_line(tmp_path):
    result = paygo(
        "statements",
        write_book(tmp_path, OPENING, YEAR, facts(2001, indexation=0)),
        "--format",
        "csv",
    )
    assert "2001,indexation,0\n" in result.stdout


def test_a_closing_figure_is_not_itemised_and_switches_off_the_defaults(tmp_path):
    book = write_book(tmp_path, OPENING, YEAR, facts(2001, closing_liability=3100))
    figures = year_of(statements(book), 2001)
    assert figures["liability_not_itemised"] == figures["liability_change"] == -100
    assert not {"new_credits", "pensions_released", "rate_of_return"} & figures.keys()


def test_after_a_year_with_no_base_and_duration_the_whole_change_is_not_itemised(tmp_path):
    gap = facts(2001, contributions=110, closing_contribution_asset=3200)
    later = facts(2002, contributions=120, turnover_duration=30)
    figures = year_of(statements(write_book(tmp_path, OPENING, gap, later)), 2002)
    assert figures["contribution_asset_not_itemised"] == 400
    assert "revenue_effect" not in figures


def test_published_effects_are_posted_as_given(tmp_path):
    year = facts(2001, contributions=110, revenue_effect=300, duration_effect=-20)
    assert statements(write_book(tmp_path, OPENING, year))[2001, "contribution_asset"] == 3280


def test_the_first_year_has_a_balance_sheet_and_no_totals(tmp_path):
    lines = list(year_of(statements(write_book(tmp_path, OPENING)), 2000))
    sheet = ["fund", "contribution_asset", "liability", "surplus"]
    assert lines == [*sheet, "turnover_duration", "balance_ratio"]


def test_accounts_that_the_user_adds_are_shown_and_counted(tmp_path):
    own = """
        2000-01-01 open Income:Fund:Subsidy
        2000-01-01 open Expenses:Advice
        2000-01-01 open Liabilities:Creditors
        2001-06-30 * "Subsidy"
          Assets:Fund  30 MSEK
          Income:Fund:Subsidy
        2001-06-30 * "Advice"
          Expenses:Advice  6 MSEK
          Liabilities:Creditors
    """
    figures = year_of(
        statements(write_book(tmp_path, OPENING, YEAR, own), "--reconciliation"), 2001
    )
    assert (figures["Income:Fund:Subsidy"], figures["fund_change"]) == (30, 50)
    assert (figures["Expenses:Advice"], figures["Liabilities:Creditors"]) == (-6, 6)
    assert figures["net_income"] == 50 + 410 - 20 - 6 == figures["surplus"] - 100
    assert figures["other_result"] == Decimal(24) / 3000
    assert figures["balance_ratio"] == round(Decimal(150 + 3410) / 3020, 4)


def test_a_sub_account_counts_in_its_line_and_carries_its_basis(tmp_path):
    own = """
        2000-01-01 open Income:Fund:Return:Equities
        2001-06-30 * "Expected dividends"
          basis: "projected"
          Assets:Fund  40 MSEK
          Income:Fund:Return:Equities
    """
    frame = paygo_reports.statements(write_book(tmp_path, OPENING, YEAR, own), year=2001).set_index(
        "line"
    )
    assert list(frame.amount[["fund_return", "rate_of_return"]]) == [40, (40 + 410) / 3000]
    assert frame.basis["balance_ratio"] == "projected"


def test_a_closing_figure_takes_account_of_what_was_written_by_hand(tmp_path):
    own = '2001-03-01 * "Gift"\n  Assets:Fund 5 MSEK\n  Equity:Difference\n'
    year = facts(2001, closing_fund=120, closing_liability=1, closing_contribution_asset=1)
    figures = year_of(statements(write_book(tmp_path, OPENING, year, own)), 2001)
    assert (figures["fund"], figures["fund_not_itemised"], figures["difference"]) == (120, 15, 5)


def test_the_user_may_open_our_accounts(tmp_path):
    assert bean_check(write_book(tmp_path, "2000-01-01 open Assets:Fund MSEK\n", OPENING)) == []


def test_the_root_accounts_may_be_renamed(tmp_path):
    names = {"assets": "Tillgangar", "liabilities": "Skulder", "equity": "Eget", "income": "In"}
    options = "".join(f'option "name_{root}" "{name}"\n' for root, name in names.items())
    checks = "2002-01-01 balance Tillgangar:Fund 120 MSEK\n"
    renamed = statements(write_book(tmp_path, options, OPENING, YEAR, checks))
    assert renamed == statements(write_book(tmp_path, OPENING, YEAR))


@pytest.mark.parametrize("first", [True, False])
def test_the_plugin_works_beside_beancounts_own(tmp_path, first):
    names = ("auto_accounts", "check_commodity", "noduplicates", "sellgains")
    others = "".join(f'plugin "beancount.plugins.{name}"\n' for name in names)
    checks = "2000-01-01 commodity MSEK\n2002-01-01 balance Assets:Fund 120 MSEK\n"
    folder = tmp_path / "min pension på 年金"
    folder.mkdir()
    book = write_book(folder, OPENING, YEAR, checks)
    text = book.read_text()
    book.write_text(others + text if first else text + others)
    assert bean_check(book) == []
    assert statements(book)[2001, "fund"] == 120


def test_a_rule_file_is_watched_by_beancounts_cache(tmp_path):
    (tmp_path / "own.toml").write_text("unit = 1\n")
    _, _, options = loader.load_file(str(write_book(tmp_path, OPENING, rules="own.toml")))
    assert str(tmp_path / "own.toml") in options["include"]


def test_a_book_without_cohorts_loads_neither_numpy_nor_pandas(tmp_path):
    script = (
        "import sys; from paygo_reports.cli import main\n"
        "main(['statements', 'sweden'], standalone_mode=False)\n"
        "sys.exit(bool({'numpy', 'pandas'} & set(sys.modules)))"
    )
    result = run("python", "-c", script, cwd=tmp_path)
    assert result.returncode == 0, result.stderr
