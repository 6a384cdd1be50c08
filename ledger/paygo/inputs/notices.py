"""Warnings about input that was guessed at or left unused, gathered while a book loads.

Tables are read deep inside the engine, and one file may be read for several purposes. So each
reader hands in its table here, and whoever loads the book collects the warnings at the end.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING

from paygo.errors import Problem

if TYPE_CHECKING:
    from paygo.inputs.tables import Table

_READ: ContextVar["list[Callable[[], Table]] | None"] = ContextVar("tables_read", default=None)
_SAID: ContextVar[list[Problem] | None] = ContextVar("notices", default=None)


def notice(problem: Problem) -> None:
    """Add a warning, if warnings are being gathered."""
    if (notices := _SAID.get()) is not None and problem not in notices:
        notices.append(problem)


def with_notices_gathered(table: "Table") -> "Table":
    """Hand in a table, so that its warnings are gathered, and return it."""
    gather_notices_later(lambda: table)
    return table


def gather_notices_later(report: Callable[[], "Table"]) -> None:
    """Hand in a table whose warnings depend on which years are used, such as a life table."""
    if (reports := _READ.get()) is not None:
        reports.append(report)


@contextmanager
def gathering_notices() -> Iterator[list[Problem]]:
    """Yield a list that, after the block, holds the warnings of all that was read in it."""
    reports: list[Callable[[], Table]] = []
    notices: list[Problem] = []
    token, said = _READ.set(reports), _SAID.set(notices)
    try:
        yield notices
    finally:
        _READ.reset(token)
        _SAID.reset(said)
    tables = [report() for report in reports]
    for path in dict.fromkeys(table.path for table in tables):
        first, *again = (table for table in tables if table.path == path)
        notices += first.notices_with(again)
