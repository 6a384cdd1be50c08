"""Tables for standard output: aligned text, CSV and JSON."""

import csv
import io
import json
import unicodedata
from collections.abc import Iterable, Sequence, Set
from decimal import Decimal
from typing import NamedTuple

FORMATS = ("text", "csv", "json")
Cell = str | int | float | Decimal | None
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


class YearRun(NamedTuple):
    first: int
    last: int


def display_width(text: str) -> int:
    """Columns on a terminal, where a Japanese character takes two."""
    if text.isascii():
        return len(text)
    visible = (character for character in text if not unicodedata.combining(character))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in visible)


def printable(text: str) -> str:
    """A user's text without the control characters that a terminal would obey."""
    return "".join(" " if unicodedata.category(c) == "Cc" else c for c in text)


def runs(years: Set[int]) -> list[YearRun]:
    """The first and last year of each unbroken run."""
    starts, ends = ([y for y in sorted(years) if y + step not in years] for step in (-1, 1))
    return list(map(YearRun, starts, ends))


def year_spans(years: Set[int]) -> list[str]:
    """Runs of years, as in 2001-2004."""
    return [f"{first}-{last}" if first < last else str(first) for first, last in runs(years)]


def aligned(rows: Sequence[Sequence[str]], text_columns: Iterable[int] = (0,)) -> list[str]:
    """Rows as lines, with text to the left of its column and numbers to the right."""
    left = set(text_columns)
    widths: dict[int, int] = {}
    for row in rows:
        for column, cell in enumerate(row):
            widths[column] = max(widths.get(column, 0), display_width(cell))

    def padded(column: int, cell: str) -> str:
        padding = " " * (widths[column] - display_width(cell))
        return cell + padding if column in left else padding + cell

    return ["  ".join(padded(*cell) for cell in enumerate(row)).rstrip() for row in rows]


def format_table(columns: Sequence[str], rows: Iterable[Sequence[Cell]], form: str) -> str:
    """A table in one of `FORMATS`, ending in a line break."""
    body = list(rows)
    if form == "json":
        records = ",\n".join(_json_record(columns, row) for row in body)
        return f"[\n{records}\n]\n"
    if form == "csv":
        buffer = io.StringIO()
        writer = csv.writer(buffer, lineterminator="\n")
        writer.writerows([_csv_cell(cell) for cell in row] for row in (columns, *body))
        return buffer.getvalue()
    text = {i for row in body for i, cell in enumerate(row) if isinstance(cell, str)}
    cells = [[printable(_plain(cell)) for cell in row] for row in (columns, *body)]
    return "\n".join(aligned(cells, text)) + "\n"


def _plain(cell: Cell) -> str:
    if cell is None:
        return ""
    return f"{cell:f}" if isinstance(cell, Decimal) else str(cell)


def _csv_cell(cell: Cell) -> str:
    # A spreadsheet would run such text as a formula.
    is_formula = isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS)
    return "'" * is_formula + _plain(cell)


def _json_record(columns: Sequence[str], row: Sequence[Cell]) -> str:
    # json would take a decimal through a float, and could lose its last digits.
    values = (
        _plain(c) if isinstance(c, Decimal) else json.dumps(c, ensure_ascii=False) for c in row
    )
    pairs = (f"{json.dumps(name)}: {value}" for name, value in zip(columns, values, strict=True))
    return "  {" + ", ".join(pairs) + "}"
