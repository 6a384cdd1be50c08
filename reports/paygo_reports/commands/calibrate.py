import shlex
from pathlib import Path

import click

from paygo.inputs.tables import TableOptions
from paygo_reports.commands.common import folder_option, force_option, open_book, tell, warn
from paygo_reports.commands.table_options import mortality_options


@click.command("calibrate")
@click.argument("book")
@click.argument("table", nargs=-1, required=True)
@click.option(
    "--year", type=int, help="The year whose totals the cohorts meet. Default: the book's last."
)
@click.option(
    "--until",
    type=int,
    metavar="YEAR",
    help="Also write tables for the later years, up to this one.",
)
@click.option(
    "--earnings",
    metavar="TABLE",
    default="sweden",
    help="Relative earnings per head, with the columns age and earnings. Default: Sweden's.",
)
@click.option(
    "--indexed-ahead",
    is_flag=True,
    help="The balance sheet's accounts hold next year's indexation, as Sweden's did to 2015.",
)
@folder_option("Where to write the tables, and a book that points to them.")
@force_option
@mortality_options
def command(
    book: str,
    table: tuple[str, ...],
    year: int | None,
    until: int | None,
    earnings: str,
    indexed_ahead: bool,
    folder: Path,
    force: bool,
    table_options: TableOptions,
) -> None:
    """Model a book's cohorts from population data, scaled to its totals.

    TABLE has the columns year, sex, age, population (the year's mean) and deaths, for as many
    years back as there are. It may be several files, such as deaths and exposures.

    \b
    Example:
      paygo calibrate mine population_deaths.csv -o mine/cohorts-2025
    """
    from paygo.errors import InputError, Problem
    from paygo.inputs.life_tables import LifeTables
    from paygo.inputs.notices import gathering_notices
    from paygo.inputs.patterns import pattern_path, read_pattern
    from paygo.inputs.tables import read_mortality
    from paygo.inputs.writing import write_files
    from paygo.systems.notional.modelled_tables import build_model, tables_of
    from paygo_reports.loading.book import load_book
    from paygo_reports.writing.book_copy import reference_to
    from paygo_reports.writing.calibrated_book import calibrated_files

    loaded = open_book(book, goes_on=True)
    kept = loaded.kept
    years = kept.facts.sound_years
    year = years[-1] if year is None else year
    until = year if until is None else until
    if year not in years or not year <= until < year + 200:
        remedy = f"Choose a --year from {years[0]} to {years[-1]}, and no --until before it."
        raise InputError(Problem(f"The book cannot be calibrated for {year} to {until}.", remedy))
    top_age = kept.system.journal.rules.integer("top_age", year)
    tables = LifeTables(read_mortality(table, table_options), top_age)
    path = pattern_path(earnings, "earnings", Path())
    with gathering_notices() as notices:
        profile = read_pattern(path, "earnings", top_age, table_options._replace(sheet=None))
    warn(notices)
    model = build_model(kept, year, until, tables, profile, indexed_ahead)

    words = [Path(book).name, *(Path(name).name for name in table), "--year", str(year)]
    words += ["--until", str(until)] * (until != year)
    words += ["--earnings", Path(earnings).name] * (earnings != "sweden")
    words += ["--indexed-ahead"] * indexed_ahead
    words += ["--select", table_options.select] if table_options.select else []
    made_by = f"paygo calibrate {shlex.join(words)} -o {shlex.quote(folder.name or '.')}"
    # The new book goes on from that year's file, so that the user can compute the years after.
    own_file = loaded.path.with_name(f"{year}.beancount")
    if year != years[-1] and str(own_file) in loaded.options["include"]:
        loaded = load_book(str(own_file))
    earlier = reference_to(loaded, folder)
    if earlier.main_file == own_file.name:
        remedy = f"Choose a folder of its own, such as {folder / f'cohorts-{year}'}."
        raise InputError(Problem("The book itself is here.", remedy, str(folder)))
    files = calibrated_files(model, tables_of(model, kept, until), loaded, earlier, made_by)
    write_files(folder, {**earlier.files, **files}, force)
    tell(*tables.notes())
    click.echo("\n".join(model.notes))
    click.echo(f"Wrote the modelled tables, and {folder / own_file.name} to read them.", err=True)
