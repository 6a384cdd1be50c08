"""A closed year's figures stand in the book, and no later edit may change them.

2025-12-31 custom "paygo-closed" "contributions" 1,030
"""

from collections.abc import Container, Sequence
from decimal import Decimal
from typing import NamedTuple

from beancount.core import data

from paygo.accounting.calendar import Calendar
from paygo.accounting.derivation import Place
from paygo.accounting.facts import Facts
from paygo.errors import Problem
from paygo_plugins.journal import BookJournal
from paygo_plugins.metadata import CLOSED
from paygo_plugins.posted import key_figures_of, lines_of, movements_in

# A later release may state more key figures than a closed year recorded. That is no change to the
# year, unless the new figure is one of these.
_MUST_NOT_APPEAR = ("turnover_duration", "balance_ratio", "damped_ratio", "balance_index")
_MOST_SHOWN = 3


class _Recorded(NamedTuple):
    line: str
    amount: Decimal


class _Change(NamedTuple):
    line: str
    old: Decimal | None
    new: Decimal | None
    place: Place  # In the record.

    def __str__(self) -> str:
        old, new = ("absent" if each is None else f"{each:,f}" for each in (self.old, self.new))
        return f"from {old} to {new}"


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
    entries: Sequence[data.Directive], journal: BookJournal, facts: Facts
) -> list[Problem]:
    """One problem, for the earliest year that has changed, since the later years follow it."""
    records = records_of(entries, journal.calendar)
    movements = movements_in(entries, journal)
    for year, record in sorted(records.items()):
        if malformed := [entry for entry in record if _figure_of(entry) is None]:
            cause = "A closed figure needs a line's name and a number."
            return [Place.of(entry.meta).problem(cause, _undo(year)) for entry in malformed]
        lines, figures = lines_of(movements, journal, year), key_figures_of(entries, journal, year)
        expected = [
            *(line for line in lines if lines[line]),
            *(n for n in _MUST_NOT_APPEAR if n in figures),
        ]
        if changes := _changes(record, lines | figures, expected):
            if set(map(_figure_of, record)) == set(map(_figure_of, records.get(year - 1, ()))):
                return [_copied(year, record)]
            return [_changed(year, changes, facts.by_year.get(year, ()))]
    return []


def _figure_of(entry: data.Custom) -> _Recorded | None:
    match [value.value for value in entry.values]:
        case [str(line), Decimal() as amount]:
            return _Recorded(line, amount)
    return None


def _changes(
    record: Sequence[data.Custom], now: dict[str, Decimal], expected: Sequence[str]
) -> list[_Change]:
    recorded = {figure: entry for entry in reversed(record) if (figure := _figure_of(entry))}
    changes = [
        _Change(line, old, now.get(line), Place.of(entry.meta))
        for (line, old), entry in reversed(recorded.items())
        if now.get(line, 0) != old
    ]
    known, start = {figure.line for figure in recorded}, Place.of(record[0].meta)
    return changes + [_Change(n, None, now[n], start) for n in expected if n not in known]


def _changed(year: int, changes: Sequence[_Change], stated: Container[str]) -> Problem:
    """Name the likely edits: the figures that the book states, and the lines that are new."""
    edits = [c for c in changes if c.old is None or c.line.replace("_", "-") in stated]
    first, *others = shown = (edits or changes)[:_MOST_SHOWN]
    cause = f'{year} is closed, and "{first.line}" has changed {first}'
    cause += "".join(f', "{other.line}" {other}' for other in others)
    if more := len(changes) - len(shown):
        cause += f", along with {more} more figure{'s' * (more > 1)}"
    elsewhere = "" if edits else " The edit may be in an earlier year, a table or the rule set."
    return first.place.problem(f"{cause}.{elsewhere}", _undo(year))


def _copied(year: int, record: Sequence[data.Custom]) -> Problem:
    cause = f'The "{CLOSED}" lines of {year} repeat those of {year - 1}, and do not fit {year}.'
    remedy = f"If you copied the file, delete them: run paygo close with --year {year} --reopen."
    return Place.of(record[0].meta).problem(cause, remedy)


def _undo(year: int) -> str:
    return f"Undo the edit, or reopen the year: run paygo close with --year {year} --reopen."
