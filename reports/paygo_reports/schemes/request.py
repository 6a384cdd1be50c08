"""A call for one of a scheme's tables, from the command line or from Python."""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from paygo.accounting.unread import unread_parameters
from paygo.errors import InputError, Problem, suggest
from paygo.rules import checked_number
from paygo_reports.schemes.funding import Funding
from paygo_reports.schemes.locate import open_plan
from paygo_reports.schemes.options import MOST_YEARS, PER, TABLES


class FundingRequest(NamedTuple):
    scheme: str
    settings: Mapping[str, Any]
    table: str
    years: int | None
    per: str | None
    fall: float | None

    @property
    def clash(self) -> str | None:
        """What is wrong with this combination of options, if anything."""
        if self.per and self.table != "outlook":
            return "--per goes with --table outlook."
        if self.fall is not None and (
            self.table in ("schedules", "outlook") or math.isnan(self.fall)
        ):
            return "--fall is a number, for the summary or --table cohorts."
        if self.fall is None and self.table == "cohorts":
            return "--table cohorts needs --fall, as in --fall 0.3."
        return None

    def funding(self) -> Funding:
        for choice, choices in ((self.table, TABLES), (self.per or PER[0], PER)):
            if choice not in choices:
                raise InputError(Problem(f'There is no "{choice}".', suggest(choice, choices)))
        if self.clash:
            raise InputError(Problem(self.clash))
        if self.years is not None:
            checked_number(("years",), self.years, 1, MOST_YEARS, is_whole=True)
        checked_number(("fall",), self.fall or 0, 0, math.inf)
        return Funding(open_plan(self.scheme, self.settings), self.years, self.fall)

    def warnings(self, funding: Funding) -> list[Problem]:
        """The settings, columns and parameters that did nothing. Call it after making the table."""
        idle = []
        for setting in self.settings:
            others = {key: value for key, value in self.settings.items() if key != setting}
            with suppress(InputError):  # The scheme cannot do without it.
                without = self._replace(settings=others).funding()
                if without.sheet(self.table, self.per) == funding.sheet(self.table, self.per):
                    idle.append(Problem(f'"{setting}" changes no figure of this table.'))
        plan = funding.plan
        return [*idle, *plan.tables.notices(), *unread_parameters([plan.file.rules])]
