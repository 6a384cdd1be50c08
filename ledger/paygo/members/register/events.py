"""A year's incomes, deaths, retirements and entrants, checked and laid out by cohort."""

from collections.abc import Collection, Mapping
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from paygo.errors import InputError, Problem
from paygo.inputs.tables import Column, TableOptions
from paygo.members.kronor import LARGEST
from paygo.members.register.directory import Directory, is_among, is_repeat
from paygo.members.register.frame import Frame, Values
from paygo.members.register.manifest import Register
from paygo.members.register.opening import PARTICULARS, members_in, refuse_repeats
from paygo.members.register.rows import Faults, Rows
from paygo.members.register.sources import ID, Source
from paygo.members.register.storage import RESTORE, read_members
from paygo.members.register.text import UNKNOWN, Positions
from paygo.members.step import WHOLE, Events
from paygo.rules import RuleSet

_YEAR = Column("year", "year", False, ("income_year", "retirement_year"))
# Not a date, whose month would be lost.
_YEAR_OF_DEATH = Column("year", "integer", False, ("death_year", "year_of_death"))
_COLUMNS = {
    "incomes": (ID, _YEAR, Column("income", "integer")),
    "deaths": (
        ID,
        _YEAR_OF_DEATH,
        Column("month", "integer", False, ("death_month", "month_of_death")),
    ),
    "retirements": (ID, _YEAR, Column("percent", "percent", False, ("percent_drawn",))),
    "entrants": (*PARTICULARS, _YEAR),
}
_MID_YEAR = 6
_T = TypeVar("_T", bound=np.generic)


class CohortEvents(NamedTuple):
    """One cohort's year. `events` has a position for each stored member, then for each entrant."""

    entrants: Frame
    events: Events


def open_sources(
    paths: Mapping[str, str | None], options: TableOptions, years: range, idle: Collection[str] = ()
) -> dict[str, Source]:
    sources = {
        kind: Source(path, _COLUMNS[kind], options, idle) for kind, path in paths.items() if path
    }
    faults = Faults()
    for source in sources.values():
        source.check_years(years, faults)
    faults.raise_any()
    return sources


def events_by_cohort(
    register: Register, sources: Mapping[str, Source], rules: RuleSet
) -> dict[int, CohortEvents]:
    """The events of the year after the register's. Only ids and events are held for everyone."""
    year = _EventsOfYear(register, sources, rules)
    events = Events(year.incomes(), year.retirements(), year.deaths())
    year.faults.raise_any()
    return {
        born: CohortEvents(year.entrants_of(born), Events(*(part[span] for part in events)))  # type: ignore[arg-type]
        for born, span in year.spans.items()
    }


