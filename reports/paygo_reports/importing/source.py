"""A table's figures by year and line, with the signs that it shows."""

from decimal import Decimal
from typing import NamedTuple

from paygo.accounting.vocabulary import AMOUNT_LIMIT, AMOUNT_LIMIT_REMEDY
from paygo.inputs.tables import TableOptions
from paygo.inputs.tables.grid import Problems, quote
from paygo.inputs.tables.numbers import MARKS, Figures, Place
from paygo.inputs.tables.opening import open_grid
from paygo.inputs.tables.options import STATEMENT_LIMITS
from paygo_reports.importing.cells import Cell, Figure, Series, Years
from paygo_reports.importing.layout import read_layout
from paygo_reports.importing.naming import IGNORE, Names, unit_in_label
from paygo_reports.importing.reading import Reading
from paygo_reports.importing.signs import check_directions

# Reports show these in two statements.
PRINTED_TWICE = ("net_income", "rate_of_return")


class Source(NamedTuple):
    years: Years
    captions: list[Cell]  # Text that may name the unit.
    account: list[str]  # What was read as what.


def read_source(path: str, options: TableOptions, names: Names) -> Source:
    grid = open_grid(path, options, STATEMENT_LIMITS)
    reading, problems = read_layout(grid, names.is_known), Problems(path)
    named = [pair for block in reading.blocks for pair in names.resolve(block, problems)]
    cells = [
        (key, year, series.label.text, cell)
        for series, key in named
        for year, cell in series.cells.items()
        if key != IGNORE
    ]

    def locate(_: int, index: int) -> Place:
        key, year, _label, cell = cells[index]
        return Place(cell.line, f"{quote(cell.text)} ({key} {year} in {cell.name})")

    numbers = Figures(grid, options, problems, locate)
    (spelt,) = numbers.read([[cell.text for *_, cell in cells]])
    years: Years = {}
    for (key, year, label, cell), text in zip(cells, spelt, strict=True):
        if text:
            _add(years, Figure(key, year, Decimal(text), label, cell), problems)
    problems.raise_any()
    check_directions(years, problems)
    problems.raise_any()

    mark = f", decimal {MARKS[numbers.mark]}" if numbers.mark else ""
    account = [f"Read {path}: {grid.form}, {reading.shape}{mark}.", *_account(reading, named)]
    labels = {series.label.text: series.label for series, key in named if key != IGNORE}
    units = [cell for text, cell in labels.items() if unit_in_label(text)]
    return Source(dict(sorted(years.items())), reading.captions + units, account)


def _add(years: Years, figure: Figure, problems: Problems) -> None:
    earlier = years.setdefault(figure.year, {}).setdefault(figure.key, figure)
    is_repeat = figure.key in PRINTED_TWICE and earlier.value == figure.value
    if earlier is not figure and not is_repeat:
        cause = f"{figure} is given twice: also in {earlier.cell.name}."
        problems.add(figure.cell.line, cause, "Remove one, or rename it and use --map.")
    if abs(figure.value) >= AMOUNT_LIMIT:
        problems.add(figure.cell.line, f"{figure} is too large.", AMOUNT_LIMIT_REMEDY)


def _account(reading: Reading, named: list[tuple[Series, str]]) -> list[str]:
    """A line for each label and year that is not written as we write it, and for the notes."""
    labels = dict.fromkeys((series.label.text.strip(), key) for series, key in named)
    lines = [f"  {quote(label)} as {key}" for label, key in labels if label != key]
    if own := [key for label, key in labels if label == key]:
        lines.append(f"  by their own names: {', '.join(own)}")
    years = [f"{quote(text)} as {y}" for y, text in reading.years.items() if text.strip() != str(y)]
    if years:
        lines.append(f"  {', '.join(years)}")
    return lines + [f"  {quote(note.text)} in {note.name} as a note" for note in reading.notes[:50]]
