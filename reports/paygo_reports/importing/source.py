"""A table's figures by year and line, with the signs that it shows."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from paygo.accounting.calendar import Calendar
from paygo.accounting.vocabulary import AMOUNT_LIMIT, AMOUNT_LIMIT_REMEDY
from paygo.inputs.tables import TableOptions
from paygo.inputs.tables.grid import Problems, quote
from paygo.inputs.tables.numbers import (
    MARKS,
    CellPlace,
    NumberReader,
    is_percentage,
    is_unavailable,
)
from paygo.inputs.tables.opening import open_grid
from paygo.inputs.tables.options import STATEMENT_LIMITS
from paygo_reports.importing.cells import Cell, Figure, Unavailable, Years
from paygo_reports.importing.key_figures import is_money
from paygo_reports.importing.layout import read_layout
from paygo_reports.importing.naming import IGNORE, Names, unit_in_label
from paygo_reports.importing.remarks import what_was_read
from paygo_reports.importing.signs import check_directions

# Reports show these in two statements.
PRINTED_TWICE = ("net_income", "rate_of_return")


class Source(NamedTuple):
    years: Years
    captions: list[Cell]  # Text that may name the unit.
    remarks: list[str]  # What was read as what.
    unavailable: list[Unavailable]
    calendar: Calendar


class _LabelledCell(NamedTuple):
    key: str
    year: int
    label: str
    cell: Cell


def read_source(path: str, options: TableOptions, names: Names, rule_calendar: Calendar) -> Source:
    grid = open_grid(path, options, STATEMENT_LIMITS)
    reading, problems = read_layout(grid, names.is_known, rule_calendar), Problems(path)
    named = [pair for block in reading.blocks for pair in names.resolve(block, problems)]
    cells = [
        _LabelledCell(key, year, series.label.text, cell)
        for series, key in named
        for year, cell in series.cells.items()
        if key != IGNORE
    ]

    def locate(_: int, index: int) -> CellPlace:
        key, year, _label, cell = cells[index]
        return CellPlace(cell.line, f"{quote(cell.text)} ({key} {year} in {cell.name})")

    numbers = NumberReader(grid, options, problems, locate)
    (spelt,) = numbers.read([[each.cell.text for each in cells]])
    by_line: dict[tuple[int, str], list[Figure]] = {}
    for (key, year, label, cell), text in zip(cells, spelt, strict=True):
        if text:
            figure = Figure(key, year, Decimal(text), label, cell, names.lines.get(key))
            _check_amount(figure, problems)
            by_line.setdefault((year, key), []).append(figure)
    years: Years = {}
    for (year, key), figures in by_line.items():
        years.setdefault(year, {})[key] = _as_one(figures, names, problems)
    unavailable = [
        Unavailable(key, y, cell) for key, y, _, cell in cells if is_unavailable(cell.text)
    ]
    for key, year, cell in unavailable:
        if (parts := by_line.get((year, key))) and names.is_mapped(parts[0].label):
            cause = f"{key} {year} cannot be added up, since {cell.name} is {quote(cell.text)}."
            problems.add(cell.line, cause, "Write the figure, or empty the cell if there is none.")
    problems.raise_any()
    check_directions(years, problems)
    problems.raise_any()

    mark = f", decimal {MARKS[numbers.mark]}" if numbers.mark else ""
    remarks = [
        f"Read {path}: {grid.form}, {reading.shape}{mark}.",
        *what_was_read(reading, named),
        *(f"Warning: {notice.message}" for notice in grid.notices),
        *names.unused_maps(),
        *reading.notices,
    ]
    labels = {series.label.text: series.label for series, key in named if key != IGNORE}
    units = [cell for text, cell in labels.items() if unit_in_label(text)]
    return Source(
        dict(sorted(years.items())),
        reading.captions + units,
        remarks,
        unavailable,
        reading.calendar,
    )


def _as_one(figures: Sequence[Figure], names: Names, problems: Problems) -> Figure:
    """One line's figure for a year. Rows are added up only if the user has mapped each of them."""
    first, *others = figures
    labels = dict.fromkeys(figure.label.strip() for figure in figures)
    may_be_parts = first.is_flow and len(labels) == len(figures)
    if others and may_be_parts and all(map(names.is_mapped, labels)):
        return first._replace(
            value=sum((other.value for other in others), first.value),
            label=" + ".join(labels),
            added_cells=tuple(other.cell for other in others),
        )
    remedy = "Remove one, or rename it and use --map."
    if may_be_parts:
        remedy = f"To add them up, --map both to {first.key}. Map a total to {IGNORE}."
    for other in others:
        if first.key not in PRINTED_TWICE or other.value != first.value:
            problems.add(other.cell.line, f"{other} is given twice: also in {first.place}.", remedy)
    return first


def _check_amount(figure: Figure, problems: Problems) -> None:
    if abs(figure.value) >= AMOUNT_LIMIT:
        problems.add(figure.cell.line, f"{figure} is too large.", AMOUNT_LIMIT_REMEDY)
    if is_money(figure.key) and is_percentage(figure.cell.text):
        cause = f"{figure} is a percentage, and the line is an amount of money."
        problems.add(figure.cell.line, cause, "Write the amount, or leave the row out with --map.")
