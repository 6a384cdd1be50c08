"""The transactions that the user, or another plugin, wrote beside the facts.

Each must count in full in the year's totals. So a pad is refused: Beancount would work out its
amount only after the balance ratio has been computed.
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
            yield from (Place.of(entry.meta).problem(flaw.cause, flaw.remedy) for flaw in flaws[:1])


def _flaw(posting: data.Posting, currency: str) -> Problem | None:
    units = posting.units
    if units is None or not isinstance(units.number, Decimal):
        return Problem(f"The posting to {posting.account} has no amount.", "Write one.")
    if units.currency != currency:
        cause = f"A posting is in {units.currency}, but the book's currency is {currency}."
        return Problem(cause, f"Write it in {currency}.")
    for rate in filter(None, (posting.price, posting.cost)):
        if (getattr(rate, "number", None), rate.currency) != (1, currency):
            cause = f"The posting to {posting.account} has a price or a cost, so it counts as one "
            cause += "amount and weighs as another."
            return Problem(cause, f"Write only its value in {currency}.")
    if abs(units.number) >= AMOUNT_LIMIT:
        return Problem(f"The posting to {posting.account} is too large.", AMOUNT_LIMIT_REMEDY)
    return None


def before_the_book(
    entries: Iterable[data.Directive], calendar: Calendar, first_year: int
) -> Iterator[Problem]:
    """Errors for transactions before the first year, which the opening figures would hide."""
    for entry in entries:
        if isinstance(entry, data.Transaction) and entry.date < calendar.first_day(first_year):
            cause = f"This is dated {entry.date}, before the book's first year, {first_year}."
            yield Place.of(entry.meta).problem(cause, "Correct the date, or remove it.")


def after_the_book(
    entries: Iterable[data.Directive], calendar: Calendar, last_year: int
) -> Iterator[Problem]:
    """Warnings for transactions after the last year. They may belong to a year in progress."""
    for entry in entries:
        if isinstance(entry, data.Transaction) and entry.date > calendar.last_day(last_year):
            cause = f"This is dated after the book's last year, {last_year}: no statement has it."
            yield Place.of(entry.meta).problem(cause, "Correct the date, or add that year's facts.")


def with_rounding_shown(entries: Sequence[data.Directive], chart: Chart) -> list[data.Directive]:
    """Make each transaction balance exactly.

    Beancount lets a small remainder pass. Here it is posted to Equity:Difference.
    """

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
