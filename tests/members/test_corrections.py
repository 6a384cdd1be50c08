"""Correcting a past income. The yardstick is a twin register whose incomes were right at once."""

import shutil

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from members.helpers import contents, roll, stored, succeed
from support import amounts, bean_check, paygo, statements

RIGHT = {2019: {7001: 400_000, 7004: 90_000, 7005: 50_000}, 2020: {7001: 410_000}, 2021: {7001: 0}}
# 7002 leaves a balance for 7001 to inherit, and 7004 retires between the error and its correction.
EVENTS = {2020: {"retirements": "id\n7004\n"}, 2019: {"deaths": "id\n7002\n"}}
CORRECTIONS = "id,year,income\n7001,2019,400000\n7004,2019,90000\n7001,2020,410000\n"
WRONG = {2019: {7001: 300_000, 7004: 290_000, 7005: 50_000}, 2020: {7003: 0}, 2021: {7001: 0}}


def roll_on(register, incomes, year, **tables):
    text = "id,income\n" + "".join(f"{who},{income}\n" for who, income in incomes[year].items())
    result = roll(register, year, incomes=text, **tables)
    assert result.exit_code == 0, result.stderr
    return result


def members(register, year):
    return stored(register / str(year) / "members")


def statement(register, member, *options):
    output = succeed("members", "statement", register, member, "--format", "csv", *options)
    return amounts(output.stdout)


@pytest.fixture(scope="module")
def twins(opened, tmp_path_factory):
    """One register that was right, and one that is corrected in 2021. Read only."""
    right, mended = (shutil.copytree(opened, tmp_path_factory.mktemp("t") / "r") for _ in "ab")
    for year in RIGHT:
        roll_on(right, RIGHT, year, **EVENTS.get(year, {}))
        closed = contents(mended)
        roll_on(mended, WRONG, year, **EVENTS.get(year, {"corrections": CORRECTIONS}))
    assert closed.items() <= contents(mended).items()
    for register in (right, mended):
        succeed("members", "book", register, "--turnover-duration", 30, "--fund", 1)
    return right, mended


def test_corrected_members_stand_where_the_right_incomes_would_have_put_them(twins):
    right, mended = (members(register, 2021) for register in twins)
    assert mended == right


def test_a_correction_has_its_credit_and_the_indexation_and_inheritance_since(register):
    """400,000 less 28,000 in contributions earns 59,520, and 300,000 earns 44,640."""
    roll_on(register, WRONG, 2019)
    roll_on(register, WRONG, 2020, deaths="id\n7002\n")
    roll_on(register, WRONG, 2021)
    roll_on(register, {2022: {7003: 0}}, 2022, corrections="id,year,income\n7001,2019,400000\n")
    lines, idle = statement(register, 7001), statement(register, 7003, "--year", 2021)
    # A credit first grows in the second year after it, as the account of one with no income does.
    growth = idle[2021, "account"] / idle[2021, "opening_account"]
    assert idle[2021, "inheritance_gain"] > 50_000
    assert lines[2019, "credit_correction"] == 59_520 - 44_640
    assert (lines[2019, "income_before_correction"], lines[2019, "corrected_income"]) == (
        300_000,
        400_000,
    )
    # The deduction for administration in 2020 is under 0.1 %.
    assert 0.999 < lines[2022, "account_correction"] / (14_880 * growth) < 1
    assert lines[2022, "contribution_correction"] == 7_000 + 10_210 - 2_325


def test_the_book_shows_the_correction_and_ties_to_the_register(twins):
    right, mended = twins
    assert bean_check(mended / "2021.beancount") == []
    assert "No differences" in succeed("members", "reconcile", mended, mended).stderr
    ours, theirs = statements(mended), statements(right)
    assert (2020, "income_corrections") not in ours
    for line in ("contributions", "pensions"):
        assert sum(ours[year, line] - theirs[year, line] for year in RIGHT) == 0
    of_cohorts = pd.read_csv(mended / "2021" / "cohort-movements.csv", index_col="line")
    of_cohorts = of_cohorts.loc[["income_corrections"]].set_index("birth_year")
    assert float(ours[2021, "income_corrections"]) == pytest.approx(
        -of_cohorts["active"].sum() - of_cohorts["retired"].sum()
    )
    active = of_cohorts["active"][1975]
    assert round(active * 10**6) == statement(mended, 7001)[2021, "account_correction"]


