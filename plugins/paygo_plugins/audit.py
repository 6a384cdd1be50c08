"""The check that runs after every other plugin: none of them may have moved the closed totals.

The balance ratio, and all that follows from it, was computed when our plugin ran. A book does not
name this module: our plugin adds it to the end of Beancount's list of plugins.
"""

from collections.abc import Callable
from typing import Any

from beancount.core import data

from paygo.errors import Problem
from paygo_plugins.hand_written import before_the_book, flaws_of
from paygo_plugins.journal import BookJournal
from paygo_plugins.posted import movements_in

Check = Callable[[data.Directives], list[Any]]
__plugins__ = ("run_check",)


def run_last(check: Check, options: dict[str, Any]) -> None:
    options["plugin"].append((__name__, check))


def run_check(
    entries: data.Directives, options: dict[str, Any], check: Check
) -> tuple[data.Directives, list[Any]]:
    options["plugin"].remove((__name__, check))
    return entries, check(entries)


class Audit:
    def __init__(self, entries: data.Directives, journal: BookJournal, later: list[str]) -> None:
        """The entries as our plugin left them, and the names of the plugins that follow it."""
        self._journal, self._movements = journal, movements_in(entries, journal)
        self._later = " or ".join(f'"{name}"' for name in later)

    def problems(self, entries: data.Directives) -> list[Problem]:
        journal, before = self._journal, self._movements
        now = movements_in(entries, journal)
        keys = now.keys() | before.keys()
        for key in sorted(keys, key=lambda k: (k.year, k.placement.root, k.placement.line)):
            year, place = key
            if place.section and (moved := now.get(key, 0) - before.get(key, 0)):
                cause = (
                    f"The plugin {self._later} posts {moved:,f} {journal.currency} to "
                    f'"{place.line}" in {year}, after paygo has closed that year.'
                )
                return [Problem(cause, 'The plugin "paygo_plugins" must come last: move it down.')]
        early = before_the_book(entries, journal.calendar, journal.first_year)
        return [*flaws_of(entries, journal.currency), *early]
