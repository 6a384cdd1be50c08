"""Keeping a register: rolling it, tying it to a book, and reading a member's statement."""

import json
import shutil
import signal
from decimal import Decimal
from fractions import Fraction

import pyarrow.parquet as pq
import pytest

from members import plain
from members.helpers import (
    PERSON,
    contents,
    records,
    roll,
    stored,
    succeed,
    synthetic_roll,
    terms_of,
)
from support import amounts, bean_check, edit, paygo, run, statements

FIRST_ID = 6_180_339_887


def test_a_synthetic_register_gives_a_book_that_passes_and_reconciles(demo):
    assert bean_check(demo / "2020.beancount") == []
    for year in (2018, 2019, 2020):
        assert (
            "No differences" in succeed("members", "reconcile", demo, demo, "--year", year).stderr
        )


def add_a_krona(path, column):
    """To the first member of a cohort's file."""
    members = pq.read_table(path).to_pandas()
    members.loc[0, column] += 1
    members.to_parquet(path)


def test_every_member_of_a_rolled_register_is_as_on_paper(demo):
    def events(kind, column):
        rows = stored(demo / "events" / f"{kind}.parquet")
        return {row["id"]: row[column] for row in rows if row["year"] == 2019}

    incomes, months = events("incomes", "income"), events("deaths", "month")
    percents = events("retirements", "percent")
    opening = stored(demo / "2018" / "members")
    opening += [row for row in stored(demo / "events" / "entrants.parquet") if row["year"] == 2019]
    legacies = json.loads((demo / "2018" / "register.json").read_text())["cohorts"]
    expected = {}
    for born in {person["birth_year"] for person in opening}:
        people = [PERSON | person for person in opening if person["birth_year"] == born]
        for p in people:
            p |= {"income": incomes.get(p["id"], 0), "month": months.get(p["id"], 0)}
            p["now_drawn"] = percents.get(p["id"], p["percent_drawn"])
        legacy, table = legacies.get(str(born), {}).get("legacy", 0), terms_of(2019, born).cohort
        results = plain.roll(people, 2019, born, table, legacy, Fraction("0.05"))
        pairs = zip(people, results, strict=True)
        expected |= {p["id"]: [r[n] for n in plain.BALANCES] for p, r in pairs if not p["month"]}
    closing = stored(demo / "2019" / "members", "id", *plain.BALANCES)
    assert months
    assert {member: balances for member, *balances in closing} == expected


def test_a_synthetic_register_says_so_and_depends_on_its_seed_alone(tmp_path):
    for name, seed in (("a", 1), ("b", 1), ("c", 2)):
        succeed(
            "members",
            "synthesize",
            "-o",
            tmp_path / name,
            "--members",
            1,
            "--year",
            2018,
            "--seed",
            seed,
        )
    assert contents(tmp_path / "a") == contents(tmp_path / "b") != contents(tmp_path / "c")
    assert "Synthetic" in succeed(*synthetic_roll(tmp_path / "a", 2019)).stderr
    for name in ("facts.beancount", "cohort-movements.csv"):
        assert "Synthetic" in (tmp_path / "a" / "2019" / name).read_text()


def test_reconciling_names_the_cohorts_that_differ_and_by_how_much(demo, tmp_path):
    root = shutil.copytree(demo, tmp_path / "copy")
    path = root / "2020" / "members" / "1975.parquet"
    add_a_krona(path, "account")
    with (root / "2020.beancount").open("a") as book:
        book.write('2020-12-31 * "Misposted"\n  Liabilities:Pension:Retired:1940  0.5 MSEK\n')
        book.write("  Liabilities:Pension:Retired:1941  -0.5 MSEK\n")
    result = paygo("members", "reconcile", root, root, "--format", "csv")
    assert result.exit_code == 1
    assert [(row["account"], row["difference"]) for row in records(result.stdout)] == [
        ("Liabilities:Pension:Retired:1940", "500000"),
        ("Liabilities:Pension:Retired:1941", "-500000"),
        ("Liabilities:Pension:Active:1975", "1"),
    ]


def test_a_book_with_no_cohorts_differs_by_its_whole_liability(register):
    result = paygo("members", "reconcile", register, "sweden-2018", "--format", "csv")
    assert records(result.stdout)[0]["book"] == "9164652000000"
    assert "has the years 2000 to 2015" in paygo("members", "reconcile", register, "sweden").stderr


def test_a_roll_can_follow_the_books_own_balancing(register):
    """With next to no assets, the ratio of 2018 brakes the index in 2020."""
    assert roll(register).exit_code == 0
    succeed("members", "book", register, "--turnover-duration", 30)
    unbraked = shutil.copytree(register, register.with_name("unbraked"))
    index = statements(register)[2020, "balance_index"]
    assert roll(register, 2020, "--book", register).exit_code == roll(unbraked, 2020).exit_code == 0
    opening = amounts(succeed("members", "statement", register, 7003, "--format", "csv").stdout)
    expected = opening[2020, "opening_account"] * index // Decimal("175.96")
    assert opening[2020, "opening_account"] + opening[2020, "indexation"] == expected
    for root, warns in ((register, False), (unbraked, True)):
        succeed("members", "book", root, "--turnover-duration", 30)
        assert ("Roll with --book" in succeed("members", "reconcile", root, root).stderr) == warns
    assert f"was rolled on the index {index}" in roll(register, 2021).stderr


