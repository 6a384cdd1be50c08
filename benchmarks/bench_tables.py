"""The table reader against the csv module, its growth with size, and its refusals."""

import csv
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import openpyxl

from harness import ROOT, best_times, report, run
from paygo.errors import InputError
from paygo.inputs.tables import Column, read_table

COLUMNS = [Column("year", "year"), Column("age", "age"), *map(Column, "abcd")]


def write_table(path: Path, rows: int, swedish: bool = False) -> Path:
    with path.open("w") as file:
        for n in range(-1, rows):
            line = f"{2000 + n % 99},{n % 101},{n * 1.016:.3f},{n},{1 / (n + 2):.6g},{n % 977}.5\n"
            line = "year,age,a,b,c,d\n" if n < 0 else line
            file.write(line.replace(",", ";").replace(".", ",") if swedish else line)
    return path


def ours(path: Path) -> object:
    table = read_table(str(path), COLUMNS)
    return [table.floats(name) for name in "abcd"]


def peer(path: Path) -> object:
    """The least that could be done: no detection and no checks."""
    with path.open(newline="") as file:
        _, *rows = csv.reader(file)
    return [list(map(float, column)) for column in zip(*rows, strict=True)]


def refused(path: Path) -> None:
    try:
        ours(path)
    except InputError:
        return
    raise SystemExit(f"{path.name} was not refused")


def main(folder: Path) -> None:
    small = write_table(folder / "small.csv", 11_000)
    swedish = write_table(folder / "swedish.csv", 11_000, swedish=True)
    jobs = [partial(ours, small), partial(ours, swedish), partial(peer, small)]
    clean, commas, bare = best_times(jobs, 9)
    report("11,000 rows × 6, against csv and float", clean, bare, "under 3")
    report("The same with semicolons and decimal commas", commas, bare, "under 6")

    tables = [write_table(folder / f"{rows}.csv", rows) for rows in (100_000, 1_000_000)]
    tenth, whole = best_times([partial(ours, table) for table in tables], 2)
    report("A million rows, against ten times 100,000", whole, 10 * tenth, "about 1")

    workbook = openpyxl.Workbook()
    workbook.active["A1"], workbook.active["XFD1048576"] = "year", 1
    workbook.save(folder / "far.xlsx")
    (folder / "wide.csv").write_text("1," * 17_000_000)
    for name in ("far.xlsx", "wide.csv"):
        (seconds,) = best_times([partial(refused, folder / name)], 2)
        report(f"Refusing {name}, against reading a million rows", seconds, whole, "under 1")

    statements = folder / "statements.csv"
    with statements.open("w") as file:
        export = [sys.executable, "-m", "paygo_reports", "statements", "sweden", "--format", "csv"]
        subprocess.run(export, stdout=file, check=True)
    importing = ("import", statements, "-o", folder / "books", "--rules", "sweden", "--force")
    checking = ("bean-check", ROOT / "books" / "sweden" / "2015.beancount")
    times = best_times([partial(run, "paygo", *importing), partial(run, *checking)], 3)
    report("Importing Sweden's statements, against bean-check", *times, "under 3")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
