"""Opening the accounts that a book uses, unless the user has opened them."""

import datetime
from collections.abc import Iterator, Sequence

from beancount.core import data

from paygo.accounting.derivation import Place
from paygo.errors import Problem
from paygo_plugins.chart import Chart
from paygo_plugins.metadata import GENERATED

_ABOUT_AN_ACCOUNT = data.Balance | data.Note | data.Document | data.Close


def with_renamed_assertions(entries: data.Directives, chart: Chart) -> data.Directives:
    """Give the assertions on our accounts the book's own names for the five root accounts.

    An included file, such as a register's, cannot know those names, and so uses the English ones.
    """
    return [
        entry._replace(account=chart.account(chart.english(entry.account)))
        if isinstance(entry, data.Balance) and chart.is_own(entry.account)
        else entry
        for entry in entries
    ]


def with_accounts_open(
    entries: Sequence[data.Directive], chart: Chart, posted: dict[str, datetime.date]
) -> tuple[list[data.Directive], list[Problem]]:
    """The user's entries with an `open` for each of our accounts, and the `open`s that are late.

    `posted` gives the date of our first posting to each account.
    """
    first_use = dict(posted)
    for entry in entries:
        for account in filter(chart.is_own, _accounts_used(entry)):
            first_use[account] = min(entry.date, first_use.get(account, entry.date))

    result, problems = [], []
    for entry in entries:
        needed = first_use.pop(entry.account, None) if isinstance(entry, data.Open) else None
        if isinstance(entry, data.Open) and needed and needed < entry.date:
            place = Place.of(entry.meta)
            # Another plugin's `open` could not know of our postings, and is simply moved.
            if not place.file.startswith("<") or place.file == "<string>":
                cause = f"{entry.account} is opened after its first use, on {needed}."
                problems.append(place.problem(cause, "Open it earlier, or remove this line."))
            entry = entry._replace(date=needed)
        result.append(entry)
    for account, date in first_use.items():
        result.append(data.Open(data.new_metadata(GENERATED, 0), date, account, [], None))
    return result, problems


def _accounts_used(entry: data.Directive) -> Iterator[str]:
    if isinstance(entry, data.Transaction):
        yield from (posting.account for posting in entry.postings)
    elif isinstance(entry, _ABOUT_AN_ACCOUNT):
        yield entry.account
