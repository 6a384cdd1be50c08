"""Cohorts' annuity divisors, from a life table's files."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from paygo.errors import InputError, Problem
from paygo.inputs.life_tables import LifeTables
from paygo.inputs.rule_files import load_rules
from paygo.inputs.tables import TableOptions, read_mortality
from paygo.systems.notional.divisors import cohort_divisors, youngest_age_used


class DivisorRow(NamedTuple):
    birth_year: int
    age: int
    divisor: Decimal


class DivisorTable(NamedTuple):
    rows: list[DivisorRow]
    notes: list[str]  # On how the life table was read, and on the rate of interest.


COLUMNS = DivisorRow._fields


def divisor_rows(
    table: tuple[str, ...], birth_years: Sequence[int], rules: str, table_options: TableOptions
) -> DivisorTable:
    if not (table and birth_years):
        raise InputError(Problem("Divisors need a life table and a birth year."))
    rule_set = load_rules(rules)
    from_age = min(youngest_age_used(rule_set, year) for year in birth_years)
    tables = LifeTables(
        read_mortality(table, table_options), rule_set.integer("top_age", 0), from_age
    )
    cohorts = {year: cohort_divisors(tables, rule_set, year) for year in birth_years}
    rows = [
        DivisorRow(year, age, divisor)
        for year, each in cohorts.items()
        for age, divisor in each.by_age.items()
    ]
    rates = dict.fromkeys(rate for each in cohorts.values() for rate in each.interest_rates)
    notes = [
        *tables.notes(),
        _interest_note(rates, rules),
        *(note for each in cohorts.values() for note in each.notes),
    ]
    return DivisorTable(rows, notes)


def _interest_note(rates: Iterable[float], rules: str) -> str:
    percents = " or ".join(f"{round(100 * rate, 6):g} %" for rate in rates)
    return (
        f"The divisors are discounted at {percents} a year: "
        f'the norm and cohort_growth of the rule set "{rules}".'
    )
