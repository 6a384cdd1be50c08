"""The small country of docs/idea.md, whose figures were worked out by hand."""

import re
from decimal import Decimal

import pytest

from schemes.scheme_support import funding
from support import ROOT, facts, statements, write_book

PAGE = (ROOT / "docs/idea.md").read_text("utf-8")
PICTURE = (ROOT / "docs/images/idea.svg").read_text("utf-8")
LINES = ("fund", "contribution_asset", "liability", "surplus", "balance_ratio")


def test_valued_cohort_by_cohort_the_country_owes_contributions_times_duration(tmp_path):
    (tmp_path / "scheme.toml").write_text(
        'financing = "pay-as-you-go"\ninterest = 0\nentrants = 1\npay = 12.5\n'
        "contribution_rate = 0.2\nentry_age = 20\nretirement_age = 60\ntop_age = 79\n"
        "[retirement]\nmultiple = 0.4\n"
    )
    figures = funding(tmp_path)
    assert figures["payroll"] * figures["pay_as_you_go"] == pytest.approx(100)
    assert figures["turnover_duration"] == pytest.approx(30)
    assert figures["liability"] == figures["contribution_asset"] == pytest.approx(3000)
    assert "100 × 30 = 3,000" in PAGE
    assert "Turnover duration: 30 years" in PICTURE
    assert "Pension liability: 3,000" in PICTURE


def test_the_table_of_the_bad_year_is_what_a_book_gives(tmp_path):
    book = write_book(
        tmp_path,
        facts(2025, closing_fund=200, closing_liability=3000),
        facts(2025, contribution_base=100, turnover_duration=30),
        facts(2026, contributions=90, pensions=100, indexation=0, turnover_duration=30),
        *(facts(year, income_index=100) for year in range(2025, 2029)),
    )
    figures = statements(book)
    rows = re.findall(r"^\| [\w ]+ \| ([-\d,.]+) \| ([-\d,.]+) \|", PAGE, re.M)
    shown = [[Decimal(cell.replace(",", "")) for cell in row] for row in rows]
    assert shown == [[figures[year, line] for year in (2025, 2026)] for line in LINES]
    assert f"the whole loss of {-figures[2026, 'net_income']:.0f} at once" in PAGE
    assert f"take {100 - figures[2028, 'balance_index']} % off" in PAGE
