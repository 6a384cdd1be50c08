from typing import Any

import click

from paygo_reports.commands.common import format_option, language_option, tell, warn
from paygo_reports.commands.scenario_options import set_option
from paygo_reports.schemes.options import MOST_YEARS, PER, TABLES
from paygo_reports.writing.tables import format_table


@click.command("funding")
@click.argument("scheme")
@click.option(
    "--table",
    type=click.Choice(TABLES),
    default="summary",
    help="The table to print. Default: summary.",
)
@click.option(
    "--years",
    type=click.IntRange(1, MOST_YEARS),
    help="The years of the schedules, levelled rate and outlook. Default: past_service_years.",
)
@click.option(
    "--per",
    type=click.Choice(PER),
    help="Show the outlook's amounts as ratios to the payroll or the benefits.",
)
@click.option(
    "--fall",
    type=click.FloatRange(0),
    help="Stress test: one year's return falls this far under the interest, as in 0.3.",
)
@set_option
@language_option
@format_option
def command(
    scheme: str,
    table: str,
    years: int | None,
    per: str | None,
    fall: float | None,
    settings: dict[str, Any],
    lang: str,
    form: str,
) -> None:
    """Print a defined-benefit scheme's contribution rates, reserves and outlook.

    SCHEME is a TOML file, a folder with scheme.toml, or the name of a shipped scheme. The other
    tables are the schedules that pay off its unfunded liability, its outlook year by year, and
    the stress test by cohort.

    \b
    Examples:
      paygo funding forty-twenty --set interest=0.02
      paygo funding company --table outlook --per payroll --years 40
      paygo funding hoshida --fall 0.3 --table cohorts
    """
    from paygo_reports.schemes.request import FundingRequest
    from paygo_reports.schemes.text import FundingText

    request = FundingRequest(scheme, settings, table, years, per, fall)
    if request.clash:
        raise click.UsageError(request.clash)
    funding, text = request.funding(), FundingText(lang)
    tell(*text.remarks(funding))
    tell(*funding.plan.tables.notes())
    if table != "summary":
        sheet = funding.sheet(table, per)
        click.echo(text.sheet(sheet) if form == "text" else format_table(*sheet, form), nl=False)
    elif form == "text":
        click.echo(text.summary(funding), nl=False)
    else:
        click.echo(format_table(*funding.sheet(table), form), nl=False)
        tell(*text.notes(funding.summary))
    warn(request.warnings(funding))
