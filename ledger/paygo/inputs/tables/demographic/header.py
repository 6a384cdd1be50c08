"""Finding a table's header: which columns hold labels, and what the figures in the others are."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from paygo.errors import InputError, Problem
from paygo.inputs.tables.demographic.ages import parse_ages
from paygo.inputs.tables.demographic.vocabulary import (
    About,
    is_of_women,
    key_named,
    parse_time,
    read_heading,
)
from paygo.inputs.tables.grid import Row, column_letters, quote
from paygo.inputs.tables.header import HEADER_WITHIN, near_miss
from paygo.inputs.tables.numbers import is_blank, is_number
from paygo.inputs.tables.options import MEASURES
from paygo.inputs.tables.words import parse_sex

_SAMPLE_ROWS = 40
_MOST_TIERS = 6


class Header(NamedTuple):
    """A table's header, and what it says of each column. Columns are given by their index."""

    tiers: list[Row]  # From the top down.
    titles: list[str]  # The lines above them.
    body: list[Row]
    keys: dict[int, str]  # The columns of labels: "age", "sex" and so on.
    figures: dict[int, About]
    names: list[str]  # Of all columns, as a message shows them.
    with_numbers: list[int]

    @property
    def line(self) -> int:
        return self.tiers[-1][0]


class _Parts(NamedTuple):
    tiers: list[Row]
    titles: list[str]
    body: list[Row]


def find_header(path: str, rows: list[Row], aligned: bool) -> Header:
    tiers, titles, body = _split(path, rows, aligned)
    width = max(len(cells) for _, cells in tiers)
    grid = [cells + [""] * (width - len(cells)) for _, cells in tiers]
    grid = [["" if is_blank(cell) else cell for cell in cells] for cells in grid]  # As in "-".
    # Each column's own headings, from the lowest up.
    own = [[cells[at] for cells in reversed(grid) if cells[at].strip()] for at in range(width)]
    names = [_name(at, headings) for at, headings in enumerate(own)]
    keys = _named_keys(own)
    records = [cells for _, cells in body if is_record(cells)]
    has_numbers = [at for at in range(width) if at not in keys and _has_numbers(records, at)]
    figures = {
        at: about
        for at in range(width)
        if at not in keys and (about := _about(grid, at, own[at], at in has_numbers)) is not None
    }
    figures = _by_symbols(figures, names)
    stubs = [at for at in range(min(figures, default=width)) if not own[at]]
    keys = _unnamed_keys(stubs, records, set(keys.values())) | keys
    has_numbers = [at for at in has_numbers if at not in keys]
    header = Header(tiers, titles, body, keys, figures, names, has_numbers)
    _check(path, header)
    return header


def is_record(cells: Sequence[str]) -> bool:
    """Whether a row has an age or a figure. Years and numbered columns are only headings."""
    return any(
        parse_ages(cell) or is_number(cell)
        for cell in cells
        if not (re.fullmatch(r"\([0-9]+\)", cell) or parse_time(cell))
    )


def no_header(path: str) -> InputError:
    cause = "No row names a column of ages and a column of figures."
    remedy = (
        f"Start with a header of age and some of: year, sex, {', '.join(MEASURES)}, mx, qx, lx."
    )
    return InputError(Problem(cause, remedy, path))


def _split(path: str, rows: list[Row], aligned: bool) -> _Parts:
    """The tiers of the header, the titles above them and the rows below."""
    start = _start(path, rows)
    end = next((at for at in range(start + 1, len(rows)) if is_record(rows[at][1])), len(rows))
    lowest = max(at for at in range(start, end) if any(map(str.strip, rows[at][1][1:])))
    highest = lowest
    while highest and lowest - highest < _MOST_TIERS:
        cells = rows[highest - 1][1]
        # Aligned text has no empty cells, so a shorter row cannot be placed over its columns.
        fits = len(cells) == len(rows[lowest][1]) or not aligned
        if not fits or not (_is_tier(cells) or (highest > start and not aligned)):
            break
        highest -= 1
    titles = [" ".join(cells).strip() for _, cells in rows[:highest]]
    return _Parts(rows[highest : lowest + 1], titles, rows[lowest + 1 :])


def _start(path: str, rows: list[Row]) -> int:
    """The first row that names the ages, or else the first with a heading beside an empty cell."""
    top = [cells for _, cells in rows[:HEADER_WITHIN]]
    for at, cells in enumerate(top):
        if "age" in map(key_named, cells) and any(map(str.strip, cells[1:])):
            return at
    for at, cells in enumerate(top):
        if not all(map(str.strip, cells[:-1])) and any(map(read_heading, cells[1:])):
            return at
    raise no_header(path)


