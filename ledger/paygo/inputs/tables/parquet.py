"""Parquet files, with the index that pandas may have kept beside their columns."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq

from paygo.errors import InputError, Problem
from paygo.inputs.tables.cells import Flaw, Flawed, spell_float, spell_number
from paygo.inputs.tables.grid import Grid, Row, quote
from paygo.inputs.tables.options import Limits, TableOptions

SINGLE_DIGITS = 7  # What a 32-bit float keeps.
# What PyArrow raises for a damaged file.
READING_ERRORS = (pa.ArrowException, OSError, ValueError, LookupError, TypeError)


class Field(NamedTuple):
    """A column of the file."""

    heading: str
    # The name that it is stored under. For an evenly spaced index pandas stores only the range.
    source: str | range
    type: Any


@contextmanager
def reading(path: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except READING_ERRORS:
        # The library's own message may quote the data.
        raise InputError(Problem("The Parquet file is damaged.", "Write it again.", path)) from None


def fields_of(path: str, file: Any) -> list[Field]:
    """The file's columns. An index comes first, as in the CSV that pandas would write."""
    schema = file.schema_arrow
    pandas = json.loads((schema.metadata or {}).get(b"pandas", b"{}"))
    indices = pandas.get("index_columns", [])
    columns = [Field(f.name, f.name, f.type) for f in schema if f.name not in indices]
    headings = {column.heading for column in columns}
    names = {column.get("field_name"): column["name"] for column in pandas.get("columns", [])}
    fields = []
    for index in indices:
        if isinstance(index, str):
            if index in schema.names:
                fields.append(Field(str(names.get(index) or ""), index, schema.field(index).type))
        elif index["name"] is not None and index["name"] not in headings:
            values = range(index["start"], index["stop"], index["step"])
            if len(values) != file.metadata.num_rows:
                cause = f"The index {quote(str(index['name']))} does not fit the file's rows."
                raise InputError(Problem(cause, "Save it as a column, with reset_index().", path))
            fields.append(Field(str(index["name"]), values, pa.int64()))
    return [field for field in fields if field.heading not in headings] + columns


def unused_options(path: str, options: TableOptions, *more: str) -> list[Problem]:
    return options.unused(path, "the file is Parquet", "sheet", "encoding", *more)


def read_parquet(path: str, content: bytes, options: TableOptions, limits: Limits) -> Grid:
    """The file as a grid of text. The headings are row 0, so that the records count from 1."""
    with reading(path):
        metadata = pq.read_metadata(pa.BufferReader(content))
        limits.check_cells(metadata.num_rows * max(metadata.num_columns, 1), path)
        groups = map(metadata.row_group, range(metadata.num_row_groups))
        limits.check_unpacked(sum(group.total_byte_size for group in groups), path)
        # As dictionaries, a long text that is repeated is held once.
        every = list(range(metadata.num_columns))
        file = pq.ParquetFile(pa.BufferReader(content), read_dictionary=every)
        fields = fields_of(path, file)
        table = file.read([f.source for f in fields if isinstance(f.source, str) and _is_flat(f)])
        columns = [_cells(field, table, metadata.num_rows) for field in fields]
    limits.check_unpacked(sum(sum(map(len, column)) for column in columns), path)

    def rows() -> Iterator[Row]:
        if fields:
            yield 0, [field.heading for field in fields]
        yield from enumerate(map(list, zip(*columns, strict=True)), 1)

    return Grid(path, rows(), "", "Parquet", unused_options(path, options))


def _is_flat(field: Field) -> bool:
    return not pa.types.is_nested(field.type)


def _cells(field: Field, table: Any, length: int) -> list[str]:
    if isinstance(field.source, range):
        return list(map(str, field.source))
    if _is_flat(field) and len(indices := table.schema.get_all_field_indices(field.source)) == 1:
        try:
            return [cell for chunk in table.column(indices[0]).chunks for cell in _spell(chunk)]
        except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
            pass  # It matters only if the column is wanted.
    flaw = Flaw(f"its column has the type {quote(str(field.type))}", "Save it as numbers or text.")
    return [Flawed.of("?", flaw)] * length


def _spell(array: Any) -> list[str]:
    kind = array.type
    if pa.types.is_dictionary(kind):
        words = _spell(array.dictionary)
        return ["" if at is None else words[at] for at in array.indices.to_pylist()]
    if pa.types.is_floating(kind):
        digits = {"digits": SINGLE_DIGITS} if kind.bit_width < 64 else {}
        return ["" if n is None else spell_float(float(n), **digits) for n in array.to_pylist()]
    if pa.types.is_timestamp(kind):
        array = array.cast(pa.date32())  # The day in its own time zone.
    texts = array.cast(pa.string()).to_pylist()
    if pa.types.is_decimal(kind):
        return [spell_number(Decimal(text)) if text else "" for text in texts]
    return [text or "" for text in texts]
