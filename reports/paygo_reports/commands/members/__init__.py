"""`paygo members`: the commands that keep a register, and those that read it."""

import click

from paygo_reports.commands.members import keeping, reading


@click.group("members")
def command() -> None:
    """Keep the members' accounts, and tie them to the books.

    A REGISTER is a folder that `open` or `synthesize` has made.

    \b
    Example:
      paygo members synthesize -o demo --members 10000 --year 2018
    """


for subcommand in (*keeping.COMMANDS, *reading.COMMANDS):
    command.add_command(subcommand)