def _is_tier(cells: list[str]) -> bool:
    first, *rest = cells
    is_title = first.strip() and not (key_named(first) or read_heading(first))
    return not is_title and any(map(read_heading, rest))


def _name(at: int, headings: list[str]) -> str:
    telling = [heading for heading in headings if read_heading(heading) != About()] or headings
    return telling[0].strip() if telling else f"column {column_letters(at)}"


def _named_keys(own: list[list[str]]) -> dict[int, str]:
    keys = {}
    for at, headings in enumerate(own):
        # A unit such as "(years)" may stand below the name, but no heading of figures.
        names = (key_named(cell) or (read_heading(cell) or About()) != About() for cell in headings)
        if isinstance(key := next(filter(None, names), None), str):
            keys[at] = key
    if "year" in keys.values():
        return {at: key for at, key in keys.items() if key != "time"}
    return {at: "year" if key == "time" else key for at, key in keys.items()}


def _has_numbers(records: list[list[str]], at: int) -> bool:
    return any(is_number(cells[at]) for cells in records if at < len(cells))


def _about(grid: list[list[str]], at: int, own: list[str], has_numbers: bool) -> About | None:
    """What a column's headings say together. One in an upper tier reaches to the next in its row.

    The lowest heading that says anything must be understood, or else the column is not read.
    """
    telling = [about for about in map(read_heading, own) if about != About()]
    if not own or (telling and telling[0] is None) or not (telling or has_numbers):
        return None
    about = read_heading(grid[-1][at]) or About()
    for cells in reversed(grid[:-1]):
        source = max((left for left in range(at + 1) if cells[left].strip()), default=at)
        upper = read_heading(cells[source]) or About()
        about = about.filled_from(
            upper if upper.measure or source == at else upper._replace(scale=0)
        )
    return about


def _by_symbols(figures: dict[int, About], names: list[str]) -> dict[int, About]:
    """Settle the symbols whose meaning depends on the other columns, such as Mx, Lx and qy."""
    symbols = [re.sub(r"[\s()]", "", name) for name in names]
    if {"Dx", "Nx"} <= set(symbols) and "probability" in (a.measure for a in figures.values()):
        figures = {
            at: about for at, about in figures.items() if symbols[at] != "Mx"
        }  # Commutation.
    lower = [symbol.lower() for symbol in symbols]
    years_lived = [at for at in figures if lower[max(at - 1, 0) : at + 2] == ["dx", "lx", "tx"]]
    figures = {at: about for at, about in figures.items() if at not in years_lived}
    if women := [at for at in figures if is_of_women(names[at])]:
        return {
            at: about.filled_from(About(sex="female" if at in women else "male"))
            for at, about in figures.items()
        }
    return figures


def _unnamed_keys(stubs: list[int], records: list[list[str]], named: set[str]) -> dict[int, str]:
    """Offices' spreadsheets leave the first columns unnamed; their cells tell what they are."""
    columns = {}
    for at in stubs:
        cells = [row[at] for row in records if at < len(row) and row[at].strip()]
        sample = cells[:_SAMPLE_ROWS]
        for key, parse in (("age", parse_ages), ("year", parse_time), ("sex", parse_sex)):
            if 2 * sum(parse(cell) is not None for cell in sample) > len(sample):
                columns[key] = at  # The last wins: a region's code stands before the ages.
        if any((read_heading(cell) or About()).measure for cell in set(cells)):
            columns["measure"] = at
    return {at: key for key, at in columns.items() if key not in named}


def _check(path: str, header: Header) -> None:
    keys, figures = header.keys, header.figures
    if "age" not in keys.values():
        raise no_header(path)
    since_figures: set[str] = set()
    for at in sorted({*keys, *figures}):
        if at in figures:
            since_figures.clear()
        elif keys[at] in since_figures:
            cause = f'More than one column is "{keys[at]}".'
            raise InputError(Problem(cause, "Keep one of them.", path, header.line))
        else:
            since_figures.add(keys[at])
    present = {*keys.values(), *(about.measure for about in figures.values())}
    has_table = present & {"rate", "probability", "survivors"}
    others = [name for at, name in enumerate(header.names) if at not in keys and at not in figures]
    for name in ("year", "sex", *(() if has_table else MEASURES)):
        if name not in present and (near := near_miss(others, [name])):
            cause = f"The column {quote(near)} is unknown."
            raise InputError(Problem(cause, f'Did you mean "{name}"?', path, header.line))
