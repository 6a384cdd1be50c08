"""A Parquet file about millions of members, read in parts and without going by way of text."""

import os
from collections.abc import Iterator, Sequence
from typing import Any, Self

import polars as pl
import pyarrow.parquet as pq
from pyarrow import types

from paygo.errors import Problem
from paygo.inputs.tables import Column, TableOptions, parquet
from paygo.inputs.tables.grid import Grid
from paygo.inputs.tables.header import Wanted, unnamed_column
from paygo.inputs.tables.opening import PARQUET
from paygo.inputs.tables.table import unused_columns


class ParquetColumns:
    """Pyarrow reads only the wanted columns. Polars would stop at an odd type in any of them."""

    def __init__(self, path: str, columns: Sequence[Column], options: TableOptions) -> None:
        self._path = path
        with parquet.reading(path):
            self._file = pq.ParquetFile(os.path.abspath(path))
            fields = parquet.fields_of(path, self._file)
        headings = [field.heading for field in fields]
        header = Wanted(columns).find_header(Grid(path, iter([(0, headings or [""])]), "", ""))
        self.fields = {column.name: fields[at] for at, column in header.found.items()}
        self.is_plain = all(_fits(c, fields[at].type) for at, c in header.found.items())
        unnamed = [unnamed_column(at) for at, heading in enumerate(headings) if not heading]
        self.notices: list[Problem] = [
            *parquet.unused_options(path, options, "decimal", "measure"),
            *unused_columns(path, header.others + unnamed),
        ]

    @classmethod
    def open(cls, path: str, columns: Sequence[Column], options: TableOptions) -> Self | None:
        """None for other files, and for dates or numbers as text: the table reader takes those."""
        if not _is_parquet(path):
            return None
        options.check(path)
        file = cls(path, columns, options)
        return file if file.is_plain else None

    def parts(self, year: int | None, only: str) -> Iterator[pl.DataFrame]:
        """Groups of rows, but none that is known to lack the year. There is always one part."""
        fields = {only: self.fields[only]} if only else self.fields
        stored = [field.source for field in fields.values() if isinstance(field.source, str)]

        def framed(table: Any, rows: range) -> pl.DataFrame:
            columns = {"row": _counted(range(rows.start + 1, rows.stop + 1)).cast(pl.UInt32)}
            for name, field in fields.items():
                if isinstance(field.source, range):
                    columns[name] = _counted(field.source[rows.start : rows.stop])
                else:
                    columns[name] = _series(table[field.source])
            return pl.DataFrame(columns)

        with parquet.reading(self._path):
            yield framed(self._file.read_row_groups([], stored), range(0))
            rows = range(0)
            for number in range(self._file.num_row_groups):
                group = self._file.metadata.row_group(number)
                rows = range(rows.stop, rows.stop + group.num_rows)
                if year is None or self._may_hold(group, year):
                    yield framed(self._file.read_row_group(number, stored), rows)

    def _may_hold(self, group: Any, year: int) -> bool:
        for column in map(group.column, range(group.num_columns)):
            if column.path_in_schema == self.fields["year"].source:
                known = column.statistics
                return not (known and known.has_min_max) or known.min <= year <= known.max
        return True


def _counted(numbers: range) -> pl.Series:
    return pl.int_range(numbers.start, numbers.stop, numbers.step, eager=True)


def _series(column: Any) -> pl.Series:
    if value_type := getattr(column.type, "value_type", None):  # A category or an enumeration.
        column = column.cast(value_type)
    return pl.Series(column)


def _fits(column: Column, kind: Any) -> bool:
    kind = kind.value_type if types.is_dictionary(kind) else kind
    numbers = (types.is_integer, types.is_float32, types.is_float64, types.is_decimal128)
    texts = (types.is_string, types.is_large_string, types.is_string_view, types.is_boolean)
    return any(test(kind) for test in (*numbers, *texts * (column.kind == "text")))


def _is_parquet(path: str) -> bool:
    """Whatever cannot be opened is left to the table reader, which says why."""
    try:
        if os.path.isfile(path):
            with open(path, "rb") as file:
                return file.read(len(PARQUET)) == PARQUET
    except OSError:
        pass
    return False
