"""Gathering what the tables of a book or a scenario held and nobody used.

Tables are read deep inside the engine, and one file may be read for several purposes. So each
reader notes its table here, and whoever loads the book asks once, at the end.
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
    """A warning about a file that is no table."""
    if (notices := _SAID.get()) is not None and problem not in notices:
        notices.append(problem)


def noted(table: "Table") -> "Table":
    note_later(lambda: table)
    return table


def note_later(report: Callable[[], "Table"]) -> None:
    """For a life table or population, whose notices depend on the years that come to be used."""
    if (reports := _READ.get()) is not None:
        reports.append(report)


@contextmanager
def gathering() -> Iterator[list[Problem]]:
    """A list that holds, after the block, the notices of each table that was read in it."""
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
