import click

from paygo.inputs.shipped import SHIPPED_BOOKS
from paygo.inputs.toml_file import TomlFile
from paygo_reports.commands.common import format_option
from paygo_reports.loading.locate import shipped_books, yearly_files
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
        path = SHIPPED_BOOKS / name / "about.toml"
        about = TomlFile(str(path)).content if path.is_file() else {}
        years = [int(file.stem) for file in yearly_files(path.parent)]
        group = about.get("group", "example")
        rows[group].append([name, group, years[0], years[-1], about.get("summary", "")])
    click.echo(format_table(_COLUMNS, (row for g in _GROUPS for row in rows[g]), form), nl=False)
