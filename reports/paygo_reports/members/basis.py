"""What members are computed on: a rule set, a record of mortality, and perhaps a book's indices."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING

from paygo.errors import InputError, Problem
from paygo.inputs.life_tables import LifeTables
from paygo.inputs.tables import TableOptions, read_mortality
from paygo.rules import RuleSet
from paygo.systems.notional.mortality import MortalityRecord
from paygo_reports.loading.locate import SHIPPED_BOOKS

if TYPE_CHECKING:
    from paygo_reports.figures.statements import Statements

_SHIPPED_MORTALITY = (
    "sweden/cohorts-2015/mortality.csv",
    "sweden-2018/cohorts-2019/mortality.csv",
)


def load_mortality(path: str | None, options: TableOptions, rules: RuleSet) -> MortalityRecord:
    """A user's table, or else the shipped ones. A year that it lacks takes the nearest."""
    paths = [path] if path else [str(SHIPPED_BOOKS / name) for name in _SHIPPED_MORTALITY]
    record = MortalityRecord(rules)
    for name in paths:
        table = read_mortality(name, options if path else TableOptions())
        tables = LifeTables(table, rules.integer("top_age", 0))
        record.observed.update({year or 0: tables.pooled(year) for year in tables.runs})
    return record


def mortality_note(path: str | None, record: MortalityRecord) -> str:
    first, last = min(record.observed), max(record.observed)
    if not first:
        return f"Mortality is that of {path} in all years."
    name = path or "paygo's modelled table for Sweden"
    return f"Mortality is that of {name}, {first}-{last}; later years keep that of {last}."


def with_yearly(rules: RuleSet, values: Mapping[str, Mapping[int, Decimal]]) -> RuleSet:
    """The rule set with other figures for some years, which are checked like its own."""
    changes = {name: {f"{y:04}": v for y, v in years.items()} for name, years in values.items()}
    return rules.amended(rules.name, changes, "Given for this run")


def index_in_force(statements: "Statements", year: int) -> Decimal | None:
    if any((o.year, o.line) == (year, "balance_index") for o in statements.omissions):
        return None
    return statements.amount(year, "balance_index") or statements.amount(year, "income_index")


def with_indices_of(statements: "Statements", rules: RuleSet, needed: Iterable[int]) -> RuleSet:
    """The rule set with a book's income index and index in force, in place of its own."""
    years = range(statements.years.start, statements.all_years[-1] + 3)
    income = {y: index for y in years if (index := statements.amount(y, "income_index"))}
    in_force = {y: index for y in income if (index := index_in_force(statements, y))}
    for year in needed:
        if year not in in_force:
            cause = f"The book does not say what index is in force in {year}."
            raise InputError(
                Problem(cause, "Bring it up to date; `paygo statements` says what it lacks.")
            )
    return with_yearly(rules, {"income_index": income, "balance_index": in_force})
