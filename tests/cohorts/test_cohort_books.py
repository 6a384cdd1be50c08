"""Cohort tables in the book language."""

import os
import shutil
from collections import defaultdict
from decimal import Decimal
from functools import partial

import pytest
from beancount import loader

from cohorts.small_system import OPENING, POINTERS, small_book, year
from paygo.accounting.lines import LIABILITY, MOVEMENTS
from paygo_reports.figures.cohorts import liability_by_cohort
from paygo_reports.figures.statements import Statements
from paygo_reports.loading.book import load_book
from support import BOOKS, bean_check, edit, facts, paygo, statements, write_book

NOT_COMPUTED = ("income_corrections", "conversion", "plan_changes")  # In the small system.


@pytest.fixture
def book(tmp_path):
    return partial(small_book, tmp_path)


def cohorts(path, of_year):
    return [
        cohort[:3] for cohort in liability_by_cohort(Statements.of(load_book(str(path))), of_year)
    ]


def test_a_year_is_computed_from_the_tables(book):
    path = book(OPENING, year(income_index=110))
    figures = statements(path)
    assert figures[2000, "liability"] == 366
    assert figures[2001, "indexation"] == Decimal("-36.60")
    assert figures[2001, "pensions"] == Decimal("-219.27")  # 72.60 + 220 / 1.5
    assert cohorts(path, 2001) == [(1999, 0, Decimal("73.33")), (2000, 210, 0), (2001, 100, 0)]


@pytest.mark.parametrize(
    "line",
    [m for m in MOVEMENTS if m.section == LIABILITY and m.key not in NOT_COMPUTED],
    ids=lambda m: m.key,
)
def test_a_given_fact_beats_the_computed_one_and_is_never_rounded(book, line):
    path = book(OPENING, year(**{line.key: "100.125"}), year(2002), year(2003))
    figures = Statements.of(load_book(str(path)))
    assert figures.figure(2001, line.key)[2:4] == (Decimal("100.125") * line.sign, "given")
    assert figures.figure(2002, line.key).basis == "computed"
    assert sum(a + r for _, a, r in cohorts(path, 2003)) == figures.amount(2003, "liability")
    assert [born for born, *_ in cohorts(path, 2003)] == [2001, 2002, 2003]


def test_a_correction_is_not_spread_over_computed_cohorts(book):
    (error,) = bean_check(book(OPENING, year(income_corrections=5)))
    assert "Write a transaction on the account of the cohort" in error.message


def test_given_cash_flows_are_shared_out_as_the_computed_ones_are(book):
    path = book(OPENING, year(contributions=300, pensions=190))
    figures = statements(path)
    assert (figures[2001, "new_credits"], figures[2001, "pensions_released"]) == (-300, 190)
    assert cohorts(path, 2001)[-1] == (2001, 150, 0)


def test_balancing_feeds_back_into_indexation_and_credits(book):
    figures = statements(book(OPENING, year(balance_ratio="0.9")))
    assert (figures[2001, "indexation"], figures[2001, "new_credits"]) == (Decimal("36.60"), -180)


def test_tables_join_in_any_year_and_leave_again(book):
    totals = facts(1999, closing_fund=0, closing_liability=300, closing_contribution_asset=300)
    later = facts(2002, closing_fund=0, closing_liability=9, closing_contribution_asset=9)
    path = book(totals, OPENING, facts(2000, closing_liability="369.66"), year(), later)
    assert cohorts(path, 1999) == cohorts(path, 2002) == []
    assert cohorts(path, 2000) == [(1998, 0, Decimal("66.66")), (1999, 202, 0), (2000, 101, 0)]
    assert statements(path)[2002, "liability"] == 9


def test_what_is_posted_to_a_cohort_by_hand_is_carried_on(book):
    gift = '2001-06-30 * "Gift"\n  Liabilities:Pension:Active:2000 -10 MSEK\n  Equity:Difference\n'
    assert cohorts(book(OPENING, year(), gift, year(2002)), 2002)[0] == (2000, 0, 70)


def test_swedens_cohorts_sum_to_each_line_with_no_residual(tmp_path):
    folder = shutil.copytree(BOOKS / "sweden-2018", tmp_path / "sweden") / "cohorts-2019"
    for name in ("earnings", "mortality"):  # The tables of 2019, with no years, serve for all.
        rows = (folder / f"{name}.csv").read_text().splitlines()[1:]
        (folder / f"any-{name}.csv").write_text(
            "\n".join(r.partition(",")[2] for r in rows if r.startswith(("year", "2019")))
        )
    pointers = {name: f'"any-{name}.csv"' for name in ("earnings", "mortality")}
    path = write_book(
        folder,
        'include "2019.beancount"\n',
        *(facts(y, **pointers) for y in range(2020, 2027)),
        rules="sweden",
    )
    figures = Statements.of(load_book(str(path)))
    for number in range(2020, 2027):
        by_line = defaultdict(Decimal)
        for entry in figures.transactions(number):
            shares = [
                p.units.number
                for p in entry.postings
                if p.account.startswith("Liabilities:Pension:")
            ]
            by_line[figures.chart.place(entry.postings[0].account).line] += sum(shares)
        lines = [m.key for m in MOVEMENTS if m.section == LIABILITY]
        lines.remove("income_corrections")  # Only a register has them.
        lines.remove("plan_changes")  # The law does not change.
        assert [by_line[line] for line in lines] == [figures.amount(number, line) for line in lines]
        assert sum(by_line.values()) == figures.amount(number, "liability_change")
        balances = liability_by_cohort(figures, number)
        assert min(min(cohort[1:3]) for cohort in balances) >= 0
        assert sum(c.active + c.retired for c in balances) == figures.amount(number, "liability")
    assert figures.figure(2020, "indexation").basis == "modelled"


