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
    help="The cohort's year of birth. May be repeated.",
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
    from paygo_reports.figures.divisors import COLUMNS, divisor_rows

    rows, notes = divisor_rows(table, birth_years, rules, table_options)
    click.echo(format_table(COLUMNS, rows, form), nl=False)
    tell(*notes)
