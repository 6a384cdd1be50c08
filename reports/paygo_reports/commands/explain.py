import click

from paygo_reports.commands.common import format_option, language_option, open_book
from paygo_reports.writing.tables import format_table


@click.command("explain")
@click.argument("book")
@click.argument("year", type=int)
@click.argument("line")
@language_option
@format_option
def command(book: str, year: int, line: str, lang: str, form: str) -> None:
    """Show the formula, inputs and source lines behind one figure.

    LINE is a name from `paygo statements BOOK --format csv`.

    \b
    Example:
      paygo explain sweden 2008 balance_ratio
    """
    from paygo_reports.figures.explanation import COLUMNS, explain
    from paygo_reports.figures.statements import Statements
    from paygo_reports.writing.explanation_text import explanation_text

    statements = Statements.of(open_book(book))
    language = statements.language(lang)
    explanation = explain(statements, year, line, language)
    if form == "text":
        click.echo(explanation_text(statements, explanation, language), nl=False)
    else:
        rows = (part.row(language) for part in explanation.parts)
        click.echo(format_table(COLUMNS, rows, form), nl=False)
