from pathlib import Path

import click

from paygo_reports.commands.common import force_option, language_option, open_book, report_path


@click.command("report")
@click.argument("book")
@click.option("--year", type=int, help="The year to report on. Default: the book's last.")
@language_option
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="FILE",
    callback=report_path,
    help="The file to write. Its ending gives the format: .html, .pdf or .xlsx.",
)
@force_option
def command(book: str, year: int | None, lang: str, output: Path, force: bool) -> None:
    """Write the annual report.

    An earlier report is replaced if nobody has changed it. Any other file needs --force.

    \b
    Example:
      paygo report sweden --year 2006 --lang sv -o 2006.pdf
    """
    from paygo_reports.annual_report.content.report import annual_report
    from paygo_reports.annual_report.saving import ReportFile
    from paygo_reports.figures.statements import Statements

    statements = Statements.of(open_book(book))
    file, report = ReportFile(output, force), annual_report(statements, year, lang)
    file.save(report)
    click.echo(f"Wrote the report for {report.year} to {output}", err=True)
