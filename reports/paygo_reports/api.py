"""The public functions. Each imports what it needs when called, so that commands start fast."""

import os
import warnings
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

    from paygo_reports.loading.book import Book

BookName = str | os.PathLike[str]


def statements(
    book: BookName, *, year: int | None = None, reconciliation: bool = False
) -> "pd.DataFrame":
    """A book's statements and key figures: columns `year`, `line`, `amount` and `basis`.

    `book` is a file, a folder or the name of a shipped book. With `reconciliation`, the lines
    from the rate of return to net income are included. Raises `paygo.InputError`.
    """
    from paygo_reports.figures.statements import Statements

    figures = Statements.of(_load(book)).rows(year, reconciliation)
    rows = ((f.year, f.line, f.amount, f.basis) for f in figures)
    return _frame(("year", "line", "amount", "basis"), rows)


def explain(book: BookName, year: int, line: str) -> "pd.DataFrame":
    """The parts of one figure, a row each, with formula, inputs, origin and source."""
    from paygo_reports.figures import explanation
    from paygo_reports.figures.statements import Statements

    explained = explanation.explain(Statements.of(_load(book)), year, line)
    return _frame(explanation.COLUMNS, (part.row() for part in explained.parts))


def _load(name: BookName) -> "Book":
    from paygo_reports.loading.book import load_book

    book = load_book(os.fspath(name))
    for warning in book.warnings:
        warnings.warn(str(warning), stacklevel=3)
    return book


def _frame(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> "pd.DataFrame":
    import pandas as pd

    cells = [[float(cell) if isinstance(cell, Decimal) else cell for cell in row] for row in rows]
    return pd.DataFrame(cells, columns=list(columns))
