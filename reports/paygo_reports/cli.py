"""The `paygo` command. Each subcommand is the `command` of a module in `commands`."""

import errno
import importlib
import keyword
import sys
from contextlib import suppress
from typing import Any

import click

from paygo.errors import InputError
from paygo.garbage import end_quickly

_COMMANDS = (
    "books",
    "statements",
    "explain",
    "report",
    "init",
    "close",
    "import",
    "divisors",
    "calibrate",
    "project",
    "solve",
    "members",
    "pension",
    "funding",
)


class _Paygo(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        module = f"paygo_reports.commands.{cmd_name}{'_' * keyword.iskeyword(cmd_name)}"
        command: click.Command = importlib.import_module(module).command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            result = super().invoke(ctx)
            # A passing remark follows the results, and never stands beside an error.
            if afterword := ctx.meta.get("afterword"):
                click.echo(afterword, err=True)
            return result
        except InputError as error:
            click.echo(str(error), err=True)
            ctx.exit(1)
        except OSError as error:
            if error.errno == errno.EPIPE:  # Click ends quietly when the reader has had enough.
                raise
            place = error.filename or "The output cannot be written"
            click.echo(f"{place}: {error.strerror or error}.", err=True)
            with suppress(OSError):  # Or Python would try to write the rest again, as it ends.
                sys.stdout.close()
            ctx.exit(1)


@click.group(cls=_Paygo, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="paygo")
def main() -> None:
    """Double-entry books for pension systems.

    A BOOK is a file, a folder of yearly files, or the name of a shipped book.

    \b
    Example:
      paygo statements sweden --year 2006
    """
    end_quickly("paygo")
    # A console with a legacy code page must not turn a Japanese line name into a traceback.
    if reconfigure := getattr(sys.stdout, "reconfigure", None):
        reconfigure(**({"errors": "replace"} if sys.stdout.isatty() else {"encoding": "utf-8"}))
