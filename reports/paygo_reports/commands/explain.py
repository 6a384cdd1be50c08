import click

from paygo_reports.commands.common import format_option, open_book
from paygo_reports.writing.tables import format_table


@click.command("explain")
@click.argument("book")
@click.argument("year", type=int)
@click.argument("line")
@format_option
def command(book: str, year: int, line: str, form: str) -> None:
    """Show the formula, inputs and source lines behind one figure.

    LINE is a name from `paygo statements BOOK --format csv`.

    \b
    Example:
      paygo explain sweden 2008 balance_ratio
    """
    from paygo_reports.figures.explanation import COLUMNS, explain
    from paygo_reports.figures.statements import Statements
    from paygo_reports.writing.statement_text import explanation_text

    statements = Statements.of(open_book(book))
    explanation = explain(statements, year, line)
    if form == "text":
        click.echo(explanation_text(statements, explanation), nl=False)
    else:
        click.echo(format_table(COLUMNS, (p.row() for p in explanation.parts), form), nl=False)
