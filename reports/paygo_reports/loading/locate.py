"""From what a user calls a book to its main file."""

import re
from pathlib import Path

from paygo.errors import InputError, Problem
from paygo.inputs.shipped import SHIPPED_BOOKS


def yearly_files(folder: Path) -> list[Path]:
    files = (f for f in folder.glob("*.beancount") if re.fullmatch(r"[0-9]+", f.stem))
    return sorted(files, key=lambda file: int(file.stem))


def shipped_books() -> list[str]:
    return sorted(folder.name for folder in SHIPPED_BOOKS.iterdir() if yearly_files(folder))


def locate_book(name: str) -> Path:
    """The main file: the named file, a folder's last yearly file, or else a shipped book's."""
    path = Path(name)
    try:
        if path.is_file():
            return path
        is_folder = path.is_dir()
    except OSError as error:
        raise InputError(Problem(f"{error.strerror}.", "Check the book's path.", name)) from None
    if is_folder and (files := yearly_files(path)):
        return files[-1]
    if name in shipped_books():
        return yearly_files(SHIPPED_BOOKS / name)[-1]
    if is_folder:
        remedy = "Name the book's main file, or call the files 2024.beancount and so on."
        raise InputError(Problem("The folder has no yearly files.", remedy, name))
    remedy = f"Name a file, a folder or a shipped book: {', '.join(shipped_books())}."
    raise InputError(Problem("There is no such book.", remedy, name))
