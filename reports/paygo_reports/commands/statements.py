import shutil

import click

from paygo_reports.commands.common import format_option, language_option, open_book, tell
from paygo_reports.layouts import LAYOUTS
from paygo_reports.writing.tables import format_table


@click.command("statements")
@click.argument("book")
@click.option("--year", type=int, help="Print only this year.")
@language_option
@format_option
@click.option(
    "--reconciliation",
    is_flag=True,
    help="Add the lines from the rate of return to net income to CSV and JSON. Text has them.",
)
@click.option(
    "--layout",
    type=click.Choice(LAYOUTS),
    help="Lay the figures out as the national accounts (table-29) or IAS 19 ask.",
)
def command(
    book: str, year: int | None, lang: str, form: str, reconciliation: bool, layout: str | None
) -> None:
    """Print the income statement, balance sheet and key figures.

    \b
    Examples:
      paygo statements sweden --year 2006 --lang sv
      paygo statements sweden-2018 --layout table-29
    """
    from paygo_reports.figures.statements import Statements
    from paygo_reports.layouts.laying_out import lay_out
    from paygo_reports.writing.statement_text import layout_text, statement_notes, statements_text

    if layout and reconciliation:
        raise click.UsageError("Choose one of --layout and --reconciliation.")
    statements = Statements.of(open_book(book))
    language = statements.language(lang)
    width = shutil.get_terminal_size((120, 24)).columns
    if layout:
        laid_out = lay_out(layout, statements, year, language)
        rows = [(y, r.line, r.amount, laid_out.label(r), r.basis) for y, r in laid_out.rows()]
        notes = laid_out.notes
    else:
        figures = statements.rows(year, reconciliation)
        rows = [(f.year, f.line, f.amount, language.label(f.line), f.basis) for f in figures]
        years = statements.all_years if year is None else [year]
        notes = statement_notes(statements, years, language)
    if form != "text":
        columns = ("year", "line", "amount", "label", "basis")[: 3 if form == "csv" else None]
        click.echo(format_table(columns, (row[: len(columns)] for row in rows), form), nl=False)
        tell(*notes)
    elif layout:
        click.echo(layout_text(laid_out, statements, width), nl=False)
    else:
        click.echo(statements_text(statements, years, language, width), nl=False)
