"""Gathering what the tables of a book or a scenario held and nobody used.

Tables are read deep inside the engine, and one file may be read for several purposes. So each
reader notes its table here, and whoever loads the book asks once, at the end.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING

from paygo.errors import Problem

if TYPE_CHECKING:
    from paygo.inputs.tables import Table

_READ: ContextVar["list[Table] | None"] = ContextVar("tables_read", default=None)
_SAID: ContextVar[list[Problem] | None] = ContextVar("notices", default=None)


def notice(problem: Problem) -> None:
    """A warning about a file that is no table."""
    if (notices := _SAID.get()) is not None and problem not in notices:
        notices.append(problem)


def noted(table: "Table") -> "Table":
    if (tables := _READ.get()) is not None:
        tables.append(table)
    return table


@contextmanager
def gathering() -> Iterator[list[Problem]]:
    """A list that holds, after the block, the notices of each table that was read in it."""
    tables: list[Table] = []
    notices: list[Problem] = []
    token, said = _READ.set(tables), _SAID.set(notices)
    try:
        yield notices
    finally:
        _READ.reset(token)
        _SAID.reset(said)
    for path in dict.fromkeys(table.path for table in tables):
        first, *again = (table for table in tables if table.path == path)
        notices += first.notices_with(again)
