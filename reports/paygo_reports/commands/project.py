import shutil
import sys
from collections.abc import Sequence, Set
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from paygo_reports.commands.common import (
    folder_option,
    force_option,
    format_option,
    language_option,
    open_book,
    report_path,
    warn,
)
from paygo_reports.commands.scenario_options import set_option, sweep_option
from paygo_reports.writing.tables import format_table

if TYPE_CHECKING:
    from paygo.studies.chances import Outlook
    from paygo_reports.projecting.books import Projection
    from paygo_reports.projecting.request import Request
    from paygo_reports.projecting.sweep import Sweep


@click.command("project")
@click.argument("book")
@click.option(
    "--scenario",
    "scenarios",
    multiple=True,
    help="A scenario's name or TOML file. Repeat it to compare scenarios. Default: base.",
)
@click.option(
    "--until",
    type=int,
    metavar="YEAR",
    help="The last year to project. Default: the book's own horizon, or else 75 years on.",
)
@set_option
@click.option(
    "--paths",
    type=int,
    metavar="N",
    help="Run N random paths, and print their quantiles and chances.",
)
@click.option(
    "--seed",
    type=click.IntRange(0),
    default=0,
    help="The same seed gives the same random paths. Default: 0.",
)
@click.option(
    "--path",
    type=click.IntRange(1),
    metavar="K",
    help="Project random path number K, in place of the central path.",
)
@click.option(
    "--workers",
    type=click.IntRange(1, 256),
    help="The number of processes to run. Default: one for each core.",
)
@click.option(
    "--cohorts",
    is_flag=True,
    help="Print each birth cohort's rate of return, in place of the statements.",
)
@click.option(
    "--summary",
    is_flag=True,
    help="Print the measures of sustainability, in place of the statements.",
)
@sweep_option
@click.option(
    "--every",
    type=click.IntRange(1),
    metavar="N",
    help="In text, show every Nth year. Default: every 10th, if there are more than 20.",
)
@folder_option(
    "Write the projected years as books. Several scenarios get a subfolder each.", required=False
)
@click.option(
    "--report",
    metavar="FILE",
    callback=report_path,
    help="Write a report on the outlook: .html, .pdf or .xlsx.",
)
@language_option
@format_option
@force_option
def command(
    book: str,
    scenarios: tuple[str, ...],
    until: int | None,
    settings: dict[str, Any],
    paths: int | None,
    seed: int,
    path: int | None,
    workers: int | None,
    cohorts: bool,
    summary: bool,
    swept: dict[str, list[Any]],
    every: int | None,
    folder: Path | None,
    report: Path | None,
    lang: str,
    form: str,
    force: bool,
) -> None:
    """Project a book's system into the future.

    \b
    Examples:
      paygo project sweden --scenario base --scenario pessimistic --until 2090
      paygo project sweden --scenario pessimistic --summary
      paygo project sweden --sweep real_return=0.01,0.03 --sweep fertility=1.5,1.9
      paygo project sweden --set shock.fund_return@2020=-0.3 --until 2030 -o crash
      paygo project sweden --paths 10000 --seed 1 --report outlook.html
    """
    from paygo_reports.projecting.books import project_path, refuse_other_books, write_books
    from paygo_reports.projecting.cautions import owed_beyond
    from paygo_reports.projecting.request import prepare
    from paygo_reports.projecting.sweep import sweep

    many_paths = paths is not None and path is None
    _refuse_clashes(many_paths, folder, report, cohorts, summary, swept.keys(), settings.keys())
    request = prepare(
        open_book(book, goes_on=True), scenarios, until, settings, paths, bool(path), warn
    )
    if folder:
        refuse_other_books(request, folder, force)
    if report:
        from paygo_reports.annual_report.saving import ReportFile
        from paygo_reports.outlook_report.report import outlook_report

        report_file = ReportFile(report, force)

    sensitivity = sweep(request, swept, seed, path, workers) if swept else None
    warn(sensitivity.warnings if sensitivity else [])
    # One path is printed alone, unless the report is to show it among the many.
    outlooks = _outlooks(request, paths, seed, workers) if paths and (report or not path) else []
    projections = []
    if report or folder or not (outlooks or sensitivity):
        projections = [
            project_path(request.model, s, request.until, seed, path) for s in request.scenarios
        ]
    if folder:
        write_books(projections, folder, force)
        click.echo(f"Wrote the books to {folder}", err=True)
    if report:
        report_file.save(outlook_report(request, projections, lang, outlooks, sensitivity))
        click.echo(f"Wrote the report to {report}", err=True)

    outlooks = [] if path else outlooks
    if summary or sensitivity:
        warn(owed_beyond([each.lines for each in projections], request.until))
        text = _measures(request, projections, outlooks, sensitivity, lang, form)
    elif cohorts or form != "text":
        text = _table(projections, outlooks, cohorts, form)
    else:
        text = _text(request, projections, outlooks, every, lang)
    click.echo(text, nl=False)


