"""The public functions that read a book."""

from typing import TYPE_CHECKING

from paygo.errors import InputError, Problem
from paygo_reports.api.common import BookName, frame, load

if TYPE_CHECKING:
    import pandas as pd


def check(book: BookName) -> list[Problem]:
    """All that is wrong with a book, as `bean-check` and more. A sound book gives an empty list."""
    try:
        load(book)
    except InputError as error:
        return list(error.problems)
    return []


def statements(
    book: BookName, *, year: int | None = None, reconciliation: bool = False
) -> "pd.DataFrame":
    """A book's statements and key figures: columns `year`, `line`, `amount` and `basis`.

    `book` is a file, a folder or the name of a shipped book. With `reconciliation`, the lines
    from the rate of return to net income are included. Raises `paygo.InputError`.
    """
    from paygo_reports.figures.statements import Statements

    figures = Statements.of(load(book)).rows(year, reconciliation)
    rows = ((f.year, f.line, f.amount, f.basis) for f in figures)
    return frame(("year", "line", "amount", "basis"), rows)


def explain(book: BookName, year: int, line: str, *, lang: str = "en") -> "pd.DataFrame":
    """The parts of one figure, a row each, with formula, inputs, origin and source."""
    from paygo_reports.figures import explanation
    from paygo_reports.figures.statements import Statements

    figures = Statements.of(load(book))
    language = figures.language(lang)
    explained = explanation.explain(figures, year, line, language)
    return frame(explanation.COLUMNS, (part.row(language) for part in explained.parts))
