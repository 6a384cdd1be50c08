"""Cohorts' annuity divisors, from a life table's files."""

from collections.abc import Sequence
from decimal import Decimal

from paygo.errors import InputError, Problem
from paygo.inputs.life_tables import LifeTables
from paygo.inputs.rule_files import load_rules
from paygo.inputs.tables import TableOptions, read_mortality
from paygo.systems.notional.divisors import cohort_divisors, youngest_age_used

COLUMNS = ("birth_year", "age", "divisor")


def divisor_rows(
    table: tuple[str, ...], birth_years: Sequence[int], rules: str, table_options: TableOptions
) -> tuple[list[tuple[int, int, Decimal]], list[str]]:
    """With notes on how the table was read."""
    if not (table and birth_years):
        raise InputError(Problem("Divisors need a life table and a birth year."))
    rule_set = load_rules(rules)
    from_age = min(youngest_age_used(rule_set, year) for year in birth_years)
    tables = LifeTables(
        read_mortality(table, table_options), rule_set.integer("top_age", 0), from_age
    )
    cohorts = {year: cohort_divisors(tables, rule_set, year) for year in birth_years}
    rows = [
        (year, age, divisor)
        for year, each in cohorts.items()
        for age, divisor in each.by_age.items()
    ]
    return rows, [*tables.notes(), *(note for each in cohorts.values() for note in each.notes)]
