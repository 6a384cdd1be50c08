"""No posting escapes the totals, and whatever passes bean-check can be copied and projected."""

import os
import subprocess
import sys
import tempfile
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import Phase, example, given, settings
from hypothesis import strategies as st

from cohorts.small_system import POINTERS, small_book
from support import amounts, bean_check, edit, facts, paygo, run, statements

LEVY = """
from beancount.core import data
__plugins__ = ["post"]
def post(entries, options):
    for e in [e for e in entries if getattr(e, "type", "") == "levy"]:
        paid = e.values[0].value
        legs = {"Assets:Fund": -paid, "Expenses:Fund:Administration": paid}
        postings = [data.Posting(a, units, None, None, None, None) for a, units in legs.items()]
        entries.append(data.Transaction(e.meta, e.date, "*", None, "", set(), set(), postings))
    return entries, []
"""
EXACT = Decimal("1e-20")  # A third has 28 digits, and sums lose the last of them.
OURS = 'plugin "paygo_plugins"'
OWN_PLUGIN = 'option "insert_pythonpath" "TRUE"\nplugin "levy_out"\n'


@pytest.fixture
def book(tmp_path):
    paygo("init", tmp_path)
    path = tmp_path / "2025.beancount"
    path.write_text(path.read_text().partition("; The published")[0])
    (tmp_path / "levy_out.py").write_text(LEVY)
    return path


def add(path, text):
    """Returns the number of the first line that is added."""
    before = path.read_text(encoding="utf-8")
    path.write_text(before + text + "\n", encoding="utf-8")
    return before.count("\n") + 1


def test_a_later_plugin_that_posts_is_told_which_must_come_last(book):
    add(book, OWN_PLUGIN + '2025-06-01 custom "levy" 2,000 MEUR')
    stock = run("bean-check", book)
    assert (stock.returncode, "must come last" in stock.stderr) == (1, True)
    assert '"levy_out" posts -2,000 MEUR to "fund" in 2025' in paygo("statements", book).stderr


def test_an_earlier_plugins_postings_reach_the_ratio(book):
    edit(book, OURS, OWN_PLUGIN + OURS)
    add(book, '2025-06-01 custom "levy" 2,000 MEUR')
    assert statements(book)[2025, "balance_ratio"] == round(Decimal(2210 + 31003) / 34110, 4)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('2015-06-01 * "X"\n  Assets:Fund 9 MEUR\n  Income:Fund:Return', "before the book's first"),
        ('2025-06-01 * "X"\n  Assets:Fund 100 MEUR @ 2 MEUR\n  Income:Fund:Return', "a price"),
        ('2025-12-31 custom "paygo" "inheritance-arising" 40,000 MEUR', "cannot be negative"),
    ],
)
def test_what_would_escape_the_totals_is_an_error(book, text, cause):
    line = add(book, text)
    (error,) = bean_check(book)
    assert cause in error.message
    assert error.source["lineno"] == line or "custom" in text


def test_a_transaction_after_the_last_year_is_named(book):
    line = add(book, '2052-06-01 * "X"\n  Assets:Fund 9 MEUR\n  Income:Fund:Return')
    result = paygo("statements", book)
    assert (result.exit_code, f":{line}: Warning: This is dated after" in result.stderr) == (
        0,
        True,
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('2025-12-31 custom "paygo" "state-subsidy" 10/(5-5) MEUR', "divided by zero"),
        ('2025-12-31 custom "paygo" "state-subsidy" 1 + 2 / -(3*2 - 6.0) MEUR', "divided by zero"),
        ('2025-06-01 * "X"\n  Assets:Fund 0 BOND {{20 MEUR}}\n  Income:Fund:Return', "no units"),
        ("2025-01-01 open Assets:積立金", '"Assets:積立金" is not a valid name'),
    ],
)
def test_what_beancount_fails_on_gets_its_true_cause(book, text, cause):
    add(book, text)
    result = run("paygo", "statements", book)
    assert (result.returncode, cause in result.stderr) == (1, True), result.stderr


def test_a_slash_and_a_zero_in_a_link_or_a_divisor_are_accepted(book):
    add(book, '2025/06/01 * "X" ^case-2025/0 #a/0\n  Assets:Fund 9/0.5 MEUR\n  Income:Fund:Return')
    assert statements(book)[2025, "fund_return"] == 218


