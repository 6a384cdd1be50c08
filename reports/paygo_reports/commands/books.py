import click

from paygo.inputs.shipped import SHIPPED_BOOKS
from paygo_reports.commands.common import format_option
from paygo_reports.loading.locate import about, shipped_books, yearly_files
from paygo_reports.writing.tables import Cell, format_table

_GROUPS = ("real system", "study", "example")
_COLUMNS = ("book", "group", "first_year", "last_year", "summary")


@click.command("books")
@format_option
def command(form: str) -> None:
    """List the books that come with paygo.

    Real systems come first, then studies, then examples. Any command takes a name from this list.

    \b
    Example:
      paygo books
    """
    rows: dict[str, list[list[Cell]]] = {group: [] for group in _GROUPS}
    for name in shipped_books():
        said = about(SHIPPED_BOOKS / name)
        years = [int(file.stem) for file in yearly_files(SHIPPED_BOOKS / name)]
        group = said.get("group", "example")
        first = said.get("first_year", years[0])  # Its first years may be another book's files.
        rows[group].append([name, group, first, years[-1], said.get("summary", "")])
    click.echo(format_table(_COLUMNS, (row for g in _GROUPS for row in rows[g]), form), nl=False)
