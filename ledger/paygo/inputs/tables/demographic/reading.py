"""Gathering the figures of one or more files by year, sex, measure and age."""

import math
import os
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from functools import cache, partial
from typing import NamedTuple

from paygo.errors import InputError, Problem
from paygo.inputs.tables.cells import Flawed
from paygo.inputs.tables.demographic.ages import Ages, reinterpreted_ages
from paygo.inputs.tables.demographic.choosing import remedy_for_repeat, select_rows
from paygo.inputs.tables.demographic.header import Header, find_header
from paygo.inputs.tables.demographic.meaning import Meaning
from paygo.inputs.tables.demographic.publishers import open_plain
from paygo.inputs.tables.demographic.records import Record, Records
from paygo.inputs.tables.demographic.vocabulary import About
from paygo.inputs.tables.grid import Grid, Problems, column_letters, quote, some_of
from paygo.inputs.tables.numbers import CellPlace, NumberReader, is_blank, is_percentage
from paygo.inputs.tables.options import NO_OPTIONS, TableOptions

Paths = str | Sequence[str]  # One file, or the several files of one table.


class Figure(NamedTuple):
    """One cell. Its value is NaN where it has none. A fault matters only if the cell is used."""

    ages: Ages
    value: float
    path: str
    line: int
    fault: Callable[[], Problem] | None = None

    def problem(self, cause: str, remedy: str) -> Problem:
        return Problem(cause, remedy, self.path, self.line)


Series = dict[Ages, Figure]
ByMeasure = dict[str, Series]


class DemographicTable(NamedTuple):
    """A table without years has the one year None, and one without sexes the one sex "total"."""

    paths: list[str]
    options: TableOptions
    years: dict[int | None, dict[str, ByMeasure]]
    headings: dict[str, str | None]  # Of the columns of numbers, each with its measure if any.
    notices: list[Problem]

    @property
    def path(self) -> str:
        return self.paths[0]


class Cell(NamedTuple):
    about: About
    figure: Figure
    record: Record
    column: int
    header: Header


def listed(paths: Paths) -> list[str]:
    return [paths] if isinstance(paths, str) else [*paths]


def read_mortality(
    paths: Paths, options: TableOptions = NO_OPTIONS, only: str | None = None
) -> DemographicTable:
    """The figures of a life table or a population, or with `only` those of one measure."""
    table = DemographicTable(listed(paths), options, {}, {}, [])
    cells = [cell for path in table.paths for cell in _cells(table, path, only)]
    if not cells:
        cause = "The table has no rows below its header."
        if options.select or only:
            cause = f"The table has no figures for {options.select or only}."
        raise InputError(Problem(cause, "Add its figures.", table.path))
    _refuse_half_labelled(cells)
    times = list(dict.fromkeys(cell.about.time for cell in cells))
    if len(times) > 1 and any(isinstance(time, str) for time in times):
        remedy = f"Choose one, as in {options.spell('select', str(times[-1]))}."
        raise InputError(
            Problem(f"The table has several periods: {some_of(times)}.", remedy, table.path)
        )
    first: dict[tuple[About, Ages], Cell] = {}
    for cell in cells:
        (measure, time, sex, _), figure = cell.about, cell.figure
        assert measure is not None
        by_sex = table.years.setdefault(time if isinstance(time, int) else None, {})
        series = by_sex.setdefault(sex or "total", {}).setdefault(measure, {})
        earlier = first.setdefault((cell.about, figure.ages), cell)
        if earlier is cell:
            series[figure.ages] = figure
        elif series[figure.ages] is earlier.figure:
            series[figure.ages] = figure._replace(fault=partial(_repeat, earlier, cell, options))
    return table


