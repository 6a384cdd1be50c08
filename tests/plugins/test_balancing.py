"""The brake, on books whose ratios are chosen so that each index can be worked by hand."""

from decimal import Decimal

from support import facts, paygo, statements, write_book


def sheets(*ratios, start=2000):
    """Balance sheets with these ratios."""
    return [
        facts(
            start + n,
            closing_fund=0,
            closing_contribution_asset=Decimal(ratio) * 10_000,
            closing_liability=10_000,
        )
        for n, ratio in enumerate(ratios)
    ]


def flat_index(first, last):
    return [facts(year, income_index=100) for year in range(first, last + 1)]


def indices(book):
    return {
        y: str(value) for (y, line), value in statements(book).items() if line == "balance_index"
    }


def with_rules(folder, text, *parts):
    (folder / "own.toml").write_text(text)
    return write_book(folder, *parts, rules="own.toml")


def test_balancing_starts_two_years_on_ends_at_the_income_index_and_can_start_again(tmp_path):
    ratios = "1.05", "0.98", "1.01", "1.02", "1.03", "0.99"
    book = write_book(tmp_path, *sheets(*ratios), *flat_index(2000, 2007))
    assert indices(book) == {2003: "98.00", 2004: "98.98", 2005: "100.00", 2007: "99.00"}


def test_a_ratio_of_exactly_one_starts_nothing(tmp_path):
    assert indices(write_book(tmp_path, *sheets("1"), *flat_index(2000, 2002))) == {}


def test_a_users_rule_set_damps_from_a_year_on(tmp_path):
    parts = *sheets("0.97", "0.97"), *flat_index(2000, 2003)
    book = with_rules(tmp_path, "[damping]\n2003 = 3\n", *parts)
    assert indices(book) == {2002: "97.00", 2003: "96.03"}
    assert (2002, "damped_ratio") not in statements(book)


def test_a_surplus_above_the_threshold_raises_the_index_for_good(tmp_path):
    parts = *sheets("1.21", "1.05", "0.9", "1.5"), *flat_index(2000, 2005)
    book = with_rules(tmp_path, "surplus_distribution = true\n", *parts)
    assert indices(book) == {2002: "110.00", 2003: "110.00", 2004: "99.00", 2005: "110.00"}


def test_without_catching_up_a_cut_is_for_good(tmp_path):
    parts = *sheets("0.9", "1.2", "0.9"), *flat_index(2000, 2004)
    book = with_rules(tmp_path, "balancing_catches_up = false\n", *parts)
    assert indices(book) == {2002: "90.00", 2003: "90.00", 2004: "81.00"}


def test_a_book_can_open_during_balancing(tmp_path):
    """Sweden's published balance sheet of 2015, and the ratio and index that it inherited."""
    opening = facts(
        2015,
        closing_fund=1_230_294,
        closing_contribution_asset=7_457_227,
        closing_liability=8_516_563,
        balance_index="150.55",
    )
    book = write_book(tmp_path, opening, facts(2016, balance_ratio="1.0375"), rules="sweden")
    assert indices(book) == {2015: "150.55", 2016: "159.37", 2017: "166.39"}


def test_a_missing_income_index_leaves_the_balance_index_out_and_says_why(tmp_path):
    book = write_book(tmp_path, *sheets("0.98", "1.05"), *flat_index(2003, 2003))
    assert indices(book) == {}
    note = "Balance index is left out for 2002–2003: the income index of 2002 is not known"
    assert note in paygo("statements", book).stdout
    assert note in paygo("statements", book, "--format", "csv").stderr


def test_a_mean_that_lacks_a_fund_leaves_out_the_ratio_and_every_index_after_it(tmp_path):
    book = write_book(tmp_path, *sheets("0.9", "0.9", "0.9", start=2010), rules="sweden")
    assert [year for year, line in statements(book) if line == "balance_ratio"] == [2012]
    assert indices(book) == {}
    assert "needs the fund of 2009" in paygo("statements", book).stdout
    assert "needs the fund of 2009" in paygo("explain", book, 2010, "balance_ratio").stderr


def test_no_liability_gives_no_ratio(tmp_path):
    empty = facts(2000, closing_fund=0, closing_contribution_asset=0, closing_liability=0)
    assert (
        "liability of 2000 is not above zero"
        in paygo("statements", write_book(tmp_path, empty)).stdout
    )
