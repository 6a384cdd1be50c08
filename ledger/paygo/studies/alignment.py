"""Scaling a model's yearly flows to an official projection, so that reforms are priced against it.

The factors are found once, on the central path of the scenario that names the official table.
Whatever is changed after that, by a reform, a setting or chance, keeps them.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from paygo.arithmetic import Floats
from paygo.errors import InputError
from paygo.inputs.rows import numbers, runs_of
from paygo.inputs.tables import Column, Table, read_table

_LARGEST_FIRST_FACTOR = 100  # Beyond it, the table is in another unit.


class _Figure(NamedTuple):
    amount: float
    row: int  # Of the table.


class Alignment:
    """The factor for each flow and year. With no table, every factor is 1."""

    def __init__(self) -> None:
        self._table: Table | None = None
        self._official: dict[str, dict[int, _Figure]] = {}  # By flow and year.
        self._factors: dict[tuple[str, int], float] = {}

    @classmethod
    def to(cls, path: str, flows: Iterable[str]) -> "Alignment":
        """The table has a year column, and one for each flow that is aligned."""
        alignment, names = cls(), list(flows)
        columns = [Column("year", "year"), *(Column(name, required=False) for name in names)]
        table = alignment._table = read_table(path, columns)
        runs_of(table, "year")
        for name in (name for name in names if name in table):
            amounts = enumerate(numbers(table, name, may_be_empty=True))
            known = ((row, amount) for row, amount in amounts if not np.isnan(amount))
            alignment._official[name] = {table["year"][r]: _Figure(a, r) for r, a in known}
        if table.unused or not alignment._official:
            cause = "The table has no flow to align to."
            if table.unused:
                cause = f'The column "{table.unused[0]}" is no flow of this book.'
            raise InputError(table.problem(0, cause, f"Use any of: {', '.join(names)}."))
        return alignment

    @property
    def flows(self) -> list[str]:
        return list(self._official)

    def factor(self, flow: str, year: int, modelled: Floats) -> float:
        """Official over modelled, fixed by the first run. The last factor holds after the table."""
        if (flow, year) not in self._factors:
            factor = self._factors.get((flow, year - 1), 1.0)
            if year in self._official.get(flow, ()):
                factor = self._fitted(flow, year, float(modelled[0]))
            self._factors[flow, year] = factor
        return self._factors[flow, year]

    def check_years(self, years: range) -> None:
        if self._table and not any(y in years for known in self._official.values() for y in known):
            cause = f"The table has no figure for {years[0]} to {years[-1]}."
            raise InputError(self._table.problem(0, cause, "Align to a table of those years."))

    def _fitted(self, flow: str, year: int, modelled: float) -> float:
        official, row = self._official[flow][year]
        if official == modelled:
            return 1.0
        is_first = (flow, year - 1) not in self._factors
        largest = _LARGEST_FIRST_FACTOR if is_first and official else np.inf
        if not (modelled > 0 and 1 / largest <= official / modelled <= largest):
            assert self._table is not None
            cause = f'"{flow}" is {official:,.0f} in {year}, but the model gives {modelled:,.0f}.'
            remedy = "Write it in the book's unit, and state it in the book's last year."
            raise InputError(self._table.problem(row, cause, remedy))
        return official / modelled