def test_a_pension_that_was_too_high_is_lowered_and_the_excess_recovered(twins):
    right, mended = (statement(register, 7004, "--year", 2020) for register in twins)
    lines = statement(twins[1], 7004)
    for line, source in (("pension_correction", "pension"), ("pension_arrears", "pension_paid")):
        assert lines[2021, line] == right[2020, source] - mended[2020, source] < 0
    moves = "opening_pension", "pension_correction", "pension_indexation", "recalculation"
    assert sum(lines[2021, line] for line in (*moves, "new_pension")) == lines[2021, "pension"]


def test_the_statements_of_both_years_tell_of_it(twins):
    assert "Corrected income" in succeed("members", "statement", twins[1], 7001).stdout
    closed = succeed("members", "statement", twins[1], 7001, "--year", 2019)
    assert "The income of 2019 was corrected in 2021" in closed.stderr
    assert "orrect" not in succeed("members", "statement", twins[1], 7003).stdout


@settings(max_examples=2, deadline=None)
@given(st.lists(st.integers(0, 700_000), min_size=6, max_size=6))
def test_an_income_can_be_corrected_again_and_again(opened, tmp_path_factory, incomes):
    first, second, last = (dict(zip((7001, 7005), incomes[at::3], strict=True)) for at in range(3))
    right, mended = (shutil.copytree(opened, tmp_path_factory.mktemp("t") / "r") for _ in "ab")
    roll_on(right, {2019: last}, 2019)
    roll_on(mended, {2019: first}, 2019)
    for year, stated in ((2020, second), (2021, last)):
        rows = "".join(f"{who},2019,{income}\n" for who, income in stated.items())
        roll_on(right, RIGHT, year)
        roll_on(mended, RIGHT, year, corrections=f"id,year,income\n{rows}")
    assert members(mended, 2021) == members(right, 2021)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("7001,2018,1", "has not rolled that year"),
        ("7001,2021,1", "Those of the open year go in --incomes"),
        ("7002,2019,1", "No living member has this id"),
        ("x,2019,1", "No living member has this id"),
        ("7001,2019,-1", '"income" is negative'),
        ("7001,2019,", '"income" is missing'),
        ("7001,2019,1\n7001,2019,2", "those of an earlier row"),
        ("8000,2019,1", "not yet a member"),
    ],
)
def test_a_correction_that_cannot_be_right_is_refused_with_its_row(two_years, row, cause):
    before = contents(two_years)
    result = roll(two_years, 2021, corrections=f"id,year,income\n7004,2019,5\n{row}\n")
    assert (result.exit_code, contents(two_years)) == (1, before)
    assert cause in result.stderr
    assert f"corrections.csv:{3 + row.count(chr(10))}:" in result.stderr


@pytest.fixture(scope="module")
def two_years(opened, tmp_path_factory):
    register = shutil.copytree(opened, tmp_path_factory.mktemp("t") / "r")
    roll_on(register, RIGHT, 2019, deaths="id\n7002\n")
    roll_on(register, RIGHT, 2020, entrants="id,birth_year\n8000,2002\n")
    return register


def test_a_row_that_changes_nothing_is_counted(register):
    assert "no year yet" in roll(register, corrections="id,year,income\n7001,2018,1\n").stderr
    assert roll(register).exit_code == 0
    result = roll(register, 2020, corrections="id,year,income\n7001,2019,400000\n")
    assert "change nothing: 1." in result.stderr
    assert not (register / "2020" / "corrections.parquet").exists()


def test_a_refund_may_exceed_the_years_contributions(register):
    """On 400,000 the fund got 28,000 + 40,840 less the premium credit of 9,300."""
    roll_on(register, {2019: {7001: 400_000}}, 2019)
    roll_on(register, {2020: {7001: 0}}, 2020, corrections="id,year,income\n7001,2019,0\n")
    succeed("members", "book", register, "--turnover-duration", 30, "--fund", 1)
    assert statements(register)[2020, "contributions"] * 10**6 == -59_540


def test_a_lost_file_of_corrections_is_noticed(twins, tmp_path):
    register = shutil.copytree(twins[1], tmp_path / "r")
    (register / "2021" / "corrections.parquet").unlink()
    result = paygo("members", "statement", register, 7001)
    assert "corrections.parquet: The file is missing" in result.stderr
