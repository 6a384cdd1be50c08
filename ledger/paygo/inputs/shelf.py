"""The tables that a book's facts point to. Each is read and checked once."""

import os
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple, NoReturn, TypeVar

import numpy as np

from paygo.accounting.facts import TableFact
from paygo.arithmetic import Floats
from paygo.errors import InputError
from paygo.inputs import age_profile
from paygo.inputs.life_tables import LifeTables
from paygo.inputs.populations import Populations
from paygo.inputs.rows import Runs, numbers, refuse_rows, runs_of
from paygo.inputs.tables import Column, Table, TableOptions, read_mortality, read_table

_T = TypeVar("_T")
_YEAR = Column("year", "year", required=False)
_CURRENCY = Column("currency", "text", required=False, aliases=("unit",))
_BY_AGE = (_YEAR, Column("sex", "sex", required=False), Column("age", "age"))
_COLUMNS = {
    "earnings": (*_BY_AGE, Column("earnings"), _CURRENCY),
    "age-profile": age_profile.COLUMNS,
    "cohort-balances": (
        _YEAR,
        Column("birth_year", "integer"),
        Column("active"),
        Column("retired"),
        Column("credits", required=False),
        Column("undistributed", required=False),
        _CURRENCY,
    ),
    "cohort-movements": (
        _YEAR,
        Column("birth_year", "integer"),
        Column("line", "text"),
        Column("active"),
        Column("retired"),
        _CURRENCY,
    ),
}


class ByAge(NamedTuple):
    values: Floats  # One row for each sex that the table has, women first.
    line: int  # The first line of the file that was used.
    is_modelled: bool = False

    @property
    def total(self) -> Floats:
        """Both sexes together, as one path."""
        total: Floats = self.values.sum(axis=0, keepdims=True)
        return total


class TableShelf:
    def __init__(self, currency: str, top_age: int, files_read: list[str]) -> None:
        self._currency, self._top_age, self._files_read = currency, top_age, files_read
        self._by_age: dict[tuple[object, ...], ByAge | None] = {}
        self._read: dict[tuple[object, ...], Any] = {}

    def table(self, fact: TableFact) -> Table:
        def read() -> Table:
            table = read_table(fact.path, _COLUMNS[fact.name], TableOptions.stated_in(fact.meta))
            if "currency" in table:
                wrong = [unit not in (None, self._currency) for unit in table["currency"]]
                cause = f"The unit is not {self._currency}, the book's currency."
                refuse_rows(table, wrong, cause, f"Convert the figures to {self._currency}.")
            return table

        return self._once(fact, fact.name, read)

    def life_tables(self, fact: TableFact) -> LifeTables:
        def read() -> LifeTables:
            table = read_mortality(fact.paths, TableOptions.stated_in(fact.meta))
            return LifeTables(table, self._top_age)

        return self._once(fact, "mortality", read)

    def by_age(self, fact: TableFact, year: int) -> ByAge | None:
        """Earnings or population, for all ages to the top; None if the table lacks the year."""
        key = fact.path, fact.name, fact.year, year
        if key not in self._by_age:
            read = self._read_population if fact.name == "population" else self._read_by_age
            self._by_age[key] = read(fact, year)
        return self._by_age[key]

    def _read_population(self, fact: TableFact, year: int) -> ByAge | None:
        people = self.populations(fact)
        key = None if None in people.years and year == fact.year else year
        if key not in people.years:
            return None
        return ByAge(people.by_sex(key), people.first_line(key), people.is_modelled(key))

    def _read_by_age(self, fact: TableFact, year: int) -> ByAge | None:
        table = self.table(fact)

        def check() -> tuple[Runs, Floats]:
            values = numbers(table, fact.name)
            too_old = (np.array(table.floats("age"), dtype=float) > self._top_age) & (values > 0)
            cause = f"The age is above the rule set's top_age of {self._top_age}."
            refuse_rows(table, too_old, cause, "Remove the row, or raise top_age.")
            return runs_of(table), values

        runs, values = self._once(fact, f"{fact.name} by age", check)
        by_sex = runs.get(year) or (runs.get(None) if year == fact.year else None)
        if by_sex is None:
            return None
        result = np.zeros((len(by_sex), self._top_age + 1))
        for row, run in zip(result, by_sex.values(), strict=True):
            ages = row[run.first : run.first + len(run.rows)]
            ages[:] = values[run.rows[: len(ages)]]
        return ByAge(result, table.lines[min(run.rows[0] for run in by_sex.values())])

    def populations(self, fact: TableFact) -> Populations:
        def read() -> Populations:
            return Populations(fact.paths, self._top_age, TableOptions.stated_in(fact.meta))

        return self._once(fact, "population", read)

    def of_its_year(self, fact: TableFact) -> ByAge:
        """The table's figures for the year of the fact that names it."""
        return self.by_age(fact, fact.year) or refuse_missing_year(fact)

    def rows_of_its_year(self, fact: TableFact) -> list[int]:
        table = self.table(fact)

        def index() -> dict[int | None, list[int]]:
            rows: dict[int | None, list[int]] = {}
            for row, year in enumerate(table["year"] if "year" in table else [None] * len(table)):
                rows.setdefault(year, []).append(row)
            if None in rows and len(rows) > 1:
                raise InputError(table.problem(rows[None][0], '"year" is empty.', "Fill it."))
            return rows

        rows = self._once(fact, f"{fact.name} by year", index)
        return rows.get(fact.year) or rows.get(None) or refuse_missing_year(fact)

    def _once(self, fact: TableFact, purpose: str, read: Callable[[], _T]) -> _T:
        key = fact.paths, TableOptions.stated_in(fact.meta), purpose
        if key not in self._read:
            self._files_read.extend(fact.paths)
            for written, path in zip((fact.written, *fact.further_files), fact.paths, strict=True):
                if not os.path.isfile(path):
                    remedy = "Give its path from the folder of this file."
                    raise InputError(fact.problem(f'There is no table "{written}".', remedy))
            self._read[key] = read()
        result: _T = self._read[key]
        return result


def refuse_missing_year(fact: TableFact) -> NoReturn:
    cause = f'The table "{fact.written}" has no rows for {fact.year}.'
    raise InputError(fact.problem(cause, "Add them, or point to another table."))


def exact(table: Table, name: str, rows: Sequence[int]) -> list[Decimal]:
    """Amounts as they are written. An empty cell, or a column that is left out, is 0."""
    return [(table[name][row] if name in table else None) or Decimal(0) for row in rows]
