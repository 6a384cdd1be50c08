"""A ledger's totals by year and line, for the checks that run after all plugins.

These are the sums that the reports' `Statements` show, without the entries behind each. Both place
and sign an amount by its `Placement`.
"""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from beancount.core import data

from paygo.accounting.lines import LIABILITY, OPENING_ACCOUNT
from paygo_plugins.chart import Placement
from paygo_plugins.journal import BookJournal
from paygo_plugins.metadata import FIGURE


class YearAndLine(NamedTuple):
    year: int
    placement: Placement


Movements = dict[YearAndLine, Decimal]


def movements_in(entries: Iterable[data.Directive], journal: BookJournal) -> Movements:
    """The sum of each year's postings to each line, with Beancount's signs."""
    sums: Movements = defaultdict(Decimal)
    for entry in entries:
        if isinstance(entry, data.Transaction):
            year = journal.calendar.year_of(entry.date)
            for account, units, *_ in entry.postings:
                if units and isinstance(units.number, Decimal):
                    sums[YearAndLine(year, journal.chart.place(account))] += units.number
    return sums


def lines_of(movements: Movements, journal: BookJournal, year: int) -> dict[str, Decimal]:
    """A year's income statement and balance sheet, with the statements' signs."""
    flows: dict[str, Decimal] = {}
    stocks: dict[str, Decimal] = defaultdict(Decimal)
    net_income = surplus = Decimal(0)
    for (posted, place), amount in movements.items():
        if place.is_balance and posted <= year:
            if place.section is None or journal.closing(place.section, year):
                stocks[place.line] += place.as_shown(amount)
                surplus += amount
        elif posted == year and place.line != journal.account(OPENING_ACCOUNT):
            flows[place.line] = place.as_shown(amount)
            net_income -= amount * place.is_result
    if LIABILITY.key in stocks:
        stocks["surplus"] = surplus
        if journal.closing(LIABILITY, year - 1):
            flows["net_income"] = net_income
    return flows | stocks


def key_figures_of(
    entries: Iterable[data.Directive], journal: BookJournal, year: int
) -> dict[str, Decimal]:
    day = journal.calendar.last_day(year)
    stated = (
        e for e in entries if isinstance(e, data.Custom) and (e.type, e.date) == (FIGURE, day)
    )
    return {entry.values[0].value: entry.values[1].value for entry in stated}
