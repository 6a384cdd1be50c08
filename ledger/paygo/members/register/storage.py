"""A register's own files. A year is written under another name and then renamed, so that it is
either whole or absent, whenever the run is killed.
"""

import os
import shutil
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import polars as pl
from filelock import FileLock, Timeout

from paygo.errors import InputError, Problem
from paygo.inputs.writing import durable_file
from paygo.members.step import Members

RESTORE = "Restore it from a copy, or remove that year's folder and roll the year again."
_STAGING = ".staging-"


def read_members(
    path: Path, schema: Mapping[str, Any], lacking: Sequence[str] = ()
) -> pl.DataFrame:
    """Some columns of one of the register's own files. Those that it is known to lack are 0."""
    stored = {name: kind for name, kind in schema.items() if name not in lacking}
    try:
        frame = pl.read_parquet(path, columns=list(stored), glob=False, hive_partitioning=False)
        if dict(frame.schema) == stored and not any(frame.null_count().row(0)):
            zeros = (pl.lit(0, schema[name]).alias(name) for name in lacking)
            return frame.with_columns(zeros).select(list(schema))
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError):
        if os.path.exists(path) and not os.access(path, os.R_OK):
            cause, remedy = "This user may not read the file.", "Check its permissions."
            raise InputError(Problem(cause, remedy, str(path))) from None
    raise InputError(Problem("The file is missing or damaged.", RESTORE, str(path)))


def count_members(path: Path) -> int | None:
    """The rows that a file says it has, or None if it is missing or damaged."""
    try:
        rows = pl.scan_parquet(path, glob=False, hive_partitioning=False).select(pl.len())
        return int(rows.collect().item())
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError):
        return None


def members_of(frame: pl.DataFrame) -> Members:
    return Members(*(frame[name].to_numpy() for name in Members._fields))


def write_members(path: Path, frame: pl.DataFrame) -> None:
    # Amounts seldom repeat. Packed without a dictionary, they take half the time and space.
    packed = {name: "DELTA_BINARY_PACKED" for name, t in frame.schema.items() if t.is_integer()}
    options = {"use_dictionary": False, "column_encoding": packed}
    with durable_file(path) as file:
        frame.write_parquet(file, statistics=False, use_pyarrow=True, pyarrow_options=options)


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
    """A hidden folder, whose content moves into a locked register if all goes well, in order."""
    staging = Path(tempfile.mkdtemp(prefix=_STAGING, dir=root)).resolve()
    try:
        shutil.copymode(root, staging)
        yield staging
        for item in sorted(staging.iterdir(), key=lambda p: (p.name.isdigit(), p.name)):
            item.rename(root / item.name)
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def make_shared_folder(folder: Path) -> None:
    """With its parent's permissions, so that a worker who may write in the register may here."""
    folder.mkdir()
    shutil.copymode(folder.parent, folder)
