"""What members are computed on: a rule set and a record of mortality."""

from collections.abc import Mapping
from decimal import Decimal

from paygo.inputs.life_tables import LifeTables
from paygo.inputs.shipped import SHIPPED_BOOKS
from paygo.inputs.tables import TableOptions, read_mortality
from paygo.rules import RuleSet
from paygo.systems.notional.mortality import MortalityRecord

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
