"""Sweden's books against the published statements, through our commands and stock tools."""

import csv
import io
import re
import shutil
from decimal import Decimal

import pytest
from beancount import loader

from paygo.accounting.lines import MOVEMENTS, SECTIONS
from paygo_reports.loading.book import load_book
from support import BOOKS, bean_check, edit, facts, paygo, run, shared_rows, statements

# The ministry's report, by the year in which they apply.
BALANCE_INDICES = {
    2010: "137.31",
    2011: "133.56",
    2012: "140.45",
    2013: "148.53",
    2014: "146.84",
    2015: "150.55",
    2016: "159.37",
    2017: "166.39",
}


@pytest.fixture(scope="module")
def sweden():
    return statements("sweden") | statements("sweden-2018")


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(BOOKS / "sweden", tmp_path / "sweden")


def test_every_published_figure_is_reproduced(sweden):
    published = {
        (int(year), row["line"]): Decimal(amount)
        for row in shared_rows("published/sweden_statements.csv")
        for year, amount in row.items()
        if year != "line" and amount
    }
    assert len(published) == 232
    assert {key: sweden.get(key) for key in published} == published


def test_the_balance_index_is_there_from_the_start_of_balancing_to_its_end(sweden):
    indices = {
        year: str(value) for (year, line), value in sweden.items() if line == "balance_index"
    }
    assert indices == BALANCE_INDICES | {2018: "170.73"}


def test_ratios_are_damped_from_2017(sweden):
    damped = {year: str(value) for (year, line), value in sweden.items() if line == "damped_ratio"}
    assert min(damped) == 2017
    assert (damped[2017], damped[2018]) == ("1.0067", "1.0132")


def test_the_ratio_of_2000_is_under_one_and_starts_nothing(sweden):
    assert sweden[2000, "balance_ratio"] == Decimal("0.9886")
    assert (2002, "balance_index") not in sweden


@pytest.mark.parametrize(
    ("year", "percent"), [(2009, 4.5), (2010, -3.0), (2011, -4.3), (2014, -2.7), (2017, 2.8)]
)
def test_pensions_change_as_published(year, percent):
    result = paygo("explain", "sweden", year, "pension_change", "--format", "csv")
    (row,) = csv.DictReader(io.StringIO(result.stdout))
    assert round(100 * float(row["amount"]), 1) == percent


def test_key_figures_of_2015_are_the_published_ones(sweden):
    assert round(sweden[2015, "fund_strength"], 2) == Decimal("4.65")
    assert round(sweden[2015, "net_contribution"], 3) == Decimal("-0.078")


def test_fund_strength_by_japans_convention_uses_the_opening_fund(copy):
    (copy / "rules.toml").write_text('extends = "sweden"\nfund_strength = "opening"\n')
    edit(copy / "2015.beancount", '"sweden"', '"rules.toml"')
    figures = statements(copy)
    strengths = [float(round(figures[year, "fund_strength"], 1)) for year in range(2011, 2016)]
    assert strengths == [4.1, 3.7, 3.8, 4.1, 4.5]


def test_the_rate_of_return_is_there_only_where_the_year_is_itemised(sweden):
    assert [year for year, line in sweden if line == "rate_of_return"] == [*range(2001, 2007), 2019]
    earned = 331_755 + 40_243 + 240_318 - 1_757
    assert sweden[2019, "rate_of_return"] == round(Decimal(earned) / 9_164_652, 6)


def test_the_reconciliation_of_2019_follows_the_published_lines():
    rates = statements("sweden-2018", "--reconciliation")
    implicit = 31_559 + 15_697 - 12_633 - 1_673 + 302_495 - 289_386
    expected = {
        "implicit_indexation": implicit,
        "available_indexation": 610_559 - implicit,
        "applied_indexation": 268_855,
        "net_income_rate": 295_645,
    }
    for line, amount in expected.items():
        assert rates[2019, line] == round(Decimal(amount) / 9_164_652, 6)


def test_the_published_differences_stand_outside_net_income(sweden):
    differences = {year: value for (year, line), value in sweden.items() if line == "difference"}
    assert differences == {2002: -10, 2004: -1, 2005: -1, 2006: 1}


def test_no_swedish_book_types_in_the_revaluation():
    texts = [path.read_text() for path in BOOKS.glob("sweden*/**/*.beancount")]
    assert len(texts) == 31
    assert not any("-effect" in text for text in texts)


def test_a_plain_query_by_account_gives_the_statements(sweden):
    query = "SELECT year, account, sum(number) GROUP BY year, account"
    result = run("bean-query", "-f", "csv", BOOKS / "sweden/2015.beancount", query)
    rows = list(csv.reader(io.StringIO(result.stdout)))[1:]
    sums = {(int(year), account.strip()): Decimal(total) for year, account, total in rows}
    for year in range(2001, 2016):
        for line in MOVEMENTS:
            posted = sums.get((year, line.account))
            assert sweden.get((year, line.key)) == (None if posted is None else -posted)
        for section in SECTIONS:
            balance = sum(sums[y, section.account] for y in range(2000, year + 1))
            assert sweden[year, section.key] == balance * section.sign


def test_our_commands_load_the_same_entries_as_beancount():
    path = str(BOOKS / "sweden/2015.beancount")
    assert load_book(path).entries == loader.load_file(path)[0]


def test_every_generated_transaction_explains_itself_and_cannot_be_edited_in_fava():
    entries = [e for e in load_book("sweden").entries if hasattr(e, "postings")]
    generated = [e for e in entries if e.meta["filename"] == "<paygo>"]
    assert len(entries) - len(generated) == 4
    for entry in generated:
        assert entry.meta["lineno"] == 0
        assert {"formula", "inputs", "origin", "source", "basis"} <= entry.meta.keys()
        assert " " in entry.narration


@pytest.mark.parametrize(
    "line",
    [m for m in MOVEMENTS if not re.search("effect|subsidy|past_|corr|conv|deaths|plan", m.key)],
    ids=lambda m: m.key,
)
def test_one_million_more_fails_that_years_assertion(copy, line):
    path = copy / "2003.beancount"
    found = re.search(rf'"{line.fact}" +([\d,]+)', path.read_text())
    edit(path, found[0], f'"{line.fact}" {int(found[1].replace(",", "")) + 1}')
    first = bean_check(copy / "2006.beancount")[0]
    assert first.source["filename"] == str(path)
    assert f"Balance failed for '{line.section.account}'" in first.message


def test_a_user_adds_a_year_by_copying_the_last_and_balancing_ends(copy):
    """The figures are invented, but give the published ratio of 1.0395 that ended balancing."""
    header = (copy / "2015.beancount").read_text().partition("; The fund")[0]
    flows = facts(2016, contributions=256_000, pensions=282_000, fund_return=118_000)
    rest = facts(2016, turnover_duration="30.14", indexation=200_000, life_expectancy=3_000)
    text = header.replace("2014.beancount", "2015.beancount") + flows + rest
    (copy / "2016.beancount").write_text(
        text + facts(2016, administration=1_000, new_credits=256_130)
    )
    figures = statements(copy)
    assert figures[2016, "contribution_asset"] == 7_715_840
    assert figures[2016, "duration_effect"] == round(Decimal("-0.2353") * Decimal("250751.5"))
    assert figures[2016, "liability"] == 8_516_563 + 256_130 - 282_000 + 203_000
    assert figures[2016, "balance_ratio"] == Decimal("1.0395")
    assert figures[2018, "damped_ratio"] == Decimal("1.0132")
    assert figures[2018, "balance_index"] == Decimal("170.73")
