"""Users' tables about people, from Parquet or through the table reader.

Faults are gathered by kind, with their rows and a count. No message shows what a cell holds.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from paygo.errors import InputError, Problem
from paygo.inputs.tables import Column, TableOptions, cells, read_table
from paygo.inputs.tables.grid import some_of
from paygo.members.kronor import Kronor
from paygo.members.register.parquet_columns import ParquetColumns

ID = Column("id", "text", aliases=("member", "member_id"))
_YEAR = pl.col("year").cast(pl.Float64)
_POSSIBLE_YEARS = 1900, 2300
_CLAMP = 2**62  # Outside every range, and within 64 bits.
_FLAWED_IDS = {
    cells.ERROR_PATTERN: cells.ERROR,
    cells.FORMULA_PATTERN: cells.UNCALCULATED,
    cells.SHORTENED_PATTERN: cells.SHORTENED,
}
# What a column that is left out stands for, in the words of the note that says so.
_DEFAULTS = {
    **dict.fromkeys(("credit", "pension", "premium_account"), "0"),
    "percent_drawn": "100 for those with a pension",
    "married": "no",
    "residence": "enough for the full guarantee",
    "month": "6",
    "percent": "100",
}
_YES, _NO = ["true", "yes", "1", "ja", "sant"], ["false", "no", "0", "nej", "falskt"]


class Faults:
    def __init__(self) -> None:
        self._problems: list[Problem] = []

    def add(self, path: str, rows: NDArray[Any], cause: str, remedy: str) -> None:
        if len(rows):
            where = f"{len(rows):,} row{'s' * (len(rows) > 1)}: {some_of(rows[:100].tolist())}"
            self._problems.append(Problem(f"{cause} ({where}).", remedy, path, int(rows[0])))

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
            exact = 2**24 if ids.dtype == pl.Float32 else 2**53
            self._refuse_ids(ids.fill_nan(None).abs() >= exact, cells.SHORTENED)
            ids = self._whole("id")
        elif not ids.dtype.is_integer():
            ids = self._names(ids.cast(pl.String))
        self.refuse(self.frame["id"].is_null() | ids.is_null(), '"id" is empty', "Fill it.")
        if as_integers is False:
            return ids.cast(pl.String)
        numbers = ids.cast(pl.Int64, strict=False)
        if ids.dtype == pl.String:  # 007 is not the number 7.
            numbers = numbers.set((numbers.cast(pl.String) != ids).fill_null(False), None)
        is_whole = as_integers or numbers.null_count() == ids.null_count()
        return numbers if is_whole else ids.cast(pl.String)

    def _names(self, ids: pl.Series) -> pl.Series:
        """Text as the table reader would give it, and numbers without the decimals of a type."""
        if (ids.str.len_bytes() != ids.str.len_chars()).any():
            ids = ids.str.normalize("NFC").str.replace_all("\xa0", " ")
        ids = ids.str.strip_chars().replace("", None)
        if ids.str.contains("[#=+:]").any():
            for pattern, flaw in _FLAWED_IDS.items():
                self._refuse_ids(ids.str.contains(f"^(?:{pattern})$"), flaw)
        zeros = "0+" if self.frame["id"].dtype.is_decimal() else "0"  # As text, 1.000 may be 1,000.
        return ids.str.replace(f"^(-?[0-9]+)[.,]{zeros}$", "$1")

    def _refuse_ids(self, wrong: pl.Series, flaw: cells.Flaw) -> None:
        self.refuse(wrong.fill_null(False), f'Cannot read "id": {flaw.reason}', flaw.remedy)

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
        words = words.str.strip_chars().str.replace(r"^([01])[.,]0+$", "$1")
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
        self.path = path
        self._parquet = ParquetColumns.open(path, columns, options)
        if self._parquet:
            names, notices = set(self._parquet.fields), self._parquet.notices
        else:
            table = read_table(path, columns, options, personal=True)
            series = [_series(c, table[c.name]) for c in columns if c.name in table]
            self._frame = pl.DataFrame([pl.Series("row", table.lines), *series])
            names, notices = set(self._frame.columns), list(table.notices)
        self.has_years, self.notes = "year" in names, list(map(str, notices))
        absent = (c.name for c in columns if c.name in _DEFAULTS and c.name not in names)
        if assumed := ", ".join(f"{name} is {_DEFAULTS[name]}" for name in absent):
            self.notes.append(f"{path}: Assumed for lack of a column: {assumed}.")

    def rows(self, faults: Faults, year: int | None = None) -> Rows:
        if year is None or not self.has_years:
            return Rows(self.path, self._select(pl.lit(True)), faults)
        return Rows(self.path, self._select(_YEAR.eq(year), year).drop("year"), faults)

    def check_years(self, years: range, faults: Faults) -> None:
        if not self.has_years:
            if len(years) > 1:
                cause = "Several years are to be rolled, and the table does not say which is which."
                raise InputError(Problem(cause, 'Add a column "year".', self.path))
            return
        is_other = ~_YEAR.is_in([*map(float, years)]).fill_null(False)
        rows = Rows(self.path, self._select(is_other, only="year"), faults)
        rows.integers("year", *_POSSIBLE_YEARS)
        if len(rows):
            self.notes.append(f"{self.path}: {len(rows):,} rows of other years were left aside.")

    def _select(self, test: pl.Expr, year: int | None = None, only: str = "") -> pl.DataFrame:
        parts = self._parquet.parts(year, only) if self._parquet else [self._frame]
        return pl.concat([part.filter(test) for part in parts])


def _series(column: Column, values: list[Any]) -> pl.Series:
    if column.kind == "text":
        return pl.Series(column.name, values, pl.String)
    try:
        return pl.Series(column.name, values, pl.Int64)
    except (TypeError, OverflowError):
        return pl.Series(
            column.name, [v and max(-_CLAMP, min(v, _CLAMP)) for v in values], pl.Int64
        )
