"""The transactions that the user, or another plugin, wrote beside the facts.

Each must reach the totals whole. A pad would not: Beancount runs it after a ratio has been used.
"""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from beancount.core import data
from beancount.core.amount import Amount

from paygo.accounting.calendar import Calendar
from paygo.accounting.derivation import Place
from paygo.accounting.lines import DIFFERENCE_ACCOUNT
from paygo.accounting.vocabulary import AMOUNT_LIMIT, AMOUNT_LIMIT_REMEDY
from paygo.errors import Problem
from paygo_plugins.chart import Chart


def flaws_of(entries: Iterable[data.Directive], currency: str) -> Iterator[Problem]:
    for entry in entries:
        if isinstance(entry, data.Pad):
            remedy = "Book the amount in a transaction of its own, against Equity:Difference."
            yield Place.of(entry.meta).problem("A pad would be a hidden plug.", remedy)
        elif isinstance(entry, data.Transaction):
            flaws = [flaw for posting in entry.postings if (flaw := _flaw(posting, currency))]
            yield from (Place.of(entry.meta).problem(*flaw) for flaw in flaws[:1])


def _flaw(posting: data.Posting, currency: str) -> tuple[str, str] | None:
    units = posting.units
    if units is None or not isinstance(units.number, Decimal):
        return f"The posting to {posting.account} has no amount.", "Write one."
    if units.currency != currency:
        cause = f"A posting is in {units.currency}, but the book's currency is {currency}."
        return cause, f"Write it in {currency}."
    for rate in filter(None, (posting.price, posting.cost)):
        if (getattr(rate, "number", None), rate.currency) != (1, currency):
            cause = f"The posting to {posting.account} has a price or a cost, so it counts as one "
            return cause + "amount and weighs as another.", f"Write only its value in {currency}."
    if abs(units.number) >= AMOUNT_LIMIT:
        return f"The posting to {posting.account} is too large.", AMOUNT_LIMIT_REMEDY
    return None


def before_the_book(
    entries: Iterable[data.Directive], calendar: Calendar, first_year: int
) -> Iterator[Problem]:
    """The opening figures would absorb such a transaction."""
    for entry in entries:
        if isinstance(entry, data.Transaction) and entry.date < calendar.first_day(first_year):
            cause = f"This is dated {entry.date}, before the book's first year, {first_year}."
            yield Place.of(entry.meta).problem(cause, "Correct the date, or remove it.")


def after_the_book(
    entries: Iterable[data.Directive], calendar: Calendar, last_year: int
) -> Iterator[Problem]:
    """A year in progress may have transactions before it has facts, so these are only warnings."""
    for entry in entries:
        if isinstance(entry, data.Transaction) and entry.date > calendar.last_day(last_year):
            cause = f"This is dated after the book's last year, {last_year}: no statement has it."
            yield Place.of(entry.meta).problem(cause, "Correct the date, or add that year's facts.")


def with_rounding_shown(entries: Sequence[data.Directive], chart: Chart) -> list[data.Directive]:
    """What Beancount's tolerance lets pass becomes a difference, so that the totals are exact."""

    def exact(entry: data.Transaction) -> data.Transaction:
        units = [posting.units for posting in entry.postings if posting.units]
        rest = sum((amount.number for amount in units if amount.number), Decimal(0))
        if not rest:
            return entry
        currency = units[0].currency
        if abs(rest) > entry.meta.get("__tolerances__", {}).get(currency, 0):
            return entry  # Beancount will say that it does not balance.
        account = chart.account(DIFFERENCE_ACCOUNT)
        rounding = data.Posting(account, Amount(-rest, currency), None, None, None, None)
        return entry._replace(postings=[*entry.postings, rounding])

    return [exact(e) if isinstance(e, data.Transaction) else e for e in entries]
