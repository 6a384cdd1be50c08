from typing import Any

import click

from paygo_reports.commands.common import format_option, open_book, warn
from paygo_reports.commands.scenario_options import set_option
from paygo_reports.writing.tables import format_table


@click.command("solve")
@click.argument("book")
@click.option(
    "--vary",
    metavar="KEY[@YEAR]",
    required=True,
    help="The assumption or rule to solve for, from a year on if one is given.",
)
@click.option(
    "--target",
    metavar="LINE[@YEAR]=VALUE",
    required=True,
    help="The value that a line must reach in a year. A measure of --summary, such as "
    "actuarial_balance, covers the years up to YEAR, or else those of --summary.",
)
@click.option("--scenario", default="base", help="A scenario's name or TOML file. Default: base.")
@set_option
@format_option
def command(
    book: str, vary: str, target: str, scenario: str, settings: dict[str, Any], form: str
) -> None:
    """Find the value of one parameter at which a projection meets a target.

    \b
    Examples:
      paygo solve sweden --vary real_return --target fund_strength@2040=4
      paygo solve national --vary contribution_rate@2030 --target actuarial_balance=0
    """
    from paygo.studies.solving import Solution, Target, solve
    from paygo_reports.projecting.request import prepare

    goal = Target.parse(target)
    request = prepare(open_book(book, goes_on=True), [scenario], goal.year, settings, warn=warn)
    model, (loaded,), _ = request
    click.echo(format_table(Solution._fields, [solve(model, loaded, vary, goal)], form), nl=False)
