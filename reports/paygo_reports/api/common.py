"""What the public functions share."""

import os
import warnings
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from paygo.errors import InputError, Problem

if TYPE_CHECKING:
    import pandas as pd

    from paygo_reports.loading.book import Book

BookName = str | os.PathLike[str]


def load(name: BookName, goes_on: bool = False) -> "Book":
    from paygo.accounting.unread import unread_input
    from paygo_reports.loading.book import load_book

    book = load_book(os.fspath(name))
    warn([*book.warnings, *([] if goes_on else unread_input(book.kept))])
    return book


def warn(problems: Iterable[object]) -> None:
    for problem in problems:
        warnings.warn(str(problem), stacklevel=4)


def frame(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> "pd.DataFrame":
    import pandas as pd

    cells = [[float(cell) if isinstance(cell, Decimal) else cell for cell in row] for row in rows]
    return pd.DataFrame(cells, columns=list(columns))


def refuse_unused(reason: str, **arguments: object) -> None:
    for name in (name for name, value in arguments.items() if value is not None):
        raise InputError(Problem(f"`{name}` {reason}.", "Leave it out."))
