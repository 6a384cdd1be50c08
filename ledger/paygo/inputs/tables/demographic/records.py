"""Walking the rows below a header, to give each cell of figures its ages, year, sex and measure."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple

from paygo.inputs.tables.demographic.ages import Ages, is_all_ages, is_unknown_age, parse_ages
from paygo.inputs.tables.demographic.header import Header, is_record
from paygo.inputs.tables.demographic.vocabulary import (
    About,
    key_named,
    parse_coded_sex,
    parse_time,
    read_heading,
)
from paygo.inputs.tables.grid import Problems, quote
from paygo.inputs.tables.numbers import is_blank
from paygo.inputs.tables.table import KEYS
from paygo.inputs.tables.tidy import is_remark, width_problem
from paygo.inputs.tables.words import parse_sex

_OPEN_WIDTH = -1  # As the United Nations writes it.
_REMEDIES = {
    "age": "Write an age or a group, such as 65, 65-69 or 100+.",
    "width": "Write the number of years in the group, or nothing where it is open.",
}


class Record(NamedTuple):
    """A row, or the part of it that belongs to one column of ages."""

    line: int
    cells: list[str]
    ages: Ages
    about: About
    columns: list[int]  # Those that hold its figures.


class Block(NamedTuple):
    """Columns of figures and the columns that label them. Tables side by side are several."""

    keys: dict[str, int]
    columns: list[int]


class Records:
    """The records below a header. `passed_over` collects the labels of rows that are not used."""

    def __init__(self, header: Header, aligned: bool, problems: Problems) -> None:
        self._header, self._aligned, self._problems = header, aligned, problems
        self._above: dict[int, str] = {}
        self._parse: dict[str, Callable[[str], Any]] = {
            "age": parse_ages,
            "width": _parse_width,
            "year": parse_time,
            "sex": cache(parse_coded_sex),
            "measure": read_heading,
        }
        self.passed_over: dict[str, None] = {}

    def __iter__(self) -> Iterator[Record]:
        blocks, width = _blocks(self._header), len(self._header.names)
        tiers = [_trimmed(cells) for _, cells in self._header.tiers]
        first_age = blocks[0].keys["age"]
        section = About()
        for line, written in self._header.body:
            cells = _trimmed(written)
            filled = [cell for cell in cells if cell.strip()]
            if len(filled) == 1 and (heading := read_heading(filled[0])):
                section = heading.filled_from(section)
                continue
            has_age = first_age < len(cells) and parse_ages(cells[first_age]) and len(filled) > 1
            if not has_age and (cells in tiers or self._is_note(line, filled)):
                continue
            if misfit := width_problem(len(cells), width, self._aligned):
                self._problems.add(line, misfit.cause, misfit.remedy)
                continue
            cells += [""] * (width - len(cells))
            for block in blocks:
                if record := self._record(line, cells, block, section):
                    yield record

    def _is_note(self, line: int, filled: list[str]) -> bool:
        if "age" in map(key_named, filled) and any(map(read_heading, filled)):
            cause = "A second table starts here, with other headings than the first."
            self._problems.add(line, cause, "Put it in a file of its own, and give both files.")
            return True
        return is_remark(filled) or not is_record(filled)

    def _record(self, line: int, cells: list[str], block: Block, section: About) -> Record | None:
        if not any(cells[at].strip() for at in (block.keys["age"], *block.columns)):
            return None
        # Offices print a label once for the rows that share it. The innermost is on every row.
        innermost = max(block.keys.values())
        labels = {}
        for key, at in block.keys.items():
            if cells[at].strip() or at == innermost or key == "width":
                self._above[at] = cells[at]
            labels[key] = self._above.get(at, "")
        said = {key: self._parse[key](label) for key, label in labels.items()}
        if None in said.values():
            self._set_aside(line, {key: labels[key] for key in labels if said[key] is None})
            return None
        ages: Ages = said["age"]
        if "width" in said and ages.width == 1 and not ages.is_open:
            is_open = said["width"] == _OPEN_WIDTH
            ages = ages._replace(is_open=True) if is_open else ages._replace(width=said["width"])
        about = About(time=said.get("year"), sex=said.get("sex"))
        about = about.filled_from(said.get("measure", About())).filled_from(section)
        return Record(line, cells, ages, about, block.columns)

    def _set_aside(self, line: int, unread: dict[str, str]) -> None:
        if "measure" in unread:
            self.passed_over[unread["measure"]] = None
            return
        for key, label in unread.items():
            if key in ("age", "sex") and is_unknown_age(label):
                self.passed_over[label] = None
            elif key != "age" or not (parse_sex(label) == "total" or is_all_ages(label)):
                noun = KEYS[key].noun if key in KEYS else "a number of years"
                remedy = _REMEDIES.get(key) or KEYS[key].remedy
                self._problems.add(line, f"Cannot read {quote(label)} as {noun}.", remedy)


def _blocks(header: Header) -> list[Block]:
    """Each column of figures takes the nearest labels on its left, or else the first ones."""
    blocks: dict[tuple[int, ...], Block] = {}
    for column in header.figures:
        keys: dict[str, int] = {}
        for at, key in sorted(header.keys.items()):
            if at < column or key not in keys:
                keys[key] = at
        blocks.setdefault(tuple(keys.values()), Block(keys, [])).columns.append(column)
    return list(blocks.values())


def _trimmed(cells: list[str]) -> list[str]:
    length = len(cells)
    while not cells[length - 1].strip():
        length -= 1
    return cells[:length]


def _parse_width(cell: str) -> int | None:
    if is_blank(cell) or cell.strip() == str(_OPEN_WIDTH):
        return _OPEN_WIDTH
    years = parse_ages(cell)
    return years.first if years and years.first > 0 else None
