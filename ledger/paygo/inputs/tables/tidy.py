"""Tidy tables: a header that names the columns, and one record a row."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from itertools import islice
from typing import Any

from paygo.errors import InputError, Problem
from paygo.inputs.tables.grid import Grid, Problems, Row, quote
from paygo.inputs.tables.numbers import Figures, Place, is_blank, is_number
from paygo.inputs.tables.opening import open_grid
from paygo.inputs.tables.options import NO_OPTIONS, REGISTER_LIMITS, TableOptions
from paygo.inputs.tables.table import KEYS, Column, Table
from paygo.inputs.tables.words import HEADINGS, NOTE, fold, is_prose, parse_age, parse_year

HEADER_WITHIN = 200  # rows
TOTALS = ("total", "totalt", "sum", "summa", "計", "合計", "総数")


def read_table(
    path: str,
    columns: Sequence[Column],
    options: TableOptions = NO_OPTIONS,
    *,
    personal: bool = False,
) -> Table:
    """The wanted columns of a file. Problems in a `personal` table never quote a cell."""
    grid = open_grid(path, options, REGISTER_LIMITS)
    header, found = _find_header(grid, columns)
    body = Body(grid, header, found, personal)
    numeric = [index for index, column in found.items() if column.kind in ("number", "integer")]
    figures = Figures(grid, options, body.problems, lambda at, row: body.place(numeric[at], row))
    spelt = dict(zip(numeric, figures.read([body.cells[index] for index in numeric]), strict=True))
    values: dict[str, list[Any]] = {}
    for index, column in found.items():
        if column.kind in KEYS:
            values[column.name] = body.keys(index, column.kind)
        elif column.kind == "integer":
            values[column.name] = body.integers(index, spelt[index])
        elif column.kind == "text":
            values[column.name] = [_text(cell) or None for cell in body.cells[index]]
    body.problems.raise_any()
    numbers = {found[at].name: spelt[at] for at in numeric if found[at].kind == "number"}
    unused = [cell.strip() for at, cell in enumerate(header[1]) if at not in found and cell.strip()]
    return Table(path, body.lines, values, numbers, body.skipped, unused)


def _text(cell: str) -> str:
    """Text that looks alike is alike, so that a name in two files is one name."""
    if cell.isascii():
        return str(cell).strip()
    return unicodedata.normalize("NFC", cell).replace("\xa0", " ").strip()


class Body:
    """The cells of the records below a header, by the index of their column."""

    def __init__(self, grid: Grid, header: Row, found: dict[int, Column], personal: bool) -> None:
        self.found, self.personal = found, personal
        self.heading = header[1]
        self.aligned = grid.delimiter == " "
        self.problems = Problems(grid.path)
        self.lines: list[int] = []
        self.skipped: list[int] = []
        self.cells = self._gather(grid)
        self.problems.raise_any()
        if not self.lines:
            cause = "The table has no rows below its header."
            raise InputError(
                Problem(cause, "Add its figures, or leave it out.", grid.path, header[0])
            )

    def _gather(self, grid: Grid) -> dict[int, list[str]]:
        width = len(self.heading)
        probe = max(self.found, key=lambda at: (self.found[at].kind not in ("text", "sex"), at))
        kept = max(self.found) + 1
        flat: list[str] = []
        is_note, add_line = NOTE.match, self.lines.append
        for line, cells in grid.rows:
            # Nearly every row is seen at a glance to be a record.
            usual = len(cells) == width and cells[probe][-1:].isdigit() and probe > 0
            if not usual or (not cells[0].isdecimal() and is_note(cells[0])):
                if not self._is_record(line, cells):
                    continue
                if len(cells) < kept:
                    REGISTER_LIMITS.check_cells(len(flat) + kept, grid.path)
                    cells += [""] * (kept - len(cells))
            flat += cells if len(cells) == kept else cells[:kept]
            add_line(line)
        if flat and self._is_total(flat[-kept:]):
            self.skipped.append(self.lines.pop())
            del flat[-kept:]
        return {index: flat[index::kept] for index in self.found}

    def _is_total(self, cells: list[str]) -> bool:
        index = min(self.found)
        return self.found[index].kind != "sex" and fold(cells[index]) in TOTALS

    def _is_record(self, line: int, cells: list[str]) -> bool:
        filled = [index for index, cell in enumerate(cells) if cell.strip()]
        if not filled or cells == self.heading:
            return False
        first = self.found.get(filled[0])
        if is_remark([cells[index] for index in filled], bool(first and first.kind == "text")):
            self.skipped.append(line)
            return False
        if misfit := width_problem(filled[-1] + 1, len(self.heading), self.aligned):
            self.problems.add(line, *misfit)
        return True

    def place(self, index: int, row: int) -> Place:
        cell = "the cell" if self.personal else quote(self.cells[index][row])
        return Place(self.lines[row], f"{cell} under {quote(self.heading[index])}")

    def keys(self, index: int, kind: str) -> list[int | str | None]:
        key, cells = KEYS[kind], self.cells[index]
        known = {cell: key.parse(cell) for cell in set(cells)}
        if bad := {cell for cell, value in known.items() if value is None and not is_blank(cell)}:
            for row in (row for row, cell in enumerate(cells) if cell in bad):
                line, name = self.place(index, row)
                self.problems.add(line, f"Cannot read {name} as {key.noun}.", key.remedy)
        return list(map(known.__getitem__, cells))

    def integers(self, index: int, spelt: list[str]) -> list[int | None]:
        try:
            return [int(text) if text else None for text in spelt]
        except ValueError:
            numbers = [Decimal(text) if text else None for text in spelt]
        for row, number in enumerate(numbers):
            if number is not None and number != int(number):
                line, name = self.place(index, row)
                self.problems.add(line, f"Cannot read {name} as a whole number.", "Round it.")
        return [None if number is None else int(number) for number in numbers]


def is_remark(filled: list[str], may_be_name: bool = False) -> bool:
    """Whether the cells of a row are a comment, footnote or heading rather than a record."""
    first = filled[0].strip()
    if first.isdecimal() and first.isascii() and len(first) < 30:  # The usual row, and quick.
        return False
    if len(filled) > 1 and re.fullmatch(r"#[A-ZÅÄÖ/0]+[!?]|#N/A|#SAKNAS|#{3,}", first):
        return False  # A spreadsheet's error, in the place of a record's first cell.
    if first.startswith("#"):
        return not (may_be_name and len(filled) > 1 and re.fullmatch(r"#\w+", first))
    figures = [c for c in filled if is_number(c) or parse_year(c) or parse_age(c) is not None]
    if NOTE.match(first):  # A source may end in a year; with more than that, it is a record.
        return len(figures) < 2 and (not may_be_name or all(map(parse_year, figures)))
    if figures:
        return False
    if not any(letter.isalnum() for cell in filled for letter in cell):
        return True
    if may_be_name:  # To drop a member is worse than to stop at a note.
        return is_prose(first) and (first.endswith((".", "。")) or len(first.split()) > 5)
    return is_prose(first) or (len(filled) == 1 and first.isalpha())


def width_problem(cells: int, width: int, aligned: bool) -> tuple[str, str] | None:
    """The cause and remedy where a row's cells cannot be matched with the header's."""
    cause = f"The row has {cells} cells, and the header {width}."
    if cells > width:
        return cause, "Put quotes round a cell that holds the separator, or name every column."
    if cells < width and aligned:
        return cause, "In aligned columns, write a point where there is no value."
    return None


def _find_header(grid: Grid, columns: Sequence[Column]) -> tuple[Row, dict[int, Column]]:
    """The first row that names the required columns. The grid is left at the row below it."""
    wanted = {
        fold(name): column
        for column in columns
        for name in (*HEADINGS.get(column.name, ()), *column.aliases, column.name)
    }
    required = {column.name for column in columns if column.required}
    best: tuple[Row, dict[int, Column]] = (0, []), {}
    for line, cells in islice(grid.rows, HEADER_WITHIN):
        if cells[0].lstrip().startswith("#") and cells[0].strip() != "#":
            continue
        named = ((index, wanted.get(fold(cell))) for index, cell in enumerate(cells) if cell)
        found = {index: column for index, column in named if column}
        if found and required <= {column.name for column in found.values()}:
            best = (line, cells), found
            break
        if len(found) > len(best[1]):
            best = (line, cells), found
    if problems := _header_problems(*best, columns):
        raise InputError(*(Problem(*problem, grid.path, best[0][0]) for problem in problems))
    return best


def _header_problems(
    header: Row, found: dict[int, Column], columns: Sequence[Column]
) -> list[tuple[str, str]]:
    if not found:
        names = [column.name for column in columns if column.required] or [columns[0].name]
        return [("No row names the columns.", f"Start with a header such as: {','.join(names)}")]
    names = [column.name for column in found.values()]
    others = [cell for index, cell in enumerate(header[1]) if index not in found and cell.strip()]
    problems = []
    for column in columns:
        if names.count(column.name) > 1:
            problems.append((f'More than one column is "{column.name}".', "Keep one of them."))
        elif column.name in names:
            continue
        elif near := near_miss(others, [column.name, *column.aliases]):
            problems.append(
                (f"The column {quote(near)} is unknown.", f'Did you mean "{column.name}"?')
            )
        elif column.required:
            problems.append((f'The column "{column.name}" is missing.', "Add it to the table."))
    return problems


def near_miss(headings: Sequence[str], names: Sequence[str]) -> str | None:
    """A heading that is one of the names misspelt, or with something added in brackets."""
    if not headings:
        return None
    import difflib  # Only a table with columns of its own pays for the import.

    folded = [fold(name) for name in names]
    for heading in headings[:1000]:
        word = re.split(r"[(\[,]", fold(heading))[0]
        swapped = any(sorted(word) == sorted(name) for name in folded)
        if swapped or difflib.get_close_matches(word, folded, 1, 0.82):
            return heading
    return None
