"""The public functions that look ahead."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from paygo_reports.api.common import BookName, frame, load, refuse_unused, warn

if TYPE_CHECKING:
    import pandas as pd

    from paygo_reports.projecting.request import Request
    from paygo_reports.projecting.sweep import Sweep

Scenario = BookName | Mapping[str, Any]  # A shipped one, a file, or a dict with a file's keys.


def project(
    book: BookName,
    scenario: Scenario | Sequence[Scenario] = "base",
    *,
    until: int | None = None,
    settings: Mapping[str, Any] | None = None,
    seed: int = 0,
    path: int | None = None,
) -> "pd.DataFrame":
    """The projected statements: `year`, `line`, `amount`, and `scenario` if there are several.

    `settings` is like `--set`: `{"retirement_age@2030": 67}`. With `path`, that one random path.
    """
    from paygo_reports.projecting.books import project_path
    from paygo_reports.projecting.tables import statement_rows

    model, scenarios, until = _request(book, scenario, until, settings, is_random=bool(path))
    return frame(*statement_rows([project_path(model, s, until, seed, path) for s in scenarios]))


def summary(
    book: BookName,
    scenario: Scenario | Sequence[Scenario] = "base",
    *,
    until: int | None = None,
    settings: Mapping[str, Any] | None = None,
) -> "pd.DataFrame":
    """The measures of sustainability: `measure`, `amount`, and `scenario` if there are several."""
    from paygo_reports.projecting.summary import summarise, summary_rows

    return frame(*summary_rows(summarise(_request(book, scenario, until, settings))))


def sweep(
    book: BookName,
    values: Mapping[str, Iterable[Any]],
    scenario: Scenario | Sequence[Scenario] = "base",
    *,
    until: int | None = None,
    settings: Mapping[str, Any] | None = None,
) -> "pd.DataFrame":
    """The summary for each combination of values: a column for each key, `measure`, `amount`."""
    from paygo_reports.projecting.sweep import sweep_rows

    return frame(*sweep_rows(_swept(_request(book, scenario, until, settings), values)))


def report(
    book: BookName,
    output: BookName,
    *,
    year: int | None = None,
    lang: str = "en",
    scenario: Scenario | Sequence[Scenario] | None = None,
    until: int | None = None,
    settings: Mapping[str, Any] | None = None,
    sweep: Mapping[str, Iterable[Any]] | None = None,
    paths: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    force: bool = False,
) -> Path:
    """Write the annual report or, with a `scenario`, the report on the outlook.

    The ending of `output` gives the format: .html, .pdf or .xlsx. An earlier report is replaced if
    nobody has changed it, and any other file only with `force`.
    """
    from paygo.studies.chances import outlook
    from paygo_reports.annual_report.content.report import annual_report
    from paygo_reports.annual_report.saving import ReportFile
    from paygo_reports.figures.statements import Statements
    from paygo_reports.outlook_report.report import outlook_report
    from paygo_reports.projecting.books import project_path

    file = ReportFile(Path(output), force)
    if scenario is None:
        refuse_unused("needs a scenario", until=until, settings=settings, sweep=sweep, paths=paths)
        file.save(annual_report(Statements.of(load(book)), year, lang))
        return Path(output)
    refuse_unused("is for the annual report, which has no scenario", year=year)
    request = model, scenarios, end = _request(book, scenario, until, settings, paths)
    spreads = [outlook(model, s, end, paths, seed, workers) for s in scenarios] if paths else []
    projections = [project_path(model, each, end) for each in scenarios]
    file.save(
        outlook_report(
            request, projections, lang, spreads, _swept(request, sweep) if sweep else None
        )
    )
    return Path(output)


def cohort_returns(
    book: BookName,
    scenario: Scenario | Sequence[Scenario] = "base",
    *,
    until: int | None = None,
    settings: Mapping[str, Any] | None = None,
) -> "pd.DataFrame":
    """Each cohort's real rate of return over a projection: `birth_year`, `cohort_return`."""
    from paygo_reports.projecting.books import project_path
    from paygo_reports.projecting.tables import cohort_rows

    model, scenarios, until = _request(book, scenario, until, settings)
    return frame(*cohort_rows([project_path(model, each, until) for each in scenarios]))


def simulate(
    book: BookName,
    scenario: Scenario | Sequence[Scenario] = "base",
    *,
    paths: int,
    seed: int = 0,
    until: int | None = None,
    settings: Mapping[str, Any] | None = None,
    workers: int | None = None,
) -> "pd.DataFrame":
    """Quantiles and chances: `year`, `line`, `statistic`, `amount`, `standard_error`."""
    from paygo.studies.chances import outlook
    from paygo_reports.projecting.tables import outlook_rows

    model, scenarios, until = _request(book, scenario, until, settings, paths)
    return frame(*outlook_rows([outlook(model, s, until, paths, seed, workers) for s in scenarios]))


def solve(
    book: BookName,
    scenario: Scenario = "base",
    *,
    vary: str,
    target: str,
    settings: Mapping[str, Any] | None = None,
) -> "pd.DataFrame":
    """The value of `vary` that meets a target such as "fund_strength@2060=4", in one row.

    The target may also be a measure of the summary, as in "actuarial_balance=0".
    """
    from paygo.studies import solving

    goal = solving.Target.parse(target)
    model, (loaded,), _ = _request(book, scenario, goal.year, settings)
    return frame(solving.Solution._fields, [solving.solve(model, loaded, vary, goal)])


def _swept(request: "Request", values: Mapping[str, Iterable[Any]]) -> "Sweep":
    from paygo_reports.projecting import sweep

    choices = {
        key: [v] if isinstance(v, str | int | float) else list(v) for key, v in values.items()
    }
    result = sweep.sweep(request, choices)
    warn(result.warnings)
    return result


def _request(
    book: BookName,
    scenario: Scenario | Sequence[Scenario],
    until: int | None,
    settings: Mapping[str, Any] | None,
    paths: int | None = None,
    is_random: bool = False,
) -> "Request":
    from paygo_reports.projecting.request import prepare

    names = [scenario] if isinstance(scenario, str | os.PathLike | Mapping) else scenario
    chosen = [each if isinstance(each, Mapping) else os.fspath(each) for each in names]
    return prepare(load(book, goes_on=True), chosen, until, settings or {}, paths, is_random, warn)
