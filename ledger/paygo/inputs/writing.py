"""Writing files so that nothing is lost: whole or not at all, and never over a file unasked."""

import os
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from paygo.errors import InputError, Problem

Content = str | bytes


def write_file(path: Path, content: Content, overwrite: bool = False) -> None:
    write_files(path.parent, {path.name: content}, overwrite)


def write_files(folder: Path, files: Mapping[str, Content], overwrite: bool = False) -> None:
    """Write files by their paths within a folder. All are staged before any is put in place."""
    refuse_to_overwrite([folder / name for name in files], overwrite)
    with _errors_named(folder):
        folder = folder.resolve()
        nearest = next(parent for parent in (folder, *folder.parents) if parent.exists())
        # Staged on the same file system, so that each move is a rename.
        staging = Path(tempfile.mkdtemp(prefix=".paygo-", dir=nearest))
        try:
            staged = staging / "new" / folder.relative_to(nearest)
            for name, content in files.items():
                write_durably(staged / name, content)
            _merge(staging / "new", nearest)
        finally:
            shutil.rmtree(staging, ignore_errors=True)


def refuse_to_overwrite(paths: list[Path], overwrite: bool) -> None:
    """Refuse paths that exist, unless `overwrite` is set. Long jobs check before they start."""
    for path in paths:
        if os.path.isdir(path):
            raise InputError(Problem("This is a folder.", "Choose another name.", str(path)))
        if os.path.lexists(path) and not overwrite:
            remedy = "Choose another place, or add --force to replace it."
            raise InputError(Problem("The file exists already.", remedy, str(path)))


@contextmanager
def _errors_named(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = f"Cannot write here: {error.strerror}."
        raise InputError(Problem(cause, "Choose another place.", str(path))) from None


def write_durably(path: Path, content: Content) -> None:
    """Write a file in a staging folder, and wait until it is on the disk."""
    with durable_file(path) as file:
        file.write(content.encode() if isinstance(content, str) else content)


@contextmanager
def durable_file(path: Path) -> Iterator[BinaryIO]:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        yield file
        file.flush()
        os.fsync(file.fileno())


def _merge(source: Path, target: Path) -> None:
    """Move a folder's content into another. A folder that is new there moves in one step."""
    for item in sorted(source.iterdir()) if source.exists() else ():
        if item.is_dir() and (target / item.name).is_dir():
            _merge(item, target / item.name)
        else:
            item.replace(target / item.name)
