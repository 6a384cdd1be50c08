"""The public functions that need no book."""

import os
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from paygo.errors import InputError, Problem, suggest
from paygo_reports.api.common import BookName, frame, warn

if TYPE_CHECKING:
    import pandas as pd

    from paygo.inputs.tables import TableOptions


def funding(
    scheme: BookName,
    *,
    table: str = "summary",
    years: int | None = None,
    per: str | None = None,
    fall: float | None = None,
    settings: Mapping[str, Any] | None = None,
) -> "pd.DataFrame":
    """One of a defined-benefit scheme's tables, with the columns of `paygo funding`'s CSV."""
    from paygo_reports.schemes.request import FundingRequest
    from paygo_reports.schemes.text import FundingText

    request = FundingRequest(os.fspath(scheme), settings or {}, table, years, per, fall)
    result = request.funding()
    sheet = result.sheet(table, per)
    warn([*map(Problem, FundingText("en").remarks(result)), *request.warnings(result)])
    return frame(*sheet)


def divisors(
    table: BookName | Sequence[BookName],
    birth_year: int | Iterable[int],
    *,
    rules: BookName = "notional",
    **table_options: str,
) -> "pd.DataFrame":
    """Annuity divisors: `birth_year`, `age`, `divisor`. How the table was read is in `attrs`."""
    from paygo_reports.figures.divisors import COLUMNS, divisor_rows

    years = list(birth_year) if isinstance(birth_year, Iterable) else [birth_year]
    rows, notes = divisor_rows(_paths(table), years, os.fspath(rules), _options(table_options))
    return _with_notes(frame(COLUMNS, rows), notes)


def pension(
    birth_year: int,
    *,
    salary: int | None = None,
    incomes: BookName | None = None,
    start_age: int = 23,
    married: bool = False,
    residence: int | None = None,
    growth: float = 0,
    inflation: float = 0,
    premium_return: float | None = None,
    rules: BookName = "sweden",
    mortality: BookName | Sequence[BookName] = (),
    **table_options: str,
) -> "pd.DataFrame":
    """One person's accounts and pensions: `year`, `line`, `amount`. Assumptions are in `attrs`."""
    from paygo.members.economy import Assumptions
    from paygo_reports.members.forecast import Row
    from paygo_reports.members.person import Person, forecast_of

    path = None if incomes is None else os.fspath(incomes)
    person = Person(birth_year, path, salary, start_age, married, residence)
    premium = None if premium_return is None else Decimal(str(premium_return))
    assumptions = Assumptions(Decimal(str(growth)), Decimal(str(inflation)), premium)
    result = forecast_of(
        person, assumptions, os.fspath(rules), _paths(mortality), _options(table_options)
    )
    warn(result.warnings)
    return _with_notes(
        frame(Row._fields, sorted(result.rows, key=lambda row: row.year)), result.notes
    )


def _paths(files: BookName | Sequence[BookName]) -> tuple[str, ...]:
    if isinstance(files, str | os.PathLike):
        return (os.fspath(files),)
    return tuple(os.fspath(file) for file in files)


def _options(given: Mapping[str, Any]) -> "TableOptions":
    from paygo.inputs.tables.options import OPTIONS, TableOptions

    for name in given.keys() - set(OPTIONS):
        raise InputError(Problem(f'There is no option "{name}".', suggest(name, OPTIONS)))
    return TableOptions(**given)


def _with_notes(table: "pd.DataFrame", notes: Iterable[str]) -> "pd.DataFrame":
    table.attrs["notes"] = list(notes)
    return table
