"""A ratio applies two years on, so the next one still shows the same deficit."""

from decimal import Decimal

import pytest

from cohorts.small_system import POINTERS, small_book
from support import amounts, facts, paygo, statements, write_book

ONCE = "balancing_adjusts_once = true\n"


def standing_deficit(folder, rules):
    """A ratio of 0.953 in 2000 and 2001. The cut of 2002 is in that year's liability."""
    years = [
        facts(y, closing_fund=0, closing_contribution_asset=953, closing_liability=owed)
        for y, owed in {2000: 1000, 2001: 1000, 2002: 953}.items()
    ]
    indices = [facts(year, income_index=100) for year in range(2000, 2005)]
    return write_book(folder, *years, *indices, rules=rules)


def test_a_new_books_rules_adjust_once(tmp_path):
    paygo("init", tmp_path / "new")
    assert '"notional-once"' in (tmp_path / "new" / "2025.beancount").read_text()
    book = standing_deficit(tmp_path, "notional-once")
    figures = statements(book)
    assert [figures[y, "balance_index"] for y in (2002, 2003, 2004)] == [Decimal("95.3")] * 3
    assert paygo("statements", book).stderr == ""


def test_a_stored_rule_set_keeps_its_meaning_and_gets_a_warning(tmp_path):
    book = standing_deficit(tmp_path, "notional")
    assert statements(book)[2003, "balance_index"] == round(100 * Decimal("0.953") ** 2, 2)
    assert "acts twice" in paygo("statements", book).stderr


def test_sweden_keeps_its_law_without_a_warning():
    assert "twice" not in paygo("statements", "sweden").stderr


def projected(folder, rules, fund_share):
    opening = facts(2000, cohort_balances='"steady-state"', **POINTERS)
    owed = statements(small_book(folder, opening))[2000, "liability"]
    fund = facts(2000, closing_fund=round(owed * Decimal(fund_share), 2))
    book = small_book(folder, opening, fund, rules=rules)
    result = paygo("project", book, "--scenario=steady", "--until=2012", "--format=csv")
    return amounts(result.stdout), result.stderr


def test_a_projected_deficit_is_cut_for_once(tmp_path):
    for rules, deepest in (("", 0.953**2), (ONCE, 0.953)):
        figures, warnings = projected(tmp_path, rules, "-0.047")
        indices = [amount for (_, line), amount in figures.items() if line == "balance_index"]
        assert float(min(indices)) == pytest.approx(100 * deepest, abs=0.3)
        assert ("acts twice" in warnings) == (not rules)


def test_a_projected_surplus_is_handed_out_once(tmp_path):
    for rules, is_overshot in (("", True), (ONCE, False)):
        figures, _ = projected(tmp_path, rules + "surplus_distribution = true\n", "0.3")
        ratios = [amount for (_, line), amount in figures.items() if line == "balance_ratio"]
        assert (min(ratios) < 1.05) == is_overshot
