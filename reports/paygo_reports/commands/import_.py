import shlex
from decimal import Decimal
from pathlib import Path

import click

from paygo.inputs.tables import TableOptions
from paygo_reports.commands.common import Figure, folder_option, force_option, rules_option, tell
from paygo_reports.commands.table_options import table_options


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
    type=Figure("0", "999999999999"),
    help="The largest difference from a total or a closing balance to accept. "
    "Default: one or two units of the table's last digit.",
)
@click.option(
    "--map",
    "mapped",
    metavar="LABEL=LINE",
    multiple=True,
    callback=_mapped,
    help="Read a label as a line, as an account such as Income:Fund:Levy, or as ignore.",
)
@table_options
@force_option
def command(
    file: str,
    folder: Path,
    rules: str,
    title: str | None,
    currency: str | None,
    tolerance: Decimal | None,
    mapped: dict[str, str],
    table_options: TableOptions,
    force: bool,
) -> None:
    """Turn a table of yearly figures into yearly books.

    FILE is CSV, TSV, xlsx, xls, ods or Parquet, with the years across or down, or with the
    columns year, line and amount. Its totals are checked, and the books loaded, before anything
    is written.

    \b
    Example:
      paygo import statements.xlsx -o mine --rules sweden --currency MSEK
    """
    from paygo.inputs.writing import refuse_to_overwrite
    from paygo_reports.importing.importer import Request, import_table
    from paygo_reports.importing.replacing import put_in_place
    from paygo_reports.loading.locate import yearly_files
    from paygo_reports.writing.closed_files import refuse_closed

    refuse_to_overwrite(yearly_files(folder), force)
    refuse_closed(yearly_files(folder))
    request = Request(file, folder, rules, currency, tolerance, mapped, table_options, title)
    imported = import_table(request)
    tell(*imported.remarks, *put_in_place(folder, imported.files, force))
    if rules == "notional":
        tell(
            'The rule set is "notional", which cuts pensions when the balance ratio is under 1. '
            "If your law does not, give --rules a file with balancing = false."
        )
    for years in imported.books:
        main_file = shlex.quote(str(folder / f"{years[-1]}.beancount"))
        tell(f"Wrote the book of {years[0]} to {years[-1]}: paygo statements {main_file}")