def _refuse_clashes(
    many_paths: bool,
    folder: Path | None,
    report: Path | None,
    cohorts: bool,
    summary: bool,
    swept: Set[str],
    settings: Set[str],
) -> None:
    if many_paths and (folder or cohorts):
        raise click.UsageError("Books and cohorts are of one path: choose it with --path.")
    if many_paths and swept and not report:
        raise click.UsageError("A sweep is of one path: leave out --paths, or add --report.")
    if cohorts and (summary or swept):
        raise click.UsageError(
            "--cohorts prints a table of its own: leave out --summary and --sweep."
        )
    if both := sorted(swept & settings):
        raise click.UsageError(f'"{both[0]}" is both set and swept. Leave one of them out.')


def _outlooks(request: "Request", paths: int, seed: int, workers: int | None) -> list["Outlook"]:
    from paygo.studies.chances import outlook

    model, scenarios, until = request
    length, hidden = paths * len(scenarios), not sys.stderr.isatty()
    with click.progressbar(length=length, label="Paths", file=sys.stderr, hidden=hidden) as bar:
        return [outlook(model, s, until, paths, seed, workers, bar.update) for s in scenarios]


def _measures(
    request: "Request",
    projections: Sequence["Projection"],
    outlooks: Sequence["Outlook"],
    sensitivity: "Sweep | None",
    lang: str,
    form: str,
) -> str:
    from paygo_reports.projecting import summary, sweep

    summaries = {projection.name: projection.summary() for projection in projections}
    if form != "text":
        table = summary.spread_rows(outlooks) if outlooks else summary.summary_rows(summaries)
        return format_table(*(sweep.sweep_rows(sensitivity) if sensitivity else table), form)
    language = request.language(lang)
    wording = summary.MeasureWording(language, request.years, request.money_unit(language))
    if sensitivity:
        return sweep.sweep_text(sensitivity, wording)
    if outlooks:
        return "\n".join(summary.spread_text(outlook, wording) for outlook in outlooks)
    return summary.summary_text(summaries, wording)


def _table(
    projections: Sequence["Projection"], outlooks: Sequence["Outlook"], cohorts: bool, form: str
) -> str:
    from paygo_reports.projecting import tables

    if outlooks:
        return format_table(*tables.outlook_rows(outlooks), form)
    rows = tables.cohort_rows if cohorts else tables.statement_rows
    return format_table(*rows(projections), form)


def _text(
    request: "Request",
    projections: Sequence["Projection"],
    outlooks: Sequence["Outlook"],
    every: int | None,
    lang: str,
) -> str:
    from paygo_reports.projecting import tables

    language = request.language(lang)
    years = tables.milestones(request.years, every or (10 if len(request.years) > 20 else 1))
    unit = request.money_unit(language)
    if outlooks:
        return "\n".join(tables.outlook_text(o, years, language, unit) for o in outlooks)
    if len(projections) > 1:
        return tables.comparison_text(projections, years, language, unit)
    width = shutil.get_terminal_size((120, 24)).columns
    return tables.projection_text(projections[0], years, language, width)
