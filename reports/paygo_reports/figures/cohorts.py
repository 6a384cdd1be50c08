"""The liability by birth cohort, where a book keeps it so."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from beancount.core import data

from paygo.accounting.journal import PostingInputs
from paygo.accounting.lines import cohort_of
from paygo_plugins.chart import Chart
from paygo_plugins.metadata import INPUTS
from paygo_reports.figures.statements import Statements


class CohortAmount(NamedTuple):
    birth_year: int
    active: Decimal
    retired: Decimal
    inputs: tuple[PostingInputs, ...] = ()  # Set only where one transaction is explained.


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
        if amount and (found := cohort_of(chart.english(account))):
            cohorts.setdefault(found.birth_year, {})[found.status] = amount
    return [
        CohortAmount(birth_year, parts.get("Active", Decimal(0)), parts.get("Retired", Decimal(0)))
        for birth_year, parts in sorted(cohorts.items())
    ]


def explained_by_cohort(chart: Chart, transaction: data.Transaction) -> list[CohortAmount]:
    inputs: dict[int, list[PostingInputs]] = {}
    for posting in transaction.postings:
        found = cohort_of(chart.english(posting.account))
        if found and posting.meta and INPUTS in posting.meta:
            inputs.setdefault(found.birth_year, []).append(posting.meta[INPUTS])
    return [
        cohort._replace(inputs=tuple(inputs.get(cohort.birth_year, ())))
        for cohort in postings_by_cohort(chart, [transaction])
    ]


def liability_by_cohort(statements: Statements, year: int) -> list[CohortAmount]:
    """The closing liability of a year, oldest cohort first; empty where there are no cohorts."""
    years = range(statements.years.start, year + 1)
    transactions = (entry for y in years for entry in statements.transactions(y))
    return postings_by_cohort(statements.chart, transactions)
