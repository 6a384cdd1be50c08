"""The public functions. Each imports what it needs when called, so that commands start fast."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

    from paygo_reports.loading.book import Book
    from paygo_reports.projecting.request import Request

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


def explain(book: BookName, year: int, line: str, *, lang: str = "en") -> "pd.DataFrame":
    """The parts of one figure, a row each, with formula, inputs, origin and source."""
    from paygo_reports.figures import explanation
    from paygo_reports.figures.statements import Statements

    figures = Statements.of(_load(book))
    language = figures.language(lang)
    explained = explanation.explain(figures, year, line, language)
    return _frame(explanation.COLUMNS, (part.row(language) for part in explained.parts))


def project(
    book: BookName,
    scenario: BookName | Sequence[BookName] = "base",
    *,
    until: int | None = None,
    settings: Mapping[str, Any] | None = None,
    seed: int = 0,
    path: int | None = None,
) -> "pd.DataFrame":
    """The projected statements: `year`, `line`, `amount`, and `scenario` if there are several.

    `settings` is like `--set`: `{"retirement_age@2030": 67}`. With `path`, that one random path.
    """
    from paygo_reports.projecting.books import project_path
    from paygo_reports.projecting.tables import statement_rows

    model, scenarios, until = _request(book, scenario, until, settings, is_random=bool(path))
    return _frame(*statement_rows([project_path(model, s, until, seed, path) for s in scenarios]))


def cohort_returns(
    book: BookName,
    scenario: BookName | Sequence[BookName] = "base",
    *,
    until: int | None = None,
    settings: Mapping[str, Any] | None = None,
) -> "pd.DataFrame":
    """Each cohort's real rate of return over a projection: `birth_year`, `cohort_return`."""
    from paygo_reports.projecting.books import project_path
    from paygo_reports.projecting.tables import cohort_rows

    model, scenarios, until = _request(book, scenario, until, settings)
    return _frame(*cohort_rows([project_path(model, each, until) for each in scenarios]))


def simulate(
    book: BookName,
    scenario: BookName | Sequence[BookName] = "base",
    *,
    paths: int,
    seed: int = 0,
    until: int | None = None,
    settings: Mapping[str, Any] | None = None,
    workers: int | None = None,
) -> "pd.DataFrame":
    """Quantiles and chances: `year`, `line`, `statistic`, `amount`, `standard_error`."""
    from paygo.studies.chances import outlook
    from paygo_reports.projecting.tables import outlook_rows

    model, scenarios, until = _request(book, scenario, until, settings, paths)
    return _frame(
        *outlook_rows([outlook(model, s, until, paths, seed, workers) for s in scenarios])
    )


def solve(
    book: BookName,
    scenario: BookName = "base",
    *,
    vary: str,
    target: str,
    settings: Mapping[str, Any] | None = None,
) -> "pd.DataFrame":
    """The value of `vary` that meets a target such as "fund_strength@2060=4", in one row."""
    from paygo.studies import solving

    goal = solving.Target.parse(target)
    model, (loaded,), _ = _request(book, scenario, goal.year, settings)
    return _frame(solving.Solution._fields, [solving.solve(model, loaded, vary, goal)])


def _request(
    book: BookName,
    scenario: BookName | Sequence[BookName],
    until: int | None,
    settings: Mapping[str, Any] | None,
    paths: int | None = None,
    is_random: bool = False,
) -> "Request":
    from paygo_reports.projecting.request import prepare

    names = [scenario] if isinstance(scenario, str | os.PathLike) else scenario
    loaded, files = _load(book, goes_on=True), [os.fspath(name) for name in names]
    return prepare(loaded, files, until, settings or {}, paths, is_random, _warn)


def _load(name: BookName, goes_on: bool = False) -> "Book":
    from paygo.accounting.unread import unread_input
    from paygo_reports.loading.book import load_book

    book = load_book(os.fspath(name))
    _warn([*book.warnings, *([] if goes_on else unread_input(book.kept))])
    return book


def _warn(problems: Iterable[object]) -> None:
    for problem in problems:
        warnings.warn(str(problem), stacklevel=4)


def _frame(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> "pd.DataFrame":
    import pandas as pd

    cells = [[float(cell) if isinstance(cell, Decimal) else cell for cell in row] for row in rows]
    return pd.DataFrame(cells, columns=list(columns))
