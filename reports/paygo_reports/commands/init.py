import shlex
from pathlib import Path

import click

from paygo_reports.commands.common import FOLDER, force_option, open_book


@click.command("init")
@click.argument("folder", metavar="DIR", type=FOLDER)
@click.option("--from", "model", metavar="BOOK", help="Start from a copy of this book.")
@force_option
def command(folder: Path, model: str | None, force: bool) -> None:
    """Start a book of your own.

    Without --from, it is two years of an invented system, with comments that say what to change.

    \b
    Example:
      paygo init mine --from sweden
    """
    from paygo.inputs.shipped import SHIPPED_BOOKS
    from paygo.inputs.writing import write_files
    from paygo_reports.writing.book_copy import copy_of
    from paygo_reports.writing.closed_files import refuse_closed

    book = open_book(str(SHIPPED_BOOKS / "starter") if model is None else model, goes_on=True)
    main_file, _, files = copy_of(book, with_extras=True)
    refuse_closed(folder / name for name in files)
    write_files(folder, files, force)
    main_file = shlex.quote(str(folder / main_file))
    click.echo(f"Wrote {len(files)} files to {folder}. Next:", err=True)
    click.echo(f"  bean-check {main_file}\n  paygo statements {main_file}", err=True)
