import click

from paygo.inputs.shipped import SHIPPED_BOOKS
from paygo_reports.commands.common import format_option
from paygo_reports.loading.about import GROUPS, about
from paygo_reports.loading.locate import shipped_books, yearly_files
from paygo_reports.writing.tables import Cell, format_table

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
    rows: dict[str, list[list[Cell]]] = {group: [] for group in GROUPS}
    for name in shipped_books():
        said = about(SHIPPED_BOOKS / name)
        years = [int(file.stem) for file in yearly_files(SHIPPED_BOOKS / name)]
        first = said.first_year or years[0]
        rows[said.group].append([name, said.group, first, years[-1], said.summary])
    click.echo(format_table(_COLUMNS, (row for g in GROUPS for row in rows[g]), form), nl=False)
