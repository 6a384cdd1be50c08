"""What has been made of a table's layout so far."""

from collections.abc import Callable, Iterable
from functools import cache

from paygo.accounting.calendar import Calendar
from paygo.inputs.tables.cells import flaw_of
from paygo.inputs.tables.grid import Grid, Problems, quote
from paygo.inputs.tables.numbers import is_number
from paygo.inputs.tables.words import HEADINGS, fold
from paygo_reports.importing.cells import Cell, Cells, Series, first
from paygo_reports.importing.periods import parse_period
from paygo_reports.importing.units import is_unit

ROLES = {
    "year": ("year", "date", "datum", *HEADINGS["year"]),
    "line": ("line", "item", "label", "post", "rad", "項目", "科目"),
    "amount": ("amount", "value", "belopp", "värde", "金額", "値"),
    "unit": ("unit", "currency", "enhet", "valuta", "単位"),
    "aside": ("note", "notes", "not", "source", "källa", "comment", "kommentar", "注記", "備考"),
}
_ROLE_OF = {fold(word): role for role, words in ROLES.items() for word in words}


def role_of(cell: Cell) -> str | None:
    """What a heading says that its column holds, other than a line's figures."""
    return _ROLE_OF.get(fold(cell.text))


class Reading:
    """The blocks, years and notes found in a table so far.

    A block is the stretch under one header, or one year's rows. Its labels are resolved together.
    """

    def __init__(self, grid: Grid, is_known: Callable[[str], bool], calendar: Calendar) -> None:
        self.is_known, self.calendar = cache(is_known), calendar
        self.aligned = grid.delimiter == " "
        self.problems = Problems(grid.path)
        self.shape = ""
        self.blocks: list[list[Series]] = []
        self.years: dict[Cell, int] = {}  # By their headings.
        self.captions: list[Cell] = []  # Text that may name the unit.
        self.notes: list[Cell] = []
        self.asides: list[Cell] = []  # The headings of columns that hold no figures of the books.
        self.notices: list[str] = []

    def year_of(self, text: str) -> int | None:
        period = parse_period(text)
        return period.book_year(self.calendar) if period else None

    def refuse(self, cell: Cell, cause: str, remedy: str) -> None:
        self.problems.add(cell.line, cause, remedy)

    def add_captions(self, rows: Iterable[Cells]) -> None:
        """Text outside the figures. A line that stands there with a figure would be lost."""
        for row in rows:
            self.captions += row.values()
            figures = [c for c in row.values() if is_number(c.text) and not self.year_of(c.text)]
            if figures and self.is_known(first(row).text):
                cause = f"{quote(figures[0].text)} in {figures[0].name} stands under no year."
                self.refuse(figures[0], cause, "Move its row below the row of years.")

    def set_aside(self, cell: Cell) -> None:
        (self.captions if is_unit(cell.text) else self.notes).append(cell)

    def year(self, cell: Cell) -> int | None:
        year = self.year_of(cell.text)
        if year is not None:
            self.years[cell] = year
        elif flaw := flaw_of(cell.text):
            cause = f"Cannot read {quote(cell.text)} in {cell.name}: {flaw.reason}."
            self.refuse(cell, cause, flaw.remedy)
        else:
            cause = f"Cannot read {quote(cell.text)} in {cell.name} as a year."
            option = f"`--map {quote(cell.text + '=ignore')}`"
            self.refuse(cell, cause, f"Write a year such as 2015, or leave it out with {option}.")
        return year
