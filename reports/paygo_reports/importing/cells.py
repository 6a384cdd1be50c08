"""A table's cells and figures, each of which remembers where it stood."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import NamedTuple

from paygo.accounting.lines import Line
from paygo.errors import Problem
from paygo.inputs.tables.cells import flaw_of
from paygo.inputs.tables.grid import column_letters
from paygo.inputs.tables.numbers import is_blank, is_number


class Cell(NamedTuple):
    text: str
    path: str
    line: int
    column: int

    @property
    def name(self) -> str:
        return f"cell {column_letters(self.column)}{self.line}"

    def problem(self, cause: str, remedy: str) -> Problem:
        return Problem(cause, remedy, self.path, self.line)


Cells = dict[int, Cell]  # A row's filled cells by column, or a column's by line.


def first(cells: Cells) -> Cell:
    return next(iter(cells.values()))


def is_figure(text: str) -> bool:
    """A number, or the error or formula that stands where one should."""
    return is_number(text) or (flaw_of(text) is not None and not is_blank(text))


def count(test: Callable[[str], object], cells: Cells) -> int:
    return sum(bool(test(cell.text)) for cell in cells.values())


def transposed(rows: Iterable[Cells]) -> list[Cells]:
    columns: dict[int, Cells] = {}
    for row in rows:
        for cell in row.values():
            columns.setdefault(cell.column, {})[cell.line] = cell
    return [columns[at] for at in sorted(columns)]


class Series(NamedTuple):
    """A label and its cells by year: a row, or a column where the years go down."""

    label: Cell
    cells: dict[int, Cell]  # Empty for a heading.


class Figure(NamedTuple):
    key: str
    year: int
    value: Decimal
    label: str
    cell: Cell
    line: Line | None = None  # Where it is a line of the income statement.
    added_cells: tuple[Cell, ...] = ()  # Those of further rows that the user mapped to the line.

    @property
    def place(self) -> str:
        return " + ".join(cell.name for cell in (self.cell, *self.added_cells))

    @property
    def is_flow(self) -> bool:
        return self.line is not None or ":" in self.key

    def __str__(self) -> str:
        return f"{self.key} {self.year} in {self.place}"


class Unavailable(NamedTuple):
    """A cell such as #N/A, which says that its figure is not known."""

    key: str
    year: int
    cell: Cell


YearFigures = dict[str, Figure]
Years = dict[int, YearFigures]
