"""From a figure to the entries behind it, in Fava's journal."""

from collections.abc import Iterable, Iterator
from typing import Any

from beancount.core import data
from flask import url_for

from paygo.accounting.lines import INTEREST_GAIN_ACCOUNT
from paygo_plugins.metadata import FIGURE
from paygo_reports.annual_report.model import Key
from paygo_reports.figures.statements import Figure, Statements


class JournalLinks:
    def __init__(self, statements: Statements, entries: Iterable[data.Directive]) -> None:
        self._statements = statements
        self._accounts: dict[str, str] = {}  # By line, and by English name.
        for entry in entries:
            if isinstance(entry, data.Open):
                place = statements.chart.place(entry.account)
                # The cohorts' accounts make one line, which leads to their parent.
                parent = None if place.is_result else place.section
                account = statements.chart.account(parent.account) if parent else entry.account
                if statements.chart.english(account) != INTEREST_GAIN_ACCOUNT:  # Only a part.
                    self._accounts[place.line] = account
                self._accounts[statements.chart.english(entry.account)] = entry.account

    def url(self, key: Key) -> str:
        # Every filter is set, since Fava would otherwise carry this page's along.
        filters: dict[str, Any] = {"time": self._time(key.year), "account": None, "filter": None}
        if key.line in self._accounts:
            return url_for("account", name=self._accounts[key.line], **filters)
        figure = self._statements.figure(*key)
        if figure and figure.is_posted:
            filters["account"] = f"^({'|'.join(self._accounts_of(figure))})(:|$)"
        else:
            filters["filter"] = f'type:"{FIGURE}" values:"{key.line!r}"'
        return url_for("report", report_name="journal", **filters)

    def _time(self, year: int) -> str:
        """A fiscal year goes by its days, as the book may give Fava another year of its own."""
        calendar = self._statements.system.calendar
        if calendar.is_fiscal:
            return f"{calendar.first_day(year)} - {calendar.last_day(year)}"
        return f"{year:04}"

    def _accounts_of(self, figure: Figure) -> Iterator[str]:
        if figure.line in self._accounts:
            yield self._accounts[figure.line]
        else:
            for part, _ in figure.figures:
                yield from self._accounts_of(part)
