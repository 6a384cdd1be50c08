import shlex
from decimal import Decimal
from pathlib import Path

import click

from paygo.inputs.tables import TableOptions
from paygo.inputs.tables.numbers import parse_number
from paygo_reports.commands.common import folder_option, force_option, rules_option
from paygo_reports.commands.table_options import table_options


def _tolerance(context: click.Context, parameter: click.Parameter, text: str) -> Decimal:
    number = None if "," in text else parse_number(text, ".")
    if number is None or Decimal(number) < 0:
        raise click.BadParameter("Give 0 or more, with a decimal point, such as 10 or 0.5.")
    return Decimal(number)


def _mapped(
    context: click.Context, parameter: click.Parameter, pairs: tuple[str, ...]
) -> dict[str, str]:
    if not all(pair.rpartition("=")[0].strip() for pair in pairs):
        raise click.BadParameter('Write it as in --map "Premiums=contributions".')
    return {label: line for label, _, line in (pair.rpartition("=") for pair in pairs)}


@click.command("import")
@click.argument("file")
@folder_option("The folder for the yearly files.")
@rules_option("notional")
@click.option("--title", help="The books' title. Default: the file's name.")
@click.option("--currency", metavar="C", help="The unit, such as MSEK. Default: the table's own.")
@click.option(
    "--tolerance",
    metavar="N",
    default="2",
    callback=_tolerance,
    help="The largest difference from a total or a closing balance to accept. Default: 2.",
)
@click.option(
    "--map",
    "mapped",
    metavar="LABEL=LINE",
    multiple=True,
    callback=_mapped,
    help="Read a label as a line, as an account such as Income:Fund:Subsidy, or as ignore.",
)
@table_options
@force_option
def command(
    file: str,
    folder: Path,
    rules: str,
    title: str | None,
    currency: str | None,
    tolerance: Decimal,
    mapped: dict[str, str],
    table_options: TableOptions,
    force: bool,
) -> None:
    """Turn a table of yearly figures into yearly books.

    FILE is CSV, TSV, xlsx, xls or ods, with the years across or down, or with the columns year,
    line and amount. Its totals are checked, and the books loaded, before anything is written.

    \b
    Example:
      paygo import statements.xlsx -o mine --rules sweden --currency MSEK
    """
    from paygo.inputs.writing import refuse_to_overwrite
    from paygo_reports.importing.importer import Request, import_table
    from paygo_reports.importing.replacing import put_in_place
    from paygo_reports.loading.locate import yearly_files
    from paygo_reports.writing.tables import printable

    refuse_to_overwrite(yearly_files(folder), force)
    request = Request(file, folder, rules, currency, tolerance, mapped, table_options, title)
    imported = import_table(request)
    lines = [*imported.account, *put_in_place(folder, imported.files, force)]
    for years in imported.books:
        main_file = shlex.quote(str(folder / f"{years[-1]}.beancount"))
        lines.append(f"Wrote the book of {years[0]} to {years[-1]}: paygo statements {main_file}")
    click.echo("\n".join(map(printable, lines)), err=True)
