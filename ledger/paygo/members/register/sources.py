"""Users' tables about people, from Parquet or through the table reader.

Faults are gathered by kind, with their rows and a count. No message shows what a cell holds.
"""

import os
from collections.abc import Sequence
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from paygo.errors import InputError, Problem
from paygo.inputs.tables import Column, TableOptions, read_table
from paygo.inputs.tables.tidy import near_miss
from paygo.inputs.tables.words import fold
from paygo.members.kronor import Kronor

ID = Column("id", "text", aliases=("member", "member_id"))
_POSSIBLE_YEARS = 1900, 2300
_ROWS_SHOWN = 10
_CLAMP = 2**62  # Outside every range, and within 64 bits.
_YES, _NO = ["true", "yes", "1", "ja", "sant"], ["false", "no", "0", "nej", "falskt"]


class Faults:
    def __init__(self) -> None:
        self._problems: list[Problem] = []

    def add(self, path: str, rows: NDArray[Any], cause: str, remedy: str) -> None:
        if len(rows):
            shown = ", ".join(map(str, rows[:_ROWS_SHOWN])) + ", ..." * (len(rows) > _ROWS_SHOWN)
            count = f"{len(rows):,} row{'s' * (len(rows) > 1)}"
            self._problems.append(
                Problem(f"{cause} ({count}: {shown}).", remedy, path, int(rows[0]))
            )

    def raise_any(self) -> None:
        if self._problems:
            raise InputError(*sorted(self._problems, key=lambda p: (p.file, p.line)))


class Rows:
    """Some rows of a table. A faulty cell is reported, and read as a harmless value."""

    def __init__(self, path: str, frame: pl.DataFrame, faults: Faults) -> None:
        self.path, self.frame, self._faults = path, frame, faults

    def __len__(self) -> int:
        return self.frame.height

    def refuse(self, wrong: NDArray[np.bool_] | pl.Series, cause: str, remedy: str) -> None:
        if wrong.any():
            rows = self.frame["row"].filter(pl.Series(wrong)).to_numpy()
            self._faults.add(self.path, rows, cause, remedy)

    def ids(self, as_integers: bool | None = None) -> pl.Series:
        """As integers if asked, or if all of them are such. Then any other id is null."""
        ids = self.frame["id"]
        if ids.dtype.is_float():
            ids = self._whole("id")
        if not ids.dtype.is_integer():
            ids = ids.cast(pl.String).str.strip_chars().replace("", None)
            ids = ids.str.replace(r"^([0-9]+)[.,]0$", "$1")  # Saved by way of floats.
        self.refuse(self.frame["id"].is_null() | ids.is_null(), '"id" is empty', "Fill it.")
        if as_integers is False:
            return ids.cast(pl.String)
        numbers = ids.cast(pl.Int64, strict=False)
        if ids.dtype == pl.String:  # 007 is not the number 7.
            numbers = numbers.set((numbers.cast(pl.String) != ids).fill_null(False), None)
        is_whole = as_integers or numbers.null_count() == ids.null_count()
        return numbers if is_whole else ids.cast(pl.String)

    def integers(self, name: str, low: int, high: int, default: int | None = None) -> Kronor:
        """A column that is left out has the default. An empty cell is always a fault."""
        if name not in self.frame.columns:
            return np.full(len(self), default, np.int64)
        self.refuse(self.frame[name].is_null(), f'"{name}" is missing', "Fill it in.")
        values: Kronor = self._whole(name).fill_null(low).to_numpy()
        if len(values) and not low <= values.min() <= values.max() <= high:
            remedy = f"It can be from {low} to {high}."
            below = "negative" if low == 0 else "too low"
            self.refuse(values < low, f'"{name}" is {below}', remedy)
            self.refuse(values > high, f'"{name}" is too high', remedy)
            return values.clip(low, high)
        return values

    def flags(self, name: str) -> NDArray[np.bool_]:
        if name not in self.frame.columns:
            return np.zeros(len(self), bool)
        words = self.frame[name].cast(pl.String).str.to_lowercase().fill_null("")
        self.refuse(~words.is_in(_YES + _NO), f'"{name}" is not yes or no', "Write one of them.")
        return words.is_in(_YES).to_numpy()

    def _whole(self, name: str) -> pl.Series:
        column = self.frame[name]
        if column.dtype == pl.Int64:
            return column
        numbers = column.cast(pl.Float64, strict=False).fill_nan(None)
        wrong = (numbers != numbers.floor()).fill_null(True) & column.is_not_null()
        self.refuse(wrong, f'"{name}" is not a whole number', "Round it.")
        return numbers.clip(-_CLAMP, _CLAMP).cast(pl.Int64)


