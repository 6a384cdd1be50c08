"""The files that a copy of a book needs."""

import codecs
from pathlib import Path

from paygo.errors import InputError, Problem
from paygo_plugins.files import MEBIBYTE, read_bytes
from paygo_plugins.rule_files import SHIPPED
from paygo_reports.loading.book import Book
from paygo_reports.loading.locate import SHIPPED_BOOKS


def files_of(book: Book) -> dict[str, bytes]:
    """Each file that the book reads, by its path within the book's folder."""
    folder = book.path.parent
    paths = {Path(name) for name in book.options["include"] if Path(name).parent != Path(SHIPPED)}
    if folder.parent == SHIPPED_BOOKS:  # With its notes and tables, which it may not read itself.
        extras = (path for path in folder.rglob("[!.]*") if path.suffix != ".beancount")
        paths.update(path for path in extras if path.is_file())
    for path in sorted(paths):
        if not path.is_relative_to(folder):
            cause = f"The book reads {path}, outside its folder, so a copy would not find it."
            raise InputError(Problem(cause, "Move that file into the folder.", str(book.path)))
    return {str(path.relative_to(folder)): _content(path) for path in sorted(paths)}


def _content(path: Path) -> bytes:
    content = read_bytes(str(path), 256 * MEBIBYTE)
    return content.removeprefix(codecs.BOM_UTF8) if path.suffix == ".beancount" else content
