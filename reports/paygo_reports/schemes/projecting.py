"""What the projections of a scheme and of a published outlook share."""

import os
import posixpath
from pathlib import Path

from paygo_plugins.language.facts import TableFact
from paygo_reports.loading.book import Book
from paygo_reports.writing.book_copy import copy_of


def copied_path(book: Book, fact: TableFact) -> str:
    """Where projected books find a file, in their copy of the real book."""
    folder = posixpath.dirname(copy_of(book, "book").main_file)
    relative = Path(os.path.relpath(fact.path, book.path.parent)).as_posix()
    return posixpath.normpath(posixpath.join(folder, relative))
