"""What `make report` and `make serve` run: python -m paygo_reports.real_systems report FOLDER."""

import sys
import textwrap
from pathlib import Path

import click

from paygo.errors import InputError
from paygo.inputs.shipped import SHIPPED_BOOKS
from paygo_reports.loading.book import Book, load_book
from paygo_reports.loading.locate import yearly_files
from paygo_reports.real_systems.choice import real_systems

_books_option = click.option(
    "--books",
    type=click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path),
    default=SHIPPED_BOOKS,
    help="A folder with a folder for each book.",
)


@click.group()
def main() -> None:
    """Show the real systems that ship with paygo."""


@main.command()
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@_books_option
def report(folder: Path, books: Path) -> None:
    """Check every book, and write the real systems' reports and an index to FOLDER."""
    from paygo_reports.real_systems.index import write_index, write_reports

    systems, loaded = real_systems(books), _check(books)
    reported = []
    for system in systems:
        click.echo(f"\n{loaded[system.name].options['title']}")
        reported.append(write_reports(system, loaded[system.name], folder))
        click.echo(textwrap.indent(textwrap.fill(reported[-1].verdict.text, 78), "  "))
        for name in reported[-1].files:
            click.echo(f"  {folder / name}")
    click.echo("\nThese are projections of the base scenario. Each outlook lists its assumptions.")
    click.echo(f"Open {write_index(reported, folder).resolve().as_uri()}")


@main.command()
@click.option("--port", default=5000)
@_books_option
def serve(port: int, books: Path) -> None:
    """Open the real systems in Fava."""
    from fava.cli import main as fava

    files = [str(system.main_file) for system in real_systems(books)]
    fava(["--host", "127.0.0.1", "--port", str(port), *files])


def _check(books: Path) -> dict[str, Book]:
    """A book's last yearly file includes all the earlier ones, so one load checks it."""
    folders = [folder for folder in sorted(books.iterdir()) if yearly_files(folder)]
    click.echo(f"Checking {len(folders)} books ...")
    loaded = {folder.name: load_book(str(folder)) for folder in folders}
    click.echo("No book has an error.")
    for name in (name for name, book in loaded.items() if book.warnings):
        click.echo(f"{name} has a warning: `paygo statements {name}` shows it.")
    return loaded


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        sys.exit("\n".join(map(str, error.problems)))
