"""Divisors, calibration and the lines of 2019, on Statistics Sweden's population."""

import csv
import io
from decimal import Decimal

import pytest

from support import BOOKS, ROOT, facts, paygo, shared_file, shared_rows, statements, write_book

POPULATION = "reference/sweden_population_deaths.csv"


def divisors(*options):
    result = paygo("divisors", shared_file(POPULATION), "--format", "csv", *options)
    rows = csv.DictReader(io.StringIO(result.stdout))
    return {(row["birth_year"], row["age"]): Decimal(row["divisor"]) for row in rows}, result


def test_divisors_are_within_two_hundredths_of_the_official_ones():
    ours, _ = divisors(*(f"--birth-year={year}" for year in range(1938, 1953)))
    rows = shared_rows("reference/sweden_annuity_divisors.csv")
    gaps = [abs(ours[row["birth_year"], row["age"]] - Decimal(row["divisor"])) for row in rows]
    assert len(gaps) == 15 * 22
    assert max(gaps) <= Decimal("0.02")


def test_a_cohort_that_the_table_covers_in_part_gets_only_its_preliminary_divisors():
    ours, result = divisors("--birth-year=1960")
    assert [age for _, age in ours] == ["61", "62", "63", "64"]
    assert "2019 to 2023, and the table lacks 2021" in result.stderr
    assert divisors("--birth-year=1962")[1].exit_code == 1


def test_divisors_from_a_plain_life_table(tmp_path):
    (tmp_path / "life.csv").write_text(
        "age,survivors\n" + "".join(f"{a},{int(a < 80)}\n" for a in range(81))
    )
    (tmp_path / "rules.toml").write_text("norm = 0\npayments_per_year = 1\n")
    result = paygo(
        "divisors",
        tmp_path / "life.csv",
        "--birth-year=1990",
        "--rules",
        tmp_path / "rules.toml",
        "--format=csv",
    )
    assert "\n1990,65,15.000\n" in result.stdout
    assert "discounted at 0 % a year" in result.stderr
    swedish = paygo("divisors", tmp_path / "life.csv", "--birth-year=1990", "--rules=sweden")
    assert "discounted at 1.6 % a year" in swedish.stderr


def test_a_life_table_that_is_cut_off_is_refused(tmp_path):
    (tmp_path / "life.csv").write_text(
        "age,rate\n" + "".join(f"{a},{3e-5 * 1.1**a}\n" for a in range(71))
    )
    message = paygo("divisors", tmp_path / "life.csv", "--birth-year=1990").stderr
    assert "life.csv:72: The table ends at age 70" in message


def test_the_balance_of_the_dead_is_what_the_official_factors_of_2018_imply():
    rows = [row for row in shared_rows(POPULATION) if row["year"] == "2018"]
    factors = {
        row["age"]: row["factor"]
        for row in shared_rows("reference/sweden_inheritance_factors.csv")
        if row["year"] == "2018"
    }
    working = [row for row in rows if 25 <= int(row["age"]) < 60]
    # A balance is about in proportion to the years since 20.
    gains = sum(
        (int(r["age"]) - 20) * float(r["population"]) * (float(factors[r["age"]]) - 1)
        for r in working
    )
    deaths = sum((int(r["age"]) - 20) * float(r["deaths"]) for r in working)
    assert round(gains / deaths, 2) == 0.75


@pytest.mark.parametrize(
    ("book", "year", "options"), [("sweden", 2015, ["--indexed-ahead"]), ("sweden-2018", 2019, [])]
)
def test_the_shipped_tables_are_what_their_command_makes(tmp_path, book, year, options):
    shipped, made = BOOKS / book / f"cohorts-{year}", tmp_path / f"cohorts-{year}"
    result = paygo("calibrate", book, shared_file(POPULATION), *options, "-o", made)
    assert "The accounts were scaled by" in result.stdout
    for table in ("balances", "earnings", "population", "mortality"):
        assert (made / f"{table}.csv").read_text() == (shipped / f"{table}.csv").read_text()
    assert statements(made) == statements(book)
    assert paygo("calibrate", book, shared_file(POPULATION), "-o", made).exit_code == 1


def test_the_lines_of_2019_from_the_cohorts_of_2018(tmp_path):
    paygo(
        "calibrate",
        "sweden-2018",
        shared_file(POPULATION),
        "--year=2018",
        "--until=2019",
        "-o",
        tmp_path,
    )
    given = facts(
        2019,
        contributions=289_386,
        pensions=314_724,
        fund_return=240_318,
        administration=1_757,
        new_credits=302_495,
    )
    tables = facts(
        2019, **{name: f'"{name}.csv"' for name in ("earnings", "population", "mortality")}
    )
    figures = statements(
        write_book(tmp_path, 'include "2018.beancount"\n', given, tables, rules="sweden")
    )
    assert float(figures[2019, "life_expectancy"]) == pytest.approx(-31_559, rel=0.02)
    assert float(figures[2019, "liability"]) == pytest.approx(9_454_228, rel=0.005)
    assert float(figures[2019, "turnover_duration"]) == pytest.approx(29.77413, abs=0.75)
    documented = (ROOT / "docs/validation.md").read_text(encoding="utf-8")
    for line in (
        "pensioner_deaths",
        "conversion",
        "life_expectancy",
        "inheritance_arising",
        "inheritance_distributed",
    ):
        assert f"{abs(figures[2019, line]):,}" in documented
