"""What members are computed on: a rule set and a record of mortality."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from paygo.actuarial.life_tables import Observation
from paygo.errors import InputError
from paygo.inputs.life_tables import LifeTables
from paygo.inputs.rule_files import load_rules
from paygo.inputs.shipped import SHIPPED_BOOKS
from paygo.inputs.tables import TableOptions, read_mortality
from paygo.inputs.tables.demographic import Paths, listed
from paygo.members.longevity import ALL_YEARS, ProjectedMortality
from paygo.rules import RuleSet
from paygo.systems.notional.ages import following_target_age

_SHIPPED_MORTALITY = (
    "sweden/cohorts-2015/mortality.csv",
    "sweden-2018/cohorts-2019/mortality.csv",
    "sweden-2018/mortality-2020.csv",
)


def load_member_rules(name: str, folder: str = "") -> RuleSet:
    """A rule set for single members, in which the ages rise with the target age."""
    return following_target_age(load_rules(name, folder))


def load_mortality(
    paths: Paths | None, options: TableOptions, rules: RuleSet
) -> ProjectedMortality:
    """A user's life table, or else the shipped ones. A year before its first takes the nearest."""
    top_age, notes = rules.integer("top_age", 0), []
    if paths:
        tables = LifeTables(read_mortality(paths, options), top_age)
        years = _years_of([tables])
        notes = tables.notes()
    else:
        years = _shipped_years(top_age)
    if (last := max([*years.observed, *years.faults])) in years.faults:
        raise years.faults[last]  # All later years build on it.
    record = ProjectedMortality(rules, years.observed, dict(years.faults))
    record.notes = notes
    return record


class _Years(NamedTuple):
    observed: dict[int, Observation]
    faults: dict[int, InputError]  # Of the years that cannot be used.


def _years_of(tables: Iterable[LifeTables]) -> _Years:
    years = _Years({}, {})
    for table in tables:
        for year in table.runs:
            try:
                years.observed[year or ALL_YEARS] = table.pooled(year)
            except InputError as fault:
                years.faults[year or ALL_YEARS] = fault
    return years


@cache
def _shipped_years(top_age: int) -> _Years:
    """These files are part of the program, so a process reads them once."""
    paths = (str(SHIPPED_BOOKS / name) for name in _SHIPPED_MORTALITY)
    return _years_of(LifeTables(read_mortality(path), top_age) for path in paths)


def mortality_note(paths: Paths | None, record: ProjectedMortality) -> str:
    first, last = min(record.observed), record.last_observed
    name = " and ".join(listed(paths)) if paths else "paygo's modelled table for Sweden"
    if first == ALL_YEARS:
        return f"Mortality is that of {name} in all years."
    later = f"later years keep that of {last}"
    if record.is_projected:
        fall = record.rules.number("mortality_improvement", last + 1)
        later = f"after that lives lengthen, as death rates fall by up to {fall:.1%} a year"
    return f"Mortality is that of {name}, {first}-{last}; {later}."


def with_yearly_values(rules: RuleSet, values: Mapping[str, Mapping[int, Decimal]]) -> RuleSet:
    """The rule set with other figures for some years, which are checked like its own."""
    changes = {name: {f"{y:04}": v for y, v in years.items()} for name, years in values.items()}
    return rules.amended(rules.name, changes, "Given for this run")
