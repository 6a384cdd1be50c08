"""Hints for failed balance assertions, of which Beancount says only how far off they are."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from beancount.core import data
from beancount.ops.balance import get_balance_tolerance

from paygo.accounting.derivation import Place
from paygo.accounting.facts import Facts, YearInputs
from paygo.accounting.lines import FUND, Section
from paygo.errors import Problem
from paygo_plugins.journal import BookJournal


class _Correction(NamedTuple):
    """A likely mistake, and the balance that the account would have without it."""

    balance: Decimal
    cause: str
    remedy: str


def explain_failed_assertions(
    entries: Sequence[data.Directive],
    options: Mapping[str, Any],
    journal: BookJournal,
    facts: Facts,
) -> Iterator[Problem]:
    """Where one change would mend the first failing assertion on an account, say which."""
    failed: set[Section] = set()
    for entry in entries:
        if not isinstance(entry, data.Balance) or entry.amount.currency != journal.currency:
            continue
        section = _asserted_section(entry, journal)
        if section is None or section in failed or entry.amount.number is None:
            continue
        year = journal.calendar.year_of(entry.date) - 1
        closing = journal.closing(section, year)
        actual = closing.value * section.sign if closing else Decimal(0)
        tolerance = get_balance_tolerance(entry, options)
        if abs(actual - entry.amount.number) <= tolerance:
            continue
        failed.add(section)
        for correction in _corrections(entry, section, actual, journal, facts.of(year)):
            if abs(correction.balance - entry.amount.number) <= tolerance:
                yield Place.of(entry.meta).problem(correction.cause, correction.remedy)
                break


def _asserted_section(entry: data.Balance, journal: BookJournal) -> Section | None:
    """The section whose whole balance is asserted at the turn of a year, if there is one."""
    chart, calendar, year = journal.chart, journal.calendar, journal.calendar.year_of(entry.date)
    section = chart.place(entry.account).section
    is_at_year_end = 1 < year < datetime.MAXYEAR and entry.date in (
        calendar.first_day(year),
        calendar.last_day(year),
    )
    is_whole = section is not None and entry.account == chart.account(section.account)
    return section if is_whole and is_at_year_end else None


def _corrections(
    entry: data.Balance, section: Section, actual: Decimal, journal: BookJournal, facts: YearInputs
) -> Iterator[_Correction]:
    """The usual mistakes: the assertion's date, the sign of a fact, and its own sign."""
    calendar, year = journal.calendar, facts.year + 1
    if entry.date == calendar.last_day(year):
        if closing := journal.closing(section, year):
            cause = "An assertion holds at the start of its day, before the year's facts."
            remedy = f"Date it {calendar.first_day(year + 1)}."
            yield _Correction(closing.value * section.sign, cause, remedy)
        return
    signed = {
        line.fact: line.sign
        for line in journal.movements
        if line.section == section and line.may_be_negative
    }
    if section == FUND:
        signed[FUND.closing_fact] = 1
    for name, sign in signed.items():
        if fact := facts.get(name):
            cause = f'Flipping the sign of "{name}" at {fact.places[0]} would mend this assertion.'
            remedy = f"Check whether it should be {-fact.value:,f} {journal.currency}."
            yield _Correction(actual - 2 * sign * fact.value, cause, remedy)
    reason = ": in Beancount a liability is negative" if section.sign < 0 else ""
    yield _Correction(-actual, f"The assertion has the wrong sign{reason}.", "Flip it.")
