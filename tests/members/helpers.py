"""Terms, cohorts and small registers for the tests of members."""

import csv
import io
from decimal import Decimal
from functools import cache

import numpy as np
import pyarrow.parquet as pq

from paygo.inputs.tables import TableOptions
from paygo.members.basis import load_member_rules, load_mortality, with_yearly_values
from paygo.members.economy import Economy
from paygo.members.step import Events, Members
from paygo.members.terms import YearTerms
from support import paygo

SWEDEN = load_member_rules("sweden")
KINDS = ("incomes", "deaths", "retirements", "entrants")
PERSON = {
    **dict.fromkeys(("account", "credit", "pension", "premium_account", "percent_drawn"), 0),
    "married": False,
    "residence": 40,
    **dict.fromkeys(Members._fields[7:], 0),
    "income": 0,
    "now_drawn": 0,
    "month": 0,
}


@cache
def mortality():
    return load_mortality(None, TableOptions(), SWEDEN)


@cache
def terms_of(year, born, premium_return="0.05"):
    rules = with_yearly_values(SWEDEN, {"premium_return": {year: Decimal(premium_return)}})
    return YearTerms(Economy(rules), mortality(), year).of_cohort(born)


def cohort_of(*people):
    """Members and events, from dicts of what differs from `PERSON`."""
    small = "percent_drawn", "residence", "years_with_income", "now_drawn", "month"
    kinds = {"married": bool} | dict.fromkeys(small, np.int8)
    columns = [
        np.array([person.get(name, default) for person in people], kinds.get(name, np.int64))
        for name, default in PERSON.items()
    ]
    return Members(*columns[:-3]), Events(*columns[-3:])


def succeed(*arguments):
    result = paygo(*arguments)
    assert result.exit_code == 0, result.stderr
    return result


def records(text):
    return list(csv.DictReader(line for line in io.StringIO(text) if not line.startswith("#")))


def stored(path, *columns):
    """The rows of a Parquet file or of a folder of them, by id. With columns, as tuples."""
    rows = sorted(pq.read_table(path).to_pylist(), key=lambda row: row["id"])
    return [tuple(row[name] for name in columns) for row in rows] if columns else rows


def synthetic_roll(root, year, until=None):
    """The arguments that roll a synthetic register on its own events."""
    flags = [part for kind in KINDS for part in (f"--{kind}", root / "events" / f"{kind}.parquet")]
    years = "--year", year, "--until", until or year
    return "members", "roll", root, *years, "--premium-return", "0.05", *flags


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def roll(register, year=2019, *more, incomes="id,income\n7001,400000\n7004,90000\n", **tables):
    """Roll the five members on tables that are given as text."""
    flags = []
    for kind, text in {"incomes": incomes, **tables}.items():
        (path := register.parent / f"{kind}.csv").write_text(text)
        flags += [f"--{kind}", path]
    return paygo(
        "members", "roll", register, "--year", year, "--premium-return", 0.05, *flags, *more
    )
