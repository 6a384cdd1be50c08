"""A scheme's tables, checked and laid out by age."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from paygo.accounting.calendar import CALENDAR_YEAR, Calendar
from paygo.accounting.derivation import Place
from paygo.arithmetic import Floats
from paygo.errors import InputError, Problem
from paygo.inputs.life_tables import LifeTables
from paygo.inputs.rows import numbers, refuse_rows, runs_of
from paygo.inputs.tables import Column, Table, TableOptions, read_mortality, read_table
from paygo.systems.scheme import census
from paygo.systems.scheme.members import Members
from paygo.systems.scheme.scheme import Scheme

CAUSES = ("retirement", "withdrawal", "death", "disability")
_KEYS = (Column("year", "year", required=False), Column("age", "age"))


class _InScheme(TableOptions):
    def spell(self, name: str, value: str) -> str:
        return (
            f'`{name} = "{value}"` to the table\'s name, as in {{file = "…", {name} = "{value}"}}'
        )


class TableSource(NamedTuple):
    """A table, and the line that names it."""

    path: str
    options: TableOptions
    place: Place
    further_files: tuple[str, ...] = ()  # Where a life table is spread over several.

    @classmethod
    def of(cls, paths: Sequence[str], options: Mapping[str, Any], place: Place) -> "TableSource":
        kind = _InScheme if place.file.endswith(".toml") else TableOptions
        return cls(paths[0], kind.stated_in(options), place, tuple(paths[1:]))


class SchemeTables:
    """Reads each table once. Where a table has years, `year` picks the rows."""

    def __init__(self, files_read: list[str], calendar: Calendar = CALENDAR_YEAR) -> None:
        self._files_read, self.calendar = files_read, calendar
        self._read: dict[tuple[object, ...], Table] = {}
        self._life_tables: dict[tuple[object, ...], LifeTables] = {}

    def table(self, source: TableSource, *columns: Column, personal: bool = False) -> Table:
        key = source.path, source.options, columns
        if key not in self._read:
            (path,) = self._files_of(source)
            self._read[key] = read_table(path, columns, source.options, personal=personal)
        return self._read[key]

    def life_tables(self, source: TableSource, top_age: int) -> LifeTables:
        key = source.path, source.further_files, source.options, top_age
        if key not in self._life_tables:
            table = read_mortality(self._files_of(source), source.options)
            self._life_tables[key] = LifeTables(table, top_age + 1)
        return self._life_tables[key]

    def notes(self) -> list[str]:
        """How each life table was understood."""
        return [note for tables in self._life_tables.values() for note in tables.notes()]

    def notices(self) -> list[Problem]:
        """The columns and rows of the other tables that were not used."""
        notices = (notice for table in self._read.values() for notice in table.notices)
        return list(dict.fromkeys(notices))

    def _files_of(self, source: TableSource) -> list[str]:
        paths = [source.path, *source.further_files]
        self._files_read.extend(paths)
        for path in paths:
            if not os.path.isfile(path):
                cause = f'There is no table "{os.path.basename(path)}".'
                remedy = "Give its path from the folder of this file."
                raise InputError(source.place.problem(cause, remedy))
        return paths

    def salary(self, source: TableSource, year: int, top_age: int) -> Floats:
        """The salary scale by age. It is level before the table's first age and after its last."""
        table = self.table(source, *_KEYS, Column("salary", aliases=("pay", "earnings")))
        salary = numbers(table, "salary")
        refuse_rows(table, salary == 0, '"salary" is 0.', "Leave out the ages with no pay.")
        first, rows = _rows_of_year(source, table, year, top_age)
        return salary[rows][np.clip(np.arange(top_age + 2) - first, 0, len(rows) - 1)]

    def by_age(self, source: TableSource, name: str, year: int, top_age: int) -> Floats:
        table = self.table(source, *_KEYS, Column(name))
        return _laid_out(
            numbers(table, name), *_rows_of_year(source, table, year, top_age), top_age
        )

    def exits(
        self, source: TableSource, year: int, scheme_ages: range, top_age: int
    ) -> dict[str, Floats]:
        """By cause and age, the chance of leaving. The table must cover `scheme_ages`."""
        table = self.table(source, *_KEYS, *(Column(cause, required=False) for cause in CAUSES))
        if table.unused:
            cause = f'The column "{table.unused[0]}" is not a cause of exit.'
            remedy = f"Add it to one of {', '.join(CAUSES)}, or remove it."
            raise InputError(table.problem(0, cause, remedy))
        chances = {c: numbers(table, c) for c in CAUSES if c in table}
        if not chances:
            remedy = f"Add a column for one or more of: {', '.join(CAUSES)}."
            raise InputError(table.problem(0, "The table has no cause of exit.", remedy))
        cause, remedy = "The chances of exit sum to more than 1.", "Write fractions, not percent."
        refuse_rows(table, sum(chances.values()) > 1 + 1e-9, cause, remedy)
        first, rows = _rows_of_year(source, table, year, top_age)
        for age in scheme_ages:
            if not first <= age < first + len(rows):
                cause = f"The row for age {age} is missing, and members work at that age."
                row = rows[0 if age < first else -1]
                raise InputError(table.problem(row, cause, "Add it, even if its figures are 0."))
        return {name: _laid_out(q, first, rows, top_age) for name, q in chances.items()}

    def survival(self, source: TableSource, year: int, top_age: int) -> Floats:
        tables = self.life_tables(source, top_age)
        survival: Floats = tables.pooled(_year_of(source, tables.runs, year)).survival[0]
        return survival

    def census(self, source: TableSource, year: int, scheme: Scheme) -> Members:
        """The members in a table, whose rows are single members or groups with their means."""
        table = self.table(source, *census.COLUMNS, personal=True)
        chosen = np.ones(len(table))
        if "year" in table:
            refuse_rows(table, [y is None for y in table["year"]], '"year" is empty.', "Fill it.")
            chosen *= np.array(table["year"]) == _year_of(source, set(table["year"]), year)
        return census.members_in(table, chosen, self.calendar.last_day(year), year, scheme)

    def youngest(self, source: TableSource, year: int, at_most: int) -> int:
        table = self.table(source, *census.COLUMNS, personal=True)
        return int(np.nanmin([at_most, *census.ages_in(table, self.calendar.last_day(year))]))


def _year_of(source: TableSource, years: Any, year: int) -> int | None:
    if year in years:
        return year
    if None in years:
        return None
    cause = f'The table "{os.path.basename(source.path)}" has no rows for {year}.'
    raise InputError(source.place.problem(cause, "Add them, or point to another table."))


def _rows_of_year(
    source: TableSource, table: Table, year: int, top_age: int
) -> tuple[int, list[int]]:
    runs = runs_of(table)
    first, rows = runs[_year_of(source, runs, year)]["total"]
    if first + len(rows) - 1 > top_age:
        cause = f"The age is above the scheme's top_age of {top_age}."
        remedy = "Remove the row, or raise top_age."
        raise InputError(Problem(cause, remedy, table.path, table.lines[rows[-1]]))
    return first, rows


def _laid_out(values: Floats, first: int, rows: list[int], top_age: int) -> Floats:
    by_age = np.zeros(top_age + 2)
    by_age[first : first + len(rows)] = values[rows]
    return by_age
