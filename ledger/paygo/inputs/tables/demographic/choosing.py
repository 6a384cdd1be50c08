"""Choosing one country, variant, period or sex from a file that holds several."""

from collections.abc import Sequence

from paygo.errors import InputError, Problem
from paygo.inputs.tables.demographic.header import Header
from paygo.inputs.tables.demographic.vocabulary import About, parse_time
from paygo.inputs.tables.grid import Row, quote, some_of
from paygo.inputs.tables.numbers import is_number
from paygo.inputs.tables.options import TableOptions
from paygo.inputs.tables.words import fold, parse_sex


def select_rows(path: str, header: Header, options: TableOptions) -> tuple[list[Row], About]:
    """The rows that have each selected label, and the year or sex that is selected besides."""
    rows, wanted = header.body, About()
    for term in filter(None, map(str.strip, (options.select or "").split(";"))):
        if time := parse_time(term):
            wanted = wanted._replace(time=time)
        elif columns := [at for at in label_columns(header) if _has(rows, at, fold(term))]:
            for at in columns:
                rows = _labelled(rows, at, fold(term))
        elif sex := parse_sex(term):
            wanted = wanted._replace(sex=sex)
        else:
            cause = f"No row has the label {quote(term)}."
            raise InputError(Problem(cause, "Select it as the table spells it.", path))
    return rows, wanted


def label_columns(header: Header) -> list[int]:
    """The columns of text that say something else than ages, years, sexes and measures."""
    taken = {*header.keys, *header.figures}
    return [at for at in range(len(header.names)) if at not in taken]


def remedy_for_repeat(
    header: Header, first: Sequence[str], second: Sequence[str], options: TableOptions
) -> str:
    """Where a label tells two rows apart, the user must choose one."""
    differing = [
        at
        for at in label_columns(header)
        if first[at] != second[at] and second[at].strip() and not is_number(second[at])
    ]
    if not differing:
        return "Remove one of them."
    at = max(differing, key=lambda at: len(second[at]))  # A name, rather than its code.
    labels = dict.fromkeys(
        cells[at] for _, cells in header.body if cells[at:] and cells[at].strip()
    )
    example = options.spell("select", quote(second[at])[1:-1])
    return (
        f"Under {quote(header.names[at])} the table has {some_of([*map(quote, labels)])}. "
        f"Choose one, as in {example}."
    )


def _has(rows: list[Row], at: int, label: str) -> bool:
    return label in map(fold, {cells[at] for _, cells in rows if at < len(cells)})


def _labelled(rows: list[Row], at: int, label: str) -> list[Row]:
    """A label that is left out repeats the one above it. A heading among the rows is kept."""
    kept, above, is_wanted = [], "", False
    for line, cells in rows:
        if at < len(cells) and cells[at].strip() and cells[at] != above:
            above, is_wanted = cells[at], fold(cells[at]) == label
        if is_wanted or not any(map(str.strip, cells[1:])):
            kept.append((line, cells))
    return kept
