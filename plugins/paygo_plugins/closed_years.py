"""A closed year's figures stand in the book, and no later edit may change them.

2025-12-31 custom "paygo-closed" "contributions" 1,030
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from beancount.core import data

from paygo.accounting.calendar import Calendar
from paygo.accounting.derivation import Place
from paygo.errors import Problem
from paygo_plugins.journal import BookJournal
from paygo_plugins.posted import key_figures_of, lines_of, movements_in

CLOSED = "paygo-closed"
# A later release may state more key figures. Only these show, by appearing, that a year changed.
_TELLING = ("turnover_duration", "balance_ratio", "damped_ratio", "balance_index")


def records_of(
    entries: Sequence[data.Directive], calendar: Calendar
) -> dict[int, list[data.Custom]]:
    """The lines that record each closed year."""
    records: dict[int, list[data.Custom]] = {}
    for entry in entries:
        if isinstance(entry, data.Custom) and entry.type == CLOSED:
            records.setdefault(calendar.year_of(entry.date), []).append(entry)
    return records


def changes_to_closed_years(
    entries: Sequence[data.Directive], journal: BookJournal
) -> list[Problem]:
    """Those of the earliest year that has any, since they change the later years too."""
    records = records_of(entries, journal.calendar)
    movements = movements_in(entries, journal) if records else {}
    for year in sorted(records):
        lines, figures = lines_of(movements, journal, year), key_figures_of(entries, journal, year)
        expected = [
            *(line for line in lines if lines[line]),
            *(n for n in _TELLING if n in figures),
        ]
        if changes := list(_changes(year, records[year], lines | figures, expected)):
            return changes
    return []


def _changes(
    year: int, record: Sequence[data.Custom], now: dict[str, Decimal], expected: Sequence[str]
) -> Iterator[Problem]:
    remedy = f"Undo the edit, or reopen the year: run paygo close with --year {year} --reopen."
    recorded = set()
    for entry in record:
        place = Place.of(entry.meta)
        match [value.value for value in entry.values]:
            case [str(line), Decimal() as old]:
                recorded.add(line)
                if now.get(line, 0) != old:
                    new = f"{now[line]:,f}" if line in now else "absent"
                    cause = f'{year} is closed, and "{line}" has changed from {old:,f} to {new}.'
                    yield place.problem(cause, remedy)
            case _:
                yield place.problem("A closed figure needs a line's name and a number.", remedy)
    if added := [
        f'"{line}" from absent to {now[line]:,f}' for line in expected if line not in recorded
    ]:
        cause = f"{year} is closed, and has changed: {', '.join(added)}."
        yield Place(record[0].meta["filename"], record[0].meta["lineno"] - 1).problem(cause, remedy)
