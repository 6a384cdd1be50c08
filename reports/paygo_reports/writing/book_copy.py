"""Copying a book, or pointing to it, for a new book that starts from it."""

import codecs
import linecache
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from beancount.core import data

from paygo.inputs.files import MEBIBYTE, read_bytes
from paygo.inputs.rule_files import shipped_names, shipped_rule_files
from paygo.inputs.shipped import SHIPPED_BOOKS
from paygo_plugins.pipeline import PLUGIN
from paygo_reports.loading.about import about
from paygo_reports.loading.book import Book
from paygo_reports.writing.book_text import YearText, quoted

_BESIDE = ("scenarios/*.toml", "scenarios/*.csv", "patterns/[!.]*")

_OPTION = re.compile(r'^option\s+"(\w+)"\s+"(?:[^"\\]|\\.)*"', re.MULTILINE)
_NOT_REPEATED = ("title", "operating_currency", "documents")


class Reference(NamedTuple):
    """How a new book names an earlier one, and the files that it must bring along."""

    main_file: str
    rule_set: str
    files: dict[str, bytes]


def copy_of(book: Book, subfolder: str = "", with_extras: bool = False) -> Reference:
    """Every file that the book reads, in the same layout, so that relative paths still hold.

    A user's scenarios and age patterns are copied too. `with_extras` adds the files in a shipped
    book's subfolders that it does not read itself.
    """
    paths = set(map(Path, set(book.options["include"]) - set(shipped_rule_files().values())))
    if book.rule_set not in shipped_names():  # Even a shipped one, if it is named by its path.
        paths.add(book.rule_file)
    if not is_shipped(book):
        folders = {book.path.parent, *(path.parent for path in paths if path.suffix == ".toml")}
        found = (path for folder in folders for glob in _BESIDE for path in folder.glob(glob))
        paths.update(filter(Path.is_file, [*found, *_brought_along(book)]))
    elif with_extras:
        paths.update(path for path in book.path.parent.glob("*/[!.]*") if path.is_file())
    if about(book.path.parent).outlook_until:
        paths.add(book.path.with_name("about.toml"))
    root = Path(os.path.commonpath([path.parent for path in paths]))

    def name(path: Path) -> str:
        return (subfolder / path.relative_to(root)).as_posix()

    rule_set = book.rule_set if book.rule_set in shipped_names() else name(book.rule_file)
    files = {name(path): _content(path) for path in sorted(paths)}
    for documents in (book.path.parent / folder for folder in book.options["documents"]):
        if documents.is_relative_to(root) and not any(p.is_relative_to(documents) for p in paths):
            files[name(documents / ".keep")] = b""  # Beancount requires the folder, even empty.
    return Reference(name(book.path), rule_set, files)


def reference_to(book: Book, folder: Path) -> Reference:
    """The book's paths from a folder. A shipped book is copied, since an upgrade may move it."""
    folder = folder.resolve()
    if is_shipped(book) and not folder.is_relative_to(SHIPPED_BOOKS):
        return copy_of(book, "book")

    def name(path: Path) -> str:
        return Path(os.path.relpath(path.resolve(), folder)).as_posix()

    rule_set = book.rule_set if book.rule_set in shipped_names() else name(book.rule_file)
    return Reference(name(book.path), rule_set, {})


def continuing_header(book: Book, text: YearText, title: str, earlier: Reference) -> str:
    """The first lines of a file that includes the book.

    Beancount takes options and plugins from the main file alone, so they are repeated in their
    order. Documents are not, as their folders are named from the main file's own.
    """
    written = _OPTION.finditer(_content(book.path).decode(errors="replace"))
    options = [found[0] for found in written if found[1] not in _NOT_REPEATED]
    names = [name for name, _ in book.options["plugin"]]
    plugins = [
        " ".join(["plugin", *(quoted(part) for part in plugin if part is not None)])
        for plugin in book.options["plugin"]
    ]
    ours = names.index(PLUGIN)
    header = text.header(title, earlier.rule_set, earlier.main_file)
    return "\n".join([*options, *plugins[:ours], header, *plugins[ours + 1 :]])


def _brought_along(book: Book) -> Iterator[Path]:
    """The book's documents and its own plugins, where it names them by a relative path."""
    for entry in book.entries:
        if isinstance(entry, data.Document):
            line = linecache.getline(entry.meta["filename"], entry.meta["lineno"])
            if f'"{entry.filename}"' not in line:
                yield Path(os.path.normpath(entry.filename))
    for folder in map(Path, book.options["pythonpath"]):
        for plugin, _ in book.options["plugin"]:
            module = plugin.partition(".")[0]
            yield from (*folder.glob(f"{module}.py"), *folder.glob(f"{module}/**/*.py"))


def is_shipped(book: Book) -> bool:
    return book.path.resolve().is_relative_to(SHIPPED_BOOKS)


def _content(path: Path) -> bytes:
    content = read_bytes(str(path), 256 * MEBIBYTE)
    return content.removeprefix(codecs.BOM_UTF8) if path.suffix == ".beancount" else content
