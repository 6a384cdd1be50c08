"""The edges of the book language, and which figure wins where two are given."""

from decimal import Decimal

import pytest

from support import bean_check, facts, statements, write_book

LIMIT = 10**12


def sheet(year=2000, fund=0, asset=90, liability=100):
    return facts(
        year, closing_fund=fund, closing_contribution_asset=asset, closing_liability=liability
    )


def by_hand(account, amount, other="Equity:Difference"):
    return f'2000-06-30 * "By hand"\n  {account} {amount} MSEK\n  {other}\n'


def under(folder, rules, *parts):
    (folder / "own.toml").write_text(rules)
    return statements(write_book(folder, *parts, rules="own.toml"))


@pytest.mark.parametrize(
    ("allowed", "refused", "words"),
    [
        (facts(2000, balance_ratio=10), facts(2000, balance_ratio="10.0001"), "at most 10"),
        (facts(2000, balance_ratio="0.0001"), facts(2000, balance_ratio=0), "above 0"),
        (sheet(2001), sheet(2001).replace("12-31", "12-30"), "is dated 2001-12-30"),
        (sheet(2001), sheet(2002), "year 2001 is missing"),
        (sheet(2001, fund=LIMIT - 2), sheet(2001, fund=LIMIT), '"closing-fund" is too large'),
        (
            by_hand("Equity:Other", LIMIT - 1),
            by_hand("Equity:Other", LIMIT),
            "posting to Equity:Other is too large",
        ),
        (
            facts(2001, fund_return=LIMIT - 2, closing_contribution_asset=1, closing_liability=1),
            facts(2001, fund_return=LIMIT - 1, closing_contribution_asset=1, closing_liability=1),
            "fund of 2001 is too large",
        ),
        (
            facts(2001, pensions=1, revenue_effect=5, duration_effect=0),
            facts(2001, pensions=1, revenue_effect=5),
            "only a part of the revaluation",
        ),
    ],
    ids=["highest", "lowest", "date", "gap", "fact", "posting", "balance", "effects"],
)
def test_one_step_past_what_is_allowed_is_refused(tmp_path, allowed, refused, words):
    opening = "2000-01-01 open Equity:Other\n" + sheet(fund=1)
    assert bean_check(write_book(tmp_path, opening, allowed)) == []
    (error,) = bean_check(write_book(tmp_path, opening, refused))
    assert words in error.message


def test_an_opening_figure_includes_what_was_posted_by_hand_before_it(tmp_path):
    book = write_book(tmp_path, by_hand("Assets:Fund", 30), sheet(fund=100))
    assert statements(book)[2000, "fund"] == 100


def test_a_stated_ratio_and_index_beat_the_books_own_and_the_rule_sets(tmp_path):
    stated = facts(2002, balance_ratio="0.8", income_index=110)
    figures = under(tmp_path, "income_index = { 2002 = 100 }", sheet(), stated)
    assert figures[2002, "balance_index"] == 88


def test_a_book_may_open_with_a_cut_that_is_for_good(tmp_path):
    opening = facts(2000, income_index=100, balance_index=90)
    later = facts(2001, income_index=200, balance_ratio="1.05")
    figures = under(tmp_path, "balancing_catches_up = false", sheet(), opening, later)
    assert figures[2001, "balance_index"] == 180


def test_a_ratio_of_nothing_gives_no_index(tmp_path):
    figures = statements(write_book(tmp_path, sheet(asset=0), facts(2002, income_index=100)))
    assert figures[2000, "balance_ratio"] == 0
    assert (2002, "balance_index") not in figures


@pytest.mark.parametrize(("fund", "strength"), [("opening", 5), ("closing", "5.25")])
def test_fund_strength_and_net_contribution_have_their_own_denominators(tmp_path, fund, strength):
    year = facts(2001, contributions=25, pensions=20, turnover_duration=4)
    figures = under(tmp_path, f'fund_strength = "{fund}"', sheet(fund=100), year)
    assert figures[2001, "fund_strength"] == Decimal(strength)
    assert figures[2001, "net_contribution"] == Decimal("0.2")
