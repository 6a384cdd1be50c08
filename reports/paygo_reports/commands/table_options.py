"""The flags that settle how a table is read, for every command that reads one."""

import functools
from collections.abc import Callable
from typing import Any

import click

from paygo.inputs.tables import MEASURES, TableOptions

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
}


def table_options(command: Command) -> Command:
    """Add --decimal, --encoding and --sheet, and pass them on as `table_options`."""
    return _with_flags(command, ["decimal", "encoding", "sheet"])


def mortality_options(command: Command) -> Command:
    """As `table_options`, with --measure too."""
    return _with_flags(command, list(FLAGS))


def _with_flags(command: Command, names: list[str]) -> Command:
    @functools.wraps(command)
    def gather(*arguments: Any, **values: Any) -> Any:
        options = TableOptions(**{name: values.pop(name) for name in names})
        return command(*arguments, table_options=options, **values)

    decorated: Command = gather
    for name in reversed(names):
        decorated = FLAGS[name](decorated)
    return decorated
