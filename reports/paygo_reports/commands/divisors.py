import click

from paygo.inputs.tables import TableOptions
from paygo_reports.commands.common import format_option, rules_option, tell
from paygo_reports.commands.table_options import mortality_options
from paygo_reports.writing.tables import format_table


@click.command("divisors")
@click.argument("table", nargs=-1, required=True)
@click.option(
    "--birth-year",
    "birth_years",
    type=click.IntRange(1, 9000),
    metavar="YEAR",
    multiple=True,
    required=True,
    help="The cohort. May be repeated.",
)
@rules_option("notional")
@format_option
@mortality_options
def command(
    table: tuple[str, ...],
    birth_years: tuple[int, ...],
    rules: str,
    form: str,
    table_options: TableOptions,
) -> None:
    """Print a cohort's annuity divisors, preliminary and final.

    TABLE is a life table, or deaths and population by age, as its publisher issues it. It may be
    several files, such as one for each sex.

    \b
    Examples:
      paygo divisors population_deaths.csv --birth-year 1950
      paygo divisors men.csv women.csv --birth-year 1950
    """
    from paygo.inputs.life_tables import LifeTables
    from paygo.inputs.rule_files import load_rules
    from paygo.inputs.tables import read_mortality
    from paygo.systems.notional.divisors import cohort_divisors, youngest_age_used

    rule_set = load_rules(rules)
    from_age = min(youngest_age_used(rule_set, year) for year in birth_years)
    tables = LifeTables(
        read_mortality(table, table_options), rule_set.integer("top_age", 0), from_age
    )
    cohorts = {year: cohort_divisors(tables, rule_set, year) for year in birth_years}
    rows = ((year, *row) for year, divisors in cohorts.items() for row in divisors.by_age.items())
    click.echo(format_table(("birth_year", "age", "divisor"), rows, form), nl=False)
    tell(*tables.notes(), *(note for divisors in cohorts.values() for note in divisors.notes))
