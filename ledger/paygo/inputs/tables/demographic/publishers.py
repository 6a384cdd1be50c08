"""The publishers whose files are not plain tables, and how each becomes one."""

import re
from collections.abc import Callable

from paygo.errors import InputError, Problem
from paygo.inputs.files import read_bytes
from paygo.inputs.tables.cells import ERROR_PATTERN
from paygo.inputs.tables.grid import Grid, PlainRows, Row
from paygo.inputs.tables.opening import open_grid
from paygo.inputs.tables.options import MORTALITY_LIMITS, TableOptions

_FIRST_OF_JANUARY = "Eurostat counts the population on 1 January. It is used as that year's."
_UN_COUNTS = re.compile("(Pop|Death)(Male|Female|Total)")


def open_plain(path: str, options: TableOptions) -> tuple[Grid, PlainRows]:
    content = read_bytes(path, MORTALITY_LIMITS.size)
    if b"<XTbML" in content[:1000].replace(b"\0", b""):
        from paygo.inputs.tables.demographic import actuaries  # It brings in an XML parser.

        options.check(path)
        return Grid(path, iter(()), ",", "XTbML"), actuaries.xtbml_rows(path, content)
    grid = open_grid(path, options, MORTALITY_LIMITS)
    rows = [(line, _uncommented(cells)) for line, cells in grid.rows if any(map(str.strip, cells))]
    MORTALITY_LIMITS.check_cells(
        len(rows) * max((len(cells) for _, cells in rows), default=0), path
    )
    first_row = (grid.delimiter or ",").join(rows[0][1]) if rows else ""
    for pattern, make_plain in _PUBLISHERS.items():
        if re.search(pattern, first_row):
            return grid, make_plain(grid, rows)
    return grid, PlainRows(rows)


def _uncommented(cells: list[str]) -> list[str]:
    """A comment is one cell, whatever separators it holds."""
    first = cells[0].strip()
    is_comment = first.startswith("#") and not re.fullmatch(ERROR_PATTERN, first)
    return [" ".join(cells)] if is_comment else cells


def _eurostat_long(grid: Grid, rows: list[Row]) -> PlainRows:
    """SDMX-CSV. Only the codes are kept: labels follow a colon, or have columns of their own."""
    (line, heading), *records = rows
    codes = [cell.partition(":")[0].strip() for cell in heading]
    kept = [
        at
        for at, code in enumerate(codes)
        if re.fullmatch("[a-z_0-9]+|TIME_PERIOD|OBS_VALUE", code)
    ]
    dataset = " ".join(records[0][1][:2]) if records else ""
    plain = [(line, [dataset]), (line, [codes[at] for at in kept])]
    for line, cells in records:
        plain.append((line, [cells[at].partition(":")[0] for at in kept if at < len(cells)]))
    plain = [(line, cells) for line, cells in plain if any(map(str.strip, cells))]
    return PlainRows(plain, _FIRST_OF_JANUARY if "DEMO_PJAN" in dataset.upper() else "")


def _eurostat_wide(grid: Grid, rows: list[Row]) -> PlainRows:
    """The bulk download. Commas part the labels, tabs the years, and flags follow the figures."""
    plain = []
    for line, cells in rows:
        text = re.sub(r"\\\w+", "", (grid.delimiter or "\t").join(cells))
        labels, *figures = re.sub(r"(?<=[0-9:]) +[a-z]+\b", "", text).split()
        plain.append((line, [*labels.split(","), *figures]))
    return PlainRows(plain)


def _united_nations(grid: Grid, rows: list[Row]) -> PlainRows:
    """World Population Prospects. Its counts are in thousands, though no heading says so."""
    (line, heading), *records = rows
    named = [
        f"{'Population' if count[1] == 'Pop' else 'Deaths'} {count[2]} (thousands)"
        if (count := _UN_COUNTS.fullmatch(cell))
        else cell
        for cell in heading
    ]
    remark = "The United Nations counts people in thousands." if named != heading else ""
    return PlainRows([(line, named), *records], remark)


def _society_of_actuaries(grid: Grid, rows: list[Row]) -> PlainRows:
    from paygo.inputs.tables.demographic import actuaries

    return actuaries.csv_rows(grid.path, rows)


def _cohort_table(grid: Grid, rows: list[Row]) -> PlainRows:
    cause = "The years of this table are years of birth, and calendar years are needed."
    raise InputError(Problem(cause, "Use the period table.", grid.path, rows[0][0]))


# By what the first row holds.
_PUBLISHERS: dict[str, Callable[[Grid, list[Row]], PlainRows]] = {
    r"^(DATAFLOW|STRUCTURE)\b.*TIME_PERIOD.*OBS_VALUE": _eurostat_long,
    r"\bage\b.*\\(TIME_PERIOD|time)\b": _eurostat_wide,
    r"\bLocID\b.*\bAgeGrp\b": _united_nations,
    r"^Table Name:": _society_of_actuaries,
    r"\(cohort [0-9]+x[0-9]+\)": _cohort_table,  # The Human Mortality Database.
}
