"""The flags that settle how a table is read, for every command that reads one."""

import functools
from collections.abc import Callable
from typing import Any

import click

from paygo.inputs.tables import MEASURES, TableOptions
from paygo.inputs.tables.options import OPTIONS, SCALES
from paygo_reports.commands.common import warn

Command = Callable[..., Any]

FLAGS = {
    "decimal": click.option(
        "--decimal",
        type=click.Choice([".", ","]),
        help="The table's decimal mark, where 1,234 could be read in two ways.",
    ),
    "encoding": click.option(
        "--encoding", metavar="NAME", help="The table's encoding, such as cp1252 or shift_jis."
    ),
    "sheet": click.option("--sheet", metavar="NAME", help="The sheet to read in a workbook."),
    "measure": click.option(
        "--measure",
        type=click.Choice(MEASURES),
        help="What the figures of a life table are, where it does not say.",
    ),
    "given_in": click.option(
        "--given-in",
        type=click.Choice(list(SCALES)),
        help="The scale of a life table's rates or population, where no heading says it.",
    ),
    "select": click.option(
        "--select",
        metavar="LABEL",
        multiple=True,
        callback=lambda _context, _option, labels: ";".join(labels) or None,
        help="The country, variant, sex or year to read from a life table. May be repeated.",
    ),
}


def table_options(command: Command) -> Command:
    """Add --decimal, --encoding and --sheet, and pass them on as `table_options`."""
    return _with_flags(command, ["decimal", "encoding", "sheet"])


def mortality_options(command: Command) -> Command:
    """As `table_options`, with --measure, --given-in and --select too."""
    return _with_flags(command, list(FLAGS))


def warn_of_unused(
    options: TableOptions, mortality: tuple[str, ...], has_other_tables: bool
) -> None:
    """For a command that has a life table of its own, and reads one only with --mortality."""
    if not mortality:
        for_any_table = ("decimal", "encoding", "sheet") if has_other_tables else ()
        names = (name for name in OPTIONS if name not in for_any_table)
        warn(options.unused("", "there is no --mortality", *names))


def _with_flags(command: Command, names: list[str]) -> Command:
    @functools.wraps(command)
    def gather(*arguments: Any, **values: Any) -> Any:
        options = TableOptions(**{name: values.pop(name) for name in names})
        return command(*arguments, table_options=options, **values)

    decorated: Command = gather
    for name in reversed(names):
        decorated = FLAGS[name](decorated)
    return decorated
