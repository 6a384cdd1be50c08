"""A Parquet file about millions of members, read in parts and without going by way of text."""

import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Self

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from pyarrow import types

from paygo.errors import Problem
from paygo.inputs.tables import Column, TableOptions, parquet
from paygo.inputs.tables.grid import Grid
from paygo.inputs.tables.header import Wanted, unnamed_column
from paygo.inputs.tables.opening import PARQUET
from paygo.inputs.tables.table import unused_columns
from paygo.members.register.arrow import ArrowArray, in_one_piece, nulls_of, to_numpy
from paygo.members.register.frame import Frame, Values
from paygo.members.register.rows import Cells
from paygo.members.register.text import Text


class ParquetColumns:
    """Only the wanted columns are read, so the others may be of any type."""

    def __init__(self, path: str, columns: Sequence[Column], options: TableOptions) -> None:
        self._path = path
        with parquet.reading(path):
            self._file = pq.ParquetFile(os.path.abspath(path))
            fields = parquet.fields_of(path, self._file)
        headings = [field.heading for field in fields]
        header = Wanted(columns).find_header(Grid(path, iter([(0, headings or [""])]), "", ""))
        self.fields = {column.name: fields[at] for at, column in header.found.items()}
        self._text_columns = {column.name for column in columns if column.kind == "text"}
        self.has_usable_types = all(
            _is_usable(c, fields[at].type) for at, c in header.found.items()
        )
        unnamed = [unnamed_column(at) for at, heading in enumerate(headings) if not heading]
        self.notices: list[Problem] = [
            *parquet.unused_options(path, options, "decimal", "measure"),
            *unused_columns(path, header.others + unnamed),
        ]

    @classmethod
    def open(cls, path: str, columns: Sequence[Column], options: TableOptions) -> Self | None:
        """The file's columns, or None if the table reader must take the file.

        It must take other formats, and Parquet that holds dates, or numbers as text.
        """
        if not _is_parquet(path):
            return None
        options.check(path)
        file = cls(path, columns, options)
        return file if file.has_usable_types else None

    def parts(self, year: int | None, only: str) -> Iterator[Cells]:
        """The file's groups of rows, but for those that are known to lack the year.

        `only` names the one column to read, if not all are wanted. The first part has no rows.
        """
        fields = {only: self.fields[only]} if only else self.fields
        stored = [field.source for field in fields.values() if isinstance(field.source, str)]
        with parquet.reading(self._path):
            rows = range(0)
            yield self._cells(fields, self._file.read_row_groups([], stored), rows)
            for number in range(self._file.num_row_groups):
                group = self._file.metadata.row_group(number)
                rows = range(rows.stop, rows.stop + group.num_rows)
                if year is None or self._may_hold(group, year):
                    yield self._cells(fields, self._file.read_row_group(number, stored), rows)

    def _cells(self, fields: Mapping[str, parquet.Field], table: Any, rows: range) -> Cells:
        table.validate(full=True)
        values: dict[str, Values] = {}
        is_empty = {}
        for name, field in fields.items():
            if isinstance(field.source, range):
                index = field.source[rows.start : rows.stop]
                values[name] = index.start + index.step * np.arange(len(index))
                is_empty[name] = np.zeros(len(rows), bool)
            else:
                array = _without_categories(in_one_piece(table[field.source]))
                values[name] = _values(array, is_text=name in self._text_columns)
                is_empty[name] = nulls_of(array)
        row_numbers = np.arange(rows.start + 1, rows.stop + 1, dtype=np.uint32)
        return Cells(row_numbers, Frame(values), Frame(is_empty))

    def _may_hold(self, group: Any, year: int) -> bool:
        for column in map(group.column, range(group.num_columns)):
            if column.path_in_schema == self.fields["year"].source:
                known = column.statistics
                return not (known and known.has_min_max) or known.min <= year <= known.max
        return True


def _without_categories(array: ArrowArray) -> ArrowArray:
    return array.dictionary_decode() if types.is_dictionary(array.type) else array


def _values(array: ArrowArray, is_text: bool) -> Values:
    """Integers and floats stay as they are. Decimals become text or floats, as the column asks."""
    if types.is_integer(array.type) or types.is_floating(array.type):
        return to_numpy(array)
    if not is_text:  # By way of text, which rounds correctly.
        return to_numpy(array.cast(pa.large_string()).cast(pa.float64()))
    if types.is_decimal(array.type):  # A database pads 7 as 7.000, and 0 as 0E-10.
        return Text(array).replaced(r"\.0+$", "").replaced("^0E-[0-9]+$", "0")
    return Text(array)


def _is_usable(column: Column, kind: Any) -> bool:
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
