import shutil

import click

from paygo_reports.commands.common import format_option, language_option, open_book, tell
from paygo_reports.writing.tables import format_table


@click.command("statements")
@click.argument("book")
@click.option("--year", type=int, help="Only this year.")
@language_option
@format_option
@click.option(
    "--reconciliation",
    is_flag=True,
    help="Add the lines from the rate of return to net income to CSV and JSON. Text has them.",
)
def command(book: str, year: int | None, lang: str, form: str, reconciliation: bool) -> None:
    """Print the income statement, balance sheet and key figures.

    \b
    Example:
      paygo statements sweden --year 2006 --lang sv
    """
    from paygo_reports.figures.statements import Statements
    from paygo_reports.writing.statement_text import statement_notes, statements_text

    statements = Statements.of(open_book(book))
    language = statements.language(lang)
    figures = statements.rows(year, reconciliation)
    years = statements.all_years if year is None else [year]
    if form == "text":
        width = shutil.get_terminal_size((120, 24)).columns
        click.echo(statements_text(statements, years, language, width), nl=False)
        return
    columns = ("year", "line", "amount", "label", "basis")[: 3 if form == "csv" else None]
    rows = ((f.year, f.line, f.amount, language.label(f.line), f.basis) for f in figures)
    click.echo(format_table(columns, (row[: len(columns)] for row in rows), form), nl=False)
    tell(*statement_notes(statements, years, language))
