"""Japan's outlook with its reforms, and the model of Japan under notional rules."""

from decimal import Decimal
from functools import cache

import pytest

from paygo.inputs.rule_files import load_rules
from paygo_reports.figures.statements import Statements
from paygo_reports.loading.book import load_book
from paygo_reports.projecting.request import prepare
from schemes.scheme_support import copy, refusal, table
from support import BOOKS, edit, paygo, shared_rows

VARIANTS = {
    "current_law": "japan",
    "earnings_related_11.02": "japan-earnings-related",
    "half_subsidy_9.72": "japan-half-subsidy",
}
MODELS = ("japan-notional", "japan-notional-rebuilt", "japan-notional-guarantee")


@cache
def figures(book):
    return Statements.of(load_book(book))


def test_the_books_give_every_published_figure_as_given():
    rows = shared_rows("published/japan_outlook.csv")
    columns = {"benefits": "pensions", "other_income": "state_subsidy"}
    for row in rows:
        book, year = figures(VARIANTS[row.pop("variant")]), int(row.pop("year"))
        for column in row if year > 2005 else ["fund"]:
            figure = book.figure(year, columns.get(column, column))
            assert (abs(figure.amount), figure.basis) == (Decimal(row[column]), "given")
    assert len(rows) == 33


def test_the_years_between_are_marked_and_no_liability_is_made_up():
    book = figures("japan")
    between = [figure for figure in book.rows() if figure.year % 10 and figure.year > 2005]
    assert {figure.basis for figure in between} == {"interpolated"}
    assert book.amount(2015, "contributions") == (25_500 + 34_800) / 2
    assert book.amount(2015, "fund_return") == round(book.amount(2014, "fund") * Decimal("0.032"))
    assert not {"liability", "surplus", "net_income"} & {figure.line for figure in book.rows()}


@pytest.mark.parametrize(("subsidy", "published"), [(1, 11.02), (0.5, 9.72)])
def test_solve_finds_the_studys_accrual_rates(subsidy, published):
    (row,) = table(
        *("solve", "japan", "--vary", "accrual_rate", "--set", f"subsidy_share={subsidy}"),
        *("--target", "fund@2100=150633"),
    )
    assert float(row["value"]) == pytest.approx(published, abs=0.06)


def test_projected_as_it_is_the_outlook_meets_its_own_fund():
    rows = table("project", "japan", "--until", 2030)
    (fund,) = (row["amount"] for row in rows if (row["year"], row["line"]) == ("2030", "fund"))
    assert int(fund) == pytest.approx(266_838, abs=10)
    assert "ends in 2100" in refusal("project", "japan", "--until", 2101)


def test_a_reforms_scenario_pays_its_published_benefits():
    rows = table("project", "japan", "--scenario", "half-subsidy", "--until", 2020)
    last = {row["line"]: row["amount"] for row in rows if row["year"] == "2020"}
    assert (last["pensions"], last["state_subsidy"]) == ("-42284", "4300")


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("outlook.toml", "interest = 0.032", "interest = 3.2", "write 0.032"),
        ("outlook.toml", '"current_law"', '"current law"', 'Did you mean "current_law"'),
        ("outlook.toml", "variant =", "varient =", 'Did you mean "variant"'),
        ("outlook.csv", "2020,43300", "2020,-43300", "negative"),
        ("outlook.csv", "current_law,2020", "current_law,2010", "each year once"),
        ("outlook.csv", "5829,188072", "5829,1880720", "cannot be reached"),
        ("2100.beancount", '"outlook" "outlook.toml"', '"closing-liability" 5 BJPY', '"outlook"'),
    ],
)
def test_a_mistake_in_an_outlook_is_named_with_its_line(tmp_path, file, old, new, words):
    book = copy("japan", tmp_path)
    line = edit(book / file, old, new)
    message = refusal("statements", book)
    assert f"{file}:{line}: " in message
    assert words in message


def test_the_contribution_rate_rises_by_0_354_points_a_year_to_18_3_percent():
    rules = load_rules("japan-notional")
    for year in range(2003, 2030):
        stepped = Decimal("0.1358") + Decimal("0.00354") * (year - 2003)
        assert rules.number("contribution_rate", year) == min(stepped, Decimal("0.183"))