def test_editing_a_table_changes_a_load_that_was_cached(book, tmp_path, monkeypatch):
    path = book(OPENING, year(), "2002-01-01 balance Assets:Fund 0.67 MSEK\n")
    monkeypatch.setattr(loader, "PICKLE_CACHE_THRESHOLD", 0)
    monkeypatch.delenv("BEANCOUNT_DISABLE_LOAD_CACHE", raising=False)
    loader.initialize(use_cache=True)
    try:
        assert bean_check(path) == []
        assert any(name.endswith("picklecache") for name in os.listdir(tmp_path))
        edit(tmp_path / "earnings.csv", "1,400", "1,440.0")
        assert "Balance failed" in bean_check(path)[0].message
    finally:
        loader.initialize(use_cache=False)


@pytest.mark.parametrize(
    ("name", "text", "line", "words"),
    [
        ("earnings.csv", "age,earnings\n0,400\n2,400\n", 3, "age 1 is missing"),
        ("earnings.csv", "age,earnings\n0,400\n1,400\n0,400\n", 4, "repeats line 2"),
        ("earnings.csv", "age,earnings\n0,400\n1,-400\n", 3, "is negative"),
        ("earnings.csv", "age,earnings\n0,400\n#REF!,400\n", 3, "#REF!"),
        ("mortality.csv", "age,rate\n0,0\n1,0\n#N/A,0.5\n", 4, "#N/A"),
        ("balances.csv", "birth_year,active,retired,credits\n2000,366,0,400\n", 2, "is a part"),
        ("balances.csv", "birth_year,retired,active\n2000,366,0\n", 2, "at the age of 0"),
        ("earnings.csv", "age,earnings\n0,400\n1,\n", 3, "has no value"),
        ("earnings.csv", "age,earnings,unit\n0,400,MSEK\n1,400,SEK\n", 3, "unit is not MSEK"),
        ("earnings.csv", "age,earnings\n0,400000\n1,400000\n", 2, "total earnings, in MSEK"),
        ("earnings.csv", "age,earnings\n2,1\n3,1\n4,1\n", 4, "top_age"),
        ("earnings.csv", "age,sex,earnings\n0,male,400\n1,male,400\n", 2, "only male"),
        ("mortality.csv", "age,rate\n0,0\n1,2.5\n2,0.5\n", 3, "per thousand"),
        ("mortality.csv", "age,population,deaths\n0,9,0\n1,9,10\n2,9,1\n", 3, "over 1"),
        ("mortality.csv", "age,population,deaths\n0,9,0\n1,-9,1\n2,9,1\n", 3, "is negative"),
        ("mortality.csv", "age,population,deaths\n0,9,0\n1,0,0\n2,9,1\n", 3, "no population"),
        ("mortality.csv", "age,survivors\n0,9\n1,8\n2,9\n3,0\n", 4, "more survivors"),
        ("mortality.csv", "age,rate\n1,0\n2,0.5\n", 2, "age 0 is missing"),
        (
            "balances.csv",
            "birth_year,active,retired\n1998,0,66\n2000,300,0\n",
            3,
            "1999 is missing",
        ),
        (
            "balances.csv",
            "birth_year,active,retired\n2000,300,0\n2001,66,0\n",
            3,
            "Nobody born in 2001",
        ),
        ("balances.csv", "birth_year,active,retired\n2000,366000,0\n", 2, "the liability is 366"),
    ],
)
def test_a_bad_table_is_named_with_its_own_row(book, tmp_path, name, text, line, words):
    path = book(OPENING, facts(2000, closing_liability=366), year(contributions=200))
    (tmp_path / name).write_text(text)
    (error,) = bean_check(path)
    assert (error.source["filename"], error.source["lineno"]) == (str(tmp_path / name), line)
    assert words in error.message
    assert paygo("statements", path).stderr.startswith(f"{tmp_path / name}:{line}: ")


@pytest.mark.parametrize(
    ("later", "words"),
    [
        (facts(2001, **POINTERS), 'State "income-index" for 2001'),
        (year(closing_liability=366), 'State "pensions"'),
        (facts(2001, contributions=200, turnover_duration=2), 'no "earnings" table'),
        (year().replace("earnings.csv", "wages.csv"), 'no table "wages.csv"'),
    ],
)
def test_a_year_that_lacks_an_input_says_which(book, later, words):
    (error,) = bean_check(book(OPENING, later))
    assert words in error.message


def test_a_computed_year_needs_opening_cohorts(book):
    opening = facts(2000, closing_fund=0, closing_liability=366, **POINTERS)
    (error,) = bean_check(book(opening, year()))
    assert 'State "cohort-balances" for 2000' in error.message
