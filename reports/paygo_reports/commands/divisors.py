import click

from paygo.inputs.tables import TableOptions
from paygo_reports.commands.common import format_option, rules_option, tell
from paygo_reports.commands.table_options import mortality_options
from paygo_reports.writing.tables import format_table


@click.command("divisors")
@click.argument("table")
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
    table: str, birth_years: tuple[int, ...], rules: str, form: str, table_options: TableOptions
) -> None:
    """Print a cohort's annuity divisors, preliminary and final.

    TABLE has the columns year, sex, age, population and deaths, or is a life table.

    \b
    Example:
      paygo divisors population_deaths.csv --birth-year 1950
    """
    from paygo.inputs.life_tables import LifeTables
    from paygo.inputs.rule_files import load_rules
    from paygo.inputs.tables import read_mortality
    from paygo.systems.notional.divisors import cohort_divisors

    rule_set = load_rules(rules)
    tables = LifeTables(read_mortality(table, table_options), rule_set.integer("top_age", 0))
    cohorts = {year: cohort_divisors(tables, rule_set, year) for year in birth_years}
    rows = ((year, *row) for year, divisors in cohorts.items() for row in divisors.by_age.items())
    click.echo(format_table(("birth_year", "age", "divisor"), rows, form), nl=False)
    tell(*(note for divisors in cohorts.values() for note in divisors.notes))
