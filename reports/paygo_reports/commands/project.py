import shutil
import sys
from collections.abc import Sequence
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
from paygo_reports.commands.scenario_options import set_option
from paygo_reports.writing.tables import format_table

if TYPE_CHECKING:
    from paygo.studies.chances import Outlook
    from paygo_reports.annual_report.model import Report
    from paygo_reports.projecting.books import Projection
    from paygo_reports.projecting.request import Request


@click.command("project")
@click.argument("book")
@click.option(
    "--scenario",
    "scenarios",
    multiple=True,
    help="A shipped one, or a TOML file. Repeat it to compare. Default: base.",
)
@click.option("--until", type=int, metavar="YEAR", help="Default: 75 years on.")
@set_option
@click.option("--paths", type=int, metavar="N", help="Run N random paths, and sum them up.")
@click.option("--seed", type=click.IntRange(0), default=0, help="Fixes the paths. Default: 0.")
@click.option("--path", type=click.IntRange(1), metavar="K", help="Take random path number K.")
@click.option("--workers", type=click.IntRange(1, 256), help="Processes. Default: all cores.")
@click.option("--cohorts", is_flag=True, help="Print each birth cohort's rate of return instead.")
@click.option("--summary", is_flag=True, help="Print the measures of sustainability instead.")
@click.option(
    "--every",
    type=click.IntRange(1),
    metavar="N",
    help="In text, every Nth year. Default: 10, past 20.",
)
@folder_option("Write yearly books; of several scenarios, to a subfolder each.", required=False)
@click.option(
    "--report",
    metavar="FILE",
    callback=report_path,
    help="Write a report with the charts: .html, .pdf or .xlsx.",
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
      paygo project sweden --set shock.fund_return@2020=-0.3 --until 2030 -o crash
      paygo project sweden --paths 10000 --seed 1 --report outlook.html
    """
    from paygo_reports.projecting import tables
    from paygo_reports.projecting.books import project_path, refuse_other_books, write_books
    from paygo_reports.projecting.request import prepare

    _refuse_clashes(paths is not None and path is None, folder, cohorts, summary)
    request = prepare(
        open_book(book, goes_on=True), scenarios, until, settings, paths, bool(path), warn
    )
    if folder:
        refuse_other_books(request, folder, force)
    if report:
        from paygo_reports.annual_report.saving import ReportFile

        report_file = ReportFile(report, force)

    # One path is printed alone, unless the report is to show it among the many.
    outlooks = _outlooks(request, paths, seed, workers) if paths and (report or not path) else []
    projections = []
    if report or not outlooks:
        projections = [
            project_path(request.model, s, request.until, seed, path) for s in request.scenarios
        ]
    if folder:
        write_books(projections, folder, force)
        click.echo(f"Wrote the books to {folder}", err=True)
    if report:
        report_file.save(_report(request, projections, outlooks, lang))
        click.echo(f"Wrote the report to {report}", err=True)

    outlooks = [] if path else outlooks
    if cohorts:
        click.echo(format_table(*tables.cohort_rows(projections), form), nl=False)
    elif summary:
        click.echo(_summary(request, projections, outlooks, lang, form), nl=False)
    elif form != "text":
        table = tables.outlook_rows(outlooks) if outlooks else tables.statement_rows(projections)
        click.echo(format_table(*table, form), nl=False)
    else:
        click.echo(_text(request, projections, outlooks, every, lang), nl=False)


def _refuse_clashes(many_paths: bool, folder: Path | None, cohorts: bool, summary: bool) -> None:
    if many_paths and (folder or cohorts):
        raise click.UsageError("Books and cohorts are of one path: choose it with --path.")
    if cohorts and summary:
        raise click.UsageError("Choose one of --cohorts and --summary.")


def _outlooks(request: "Request", paths: int, seed: int, workers: int | None) -> list["Outlook"]:
    from paygo.studies.chances import outlook

    model, scenarios, until = request
    length, hidden = paths * len(scenarios), not sys.stderr.isatty()
    with click.progressbar(length=length, label="Paths", file=sys.stderr, hidden=hidden) as bar:
        return [outlook(model, s, until, paths, seed, workers, bar.update) for s in scenarios]


def _report(
    request: "Request",
    projections: Sequence["Projection"],
    outlooks: Sequence["Outlook"],
    lang: str,
) -> "Report":
    from paygo_reports.annual_report.content.report import annual_report
    from paygo_reports.projecting.report_sections import assumptions, comparison, fans

    first, language = projections[0], projections[0].statements.language(lang)
    sections = [
        assumptions(request.scenarios, request.years, language),
        comparison(projections, language),
        *(fans(o, first.years, language) for o in outlooks),
    ]
    return annual_report(first.statements, None, lang, sections)


def _summary(
    request: "Request",
    projections: Sequence["Projection"],
    outlooks: Sequence["Outlook"],
    lang: str,
    form: str,
) -> str:
    from paygo_reports.projecting import summary

    summaries = {projection.name: projection.summary() for projection in projections}
    if form != "text":
        table = summary.spread_rows(outlooks) if outlooks else summary.summary_rows(summaries)
        return format_table(*table, form)
    wording = summary.MeasureWording(request.language(lang), request.years, request.model.currency)
    if outlooks:
        return "\n".join(summary.spread_text(outlook, wording) for outlook in outlooks)
    return summary.summary_text(summaries, wording)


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
    if outlooks:
        currency = request.model.currency
        return "\n".join(tables.outlook_text(o, years, language, currency) for o in outlooks)
    if len(projections) > 1:
        return tables.comparison_text(projections, years, language)
    width = shutil.get_terminal_size((120, 24)).columns
    return tables.projection_text(projections[0], years, language, width)
