"""Numbers as offices print them, with one decimal mark for a whole table."""

import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from paygo.inputs.tables.cells import NOT_AVAILABLE, Flawed, flaw_of
from paygo.inputs.tables.grid import Grid, Problems
from paygo.inputs.tables.options import TableOptions

MARKS = {".": "point", ",": "comma"}
SWAP_MARKS = str.maketrans(".,", ",.")
ENOUGH_VOTES = 100
NO_VALUE = frozenset(
    [
        "",
        "-",
        "--",
        ".",
        "..",
        "...",
        "…",
        "‥",
        "・",
        ":",
        "na",
        "n/a",
        "n.a.",
        *map(str.lower, NOT_AVAILABLE),
        "nan",
        "null",
    ]
)
FOOTNOTE_MARKS = "*†‡※⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾"
# Not NFKC, which would make a footnote's ¹ one more digit.
TO_ASCII = {
    **{code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)},
    **dict.fromkeys(map(ord, "−–—―‐‑‒ー"), ord("-")),
    **dict.fromkeys(map(ord, "\xa0\u2002\u2007\u2008\u2009\u200a\u202f\u3000"), ord(" ")),
    **dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff")),
    ord("’"): ord("'"),
}
EXPONENT = r"[eE](?:-[0-9]{1,3}|\+?[0-9]{1,2})"
PLAIN = rf"-?[0-9]{{1,30}}+(?:\.[0-9]{{1,40}}+)?+(?:{EXPONENT})?+"
PLAIN_LINES = re.compile(rf"(?:(?:{PLAIN})?+\n)*+")
SIGNED = re.compile(r"(?:([-▲△])|\+|(\())? ?([0-9.,][^%()]*?) ?(%)?(?(2) ?\))")
UNSIGNED = {
    mark: re.compile(
        rf"([0-9]{{0,30}}|[1-9][0-9]{{0,2}}([ '{group}])[0-9]{{3}}(?:\2[0-9]{{3}}){{0,8}})"
        rf"(?:[{mark}]([0-9]{{1,40}}))?({EXPONENT})?"
    )
    for mark, group in (".,", ",.")
}


class CellPlace(NamedTuple):
    """Where a cell is, and how a message names it."""

    line: int
    name: str


def simplify(cell: str) -> str:
    """A cell in ASCII digits and signs, without the marks that refer to footnotes."""
    text = cell.translate(TO_ASCII).strip()
    return text.rstrip(FOOTNOTE_MARKS).strip() or text


def is_blank(cell: str) -> bool:
    return simplify(cell).lower() in NO_VALUE


def is_unavailable(cell: str) -> bool:
    """Whether a cell says that its figure is unknown. A dash means zero, and does not."""
    return is_blank(cell) and simplify(cell).strip("-") != ""


def parse_number(cell: str, mark: str) -> str | None:
    """The cell in the spelling that `Decimal` and `float` take, or None if it is no number."""
    text = simplify(cell).removeprefix("'")
    if text.endswith("-"):  # As accounting systems write it.
        text = "-" + text[:-1]
    if len(text) > 100 or not (signed := SIGNED.fullmatch(text)):
        return None
    minus, bracket, digits, percent = signed.groups()
    if not (unsigned := UNSIGNED[mark].fullmatch(digits)):
        return None
    whole, group, fraction, exponent = unsigned.groups()
    whole = whole.replace(group, "") if group else whole or "0"
    number = "".join(
        ["-" if minus or bracket else "", whole, f".{fraction}" if fraction else "", exponent or ""]
    )
    return str(Decimal(number).scaleb(-2)) if percent else number


def is_number(cell: str) -> bool:
    return any(parse_number(cell, mark) for mark in MARKS)


def is_percentage(cell: str) -> bool:
    return "%" in cell or "％" in cell


