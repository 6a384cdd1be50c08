"""Life tables, and tables of population and deaths, made tidy whatever their layout."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from typing import Any

from paygo.errors import InputError, Problem
from paygo.inputs.tables.grid import Problems, Row, quote
from paygo.inputs.tables.mortality_layout import Layout, find_layout
from paygo.inputs.tables.mortality_words import About, read_heading
from paygo.inputs.tables.numbers import Figures, Place
from paygo.inputs.tables.opening import open_grid
from paygo.inputs.tables.options import MORTALITY_LIMITS, NO_OPTIONS, TableOptions
from paygo.inputs.tables.table import KEYS, Table
from paygo.inputs.tables.tidy import is_remark, width_problem
from paygo.inputs.tables.words import parse_sex

Record = tuple[int, list[str], int, About]  # A row's line, cells and age, and what else it says.


def read_mortality(path: str, options: TableOptions = NO_OPTIONS) -> Table:
    """`age`, and whichever of `year`, `sex` and the `MEASURES` the file has.

    What the file gives twice comes back twice, for the caller to refuse.
    """
    grid = open_grid(path, options, MORTALITY_LIMITS)
    rows = [(line, cells) for line, cells in grid.rows if any(map(str.strip, cells))]
    layout = find_layout(path, rows, options)
    header_line, heading = rows[layout.header]
    MORTALITY_LIMITS.check_cells(len(rows) * len(heading), path)
    problems = Problems(path)
    records = list(_records(rows, layout, grid.delimiter == " ", problems))
    indices = list(layout.figures)

    def locate(column: int, row: int) -> Place:
        line, cells, *_ = records[row]
        index = indices[column]
        return Place(line, f"{quote(cells[index])} under {quote(heading[index])}")

    columns = [[record[1][index] for record in records] for index in indices]
    spelt = Figures(grid, options, problems, locate).read(columns)
    problems.raise_any()
    if not records:
        cause = "The table has no rows below its header."
        raise InputError(Problem(cause, "Add its figures.", path, header_line))
    return _tidy(path, records, layout, spelt)


def _records(
    rows: list[Row], layout: Layout, aligned: bool, problems: Problems
) -> Iterator[Record]:
    heading = rows[layout.header][1]
    parsers = {
        role: cache(KEYS[role].parse if role in KEYS else read_heading) for role in layout.keys
    }
    # Offices print a label once for the rows that share it. The innermost is on every row.
    innermost = max(layout.keys.values())
    said: dict[str, Any] = {}
    section = About()
    for line, cells in rows[layout.header + 1 :]:
        filled = [cell for cell in cells if cell.strip()]
        if cells == heading or is_remark(filled) or (len(filled) == 1 < len(heading) - 1):
            if len(filled) == 1 and (about := read_heading(filled[0])):
                section = about.over(section)
                continue
            if cells == heading or is_remark(filled):
                continue
        length = max(index for index, cell in enumerate(cells) if cell.strip()) + 1
        if misfit := width_problem(length, len(heading), aligned):
            problems.add(line, *misfit)
            continue
        cells += [""] * (len(heading) - len(cells))
        for role, index in layout.keys.items():
            cell = cells[index]
            if cell.strip() or index == innermost or role not in said:
                said[role] = parsers[role](cell)
                all_ages = role == "age" and said[role] is None and parse_sex(cell) == "total"
                if said[role] is None and role in KEYS and not all_ages:
                    cause = f"Cannot read {quote(cell)} as {KEYS[role].noun}."
                    problems.add(line, cause, KEYS[role].remedy)
        measure = said.get("measure", About())
        if said["age"] is not None and measure is not None:
            about = About(None, said.get("year"), said.get("sex"))
            yield line, cells, said["age"], about.over(measure).over(section)


def _tidy(path: str, records: list[Record], layout: Layout, spelt: list[list[str]]) -> Table:
    """One row for each year, sex and age, with the measures side by side."""
    combine = cache(lambda column, row: _settle(column.over(row), layout.default))
    rows: list[tuple[int, int | None, str | None, int, dict[str, str]]] = []
    latest: dict[tuple[int | None, str | None, int], dict[str, str]] = {}
    for (line, _, age, said), *texts in zip(records, *spelt, strict=True):
        for column, text in zip(layout.figures.values(), texts, strict=True):
            measure, year, sex, scale = combine(column, said)
            if measure is None:
                continue
            figures = latest.get((year, sex, age))
            if figures is None or measure in figures:
                figures = latest[year, sex, age] = {}
                rows.append((line, year, sex, age, figures))
            figures[measure] = str(Decimal(text).scaleb(scale)) if scale and text else text
    keys = {name: [row[at] for row in rows] for at, name in enumerate(("year", "sex", "age"), 1)}
    measures = {measure for row in rows for measure in row[4]}
    return Table(
        path,
        [row[0] for row in rows],
        {name: values for name, values in keys.items() if name == "age" or any(values)},
        {measure: [row[4].get(measure, "") for row in rows] for measure in measures},
    )


def _settle(about: About, title: About) -> About:
    """A title's "per 1,000" is about rates, and its "thousands" about the population."""
    measure = about.measure or title.measure
    scaled = ("rate", "probability") if title.scale < 0 else ("population", title.measure)
    return about.over(title if measure in scaled else title._replace(scale=0))
