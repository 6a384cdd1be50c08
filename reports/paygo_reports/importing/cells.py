"""A table's cells and figures, each of which remembers where it stood."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import NamedTuple

from paygo.errors import Problem
from paygo.inputs.tables.grid import column_letters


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

    def __str__(self) -> str:
        return f"{self.key} {self.year} in {self.cell.name}"


YearFigures = dict[str, Figure]
Years = dict[int, YearFigures]
