"""Users' tables about people, from Parquet or through the table reader."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

import numpy as np

from paygo.errors import InputError, Problem
from paygo.inputs.tables import Column, Table, TableOptions, read_table
from paygo.members.register.frame import Frame, Values
from paygo.members.register.parquet_columns import ParquetColumns
from paygo.members.register.rows import CLAMP, Cells, Faults, Rows
from paygo.members.register.text import Text
from paygo.rules import RuleSet

ID = Column("id", "text", aliases=("member", "member_id"))
_POSSIBLE_YEARS = 1900, 2300
# What a column that is left out stands for, in the words of the note that says so.
_DEFAULTS = {
    **dict.fromkeys(("credit", "pension", "premium_account"), "0"),
    "percent_drawn": "100 for those with a pension",
    "married": "no",
    "residence": "enough for the full guarantee",
    "month": "6",
    "percent": "100",
}


def idle_columns(rules: RuleSet) -> list[str]:
    """The optional columns that change nothing under these rules."""

    def has(*names: str) -> bool:
        return any(s.value for name in names for s in rules.parameters[name].history.values())

    idle = [] if has("guarantee_age", "supplement_amounts") else ["married", "residence"]
    return idle if has("premium_rate", "premium_return") else [*idle, "premium_account"]


class Source:
    """A user's table. Parquet is read a year at a time, and any other form is read whole."""

    def __init__(
        self,
        path: str,
        columns: Sequence[Column],
        options: TableOptions,
        idle: Collection[str] = (),
    ) -> None:
        """Nothing is said of the default that stands in for an `idle` column."""
        self.path = path
        self._parquet = ParquetColumns.open(path, columns, options)
        if self._parquet:
            names, notices = set(self._parquet.fields), self._parquet.notices
        else:
            table = read_table(path, columns, options, personal=True)
            self._cells = _cells_of(table, [column for column in columns if column.name in table])
            names, notices = set(self._cells.values.columns), list(table.notices)
        self.has_years, self.notes = "year" in names, list(map(str, notices))
        absent = (c.name for c in columns if c.name in _DEFAULTS and c.name not in {*names, *idle})
        if assumed := ", ".join(f"{name} is {_DEFAULTS[name]}" for name in absent):
            self.notes.append(f"{path}: Assumed for lack of a column: {assumed}.")

    def rows(self, faults: Faults, year: int | None = None) -> Rows:
        """The rows of one year. With no year, or no column of years, they are all the rows."""
        if year is None or not self.has_years:
            parts = list(self._parts())
        else:
            parts = [part.take(part.values["year"] == year) for part in self._parts(year)]
        return Rows(self.path, Cells.joined(parts), faults)

    def check_years(self, years: range, faults: Faults) -> None:
        """Note how many rows are of other years than these, and refuse years that cannot be."""
        if not self.has_years:
            if len(years) > 1:
                cause = "Several years are to be rolled, and the table does not say which is which."
                raise InputError(Problem(cause, 'Add a column "year".', self.path))
            return
        parts = self._parts(only="year")
        others = [part.take(~np.isin(part.values["year"], years)) for part in parts]
        rows = Rows(self.path, Cells.joined(others), faults)
        rows.integers("year", *_POSSIBLE_YEARS)
        if len(rows):
            self.notes.append(f"{self.path}: {len(rows):,} rows of other years were left aside.")

    def _parts(self, year: int | None = None, only: str = "") -> Iterable[Cells]:
        return self._parquet.parts(year, only) if self._parquet else [self._cells]


def _cells_of(table: Table, columns: Sequence[Column]) -> Cells:
    values = {column.name: _values(column, table[column.name]) for column in columns}
    is_empty = {name: np.array([cell is None for cell in table[name]], bool) for name in values}
    return Cells(np.array(table.lines, np.uint32), Frame(values), Frame(is_empty))


def _values(column: Column, cells: list[Any]) -> Values:
    if column.kind == "text":
        return Text.of([cell or "" for cell in cells])
    try:
        return np.array([cell or 0 for cell in cells], np.int64)
    except OverflowError:
        return np.array([max(-CLAMP, min(cell or 0, CLAMP)) for cell in cells], np.int64)
