"""A register's own files. A year is written under another name and then renamed, so that it is
either whole or absent, whenever the run is killed.
"""

import shutil
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import polars as pl

from paygo.errors import InputError, Problem
from paygo.inputs.writing import durable_file
from paygo.members.step import Members

RESTORE = "Restore it from a copy, or remove that year's folder and roll the year again."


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
        pass
    raise InputError(Problem("The file is missing or damaged.", RESTORE, str(path)))


def members_of(frame: pl.DataFrame) -> Members:
    return Members(*(frame[name].to_numpy() for name in Members._fields))


def write_members(path: Path, frame: pl.DataFrame) -> None:
    # Amounts seldom repeat. Packed without a dictionary, they take half the time and space.
    packed = {name: "DELTA_BINARY_PACKED" for name, t in frame.schema.items() if t.is_integer()}
    options = {"use_dictionary": False, "column_encoding": packed}
    with durable_file(path) as file:
        frame.write_parquet(file, statistics=False, use_pyarrow=True, pyarrow_options=options)


@contextmanager
def staged(root: Path, year: int) -> Iterator[Path]:
    """A hidden folder, whose content moves into the register if all goes well, years in order."""
    try:
        root.mkdir(parents=True, exist_ok=True)
        staging = Path(tempfile.mkdtemp(prefix=f".staging-{year}-", dir=root)).resolve()
        try:
            yield staging
            for item in sorted(staging.iterdir(), key=lambda p: (p.name.isdigit(), p.name)):
                item.rename(root / item.name)  # Fails if another run has put that year there.
        finally:
            shutil.rmtree(staging, ignore_errors=True)
    except OSError as error:
        cause = f"Cannot write here: {error.strerror or 'the disk failed'}."
        remedy = "Check the folder, and that no other run is using it."
        raise InputError(Problem(cause, remedy, str(root))) from None
    for left_by_a_killed_run in root.glob(".staging-????-*"):
        if left_by_a_killed_run.name.split("-")[1] <= str(year):
            shutil.rmtree(left_by_a_killed_run, ignore_errors=True)
