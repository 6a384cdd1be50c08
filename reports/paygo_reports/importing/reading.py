"""What has been made of a table's layout so far."""

import re
from collections.abc import Callable, Iterable
from functools import cache

from paygo.inputs.tables.grid import Grid, Problems, quote
from paygo.inputs.tables.words import HEADINGS, fold, parse_year
from paygo_reports.importing.cells import Cell, Cells, Series
from paygo_reports.importing.units import is_unit

ROLES = {
    "year": ("year", "date", "datum", *HEADINGS["year"]),
    "line": ("line", "item", "label", "post", "rad", "項目", "科目"),
    "amount": ("amount", "value", "belopp", "värde", "金額", "値"),
    "unit": ("unit", "currency", "enhet", "valuta", "単位"),
    "aside": ("note", "notes", "not", "source", "källa", "comment", "kommentar", "注記", "備考"),
}
_ROLE_OF = {fold(word): role for role, words in ROLES.items() for word in words}
NEW_YEARS_DAY = (
    r"(?<!\d)(?:\d{4}[-/.]0?1[-/.]0?1(?!\d)|0?1[-/.]0?1[-/.]\d{4}|0?1[ .-]*jan)"
    r"|jan\D*0?1\b|年0?1月0?1日"
)


def role_of(cell: Cell) -> str | None:
    """What a heading says that its column holds, other than a line's figures."""
    return _ROLE_OF.get(fold(cell.text))


class Reading:
    """Each block is named on its own: it is a stretch under one header, or one year's rows."""

    def __init__(self, grid: Grid, is_known: Callable[[str], bool]) -> None:
        self.is_known, self.year_of = cache(is_known), cache(parse_year)
        self.aligned = grid.delimiter == " "
        self.problems = Problems(grid.path)
        self.shape = ""
        self.blocks: list[list[Series]] = []
        self.years: dict[int, str] = {}  # As the table writes them.
        self.captions: list[Cell] = []  # Text that may name the unit.
        self.notes: list[Cell] = []

    def refuse(self, cell: Cell, cause: str, remedy: str) -> None:
        self.problems.add(cell.line, cause, remedy)

    def add_captions(self, rows: Iterable[Cells]) -> None:
        self.captions += [cell for row in rows for cell in row.values()]

    def set_aside(self, cell: Cell) -> None:
        (self.captions if is_unit(cell.text) else self.notes).append(cell)

    def year(self, cell: Cell) -> int | None:
        year = self.year_of(cell.text)
        if year is None:
            cause = f"Cannot read {quote(cell.text)} in {cell.name} as a year."
            option = f"`--map {quote(cell.text + '=ignore')}`"
            self.refuse(cell, cause, f"Write a year such as 2015, or leave it out with {option}.")
        elif year not in self.years:
            self.years[year] = cell.text
            if re.search(NEW_YEARS_DAY, cell.text.lower()):
                cause = (
                    f"{quote(cell.text)} in {cell.name} may mean {year} or the end of {year - 1}."
                )
                self.refuse(cell, cause, "Write the year alone, or its last day.")
        return year
