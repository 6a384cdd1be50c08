"""Putting new books where an old one may be."""

from collections.abc import Mapping
from itertools import count
from pathlib import Path

from paygo.errors import InputError, Problem
from paygo.inputs.writing import write_files
from paygo_reports.loading.locate import yearly_files


def put_in_place(folder: Path, files: Mapping[str, str], force: bool) -> list[str]:
    """Write the files, and rename other yearly files, which would be taken for part of them."""
    write_files(folder, files, force)
    notices = []
    for old in (file for file in yearly_files(folder) if file.name not in files):
        names = (old.with_name(f"{old.name}.old{number or ''}") for number in count())
        aside = next(name for name in names if not name.exists())
        try:
            old.rename(aside)
        except OSError as error:
            cause = f"The books are written, but this file cannot be renamed: {error.strerror}."
            raise InputError(Problem(cause, "Move it out of the folder.", str(old))) from None
        notices.append(f"{old.name} is not in the table, and is kept as {aside.name}.")
    return notices