class NumberReader:
    """Reads the number cells of one table.

    `locate` gives a cell's place, from the index of its column and of its row.
    """

    def __init__(
        self,
        grid: Grid,
        options: TableOptions,
        problems: Problems,
        locate: Callable[[int, int], CellPlace],
    ) -> None:
        self.options, self.problems, self.locate = options, problems, locate
        self.comma_separated = grid.delimiter == ","
        self.is_text = bool(grid.delimiter)
        self.mark = options.decimal
        self.is_in_doubt = False  # About the decimal mark, which is then the first problem.

    def read(self, columns: Sequence[list[str]]) -> list[list[str]]:
        """The columns in plain spelling, with an empty text for no value or a bad one."""
        if self.comma_separated and self.mark is None and all(map(_is_plain, columns)):
            self.mark = "."
            return list(columns)
        self.mark = self.mark or self._decide(columns)
        return [self._convert(index, column) for index, column in enumerate(columns)]

    def _decide(self, columns: Sequence[list[str]]) -> str | None:
        """The decimal mark that most unambiguous cells use. Cells that disagree are reported."""
        votes = dict.fromkeys(MARKS, 0)
        doubts: dict[str, tuple[int, str]] = {}
        for index, column in enumerate(columns):
            for cell in dict.fromkeys(_marked_cells(column)):
                if sum(votes.values()) >= ENOUGH_VOTES:
                    break
                point, comma = parse_number(cell, "."), parse_number(cell, ",")
                if point and comma and is_percentage(cell):  # No one writes 1,350% for 13.5.
                    votes["," if "," in simplify(cell) else "."] += 1
                elif point and comma:
                    doubts.setdefault("," if "," in simplify(cell) else ".", (index, cell))
                elif point or comma:
                    votes["." if point else ","] += 1
        if any(votes.values()):
            return max(votes, key=votes.__getitem__)
        if self.comma_separated and "," not in doubts:
            return "."
        if doubts:
            self.is_in_doubt = True
            index, cell = doubts.get(",") or doubts["."]
            place = self.locate(index, columns[index].index(cell))
            mark = "," if "," in doubts else "."
            other = "." if mark == "," else ","
            self.problems.add(
                place.line,
                f"The {MARKS[mark]} in {place.name} may mark decimals or thousands.",
                f"Add {self.options.spell('decimal', mark)} if it marks decimals, "
                f"or {self.options.spell('decimal', other)} if thousands.",
            )
        return None

    def _convert(self, index: int, column: list[str]) -> list[str]:
        mark = self.mark or "."
        if not self.is_text and Flawed in set(map(type, column)):  # It may look like a number.
            for row, cell in enumerate(column):
                if isinstance(cell, Flawed):
                    self._refuse(self.locate(index, row), cell, mark)
            column = ["" if isinstance(cell, Flawed) else cell for cell in column]
        swapped = column
        if mark == ",":
            swapped = "\0".join(column).translate(SWAP_MARKS).split("\0")
        if len(swapped) == len(column) and _is_plain(swapped):
            return swapped
        known = {
            cell: parse_number(cell, mark) or ("" if is_blank(cell) else None)
            for cell in set(column)
        }
        if None in known.values():
            for row, cell in enumerate(column):
                if known[cell] is None:
                    self._refuse(self.locate(index, row), cell, mark)
        return [known[cell] or "" for cell in column]

    def _refuse(self, place: CellPlace, cell: str, mark: str) -> None:
        if flaw := flaw_of(cell):
            cause, remedy = f"Cannot read {place.name}: {flaw.reason}.", flaw.remedy
        elif not is_number(cell):
            cause = f"Cannot read {place.name} as a number."
            remedy = "Write the number alone."
        else:
            other = "." if mark == "," else ","
            cause = f"The decimal mark is a {MARKS[mark]}, and {place.name} does not fit that."
            remedy = f"Write all numbers alike, or use {self.options.spell('decimal', other)}."
        self.problems.add(place.line, cause, remedy)


def _is_plain(column: list[str]) -> bool:
    lines = "\n".join(column) + "\n"
    return lines.count("\n") == len(column) and PLAIN_LINES.fullmatch(lines) is not None


def _marked_cells(column: list[str]) -> Iterable[str]:
    return filter(re.compile("[.,．，]").search, column)
