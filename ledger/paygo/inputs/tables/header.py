"""Finding the row that names a table's columns."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from paygo.errors import InputError, Problem, nearest
from paygo.inputs.tables.grid import Grid, Row, column_letters, quote
from paygo.inputs.tables.table import Column
from paygo.inputs.tables.words import HEADINGS, fold

HEADER_WITHIN = 200  # rows


class Header(NamedTuple):
    line: int
    cells: list[str]
    found: dict[int, Column]  # The wanted columns, by their index.
    above: Sequence[Row] = ()

    @property
    def others(self) -> list[str]:
        """The headings that nobody asked for."""
        cells = (cell.strip() for at, cell in enumerate(self.cells) if at not in self.found)
        return list(filter(None, cells))


class Wanted:
    """The columns that a reader looks for, under all their names."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self.columns = columns
        self._by_name = {
            fold(name): column
            for column in columns
            for name in (*HEADINGS.get(column.name, ()), *column.aliases, column.name)
        }

    def named_by(self, cells: list[str]) -> dict[int, Column]:
        named = ((at, self._by_name.get(fold(cell))) for at, cell in enumerate(cells) if cell)
        return {at: column for at, column in named if column}

    def count(self, cells: list[str]) -> int:
        return len(self.named_by(cells))

    def find_header(self, grid: Grid) -> Header:
        """The first row that names the required columns. The grid is left at the row below it."""
        required = {column.name for column in self.columns if column.required}
        best, above = Header(0, [], {}), list[Row]()
        for line, cells in islice(grid.rows, HEADER_WITHIN):
            if cells[0].lstrip().startswith("#") and cells[0].strip() != "#":
                continue
            found = self.named_by(cells)
            if found and required <= {column.name for column in found.values()}:
                best = Header(line, cells, found, above)
                break
            if len(found) > len(best.found):
                best = Header(line, cells, found)
            above.append((line, cells))
        if problems := _header_problems(best, self.columns):
            raise InputError(
                *(problem._replace(file=grid.path, line=best.line) for problem in problems)
            )
        return best


def unnamed_column(index: int) -> str:
    return f"column {column_letters(index)} (no heading)"


def _header_problems(header: Header, columns: Sequence[Column]) -> list[Problem]:
    if not header.found:
        names = [column.name for column in columns if column.required] or [columns[0].name]
        return [
            Problem("No row names the columns.", f"Start with a header such as: {','.join(names)}")
        ]
    names = [column.name for column in header.found.values()]
    problems = []
    for column in columns:
        if names.count(column.name) > 1:
            problems.append(
                Problem(f'More than one column is "{column.name}".', "Keep one of them.")
            )
        elif column.name in names:
            continue
        elif near := near_miss(header.others, [column.name, *column.aliases]):
            problems.append(
                Problem(f"The column {quote(near)} is unknown.", f'Did you mean "{column.name}"?')
            )
        elif column.required:
            problems.append(
                Problem(f'The column "{column.name}" is missing.', "Add it to the table.")
            )
    return problems


def near_miss(headings: Sequence[str], names: Sequence[str]) -> str | None:
    """A heading that is one of the names misspelt, or with something added in brackets."""
    folded = [fold(name) for name in names]
    for heading in headings[:1000]:
        word = re.split(r"[(\[,]", fold(heading))[0]
        if nearest(word, folded, 0.82):
            return heading
    return None
