from decimal import Decimal

import click
from click.core import ParameterSource

from paygo.inputs.tables import TableOptions
from paygo_reports.commands.common import (
    YEAR,
    Figure,
    format_option,
    mortality_option,
    rules_option,
    tell,
)
from paygo_reports.commands.table_options import for_other_tables, mortality_options, warn_of_unused
from paygo_reports.writing.tables import format_table

_GROWTH = Figure("-0.1", "0.2")


@click.command("pension")
@click.option("--birth-year", type=YEAR, required=True, metavar="YEAR")
@click.option("--incomes", metavar="FILE", help="A table with the columns year and income.")
@click.option(
    "--salary",
    type=click.IntRange(1, 10**12),
    metavar="N",
    help="A yearly salary at the latest known index, for the years after any --incomes.",
)
@click.option(
    "--start-age",
    type=click.IntRange(0, 69),
    default=23,
    metavar="N",
    help="Where a salary starts, with no --incomes. Default: 23.",
)
@click.option("--married", is_flag=True, help="For the guarantee pension. Default: single.")
@click.option(
    "--residence",
    type=click.IntRange(0, 120),
    metavar="YEARS",
    help="For the guarantee pension. Default: enough for all of it.",
)
@click.option("--growth", type=_GROWTH, default="0", help="Of the future index. Default: 0.")
@click.option("--inflation", type=_GROWTH, default="0", help="Of future prices. Default: 0.")
@click.option(
    "--premium-return",
    type=Figure("-0.5", "0.5"),
    help="For the years that the rule set lacks. Default: the index's growth + 0.017.",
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
    from paygo.members import career
    from paygo.members.basis import load_member_rules, load_mortality, mortality_note
    from paygo.members.economy import Assumptions, Economy
    from paygo_reports.members import forecast

    if incomes is None and salary is None:
        raise click.UsageError("Give --incomes, --salary or both.")
    warn_of_unused(table_options, mortality, has_other_tables=incomes is not None)
    rule_set = load_member_rules(rules)
    record = load_mortality(mortality, table_options, rule_set)
    economy = Economy(rule_set, Assumptions(growth, inflation, premium_return))
    lifetime = range(birth_year, birth_year + rule_set.integer("top_age", birth_year))
    history, notes, warnings = dict[int, int](), list[str](), list[str]()
    if incomes is not None:
        history, notes = forecast.read_incomes(incomes, for_other_tables(table_options), lifetime)
        if history:
            highest = max(history, key=lambda year: history[year] / economy.income_index(year))
            what = f"the highest income in {incomes}"
            warnings += forecast.monthly_income_warning(what, history[highest], highest, economy)
    first = min(history, default=birth_year + start_age)
    last = max(career.last_retirement_year(rule_set, birth_year), max(history, default=0) + 1)
    last = min(last, lifetime[-1])
    if salary:
        to_come = range(max(history, default=first - 1) + 1, last + 1)
        latest = economy.today or first
        history |= career.following_the_index(salary, latest, to_come, economy)
        notes.append(f"The salary is that of {latest}, and follows the income index.")
        warnings += forecast.monthly_income_warning("the salary", salary, latest, economy)
    else:
        notes.append(f"There is no income after {max(history)}; --salary adds one.")

    if residence is None:
        residence = rule_set.integer("full_residence", last)
    person = career.newcomer(married, residence)
    years = career.career(person, birth_year, history, range(first, last + 1), economy, record)
    rows = [*forecast.account_rows(years, economy)]
    rows += forecast.pension_rows(years, birth_year, history, economy)
    if form == "text":
        lines = forecast.monthly_text(rows, birth_year, economy)
        if yearly:
            lines += ["", *forecast.yearly_text(rows, years)]
        else:
            notes.append("--yearly shows the accounts year by year.")
        click.echo("\n".join(lines))
    else:
        rows.sort(key=lambda row: row.year)
        click.echo(format_table(forecast.Row._fields, rows, form), nl=False)
    notes += [*forecast.assumption_notes(economy, birth_year), mortality_note(mortality, record)]
    tell(*record.notes, *notes, *warnings)
    no_guarantee = not career.guarantee_age(rule_set, birth_year) and "there is no guarantee"
    _warn_of_idle_options(
        start_age=incomes is not None and "the career starts with the first year of --incomes",
        salary=bool(salary and not to_come) and "--incomes leaves no year for it",
        premium_return="premium_return" not in economy.assumed and "the rule set has every year",
        married=no_guarantee,
        residence=no_guarantee,
    )


def _warn_of_idle_options(**reasons: str | bool) -> None:
    """Each option comes with the reason why it had no effect, or with False."""
    for name, reason in reasons.items():
        source = click.get_current_context().get_parameter_source(name)
        if reason and source != ParameterSource.DEFAULT:
            tell(f"Warning: --{name.replace('_', '-')} was not used: {reason}.")
