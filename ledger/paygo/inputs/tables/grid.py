"""A table as rows of text, whatever kind of file it came from."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from paygo.errors import InputError, Problem

Row = tuple[int, list[str]]  # The file's line or the sheet's row, and its cells.
MOST_PROBLEMS = 10


class Grid(NamedTuple):
    """A file's rows as text. `rows` can be iterated only once.

    `delimiter` is a space for aligned columns, and empty for a file that is not text.
    """

    path: str
    rows: Iterator[Row]
    delimiter: str
    form: str
    notices: Sequence[Problem] = ()  # Options that the file had no use for.


class PlainRows(NamedTuple):
    """A publisher's file as a plain table, with a remark on it for the user."""

    rows: list[Row]
    remark: str = ""


def quote(cell: str) -> str:
    """A cell as a message shows it: short, on one line, and harmless to a terminal."""
    text = " ".join(str(cell)[:200].split())
    text = "".join(letter if letter.isprintable() else "?" for letter in text)
    return f'"{text[:57]}..."' if len(text) > 60 else f'"{text}"'


def some_of(items: Sequence[object], most: int = MOST_PROBLEMS) -> str:
    """The first few of a list that may be long."""
    return ", ".join(map(str, items[:most])) + ", ..." * (len(items) > most)


def column_letters(index: int) -> str:
    """A column's name in a spreadsheet: A for 0, AA for 26."""
    before, last = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


class Problems:
    """The first few problems of a table, and a count of them all."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.first: list[Problem] = []
        self.count = 0

    def add(self, line: int, cause: str, remedy: str) -> None:
        self.count += 1
        if self.count <= MOST_PROBLEMS:
            self.first.append(Problem(cause, remedy, self.path, line))

    def raise_any(self) -> None:
        problems = sorted(self.first, key=lambda problem: problem.line)
        if self.count > len(problems):
            cause = f"There are {self.count:,} problems in all; {len(problems)} are shown."
            problems.append(Problem(cause, "", self.path))
        if problems:
            raise InputError(*problems)