def test_a_folder_that_bean_check_misreads_gets_a_warning(tmp_path):
    paygo("init", tmp_path / "books[2025]")
    assert bean_check(tmp_path / "books[2025]" / "2025.beancount")
    assert "Rename the folder" in paygo("statements", tmp_path / "books[2025]").stderr


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a full device")
def test_a_full_disk_on_standard_output_is_one_line():
    with open("/dev/full", "w") as full:
        command = [sys.executable, "-m", "paygo_reports", "statements", "starter"]
        result = subprocess.run(
            command, stdout=full, stderr=subprocess.PIPE, text=True, check=False
        )
    assert result.returncode == 1
    assert result.stderr == "The output cannot be written: No space left on device.\n"


@pytest.mark.parametrize(("name", "last"), [("wage-shift", 2005), ("company", 2025)])
def test_a_book_passes_the_check_that_only_leaves_have_postings(tmp_path, name, last):
    paygo("init", tmp_path, "--from", name)
    before = statements(tmp_path)
    add(tmp_path / f"{last}.beancount", 'plugin "beancount.plugins.leafonly"')
    assert bean_check(tmp_path / f"{last}.beancount") == []
    assert statements(tmp_path) == before


def transaction(first, second=""):
    return f'2001-06-01 * "X"\n  {first}\n  Income:Fund:Return {second}\n'


# What may stand before our plugin's line, and after it.
BEFORE = (
    'plugin "beancount.plugins.auto_accounts"\n',
    'option "tolerance_multiplier" "9"\n',
    'option "documents" "papers"\n',
    OWN_PLUGIN,
)
AFTER = (
    'plugin "beancount.plugins.leafonly"\n',
    'plugin "beancount.plugins.implicit_prices"\n',
    OWN_PLUGIN,
    '2001-06-01 custom "levy" 2 MSEK\n',
    '2001-06-01 document Assets:Fund "papers/audit.pdf"\n',
    transaction("Assets:Fund 10/3 MSEK"),
    transaction("Assets:Fund 10/3 MSEK", "-3.33 MSEK"),
    transaction("Assets:Fund 1.05 MSEK", "-1.00 MSEK"),
    transaction("Assets:Fund:Bonds 4 MSEK"),
    transaction("Assets:Building 4 MSEK"),
    transaction("Equity:Difference 1 MSEK"),
    transaction("Liabilities:Pension 0.001 MSEK"),
    transaction("Assets:Fund 5 MSEK").replace("2001", "2002"),
    "2003-01-01 balance Assets:ContributionAsset 0 MSEK\n",
)


def assert_identities(figures):
    years = sorted(year for year, line in figures if line == "surplus")
    for year in years:
        fund, asset, owed = (figures[year, n] for n in ("fund", "contribution_asset", "liability"))
        other = figures.get((year, "Assets:Building"), 0)
        assert figures[year, "surplus"] == pytest.approx(fund + asset + other - owed, abs=EXACT)
        assert figures[year, "balance_ratio"] == round((fund + asset) / owed, 4)
        if year > years[0]:
            moved = figures[year, "net_income"] + figures.get((year, "difference"), 0)
            change = figures[year, "surplus"] - figures[year - 1, "surplus"]
            assert change == pytest.approx(moved, abs=EXACT)


@settings(max_examples=25, phases=[Phase.explicit, Phase.generate])
@given(st.sets(st.sampled_from(BEFORE)), st.sets(st.sampled_from(AFTER), max_size=4))
@example({*BEFORE}, {*AFTER[3:12]})
@example(set(), {AFTER[0], AFTER[5], AFTER[6]})
@example({BEFORE[2]}, {AFTER[12]})
def test_a_book_that_bean_check_accepts_keeps_its_identities_everywhere(before, after):
    with tempfile.TemporaryDirectory() as name:
        folder, copy = Path(name, "book"), Path(name, "copy")
        (folder / "papers").mkdir(parents=True)
        (folder / "papers" / "audit.pdf").write_text("Audited")
        (folder / "levy_out.py").write_text(LEVY)
        opening = facts(2000, cohort_balances='"steady-state"', income_index=100, **POINTERS)
        path = small_book(
            folder, opening, facts(2001, income_index=100, **POINTERS), *sorted(after)
        )
        edit(path, OURS, "".join(sorted(before)) + OURS)
        if bean_check(path):
            assert paygo("statements", path).exit_code == 1
            return
        assert_identities(figures := statements(path))
        assert paygo("init", copy, "--from", path).exit_code == 0
        assert bean_check(copy / path.name) == []
        assert (copy / "levy_out.py").exists() == (OWN_PLUGIN in before | after)
        assert statements(copy / path.name) == figures
        result = paygo("project", path, "--until", 2003, "--format", "csv")
        if AFTER[12] in after:
            assert "in a year that would be projected" in result.stderr
        else:
            assert result.exit_code == 0, result.stderr
            assert_identities(figures | amounts(result.stdout))
