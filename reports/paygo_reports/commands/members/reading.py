"""The commands that read a register: book, reconcile and statement."""

import shlex
from decimal import Decimal
from pathlib import Path

import click

from paygo_reports.commands.common import (
    YEAR,
    Figure,
    force_option,
    format_option,
    language_option,
    open_book,
    register_argument,
    tell,
)
from paygo_reports.translations import Language
from paygo_reports.writing.tables import format_table

_year_option = click.option(
    "--year", type=YEAR, metavar="YEAR", help="The year to look at. Default: the register's latest."
)


@click.command("book")
@register_argument
@click.option(
    "--turnover-duration",
    type=Figure("0.01", "100"),
    required=True,
    help="The turnover duration in years, which every year of the book gets.",
)
@click.option(
    "--fund",
    type=Figure("0", "999999999999"),
    help="The opening fund, in the book's currency. Default: 0.",
)
@click.option(
    "--contribution-base",
    type=Figure("0", "999999999999"),
    help="The first year's contributions, in the book's currency. Default: the members' credits.",
)
@force_option
def book(
    root: Path,
    turnover_duration: Decimal,
    fund: Decimal | None,
    contribution_base: Decimal | None,
    force: bool,
) -> None:
    """Start a book in the register's folder, or add the years that it lacks.

    \b
    Example:
      paygo members book demo --turnover-duration 30 --fund 2000
    """
    from paygo.inputs.writing import write_files
    from paygo.members.register.manifest import Register, years_of
    from paygo_reports.members.book import Opening, opening_of, yearly_file

    last, years = root / f"{Register.read(root).year}.beancount", years_of(root)
    to_write = [year for year in years if force or not (root / f"{year}.beancount").exists()]
    opening: Opening | None = None
    if years[0] in to_write:
        opening, notes = opening_of(Register.read(root, years[0]), fund, contribution_base)
    else:
        unused = {"--fund": fund, "--contribution-base": contribution_base}
        notes = [
            f"Warning: {flag} was not used, as {years[0]}.beancount exists. Edit that file."
            for flag, value in unused.items()
            if value is not None
        ]
    new = {
        f"{year}.beancount": yearly_file(
            Register.read(root, year), turnover_duration, opening if year == years[0] else None
        )
        for year in to_write
    }
    write_files(root, new, force)
    done = f"Wrote {', '.join(new)}" if new else "The book has every year already, and is unchanged"
    tell(*notes, f"{done}. To check it, run: bean-check {shlex.quote(str(last))}")


@click.command("reconcile")
@register_argument
@click.argument("book")
@_year_option
@format_option
def reconcile(root: Path, book: str, year: int | None, form: str) -> None:
    """List each cohort's account that differs between a register and a book.

    The exit status is 1 if there is any.

    \b
    Example:
      paygo members reconcile demo demo/2019.beancount
    """
    from paygo.members.register.manifest import Register
    from paygo_reports.figures.statements import Statements
    from paygo_reports.members.reconciling import Difference, differences, index_warning

    register, statements = (
        Register.read(root, year),
        Statements.of(open_book(book, strict=False, goes_on=True)),
    )
    found = differences(register, statements)
    if found or form != "text":
        click.echo(format_table(Difference._fields, found, form), nl=False)
    if warning := index_warning(register, statements):
        click.echo(warning, err=True)
    when = f"at the end of {register.year}"
    if found:
        click.echo(f"Accounts that differ {when}: {len(found)}, in the members' units.", err=True)
        raise click.exceptions.Exit(1)
    cohorts = sum(bool(cohort.totals.members) for cohort in register.cohorts.values())
    click.echo(f"No differences: all {cohorts} cohorts agree with the book {when}.", err=True)


@click.command("statement")
@register_argument
@click.argument("member_id", metavar="ID")
@_year_option
@format_option
@language_option
def statement(root: Path, member_id: str, year: int | None, form: str, lang: str) -> None:
    """Print one member's yearly statement, with the expected pension.

    \b
    Example:
      paygo members statement demo 6180339887
    """
    from paygo_reports.members import statement as statements
    from paygo_reports.members.forecast import Row

    language = Language(lang)
    result = statements.statement(root, member_id.strip(), year, language)
    rows = [*result.movements, *result.corrections, *result.expected]
    if form == "text":
        click.echo("\n".join(result.text(language)))
    elif form == "json":
        named = ((*row, result.member, result.currency) for row in rows)
        click.echo(format_table((*Row._fields, "member", "currency"), named, form), nl=False)
    else:  # Programs rely on the three columns.
        click.echo(format_table(Row._fields, rows, form), nl=False)
        tell(result.heading(language))
    tell(*result.notes)


COMMANDS = book, reconcile, statement