@pytest.mark.parametrize("name", MODELS)
def test_each_model_has_a_balance_sheet_and_a_ratio_for_each_year_marked_as_modelled(name):
    book = figures(name)
    assert book.years == range(2005, 2026)
    for year in book.years:
        fund, asset, liability, ratio = (
            book.figure(year, line)
            for line in ("fund", "contribution_asset", "liability", "balance_ratio")
        )
        assert ratio.amount == round((fund.amount + asset.amount) / liability.amount, 4)
        assert liability.basis == ratio.basis == "modelled"


def test_pensions_follow_prices_less_the_adjustment_and_accounts_wages_less_the_decline():
    book = figures("japan-notional")

    def wages(year):
        return float(book.amount(year, "income_index") / book.amount(year - 1, "income_index"))

    for year, ratio in ((2007, min(float(book.amount(2005, "balance_ratio")), 1)), (2015, 1)):
        pensions, accounts = (
            book.amount(year, n) for n in ("pension_change", "applied_indexation")
        )
        assert 1 + float(pensions) == pytest.approx(wages(year) / 1.011 * ratio, abs=2e-4)
        assert 1 + float(accounts) == pytest.approx(wages(year) * 0.992 * ratio, abs=2e-4)


@pytest.mark.parametrize("name", MODELS)
def test_the_asset_is_at_the_final_rate_and_opens_with_no_deficit(name):
    book = figures(name)
    base = book.amount(2006, "contributions") / Decimal("0.14642") * Decimal("0.183")
    asset = base * book.amount(2006, "turnover_duration")
    assert book.amount(2006, "contribution_asset") == pytest.approx(asset, rel=Decimal("1e-4"))
    assert min(book.amount(year, "balance_ratio") for year in book.years) > 1


def ratios_and_levels(book):
    """From 2026, when a smaller contribution asset opens a deficit. A level of 1 is no cut."""
    model, (scenario,), _ = prepare(book, ["base"], 2033, {"asset_contribution_rate": 0.12})
    lines = model.engine(scenario).lines(scenario.series(), 2033, None)
    return lines["balance_ratio"][0], (lines["balance_index"] / lines["income_index"])[0]


@pytest.mark.parametrize("name", MODELS)
def test_a_deficit_is_cut_for_once(name):
    """A ratio acts two years later. It asks for the level of its own year × itself, no less."""
    ratios, levels = ratios_and_levels(load_book(name))
    assert ratios[0] < 0.98
    expected = [1, 1]
    for ratio, level in zip(ratios[:-2], expected, strict=False):
        expected.append(min(expected[-1], level * ratio))
    assert levels == pytest.approx(expected, abs=2e-4)  # Ratios have four decimals.


def test_without_that_rule_the_same_deficit_is_cut_for_twice():
    twice = load_rules("japan-notional").amended("twice", {"balancing_adjusts_once": False}, "")
    ratios, levels = ratios_and_levels(load_book("japan-notional", rules=twice))
    assert levels[3] == pytest.approx(ratios[0] * ratios[1], abs=2e-4)
    assert levels[3] < min(ratios[:2]) - 0.05


def test_rebuilt_accounts_leave_the_old_alone_and_give_the_young_less():
    earned, rebuilt = (
        dict(row.split(",", 1) for row in (BOOKS / name / "balances.csv").read_text().split()[-80:])
        for name in MODELS[:2]
    )
    assert earned["1930"] == rebuilt["1930"]
    assert earned["1941"] == rebuilt["1941"]
    assert int(earned["1970"].split(",")[0]) > int(rebuilt["1970"].split(",")[0])


def test_the_model_is_projected_with_a_ratio_for_each_year():
    rows = table("project", "japan-notional-guarantee", "--until", 2040)
    assert [int(r["year"]) for r in rows if r["line"] == "balance_ratio"] == [*range(2026, 2041)]
    (people,) = (r["amount"] for r in rows if (r["year"], r["line"]) == ("2035", "population"))
    assert int(people) == pytest.approx(115_500_146, rel=0.02)  # The United Nations' figure.


def test_the_guarantee_tops_a_small_pension_up_to_1_35_million_yen():
    call = "pension", "--birth-year", 1985, "--salary", 1_500_000
    mortality = "--mortality", BOOKS / "japan-notional/mortality.csv"
    one_tier, two_tiers = (
        paygo(*call, *mortality, "--rules", rules).stdout
        for rules in ("japan-notional-guarantee", "japan-notional")
    )
    assert one_tier.count("112,500") == 6  # A month, at each of the ages 65 to 70.
    assert "112,500" not in two_tiers
