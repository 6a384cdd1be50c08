"""The commands that write a register: open, synthesize and roll."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from paygo.accounting.calendar import Calendar
from paygo.errors import InputError, Problem
from paygo.inputs.tables import TableOptions
from paygo.rules import RuleError
from paygo_reports.commands.common import (
    FOLDER,
    YEAR,
    Figure,
    mortality_option,
    open_book,
    register_argument,
    rules_option,
    tell,
)
from paygo_reports.commands.table_options import mortality_options, warn_of_unused
from paygo_reports.translations import Language

if TYPE_CHECKING:
    from paygo.members.register.manifest import Basis, Register

_SCALES = ("1", "1000", "1000000", "1000000000")


def _new_register(command: Callable[..., Any]) -> Callable[..., Any]:
    options = (
        click.option(
            "-o", "--output", "root", type=FOLDER, required=True, help="The register's folder."
        ),
        click.option(
            "--year",
            type=YEAR,
            required=True,
            metavar="YEAR",
            help="The year at whose end the register opens.",
        ),
        rules_option("sweden"),
        mortality_option,
        click.option(
            "--currency",
            default="MSEK",
            metavar="C",
            help="The currency of the book. Default: MSEK.",
        ),
        click.option(
            "--scale",
            type=click.Choice(_SCALES),
            help="Members' units of money in one unit of the book. Default: 1000000 for MSEK.",
        ),
        mortality_options,
    )
    for option in reversed(options):
        command = option(command)
    return command


def _basis(
    root: Path,
    synthetic: bool,
    table_options: TableOptions,
    rules: str,
    mortality: tuple[str, ...],
    currency: str,
    scale: str | None,
) -> "Basis":
    from paygo.inputs.rule_files import load_rules, shipped_names
    from paygo.members.basis import load_mortality
    from paygo.members.register.manifest import Basis, path_from, paths_from
    from paygo_reports.writing.book_text import YearText

    if scale is None and currency != "MSEK":
        raise click.UsageError("With --currency, give --scale: 1 if the book is not in thousands.")
    warn_of_unused(table_options, mortality, has_other_tables=not synthetic)
    YearText(0, currency)  # Both refuse what is wrong, in the words that the user typed.
    rule_set = load_rules(rules)
    if Calendar.of(rule_set).is_fiscal:
        cause = "The rule set has fiscal years, and a register is kept by calendar year."
        raise InputError(Problem(cause, 'Use a rule set without "year_end".', rules))
    if mortality:
        tell(*load_mortality(mortality, table_options, rule_set).notes)
    rules = rules if rules in shipped_names() else path_from(root, rules)
    return Basis(
        rules, paths_from(root, mortality), table_options, currency, int(scale or 10**6), synthetic
    )


def _tell(registers: Iterable["Register"], notes: Iterable[str]) -> None:
    from paygo_reports.members.posting import SYNTHETIC, liability

    tell(*notes)
    for register in registers:
        members = sum(cohort.totals.members for cohort in register.cohorts.values())
        owed = f"{liability(register):,f} {register.basis.currency}"
        tell(f"Wrote {register.folder}: {members:,} members, who are owed {owed}.")
    if register.basis.synthetic:
        tell(SYNTHETIC)


@click.command("open")
@click.argument("file")
@_new_register
def open_(file: str, root: Path, year: int, table_options: TableOptions, **basis: Any) -> None:
    """Start a register from a table of members.

    FILE is Parquet, CSV or a workbook, with the columns id, birth_year and account, and any of
    credit, pension, percent_drawn, premium_account, married and residence.

    \b
    Example:
      paygo members open members.csv --year 2018 -o mine
    """
    from paygo.members.register.opening import open_register
    from paygo_reports.members.posting import write_opening

    kept_on = _basis(root, False, table_options, **basis)
    options = table_options.for_other_tables()
    register, notes = open_register(file, options, root, year, kept_on, write_opening)
    _tell([register], notes)


@click.command("synthesize")
@click.option(
    "--members",
    type=click.IntRange(1, 200_000_000),
    default=10_000,
    metavar="N",
    help="The number of members. Default: 10000.",
)
@click.option(
    "--years",
    type=click.IntRange(1, 100),
    default=1,
    metavar="N",
    help="The number of years of events. Default: 1.",
)
@click.option(
    "--seed",
    type=click.IntRange(0),
    default=0,
    metavar="N",
    help="The same seed gives the same members. Default: 0.",
)
@_new_register
def synthesize(root: Path, year: int, members: int, years: int, seed: int, **basis: Any) -> None:
    """Make up a register, and the events of the years after it.

    \b
    Example:
      paygo members synthesize -o demo --members 10000 --year 2018 --years 3
    """
    from paygo.members.register import synthetic
    from paygo_reports.members.posting import write_opening

    span = range(year + 1, year + 1 + years)
    kept_on = _basis(root, True, **basis)
    register = synthetic.synthesize(root, kept_on, members, span, seed, write_opening)
    _tell([register], [f"Wrote {root / synthetic.EVENTS}: events up to {span[-1]}."])


@click.command("roll")
@register_argument
@click.option("--year", type=YEAR, required=True, metavar="YEAR", help="The year to roll.")
@click.option("--until", type=YEAR, metavar="YEAR", help="Roll on to the end of this year.")
@click.option(
    "--incomes",
    metavar="FILE",
    required=True,
    help="The year's incomes, with the columns id and income.",
)
@click.option(
    "--deaths", metavar="FILE", help="Those who died, with the column id, and optionally month."
)
@click.option(
    "--retirements",
    metavar="FILE",
    help="Those who retired, with the column id, and optionally percent.",
)
@click.option("--entrants", metavar="FILE", help="New members, with the columns id and birth_year.")
@click.option(
    "--corrections",
    metavar="FILE",
    help="Corrected past incomes, with the columns id, year and income.",
)
@click.option(
    "--premium-return",
    "returns",
    type=Figure("-1", "1"),
    multiple=True,
    help="The premium fund's return, given once or for each year. Default: the rule set's.",
)
@click.option(
    "--book", metavar="BOOK", help="Take the indices from this book, not from the rule set."
)
@click.option(
    "--mortality", metavar="TABLE", multiple=True, help="A newer life table, from this year on."
)
@click.option("--scheduler", metavar="ADDRESS", help="Roll the cohorts on this Dask cluster.")
@mortality_options
def roll(
    root: Path,
    year: int,
    until: int | None,
    returns: tuple[Decimal, ...],
    corrections: str | None,
    book: str | None,
    mortality: tuple[str, ...],
    scheduler: str | None,
    table_options: TableOptions,
    **paths: str | None,
) -> None:
    """Roll a register forward, and write the tables and facts for its book.

    Each FILE is Parquet, CSV or a workbook. For several years it needs the column year.

    \b
    Example:
      paygo members roll mine --year 2019 --incomes incomes.csv --premium-return 0.05
    """
    from paygo.members import basis
    from paygo.members.economy import Economy
    from paygo.members.register import rolling
    from paygo.members.register.events import open_sources
    from paygo.members.register.reworking import read_corrections
    from paygo.members.register.schedulers import workers_at
    from paygo.members.register.sources import idle_columns
    from paygo_reports.members.posting import write_year

    years = range(year, (until or year) + 1)
    if not years:
        raise click.UsageError("--until is before --year.")
    if len(returns) not in (0, 1, len(years)):
        raise click.UsageError("Give --premium-return once, or once for each year.")
    warn_of_unused(table_options, mortality, has_other_tables=True)
    with rolling.ready_to_roll(root, year) as opening, _naming_flags():
        register = opening.with_mortality(mortality, table_options) if mortality else opening
        rules, record = register.basis.load(root)
        given = dict(zip(years, returns * len(years), strict=False))
        rules = basis.with_yearly_values(rules, {"premium_return": given})
        if book:
            from paygo_reports.figures.statements import Statements
            from paygo_reports.members.indices import with_indices_of

            statements = Statements.of(open_book(book, goes_on=True))
            rules = with_indices_of(statements, rules, (year - 1, *years))
        options = table_options.for_other_tables()
        sources = open_sources(paths, options, years, idle_columns(rules))
        to_book, notes = register.no_corrections(), list[str]()
        if corrections:
            to_book, notes = read_corrections(corrections, options, register)
        tables, economy = rolling.Tables(sources, to_book), Economy(rules)
        with workers_at(scheduler, tell) as workers:
            rolled = rolling.roll(register, years, tables, economy, record, write_year, workers)
    notes += [note for source in sources.values() for note in source.notes]
    if lacking := [f"no --{kind}" for kind, path in sorted(paths.items()) if path is None]:
        notes.append(f"Rolled with {Language('en').listed(lacking)}.")
    notes += register.assumptions(rules)
    _tell(rolled, [*notes, *record.notes, basis.mortality_note(register.basis.mortality, record)])


@contextmanager
def _naming_flags() -> Iterator[None]:
    """Where the rule set lacks a figure that a flag can give, name the flag."""
    try:
        yield
    except RuleError as error:
        flag = {"premium_return": "--premium-return", "income_index": "--book"}.get(error.keys[0])
        if flag is None:
            raise
        raise InputError(Problem(error.cause, f"Give {flag}, or add it to a rule set.")) from None


COMMANDS = open_, synthesize, roll
