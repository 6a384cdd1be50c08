"""Reading and writing a register's own files.

A year is written under another name and then renamed. So even after a run is killed, each year is
either whole or absent.
"""

import os
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq
from filelock import FileLock, Timeout

from paygo.errors import InputError, Problem
from paygo.inputs.tables.parquet import READING_ERRORS
from paygo.inputs.writing import durable_file
from paygo.members.register.arrow import from_numpy, in_one_piece, to_numpy
from paygo.members.register.frame import Frame, Schema, Values
from paygo.members.register.text import Text
from paygo.members.step import Members

RESTORE = "Restore it from a copy, or remove that year's folder and roll the year again."
_STAGING = ".staging-"


def read_members(path: Path, schema: Schema, lacking: Sequence[str] = ()) -> Frame:
    """Some columns of one of the register's own files. Those that it is known to lack are 0."""
    stored = {name: kind for name, kind in schema.items() if name not in lacking}
    try:
        with path.open("rb") as file:
            table = pq.ParquetFile(file, pre_buffer=False).read(list(stored), use_threads=False)
        table.validate(full=True)
        frame = Frame({name: _values(table[name]) for name in stored})
        if frame.schema == stored and not any(column.null_count for column in table.columns):
            return frame.with_zeros(schema)
    except READING_ERRORS:
        if os.path.exists(path) and not os.access(path, os.R_OK):
            cause, remedy = "This user may not read the file.", "Check its permissions."
            raise InputError(Problem(cause, remedy, str(path))) from None
    raise InputError(Problem("The file is missing or damaged.", RESTORE, str(path)))


def _values(column: Any) -> Values:
    array = in_one_piece(column)
    if pa.types.is_integer(array.type) or pa.types.is_boolean(array.type):
        return to_numpy(array)
    return Text(array)


def count_members(path: Path) -> int | None:
    """The rows that a file says it has, or None if it is missing or damaged."""
    try:
        with path.open("rb") as file:
            return int(pq.read_metadata(file).num_rows)
    except READING_ERRORS:
        return None


def members_of(frame: Frame) -> Members:
    return Members(*(frame[name] for name in Members._fields))


def write_members(path: Path, frame: Frame) -> None:
    arrays = {
        n: c.array if isinstance(c, Text) else from_numpy(c) for n, c in frame.columns.items()
    }
    fields = [pa.field(name, array.type, nullable=False) for name, array in arrays.items()]
    table = pa.Table.from_arrays(list(arrays.values()), schema=pa.schema(fields))
    # Amounts seldom repeat. Packed without a dictionary, they take half the time and space.
    packed = {f.name: "DELTA_BINARY_PACKED" for f in fields if pa.types.is_integer(f.type)}
    content = pa.BufferOutputStream()
    pq.write_table(
        table, content, use_dictionary=False, column_encoding=packed, write_statistics=False
    )
    with durable_file(path) as file:
        file.write(content.getvalue())


@contextmanager
def locked(root: Path) -> Iterator[None]:
    """Keep other writers out. The lock ends with the process, so it is never left behind."""
    lock = root / ".lock"
    try:
        root.mkdir(parents=True, exist_ok=True)
        with FileLock(lock, timeout=0, mode=0o666):
            for left_by_a_killed_run in root.glob(f"{_STAGING}*"):
                shutil.rmtree(left_by_a_killed_run, ignore_errors=True)
            try:
                yield
            finally:
                # Safe while it is held: filelock does not accept a lock on a removed file.
                with suppress(OSError):
                    lock.unlink()
    except Timeout:
        problem = Problem("Another run is using the register.", "Wait until it ends.", str(root))
        raise InputError(problem) from None
    except OSError as error:
        cause = f"Cannot write here: {error.strerror or 'the disk failed'}."
        raise InputError(Problem(cause, "Check the folder.", str(root))) from None


@contextmanager
def staged(root: Path) -> Iterator[Path]:
    """A hidden folder in a locked register. On success its content moves in, the years last."""
    staging = Path(tempfile.mkdtemp(prefix=_STAGING, dir=root)).resolve()
    try:
        shutil.copymode(root, staging)
        yield staging
        for item in sorted(staging.iterdir(), key=lambda p: (p.name.isdigit(), p.name)):
            item.rename(root / item.name)
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def make_shared_folder(folder: Path) -> None:
    """Give it its parent's permissions, so that a worker under another user can write in it."""
    folder.mkdir()
    shutil.copymode(folder.parent, folder)
