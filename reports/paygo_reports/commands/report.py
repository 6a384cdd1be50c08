import importlib
from pathlib import Path
from types import ModuleType

import click

from paygo.errors import InputError, Problem
from paygo_reports.commands.common import force_option, language_option, open_book

_FORMATS = {".html": "html", ".htm": "html", ".pdf": "pdf", ".xlsx": "xlsx"}


@click.command("report")
@click.argument("book")
@click.option("--year", type=int, help="Default: the book's last year.")
@language_option
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="FILE",
    type=click.Path(path_type=Path),
    help="The ending gives the format: .html, .pdf or .xlsx.",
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
    from paygo_reports.annual_report.formats.seal import is_untouched_report, sealed
    from paygo_reports.figures.statements import Statements
    from paygo_reports.writing.files import write_file

    form = _format_of(output)
    report = annual_report(Statements.of(open_book(book)), year, lang)
    write_file(output, sealed(form.render(report)), force or is_untouched_report(output))
    click.echo(f"Wrote the report for {report.year} to {output}", err=True)


def _format_of(output: Path) -> ModuleType:
    name = _FORMATS.get(output.suffix.lower())
    if name is None:
        raise click.BadParameter("The name must end in .html, .pdf or .xlsx.", param_hint="-o")
    try:
        return importlib.import_module(f"paygo_reports.annual_report.formats.{name}")
    except ModuleNotFoundError as error:
        if error.name != "typst":
            raise
        remedy = 'Install paygo\'s extra "pdf": pip install ".[pdf]" in its folder.'
        raise InputError(Problem("A PDF needs the typesetter Typst.", remedy)) from None
