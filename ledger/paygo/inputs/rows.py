"""The checks that every table by age shares: no gap, no repeat, nothing negative."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from paygo.arithmetic import Floats
from paygo.errors import InputError, Problem
from paygo.inputs.tables import Table

LARGEST = 1e15


class Run(NamedTuple):
    """The rows of one year and sex, in order of age (or of birth year)."""

    first: int
    rows: list[int]


Runs = dict[int | None, dict[str, Run]]  # By year, None where the table has none, and sex.


def runs_of(table: Table, key: str = "age", same_span: bool = True) -> Runs:
    """The table's rows by year and sex, in order of `key`. A gap or a repeat is refused.

    If both sexes have rows, those for their total are left out.
    """
    if not len(table):
        raise InputError(Problem("The table has no rows.", "Add them.", table.path, 1))
    years, sexes = _keys(table, "year" * (key != "year"), None), _keys(table, "sex", "total")
    groups: dict[tuple[int | None, str], dict[int, int]] = {}
    for row, (year, sex, value) in enumerate(zip(years, sexes, _keys(table, key, 0), strict=True)):
        first_row = groups.setdefault((year, sex), {}).setdefault(value, row)
        if first_row != row:
            label = _label(key, value, year, sex)
            cause = f"The row for {label} repeats line {table.lines[first_row]}."
            raise InputError(table.problem(row, cause, "Remove one of them."))

    whole_span = range(min(map(min, groups.values())), max(map(max, groups.values())) + 1)
    runs: Runs = {}
    for (year, sex), rows in groups.items():
        span = whole_span if same_span else range(min(rows), max(rows) + 1)
        if len(rows) < span.stop - span.start:
            missing = next(value for value in span if value not in rows)
            nearest = rows[min(rows, key=lambda value: abs(value - missing - 0.25))]
            cause = f"The row for {_label(key, missing, year, sex)} is missing."
            raise InputError(table.problem(nearest, cause, "Add it, even if its figures are 0."))
        runs.setdefault(year, {})[sex] = Run(span.start, [rows[value] for value in span])
    return {year: _both_sexes(table, by_sex) for year, by_sex in runs.items()}


def numbers(table: Table, name: str, may_be_empty: bool = False) -> Floats:
    """A column that cannot be negative. Empty cells, where they are allowed, are NaN."""
    values = np.array(table.floats(name), dtype=float)
    refuse_rows(table, values < 0, f'"{name}" is negative.', "It cannot be less than 0.")
    refuse_rows(table, values > LARGEST, f'"{name}" is too large.', "Check its unit.")
    if not may_be_empty:
        refuse_rows(table, np.isnan(values), f'"{name}" has no value.', "Write one, even if 0.")
    return values


def refuse_rows(table: Table, wrong: Any, cause: str, remedy: str) -> None:
    """Report the first of the marked rows, and how many more there are."""
    if (rows := np.flatnonzero(wrong)).size:
        more = f" So it is in {rows.size - 1} more rows." if rows.size > 1 else ""
        raise InputError(table.problem(int(rows[0]), cause + more, remedy))


def _keys(table: Table, name: str, default: Any) -> Sequence[Any]:
    if name not in table:
        return [default] * len(table)
    if None in table[name]:
        raise InputError(table.problem(table[name].index(None), f'"{name}" is empty.', "Fill it."))
    return table[name]


def _label(key: str, value: int, year: int | None, sex: str) -> str:
    parts = [f"{key.replace('_', ' ')} {value}", sex * (sex != "total"), str(year or "")]
    return ", ".join(filter(None, parts))


def _both_sexes(table: Table, by_sex: dict[str, Run]) -> dict[str, Run]:
    if "female" in by_sex and "male" in by_sex:
        return {sex: by_sex[sex] for sex in ("female", "male")}
    if "total" in by_sex:
        return {"total": by_sex["total"]}
    ((sex, run),) = by_sex.items()
    cause = f"The year of this row has only {sex} rows, but the system pools both sexes."
    remedy = "Add the other sex, or remove the column of sexes."
    raise InputError(table.problem(run.rows[0], cause, remedy))