def test_a_year_is_rolled_once_and_in_its_turn(register):
    assert "cannot be rolled before 2019" in roll(register, 2020).stderr
    assert roll(register).exit_code == 0
    before, again = contents(register), roll(register)
    assert (again.exit_code, contents(register)) == (1, before)
    assert "The year 2019 is rolled already" in again.stderr


KILLED_AT_A_WRITE = """
import os, signal, sys
from paygo_reports.cli import main
writes, sync = [], os.fsync
def dying(file):
    writes.append(file)
    os.kill(os.getpid(), signal.SIGKILL) if len(writes) >= int(sys.argv[1]) else sync(file)
os.fsync = dying
main(sys.argv[2:])
"""


@pytest.mark.parametrize("write", [2, 11], ids=["among the cohorts", "at the last file"])
def test_a_killed_roll_leaves_the_register_whole_and_can_be_run_again(register, tmp_path, write):
    before, twin = contents(register), shutil.copytree(register, tmp_path / "twin")
    assert roll(twin).exit_code == 0
    assert len(contents(twin / "2019")) == 11
    flags = "--year", 2019, "--premium-return", 0.05, "--incomes", tmp_path / "incomes.csv"
    killed = run("python", "-c", KILLED_AT_A_WRITE, write, "members", "roll", register, *flags)
    assert killed.returncode == -signal.SIGKILL
    assert {p: c for p, c in contents(register).items() if not str(p).startswith(".")} == before
    assert roll(register).exit_code == 0
    assert contents(register) == contents(twin)


def test_a_local_dask_cluster_writes_the_same_files(register, tmp_path):
    distributed = pytest.importorskip("distributed")
    twin, deaths = shutil.copytree(register, tmp_path / "twin"), "id\n7002\n"
    assert roll(twin, deaths=deaths).exit_code == 0
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_port": 0}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, **options) as cluster:
        result = roll(register, 2019, "--scheduler", cluster.scheduler_address, deaths=deaths)
        groups = {
            prefix: p.duration_average for prefix, p in cluster.scheduler.task_prefixes.items()
        }
    assert result.exit_code == 0, result.stderr
    assert groups["roll_partition"] > 0
    assert contents(register) == contents(twin)


def test_a_later_format_and_damaged_files_are_refused(register):
    manifest = register / "2018" / "register.json"
    path = register / "2018" / "members" / "1975.parquet"
    add_a_krona(path, "credit")
    assert "do not add up to the totals" in roll(register).stderr
    path.write_bytes(path.read_bytes()[:-20])
    assert f"{path}: The file is missing or damaged" in roll(register).stderr
    edit(manifest, '"format": 2', '"format": 3')
    assert "has format 3, and this paygo reads 1 to 2" in roll(register).stderr
    manifest.write_text("[")
    assert "damaged" in roll(register).stderr
    assert [path.name for path in register.iterdir()] == ["2018"]


def test_a_statement_leads_from_the_opening_balance_to_the_closing_one(register):
    assert roll(register, deaths="id\n7002\n").exit_code == 0
    lines = amounts(succeed("members", "statement", register, 7001, "--format", "csv").stdout)
    year = {line: amount for (y, line), amount in lines.items() if y == 2019}
    assert (year["opening_account"], year["indexation"], year["credit"]) == (
        1_050_000,
        30_633,
        59_520,
    )
    assert (year["administration"], year["account"]) == (-312, 1_139_841)
    # All that 7002 left in the premium pension goes to the one survivor who has such an account.
    assert (year["premium_gain"], year["premium_account"]) == (
        105_000,
        int(315_000 * 0.9992955) + 9_300,
    )
    assert lines[2040, "retirement_age"] == 65
    assert lines[2040, "income_pension"] < lines[2041, "income_pension"]


def test_the_statement_of_one_who_died_ends_at_nothing(register):
    assert roll(register, deaths="id,month\n7005,3\n").exit_code == 0
    lines = amounts(succeed("members", "statement", register, 7005, "--format", "csv").stdout)
    pension = 120_000 * 17_596_000 // (17_073 * 1_016)
    assert (lines[2019, "pension_paid"], lines[2019, "pension"]) == (pension // 4, 0)
    assert {year for year, _ in lines} == {2019}


def test_a_statement_in_text_has_the_expected_pension_and_says_what_is_assumed(demo):
    result = succeed("members", "statement", demo, FIRST_ID)
    assert "Opening balance" in result.stdout
    assert "Income pension  Premium" in result.stdout
    assert "stands still after 2026" in result.stderr
    assert "Nobody with this id" in paygo("members", "statement", demo, "x").stderr
    assert "no movements" in paygo("members", "statement", demo, FIRST_ID, "--year", 2018).stderr