class Source:
    """A table, of which Parquet is read a year at a time. `row` is a file's line, or from 1."""

    def __init__(self, path: str, columns: Sequence[Column], options: TableOptions) -> None:
        self.path, self.notes = path, list[str]()
        if _is_parquet(path):
            self._frame, unused = _scan(path, columns)
            self._note_unused(unused)
            return
        table = read_table(path, columns, options, personal=True)
        series = [_series(c, table[c.name]) for c in columns if c.name in table]
        self._frame = pl.LazyFrame([pl.Series("row", table.lines), *series])
        self._note_unused(table.unused)
        if table.skipped:
            lines = ", ".join(map(str, table.skipped[:_ROWS_SHOWN]))
            self.notes.append(f"{path}: {len(table.skipped):,} lines were read as notes: {lines}.")

    def _note_unused(self, headings: Sequence[str]) -> None:
        """One of them may be an optional column under another name, whose default now applies."""
        if headings:
            self.notes.append(f"{self.path}: These columns were not used: {', '.join(headings)}.")

    @property
    def has_years(self) -> bool:
        return "year" in self._frame.collect_schema()

    def rows(self, faults: Faults, year: int | None = None) -> Rows:
        frame = self._frame
        if year is not None and self.has_years:
            frame = frame.filter(pl.col("year").cast(pl.Float64) == year).drop("year")
        return Rows(self.path, self._collect(frame), faults)

    def check_years(self, years: range, faults: Faults) -> None:
        if not self.has_years:
            if len(years) > 1:
                cause = "Several years are to be rolled, and the table does not say which is which."
                raise InputError(Problem(cause, 'Add a column "year".', self.path))
            return
        is_wanted = pl.col("year").cast(pl.Float64, strict=False).is_in([*map(float, years)])
        others = self._frame.select("row", "year").filter(~is_wanted.fill_null(False))
        rows = Rows(self.path, self._collect(others), faults)
        rows.integers("year", *_POSSIBLE_YEARS)
        if len(rows):
            self.notes.append(f"{self.path}: {len(rows):,} rows of other years were left aside.")

    def _collect(self, frame: pl.LazyFrame) -> pl.DataFrame:
        try:
            return frame.collect()
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError):
            raise _damaged(self.path) from None


def _series(column: Column, values: list[Any]) -> pl.Series:
    if column.kind == "text":
        return pl.Series(column.name, values, pl.String)
    try:
        return pl.Series(column.name, values, pl.Int64)
    except (TypeError, OverflowError):
        return pl.Series(
            column.name, [v and max(-_CLAMP, min(v, _CLAMP)) for v in values], pl.Int64
        )


def _is_parquet(path: str) -> bool:
    """Whatever cannot be opened is left to the table reader, which says why."""
    try:
        if os.path.isfile(path):
            with open(path, "rb") as file:
                return file.read(4) == b"PAR1"
    except OSError:
        pass
    return False


def _scan(path: str, columns: Sequence[Column]) -> tuple[pl.LazyFrame, list[str]]:
    try:
        frame = pl.scan_parquet(os.path.abspath(path), glob=False, hive_partitioning=False)
        schema = frame.collect_schema()
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError):
        raise _damaged(path) from None
    known = {fold(name) for column in columns for name in (column.name, *column.aliases)}
    others, chosen = [name for name in schema if fold(name) not in known], []
    for column in columns:
        names = [n for n in schema if fold(n) in map(fold, (column.name, *column.aliases))]
        if flaw := _column_flaw(column, [schema[name] for name in names], others):
            raise InputError(Problem(*flaw, path))
        chosen += [pl.nth(schema.names().index(name)).alias(column.name) for name in names]
    return frame.select(chosen).with_row_index("row", offset=1), others


def _column_flaw(
    column: Column, types: list[pl.DataType], others: list[str]
) -> tuple[str, str] | None:
    name = column.name
    if len(types) > 1:
        return f'More than one column is "{name}".', "Keep one of them."
    if not types:
        if near_miss(others, [name]):
            return f'A column is nearly "{name}".', "Rename it, to that or to something else."
        return (f'The column "{name}" is missing.', "Add it.") if column.required else None
    is_text = column.kind == "text" and types[0] in (pl.String, pl.Categorical, pl.Boolean)
    if not (is_text or types[0].is_numeric() or types[0] == pl.Null):
        wanted = "text or whole numbers" if column.kind == "text" else "whole numbers"
        return f'The column "{name}" has the type {types[0].base_type()}.', f"Save it as {wanted}."
    return None


def _damaged(path: str) -> InputError:
    # The library's own message may quote the data.
    return InputError(Problem("The Parquet file is damaged.", "Write it again.", path))
