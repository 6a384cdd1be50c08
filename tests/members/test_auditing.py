"""Slips that an administrator makes, none of which may pass in silence."""

import shutil

import pytest

from members.helpers import records, roll, succeed
from support import paygo


def statement(register, member):
    result = succeed("members", "statement", register, member, "--format", "csv")
    return {(int(r["year"]), r["line"]): float(r["amount"]) for r in records(result.stdout)}


def test_a_break_in_the_book_is_traced_to_its_cohort_although_an_assertion_fails(demo, tmp_path):
    root = shutil.copytree(demo, tmp_path / "demo")
    with (root / "2020.beancount").open("a") as file:
        file.write('2020-12-31 * "Slip"\n  Liabilities:Pension:Active:1975 -0.001 MSEK\n')
        file.write("  Expenses:Liability:Indexation\n")
    result = paygo("members", "reconcile", root, root, "--format", "csv")
    assert [(r["birth_year"], r["difference"]) for r in records(result.stdout)] == [
        ("1975", "-1000")
    ]
    assert "Warning: Balance failed" in result.stderr


def test_a_retirement_may_name_its_share_as_the_register_does(register):
    assert roll(register, retirements="id,percent_drawn\n7004,25\n").exit_code == 0
    lines = statement(register, 7004)
    assert lines[2019, "converted"] / lines[2019, "opening_account"] == pytest.approx(
        -0.25, abs=0.01
    )


def test_a_column_that_is_not_used_is_named(register):
    assert "not used: share" in roll(register, retirements="id,share\n7004,25\n").stderr


def test_a_date_of_death_is_refused_since_its_month_would_be_lost(register):
    assert roll(register, deaths="id,year\n7005,2019-01-15\n").exit_code == 1


def test_the_expected_pension_keeps_a_books_balancing(register, tmp_path):
    """With the index in force a tenth lower, so are the balances, the credits and the pension."""
    plain = shutil.copytree(register, tmp_path / "plain")
    succeed("members", "book", register, "--turnover-duration", 30)
    with (register / "2018.beancount").open("a") as file:
        file.write('2019-12-31 custom "paygo" "balance-index" 158.364\n')
    assert roll(register, 2019, "--book", register).exit_code == roll(plain).exit_code == 0
    braked, full = (statement(root, 7002)[2040, "income_pension"] for root in (register, plain))
    assert braked / full == pytest.approx(0.9, abs=0.01)


def test_the_older_systems_pension_is_said_to_be_left_out():
    notes = [
        succeed("pension", "--birth-year", born, "--salary", 400_000).stderr
        for born in (1953, 1954)
    ]
    assert ["older system" in note for note in notes] == [True, False]
