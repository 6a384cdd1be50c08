"""The trust funds' real accounts, against the Annual Statistical Supplement."""

import pytest
from beancount.core import data

from paygo_reports.figures.statements import Statements
from paygo_reports.loading.book import load_book
from support import shared_rows

COST = ("pensions", "administration", "railroad_interchange")


@pytest.fixture(scope="module")
def book():
    return load_book("us-social-security")


@pytest.fixture(scope="module")
def figures(book):
    statements = Statements.of(book)
    return lambda year, line: statements.amount(year, line) or 0


def test_all_89_years_close_on_asserted_reserves(book, figures):
    balances = (e for e in book.entries if isinstance(e, data.Balance))
    asserted = {e.date.year - 1: e.amount.number for e in balances if e.account == "Assets:Fund"}
    for year in range(1937, 2026):
        moved = figures(year, "fund_change") + figures(year, "difference")
        assert asserted[year - 1] + moved == asserted[year]
        assert abs(figures(year, "difference")) <= (50 if year == 2025 else 2)
    assert [asserted[year] for year in (1936, 1937, 1982, 2020)] == [0, 766, 24_778, 2_908_286]


def test_every_line_is_the_published_one(figures):
    lines = {"payroll_tax": "contributions", "interest": "fund_return", "benefits": "pensions"}
    lines |= {"rounding": "difference", "reserves": "fund"}
    rows = shared_rows("published/us_operations.csv")
    assert len(rows) == 88
    for row in rows:
        year = int(row.pop("year"))
        for column, amount in row.items():
            line = lines.get(column, column)
            assert figures(year, line) == int(amount) * (-1 if line in COST else 1), (year, line)


def test_2025_has_the_totals_of_the_trustees_report(figures):
    income = [figures(2025, n) for n in ("contributions", "taxation_of_benefits", "fund_return")]
    assert income == [1_322_600, 57_800, 68_900]
    assert sum(figures(2025, line) for line in COST) == -1_609_500
    assert figures(2025, "fund") == 2_561_300


def test_every_fact_names_its_source(book):
    facts = [e for e in book.entries if isinstance(e, data.Custom) and e.type == "paygo"]
    assert len(facts) > 500
    assert [fact for fact in facts if not fact.meta.get("source")] == []
