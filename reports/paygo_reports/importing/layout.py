"""Finding the years and the labels: years across, years down, or one figure a row."""

from collections.abc import Callable, Iterable

from paygo.accounting.calendar import Calendar
from paygo.errors import InputError, Problem
from paygo.inputs.tables.grid import Grid, quote
from paygo.inputs.tables.tidy import HEADER_WITHIN, is_remark, near_miss
from paygo.inputs.tables.words import NOTE
from paygo_reports.importing.cells import Cell, Cells, Series, count, first, transposed
from paygo_reports.importing.periods import settle_calendar
from paygo_reports.importing.reading import Reading, role_of
from paygo_reports.importing.wide import read_across, read_down

LONG_COLUMNS = ("year", "line", "amount")


def read_layout(grid: Grid, is_known: Callable[[str], bool], rule_calendar: Calendar) -> Reading:
    """Find the table's years and labels. `is_known` says whether a text names a line."""
    rows = [
        {at: Cell(text, grid.path, line, at) for at, text in enumerate(texts) if text.strip()}
        for line, texts in grid.rows
        if any(map(str.strip, texts))
    ]
    reading = _read(Reading(grid, is_known, rule_calendar), rows)
    calendar, notices = settle_calendar(list(reading.years), rule_calendar)
    if calendar != rule_calendar:  # The headings may now name other years.
        reading = _read(Reading(grid, is_known, calendar), rows)
    reading.notices += notices
    if not any(series.cells for block in reading.blocks for series in block):
        raise _no_years(grid.path)
    return reading


def _read(reading: Reading, rows: list[Cells]) -> Reading:
    top = rows[:HEADER_WITHIN]
    if (header := _long_header(top)) is not None:
        _read_long(reading, rows, header)
    elif _goes_down(reading, top):
        read_down(reading, rows)
    else:
        read_across(reading, rows)
    unnamed = (row for row in top if not reading.is_known(first(row).text))
    if not reading.years and not any(count(reading.year_of, row) for row in unnamed):
        raise _no_years(reading.problems.path)  # Or every row would be blamed for it.
    reading.problems.raise_any()
    return reading


def _no_years(path: str) -> InputError:
    remedy = (
        "Give it years such as 2024 or 2024-03-31, across or down, or the columns year, line and "
        "amount. A date that shows as a number, such as 45382, needs a date format."
    )
    return InputError(Problem("The table has no yearly figures.", remedy, path))


def _goes_down(reading: Reading, rows: list[Cells]) -> bool:
    """Whether the years run down. Labels decide first, since an amount may look like a year."""

    def most(test: Callable[[str], object], lines: Iterable[Cells]) -> int:
        return max((count(test, line) for line in lines), default=0)

    columns = transposed(rows)
    across = most(reading.is_known, columns), most(reading.year_of, rows)
    down = most(reading.is_known, rows), most(reading.year_of, columns)
    return down > across and down[1] > 0


def _long_header(rows: list[Cells]) -> int | None:
    for index, row in enumerate(rows):
        roles = {role_of(cell) for cell in row.values()}
        missing = [name for name in LONG_COLUMNS if name not in roles]
        if not missing:
            return index
        if len(missing) == 1 and (near := near_miss([cell.text for cell in row.values()], missing)):
            cause = f"The column {quote(near)} is unknown."
            raise InputError(first(row).problem(cause, f'Did you mean "{missing[0]}"?'))
    return None


def _read_long(reading: Reading, rows: list[Cells], header: int) -> None:
    reading.shape = "one figure a row"
    reading.add_captions(rows[:header])
    column_of: dict[str | None, int] = {}
    for at, cell in rows[header].items():
        if column_of.setdefault(role_of(cell), at) != at and role_of(cell) in LONG_COLUMNS:
            reading.refuse(cell, f'More than one column is "{role_of(cell)}".', "Keep one of them.")
    reading.asides += [
        c for c in rows[header].values() if role_of(c) not in (*LONG_COLUMNS, "unit")
    ]
    last_column = max(rows[header])
    blocks: dict[int, list[Series]] = {}
    for row in rows[header + 1 :]:
        year, label, amount = (row.get(column_of[role]) for role in LONG_COLUMNS)
        if not (year and reading.year_of(year.text)):
            texts = [cell.text for cell in row.values()]
            if NOTE.match(texts[0]) or is_remark(texts) or (year and role_of(year) == "year"):
                reading.set_aside(first(row))
                continue
        if not year or not label or max(row) > last_column:
            remedy = "Give it a year, a line and an amount; put quotes round a decimal comma."
            reading.refuse(first(row), "The row does not fit the header.", remedy)
        elif number := reading.year(year):
            blocks.setdefault(number, []).append(Series(label, {number: amount} if amount else {}))
            if unit := row.get(column_of.get("unit", -1)):
                reading.captions.append(unit)
    reading.blocks += blocks.values()