class _EventsOfYear:
    """Arrays with a position for everyone who is a member in the year, cohort after cohort.

    `spans` gives each cohort's part of them.
    """

    def __init__(self, register: Register, sources: Mapping[str, Source], rules: RuleSet) -> None:
        self._register, self._sources, self._rules = register, sources, rules
        self._year, self.faults = register.year + 1, Faults()
        schema = register.schema()
        self._nobody = Frame.empty(schema)
        self._entrants: dict[int, Frame] = {}
        if rows := self._rows("entrants"):
            entrants = members_in(rows, self._new_ids(rows), self._year, rules)
            self.faults.raise_any()  # Or each of their events would be a fault as well.
            self._entrants = dict(entrants.groups("birth_year"))

        columns = {name: schema[name] for name in ("id", "percent_drawn")}
        staying = {born for born, c in register.cohorts.items() if c.totals.members or c.legacy}
        parts, self.spans, self._size = [Frame.empty(columns)], {}, 0
        for born in sorted(staying | set(self._entrants)):
            part = self.entrants_of(born).select(*columns)
            if born in register.cohorts:
                part = Frame.joined([read_members(register.file_of(born), columns), part])
            self.spans[born] = slice(self._size, self._size + len(part))
            self._size += len(part)
            parts.append(part)
        everyone = Frame.joined(parts)
        self._drawn: NDArray[np.int8] = everyone["percent_drawn"].copy()
        self._directory = Directory(everyone["id"])
        if self._directory.has_repeats:
            if rows:
                is_taken = is_among(entrants["id"], everyone["id"][is_repeat(everyone["id"])])
                rows.refuse(is_taken, "The id is a member's already", "Remove the row.")
            self.faults.raise_any()
            raise InputError(Problem("Two members have one id.", RESTORE, str(register.folder)))

    def entrants_of(self, birth_year: int) -> Frame:
        return self._entrants.get(birth_year, self._nobody)

    def incomes(self) -> NDArray[np.int64]:
        """A member with no row has no income."""
        rows = self._rows("incomes")
        if not rows:
            cause, path = f"There are no incomes for {self._year}.", self._sources["incomes"].path
            raise InputError(Problem(cause, "Add them, or name the right year.", path))
        return self._by_position(self._find(rows), rows.integers("income", 0, LARGEST), np.int64)

    def deaths(self) -> NDArray[np.int8]:
        months = np.zeros(self._size, np.int8)
        if rows := self._rows("deaths"):
            months = self._by_position(
                self._find(rows), rows.integers("month", 1, 12, _MID_YEAR), np.int8
            )
        top_age = self._rules.integer("top_age", self._year)
        oldest = months[self.spans.get(self._year - top_age, slice(0))]
        if survivors := int((oldest == 0).sum()):
            self.faults.raise_any()
            cause = f"{survivors:,} members would outlive the rule set's top_age of {top_age}."
            raise InputError(Problem(cause, "Add their deaths, or raise top_age."))
        return months

    def retirements(self) -> NDArray[np.int8]:
        """The percent that each member draws after the year's retirements."""
        rows = self._rows("retirements")
        if not rows:
            return self._drawn
        at, percent = self._find(rows), rows.integers("percent", 1, WHOLE, WHOLE)
        step = self._rules.integer("pension_step", self._year)
        remedy = f"Write a percentage in steps of {step}, such as 100."
        rows.refuse((percent % step > 0) & (percent < WHOLE), '"percent" is not allowed', remedy)
        earliest = self._rules.integer("earliest_pension_age", self._year)
        old = [span.stop for born, span in self.spans.items() if self._year - born >= earliest]
        cause = f"The member does not reach the earliest age, {earliest}, in {self._year}"
        rows.refuse(at >= max(old, default=0), cause, "Check the id and the year.")
        known = at != UNKNOWN
        is_no_more = np.zeros(len(at), bool)
        is_no_more[known] = percent[known] <= self._drawn[at[known]]
        remedy = "Write the whole percentage that is drawn from now on. It can only rise."
        rows.refuse(is_no_more, "The member draws that much already", remedy)
        self._drawn[at[known]] = percent[known]
        return self._drawn

    def _rows(self, kind: str) -> Rows | None:
        source = self._sources.get(kind)
        return source.rows(self.faults, self._year) if source else None

    def _new_ids(self, rows: Rows) -> Values:
        ids = rows.ids(self._register.has_integer_ids)
        remedy = "This register's ids are whole numbers, with no 0 in front."
        rows.refuse(~ids.is_usable & ~rows.is_empty["id"], "The id is text", remedy)
        refuse_repeats(rows, ids)
        return ids.values

    def _find(self, rows: Rows) -> Positions:
        ids = rows.ids(self._register.has_integer_ids)
        at = ids.positions_in(self._directory)
        is_unknown = at == UNKNOWN
        if unknown := int(is_unknown.sum()):
            remedy = "Check the id, or add the member to --entrants."
            rows.refuse(is_unknown & ~rows.is_empty["id"], "No living member has this id", remedy)
        if unknown or self._by_position(at, np.ones(1, bool), np.bool_).sum() < len(at):
            refuse_repeats(rows, ids)
        return at

    def _by_position(
        self, at: Positions, values: NDArray[np.generic], kind: type[_T]
    ) -> NDArray[_T]:
        """An array over all members, with the values at their positions and 0 elsewhere."""
        result = np.zeros(self._size + 1, kind)  # The unknown all land in the last place.
        result[at] = values
        return result[:-1]
