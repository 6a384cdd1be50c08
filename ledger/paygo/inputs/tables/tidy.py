"""Tidy tables: a header that names the columns, and one record a row."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from paygo.errors import InputError, Problem
from paygo.inputs.notices import with_notices_gathered
from paygo.inputs.tables.cells import ERROR_PATTERN, flaw_of, flaw_of_name, is_not_available
from paygo.inputs.tables.grid import Grid, Problems, quote, some_of
from paygo.inputs.tables.header import HEADER_WITHIN as HEADER_WITHIN
from paygo.inputs.tables.header import Header, Wanted, unnamed_column
from paygo.inputs.tables.header import near_miss as near_miss
from paygo.inputs.tables.numbers import CellPlace, NumberReader, is_blank, is_number, is_percentage
from paygo.inputs.tables.opening import open_grid
from paygo.inputs.tables.options import NO_OPTIONS, REGISTER_LIMITS, TableOptions
from paygo.inputs.tables.table import KEYS, Column, Table
from paygo.inputs.tables.words import NOTE, fold, is_prose, parse_age, parse_year

TOTALS = ("total", "totalt", "sum", "summa", "計", "合計", "総数")
NUMERIC = ("number", "integer", "percent")


def read_table(
    path: str,
    columns: Sequence[Column],
    options: TableOptions = NO_OPTIONS,
    *,
    personal: bool = False,
) -> Table:
    """The wanted columns of a file. Problems in a `personal` table never quote a cell."""
    wanted = Wanted(columns)
    grid = open_grid(path, options, REGISTER_LIMITS, wanted.count)
    header = wanted.find_header(grid)
    body, found = Body(grid, header, personal), header.found
    numeric = [index for index, column in found.items() if column.kind in NUMERIC]
    figures = NumberReader(
        grid, options, body.problems, lambda at, row: body.place(numeric[at], row)
    )
    spelt = dict(zip(numeric, figures.read([body.cells[index] for index in numeric]), strict=True))
    values: dict[str, list[Any]] = {}
    for index, column in found.items():
        if column.kind in KEYS:
            values[column.name] = body.keys(index, column.kind)
        elif column.kind == "text":
            values[column.name] = body.texts(index)
        elif column.kind != "number":
            values[column.name] = body.integers(index, spelt[index])
    body.problems.raise_any()
    numbers = {found[at].name: spelt[at] for at in numeric if found[at].kind == "number"}
    unused = [*header.others, *body.unnamed_columns()]
    notices = [
        *grid.notices,
        *options.unused(path, "this is not a life table", "measure", "given_in", "select"),
        *body.notices(),
    ]
    return with_notices_gathered(
        Table(path, body.lines, values, numbers, body.skipped, unused, notices)
    )


def _text(cell: str) -> str:
    """A cell's text in one normal form, so that a name compares equal across files."""
    if cell.isascii():
        return str(cell).strip()
    return unicodedata.normalize("NFC", cell).replace("\xa0", " ").strip()


