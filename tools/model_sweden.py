"""Write the cohort tables of the book sweden-income-pension.

    python tools/model_sweden.py sweden_population_deaths.csv [FOLDER]

The table is Statistics Sweden's mean population and deaths of 1969-2020. No later figure is used:
cohorts go on growing as in 2016-2020, and the death rates of 2015-2019 fall by 2 % a year. Those of
2020, the year of the pandemic, are not carried on.
"""

import csv
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np

from paygo.arithmetic import Floats
from paygo.inputs.shipped import SHIPPED_BOOKS
from paygo_reports.cli import main

BOOK = SHIPPED_BOOKS / "sweden-income-pension"
OBSERVED, LAST = 2020, 2024
GROWTH_YEARS, RATE_YEARS = range(2016, 2021), range(2015, 2020)
YEARLY_FALL = 0.02


def carry_on(source: Path, target: Path) -> None:
    """Copy the table of population and deaths, with the years up to 2024 added."""
    with source.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    for sex in sorted({row["sex"] for row in rows}):
        own = [row for row in rows if row["sex"] == sex]
        people, deaths = _by_year(own, "population"), _by_year(own, "deaths")
        rates = sum(deaths[y] for y in RATE_YEARS) / np.sum([people[y] for y in RATE_YEARS], axis=0)
        growth = sum(people[y] for y in GROWTH_YEARS) / np.sum(
            [_a_year_on(people[y - 1]) for y in GROWTH_YEARS], axis=0
        )
        for year in range(OBSERVED + 1, LAST + 1):
            people[year] = _a_year_on(people[year - 1]) * growth
            died = people[year] * rates * (1 - YEARLY_FALL) ** (year - np.mean(RATE_YEARS))
            rows += (
                {
                    "year": year,
                    "sex": sex,
                    "age": age,
                    "population": f"{n:.1f}",
                    "deaths": f"{d:.2f}",
                }
                for age, (n, d) in enumerate(zip(people[year], died, strict=True))
            )
    with target.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def _by_year(rows: list[dict[str, str]], column: str) -> dict[int, Floats]:
    table = {int(row["year"]): np.zeros(101) for row in rows}
    for row in rows:
        table[int(row["year"])][int(row["age"])] = float(row[column])
    return table


def _a_year_on(people: Floats) -> Floats:
    """As many are born as last year, and the last age means "and over"."""
    return np.concatenate([people[:1], people[:-2], [people[-2:].sum()]])


def calibrated(book: str, table: Path, folder: Path, *options: str) -> Path:
    main(["calibrate", book, str(table), "-o", str(folder), *options], standalone_mode=False)
    return folder


def write_tables(source: Path, book: Path) -> None:
    """2016 and 2017 come from the cohorts of 2015, and the later years from those of 2020."""
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        carry_on(source, table := work / "population_deaths.csv")
        early = calibrated("sweden", table, work / "early", "--until=2017", "--indexed-ahead")
        # The book cannot be read without its tables, so its totals are read without them.
        totals = (book / f"{OBSERVED}.beancount").read_text(encoding="utf-8")
        totals = totals.partition("; The cohorts")[0].replace(
            '"2019.beancount"', f'"{(SHIPPED_BOOKS / "sweden-2018/2019.beancount").as_posix()}"'
        )
        (work / "totals.beancount").write_text(totals, encoding="utf-8")
        late = calibrated(str(work / "totals.beancount"), table, work / "late", f"--until={LAST}")
        shutil.rmtree(book / "tables", ignore_errors=True)
        (book / "tables").mkdir()
        for file in ("balances.csv", "earnings.csv", "population.csv", "mortality.csv"):
            _, header, *rows = (late / file).read_text(encoding="utf-8").splitlines()
            if file != "balances.csv":
                before = (early / file).read_text(encoding="utf-8").splitlines()
                rows = [row for row in before if row.startswith(("2016,", "2017,"))] + [
                    row for row in rows if int(row[:4]) > 2017
                ]
            lines = ["# Modelled by tools/model_sweden.py", header, *rows, ""]
            (book / "tables" / file).write_text("\n".join(lines), encoding="utf-8")


if __name__ == "__main__":
    write_tables(Path(sys.argv[1]), Path(sys.argv[2]) if len(sys.argv) > 2 else BOOK)