def _cells(table: DemographicTable, path: str, only: str | None) -> Iterator[Cell]:
    options = table.options
    grid, plain = open_plain(path, options)
    header = find_header(path, plain.rows, aligned=grid.delimiter == " ")
    # Among several files, a name such as women.csv may be all that tells them apart.
    name = os.path.splitext(os.path.basename(path))[0] if len(table.paths) > 1 else ""
    meaning = Meaning(path, header, options, name, only)
    body, wanted = select_rows(path, header, options)
    header = header._replace(figures=meaning.columns)
    problems = Problems(path)
    walk = Records(header._replace(body=body), grid.delimiter == " ", problems)
    records = list(walk)
    problems.raise_any()
    meant = reinterpreted_ages({record.ages for record in records})
    settle = cache(meaning.of)
    used = [
        (record, column, about)
        for record in records
        for column in record.columns
        if (about := settle(column, record.about)).measure and only in (None, about.measure)
        if wanted.time in (None, about.time) and wanted.sex in (None, about.sex)
    ]
    numbers = Numbers(grid, header, options, [(record, column) for record, column, _ in used])
    relabel = cache(lambda about: about._replace(time=None if wanted.time else about.time, scale=0))
    for (record, column, about), text in zip(used, numbers.spelt, strict=True):
        value, fault = numbers.value(record, column, text, about.scale)
        figure = Figure(meant.get(record.ages, record.ages), value, path, record.line, fault)
        yield Cell(relabel(about), figure, record, column, header)
    unread = [header.names[at] for at in header.with_numbers if at not in header.figures]
    table.headings.update(dict.fromkeys(unread) | meaning.measures)
    passed_over = some_of([quote(label) for label in walk.passed_over])
    rows_unused = passed_over and f"The rows for {passed_over} were not used."
    remarks = filter(None, [plain.remark, rows_unused, *meaning.remarks()])
    table.notices.extend([*grid.notices, *(Problem(remark, "", path) for remark in remarks)])


class Numbers:
    """The cells that are used, as numbers. Only a doubt about the decimal mark stops at once."""

    def __init__(
        self, grid: Grid, header: Header, options: TableOptions, used: list[tuple[Record, int]]
    ) -> None:
        self._grid, self._names = grid, header.names
        problems = Problems(grid.path)
        figures = NumberReader(grid, options, problems, lambda _, at: self._place(*used[at]))
        (self.spelt,) = figures.read([[record.cells[column] for record, column in used]])
        if figures.is_in_doubt:
            raise InputError(problems.first[0])
        self._options = options._replace(decimal=figures.mark or ".")

    def value(
        self, record: Record, column: int, text: str, scale: int
    ) -> tuple[float, Callable[[], Problem] | None]:
        cell = record.cells[column]
        if not text:
            is_empty = is_blank(cell) and not isinstance(cell, Flawed)
            return math.nan, None if is_empty else partial(self._unreadable, record, column)
        if scale and is_percentage(cell):  # Its own sign has divided it already.
            return float(text), None if scale == -2 else partial(self._two_scales, record, column)
        return float(Decimal(text).scaleb(scale) if scale else text), None

    def _place(self, record: Record, column: int) -> CellPlace:
        name = f"{quote(record.cells[column])} under {quote(self._names[column])}"
        return CellPlace(record.line, name)

    def _unreadable(self, record: Record, column: int) -> Problem:
        problems, place = Problems(self._grid.path), self._place(record, column)
        NumberReader(self._grid, self._options, problems, lambda *_: place).read(
            [[record.cells[column]]]
        )
        return problems.first[0]

    def _two_scales(self, record: Record, column: int) -> Problem:
        line, name = self._place(record, column)
        cause = f"The cell {name} is in percent, and its column in another scale."
        return Problem(cause, "Remove one of the two.", self._grid.path, line)


def _refuse_half_labelled(cells: list[Cell]) -> None:
    """Figures without a sex, among figures with one, could be either sex's or the total."""
    for part, noun in (("sex", "sex"), ("time", "year")):
        lacking = [cell for cell in cells if getattr(cell.about, part) is None]
        if 0 < len(lacking) < len(cells):
            name = quote(lacking[0].header.names[lacking[0].column])
            cause = f"Nothing gives the {noun} of the figures under {name}, and others have one."
            remedy = "Write it in their heading, or in a column of its own."
            raise InputError(lacking[0].figure.problem(cause, remedy))


def _repeat(first: Cell, second: Cell, options: TableOptions) -> Problem:
    about, figure = second.about, second.figure
    label = ", ".join(map(str, filter(None, [f"age {figure.ages}", about.sex, about.time])))
    if first.header is not second.header:
        cause = f"The row for {label} is also in {os.path.basename(first.figure.path)}."
        return figure.problem(cause, "Name each file's sex or measure in its headings.")
    if first.column != second.column:
        columns = " and ".join(column_letters(cell.column) for cell in (first, second))
        cause = f'The columns {columns} both give "{about.measure}" for {label}.'
        return figure.problem(cause, "Keep one, or write the sex or year above each.")
    remedy = remedy_for_repeat(second.header, first.record.cells, second.record.cells, options)
    return figure.problem(f"The row for {label} repeats line {first.figure.line}.", remedy)
