from decimal import Decimal

import click
from click.core import ParameterSource

from paygo.inputs.tables import TableOptions
from paygo_reports.commands.common import (
    Figure,
    format_option,
    mortality_option,
    rules_option,
    tell,
)
from paygo_reports.commands.table_options import mortality_options, warn_of_unused
from paygo_reports.members.ranges import RATES, WHOLE_NUMBERS
from paygo_reports.writing.tables import format_table


@click.command("pension")
@click.option(
    "--birth-year",
    type=click.IntRange(*WHOLE_NUMBERS["birth_year"]),
    required=True,
    metavar="YEAR",
    help="The person's year of birth.",
)
@click.option(
    "--incomes",
    metavar="FILE",
    help="Past yearly incomes: a table with the columns year and income.",
)
@click.option(
    "--salary",
    type=click.IntRange(*WHOLE_NUMBERS["salary"]),
    metavar="N",
    help="Today's yearly salary. It follows the income index in the years after any --incomes.",
)
@click.option(
    "--start-age",
    type=click.IntRange(*WHOLE_NUMBERS["start_age"]),
    default=23,
    metavar="N",
    help="The age at which the salary starts, if there are no --incomes. Default: 23.",
)
@click.option("--married", is_flag=True, help="Use the guarantee pension of a married person.")
@click.option(
    "--residence",
    type=click.IntRange(*WHOLE_NUMBERS["residence"]),
    metavar="YEARS",
    help="Years of residence, for the guarantee pension. Default: enough for all of it.",
)
@click.option(
    "--growth",
    type=Figure(*RATES["growth"]),
    default="0",
    help="The future yearly growth of the income index. Default: 0.",
)
@click.option(
    "--inflation",
    type=Figure(*RATES["inflation"]),
    default="0",
    help="The future yearly rise of prices. Default: 0.",
)
@click.option(
    "--premium-return",
    type=Figure(*RATES["premium_return"]),
    help="The premium fund's return where the rule set has none. Default: index growth + 0.017.",
)
@click.option(
    "--yearly", is_flag=True, help="Also show each year's accounts. CSV and JSON always have them."
)
@rules_option("sweden")
@mortality_option
@format_option
@mortality_options
def command(
    birth_year: int,
    incomes: str | None,
    salary: int | None,
    start_age: int,
    married: bool,
    residence: int | None,
    growth: Decimal,
    inflation: Decimal,
    premium_return: Decimal | None,
    yearly: bool,
    rules: str,
    mortality: tuple[str, ...],
    form: str,
    table_options: TableOptions,
) -> None:
    """Work out one person's monthly pension, for each retirement age.

    \b
    Examples:
      paygo pension --birth-year 1975 --incomes incomes.csv
      paygo pension --birth-year 1990 --salary 420000
    """
    from paygo.members.economy import Assumptions
    from paygo_reports.members import forecast
    from paygo_reports.members.person import Person, forecast_of

    if incomes is None and salary is None:
        raise click.UsageError("Give --incomes, --salary or both.")
    warn_of_unused(table_options, mortality, has_other_tables=incomes is not None)
    person = Person(birth_year, incomes, salary, start_age, married, residence)
    assumptions = Assumptions(growth, inflation, premium_return)
    result = forecast_of(person, assumptions, rules, mortality, table_options)
    if form == "text":
        lines = forecast.monthly_text(result.rows, birth_year, result.economy)
        if yearly:
            lines += ["", *forecast.yearly_text(result.rows, result.years, result.economy)]
        else:
            tell("--yearly shows the accounts year by year.")
        click.echo("\n".join(lines))
    else:
        rows = sorted(result.rows, key=lambda row: row.year)
        click.echo(format_table(forecast.Row._fields, rows, form), nl=False)
    tell(*result.notes, *result.warnings)
    _warn_of_idle_options(**result.idle)


def _warn_of_idle_options(**reasons: str | bool) -> None:
    """Each option comes with the reason why it had no effect, or with False."""
    for name, reason in reasons.items():
        source = click.get_current_context().get_parameter_source(name)
        if reason and source != ParameterSource.DEFAULT:
            tell(f"Warning: --{name.replace('_', '-')} was not used: {reason}.")