class Body:
    """The cells of the records below a header, by the index of their column."""

    def __init__(self, grid: Grid, header: Header, personal: bool) -> None:
        self.path, self.personal = grid.path, personal
        self.found, self.heading = header.found, header.cells
        self.unnamed = [at for at, cell in enumerate(header.cells) if not cell.strip()]
        self.aligned = grid.delimiter == " "
        self.problems = Problems(grid.path)
        self.lines: list[int] = []
        # Sorting a file can leave records above its header.
        self.skipped = [line for line, cells in header.above if any(map(is_number, cells))]
        self.cells = self._gather(grid)
        self.problems.raise_any()
        if not self.lines:
            cause = "The table has no rows below its header."
            raise InputError(
                Problem(cause, "Add its figures, or leave it out.", grid.path, header.line)
            )

    def _gather(self, grid: Grid) -> dict[int, list[str]]:
        width = len(self.heading)
        probe = max(self.found, key=lambda at: (self.found[at].kind not in ("text", "sex"), at))
        kept = max([*self.found, *self.unnamed]) + 1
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
        return {index: flat[index::kept] for index in (*self.found, *self.unnamed)}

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
            self.problems.add(line, misfit.cause, misfit.remedy)
        return True

    def place(self, index: int, row: int) -> CellPlace:
        cell = "the cell" if self.personal else quote(self.cells[index][row])
        return CellPlace(self.lines[row], f"{cell} under {quote(self.heading[index])}")

    def unnamed_columns(self) -> list[str]:
        return [unnamed_column(at) for at in self.unnamed if any(map(str.strip, self.cells[at]))]

    def notices(self) -> list[Problem]:
        causes = []
        if self.skipped:
            causes.append(
                f"{len(self.skipped):,} lines were read as notes: {some_of(self.skipped)}."
            )
        for index in self.found:
            if "#" in "".join(cells := self.cells[index]):
                lines = [n for n, c in zip(self.lines, cells, strict=True) if is_not_available(c)]
                where = f"under {quote(self.heading[index])}, on these lines: {some_of(lines)}"
                causes += [f"#N/A was read as no value {where}."] if lines else []
        return [Problem(cause, "", self.path) for cause in causes]

    def _refuse(self, index: int, row: int, why: str, remedy: str) -> None:
        line, name = self.place(index, row)
        self.problems.add(line, f"Cannot read {name}{why}.", remedy)

    def texts(self, index: int) -> list[str | None]:
        cells = self.cells[index]
        # Most columns are seen at a glance to hold no error, formula or shortened number.
        if re.search("[#=+:]", "".join(cells)) or set(map(type, cells)) != {str}:
            for row, cell in enumerate(cells):
                if flaw := flaw_of_name(cell):
                    self._refuse(index, row, f": {flaw.reason}", flaw.remedy)
        return [_text(cell) or None for cell in cells]

    def keys(self, index: int, kind: str) -> list[int | str | None]:
        key, cells = KEYS[kind], self.cells[index]
        known = {cell: key.parse(cell) for cell in set(cells)}
        if bad := {cell for cell, value in known.items() if value is None and not is_blank(cell)}:
            for row in (row for row, cell in enumerate(cells) if cell in bad):
                if flaw := flaw_of(cells[row]):
                    self._refuse(index, row, f": {flaw.reason}", flaw.remedy)
                else:
                    self._refuse(index, row, f" as {key.noun}", key.remedy)
        return list(map(known.__getitem__, cells))

    def integers(self, index: int, spelt: list[str]) -> list[int | None]:
        if is_percentage("".join(self.cells[index])):
            spelt = [self._in_percent(index, row, text) for row, text in enumerate(spelt)]
        try:
            return [int(text) if text else None for text in spelt]
        except ValueError:
            numbers = [Decimal(text) if text else None for text in spelt]
        for row, number in enumerate(numbers):
            if number is not None and number != int(number):
                self._refuse(index, row, " as a whole number", "Round it.")
        return [None if number is None else int(number) for number in numbers]

    def _in_percent(self, index: int, row: int, text: str) -> str:
        """Only a column that counts in percent may have the sign: there 100% is 100, not 1."""
        if not text or not is_percentage(self.cells[index][row]):
            return text
        if self.found[index].kind == "percent":
            return str(Decimal(text).scaleb(2))
        self._refuse(index, row, ": it is a percentage", "Write the number itself.")
        return ""


def is_remark(filled: list[str], may_be_name: bool = False) -> bool:
    """Whether the cells of a row are a comment, footnote or heading rather than a record."""
    first = filled[0].strip()
    if first.isdecimal() and first.isascii() and len(first) < 30:  # The usual row, and quick.
        return False
    if re.fullmatch(ERROR_PATTERN, first) and (len(filled) > 1 or first.strip("#")):
        return False  # A spreadsheet's error, in the place of a record's first cell.
    if may_be_name and _is_code(first):
        return False
    if first.startswith("#"):
        return True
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


def _is_code(cell: str) -> bool:
    """Whether a cell that starts as a note does, such as #1001 or *17, is more likely an id."""
    if re.fullmatch(r"#\w\S*", cell):
        return True
    has_word = re.search(r"[^\W\d]{4}|[^\x00-\u024f]", cell)
    return not has_word and re.search("[0-9]", cell) is not None


def width_problem(cells: int, width: int, aligned: bool) -> Problem | None:
    """The problem, if a row's cells cannot be matched with the header's."""
    cause = f"The row has {cells} cells, and the header {width}."
    if cells > width:
        return Problem(
            cause, "Put quotes round a cell that holds the separator, or name every column."
        )
    if cells < width and aligned:
        return Problem(cause, "In aligned columns, write a point where there is no value.")
    return None
