"""The liability by birth cohort, where a book keeps it so."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from beancount.core import data

from paygo_plugins.chart import LIABILITY, Chart
from paygo_reports.figures.statements import Statements

_COHORT_ACCOUNT = re.compile(rf"{LIABILITY.account}:(Active|Retired):([0-9]+)")


class CohortAmount(NamedTuple):
    birth_year: int
    active: Decimal
    retired: Decimal


def postings_by_cohort(
    chart: Chart, transactions: Iterable[data.Transaction]
) -> list[CohortAmount]:
    """What these transactions add to the liability of each cohort that they touch."""
    totals: dict[str, Decimal] = {}
    for transaction in transactions:
        for account, units, *_ in transaction.postings:
            if units and units.number:
                totals[account] = totals.get(account, Decimal(0)) - units.number
    cohorts: dict[int, dict[str, Decimal]] = {}
    for account, amount in totals.items():
        if amount and (found := _COHORT_ACCOUNT.fullmatch(chart.english(account))):
            cohorts.setdefault(int(found[2]), {})[found[1]] = amount
    return [
        CohortAmount(birth_year, parts.get("Active", Decimal(0)), parts.get("Retired", Decimal(0)))
        for birth_year, parts in sorted(cohorts.items())
    ]


def liability_by_cohort(statements: Statements, year: int) -> list[CohortAmount]:
    """The closing liability of a year, oldest cohort first; empty where there are no cohorts."""
    years = range(statements.years.start, year + 1)
    transactions = (entry for y in years for entry in statements.transactions(y))
    return postings_by_cohort(statements.chart, transactions)
