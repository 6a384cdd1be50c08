"""Copying a book, or pointing to it, for a new book that starts from it."""

import codecs
import os
from pathlib import Path
from typing import NamedTuple

from beancount.parser.options import OPTIONS_DEFAULTS

from paygo.inputs.files import MEBIBYTE, read_bytes
from paygo.inputs.rule_files import shipped_names, shipped_rule_files
from paygo.inputs.shipped import SHIPPED_BOOKS
from paygo_plugins.pipeline import PLUGIN
from paygo_reports.loading.book import Book
from paygo_reports.writing.book_text import quoted

_BESIDE = ("scenarios/*.toml", "scenarios/*.csv", "patterns/[!.]*")


class Reference(NamedTuple):
    """How a new book names an earlier one, and the files that it must bring along."""

    main_file: str
    rule_set: str
    files: dict[str, bytes]


def copy_of(book: Book, subfolder: str = "", with_extras: bool = False) -> Reference:
    """Each file that the book reads, laid out as it is, so that relative paths still hold.

    A user's scenarios and age patterns come along. The extras are a shipped book's subfolders,
    with the files that it does not read itself.
    """
    paths = set(map(Path, set(book.options["include"]) - set(shipped_rule_files().values())))
    if not is_shipped(book):
        folders = {book.path.parent, *(path.parent for path in paths if path.suffix == ".toml")}
        found = (path for folder in folders for glob in _BESIDE for path in folder.glob(glob))
        paths.update(filter(Path.is_file, found))
    elif with_extras:
        paths.update(path for path in book.path.parent.glob("*/[!.]*") if path.is_file())
    root = Path(os.path.commonpath([path.parent for path in paths]))

    def name(path: Path) -> str:
        return (subfolder / path.relative_to(root)).as_posix()

    rule_set = book.rule_set if book.rule_set in shipped_names() else name(book.rule_file)
    return Reference(name(book.path), rule_set, {name(p): _content(p) for p in sorted(paths)})


def reference_to(book: Book, folder: Path) -> Reference:
    """Relative paths from a folder. A shipped book is copied, as an upgrade may move it."""
    folder = folder.resolve()
    if is_shipped(book) and not folder.is_relative_to(SHIPPED_BOOKS):
        return copy_of(book, "book")

    def name(path: Path) -> str:
        return Path(os.path.relpath(path.resolve(), folder)).as_posix()

    rule_set = book.rule_set if book.rule_set in shipped_names() else name(book.rule_file)
    return Reference(name(book.path), rule_set, {})


def inherited_header(book: Book) -> list[str]:
    """Beancount takes these from the main file alone, so a file that goes on must repeat them."""
    roots = [(name, book.options[name]) for name in OPTIONS_DEFAULTS if name.startswith("name_")]
    lines = [
        f'option "{name}" {quoted(root)}' for name, root in roots if root != OPTIONS_DEFAULTS[name]
    ]
    for plugin, config in book.options["plugin"]:
        if plugin != PLUGIN:
            lines.append(" ".join(["plugin", *map(quoted, filter(None, (plugin, config)))]))
    return lines


def is_shipped(book: Book) -> bool:
    return book.path.resolve().is_relative_to(SHIPPED_BOOKS)


def _content(path: Path) -> bytes:
    content = read_bytes(str(path), 256 * MEBIBYTE)
    return content.removeprefix(codecs.BOM_UTF8) if path.suffix == ".beancount" else content
