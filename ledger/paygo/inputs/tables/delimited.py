"""Splitting a text file into cells, at the delimiter that leaves its figures whole."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from paygo.errors import InputError, Problem
from paygo.inputs.tables.encoding import decode, overrules
from paygo.inputs.tables.grid import Grid, Row
from paygo.inputs.tables.options import Limits, TableOptions

DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}
# Between aligned columns, with how much better than a delimiter each must do to be chosen.
GAPS = {r"\s{2,}|\t": 1.25, r"\s+": 3}
DECLARED = re.compile(r'"?sep=([^\w"\n])"?[,;\t ]*\n', re.IGNORECASE)
FIGURE = re.compile(r"[-−–(▲△]?\d(?:[\d.,]|\s(?=\d{3}))*+(?<=\d)\)?")
SAMPLE_LINES = 40
END = "\0"  # No text holds it, so only a quotation that is never closed can take it in.


# How many of the columns that a reader wants are named by a row's cells.
CountNamed = Callable[[list[str]], int]


class _Score(NamedTuple):
    """How well a delimiter splits some lines. The higher is the better."""

    letters_in_figures: int
    rows_split: int


def split_text(
    path: str, content: bytes, options: TableOptions, limits: Limits, named: CountNamed | None
) -> Grid:
    text, encoding = decode(path, content, options)
    notices = options.unused(path, "the file is text, and has no sheets", "sheet")
    if overrules(content, options):
        notices += options.unused(path, f"the file is marked as {encoding}", "encoding")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if declared := DECLARED.match(text):
        text, delimiter = text[declared.end() - 1 :], declared[1]
    else:
        delimiter = _find_delimiter(text)
        if named:
            delimiter = _fit_header(text, named, delimiter)
    if delimiter in GAPS:
        words = sum(1 for _ in islice(re.finditer(r"\S+", text), limits.cells + 1))
        limits.check_cells(words + text.count("\n"), path)
        form = f"{encoding}, aligned columns"
        return Grid(path, _aligned(_lines(text), delimiter), " ", form, notices)
    limits.check_cells(text.count(delimiter) + text.count("\n"), path)
    form = f"{encoding}, separated by {DELIMITERS.get(delimiter, delimiter)}"
    return Grid(path, _delimited(path, _lines(text), delimiter), delimiter, form, notices)


def _lines(text: str) -> Iterable[str]:
    # StringIO would keep four bytes for each letter.
    return io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), "utf-8", newline="\n")


def _aligned(lines: Iterable[str], gap: str) -> Iterator[Row]:
    split = re.compile(gap).split
    return ((number, split(line.strip())) for number, line in enumerate(lines, 1))


def _delimited(path: str, lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    reader = csv.reader(chain(lines, [END]), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells:
                if END in cells[-1]:
                    if cells == [END]:
                        return
                    break
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        pass
    cause = f"A quotation is never closed, or a cell is over {csv.field_size_limit():,} letters."
    raise InputError(Problem(cause, "Close the quotation, or remove its mark.", path, line))


def _find_delimiter(text: str) -> str:
    """The delimiter that leaves most figures whole, in the first and last lines of the file.

    Counting delimiters would not do, since titles and notes hold commas too.
    """
    head, tail = text[:20_000].split("\n"), text[-20_000:].split("\n")
    lines = [line for line in head[:SAMPLE_LINES] + tail[-SAMPLE_LINES:] if line[:1] != "#"]
    scores = {
        mark: _score(next(csv.reader([line], delimiter=mark)) for line in lines if mark in line)
        for mark in DELIMITERS
    }
    best = max(scores, key=scores.__getitem__)
    if not scores[best].letters_in_figures or any("  " in line.strip() for line in lines):
        gaps = {
            gap: _score(cells for _, cells in _aligned(lines, gap)).letters_in_figures
            for gap in GAPS
        }
        gap = max(gaps, key=gaps.__getitem__)
        if gaps[gap] > GAPS[gap] * scores[best].letters_in_figures:
            return gap
    return best if scores[best].rows_split else ","


def _fit_header(text: str, named: CountNamed, likeliest: str) -> str:
    """The delimiter under which a row names most of the wanted columns.

    Figures alone can mislead, where an id such as QQ 12 34 56 C looks like several of them.
    """
    lines = text[:20_000].split("\n")[:SAMPLE_LINES]

    def fit(mark: str) -> tuple[int, int]:
        if mark in GAPS:
            rows = [cells for _, cells in _aligned(lines, mark)]
        else:
            rows = [next(csv.reader([line], delimiter=mark)) for line in lines]
        header = max(rows, key=named)
        if not named(header):
            return 0, 0
        widths = [len(row) for row in rows[rows.index(header) :]]
        misfits = (w > len(header) or (w < len(header) and mark in GAPS) for w in widths)
        return named(header), -sum(misfits)

    return max([likeliest, *DELIMITERS, *GAPS], key=fit)


def _score(rows: Iterable[list[str]]) -> _Score:
    split = [row for row in rows if len(row) > 1]
    cells = (cell.strip(' "') for row in split for cell in row)
    return _Score(sum(len(cell) for cell in cells if FIGURE.fullmatch(cell)), len(split))
