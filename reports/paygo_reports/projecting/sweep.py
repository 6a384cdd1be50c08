"""Sensitivity: the summary of each scenario, for every combination of some settings' values."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import product
from math import prod
from typing import Any, NamedTuple

from paygo.errors import InputError, Problem
from paygo.inputs.scenario_files import with_settings
from paygo.studies.scenario import Scenario
from paygo.studies.summary import Summary
from paygo.studies.sweeping import quick_summaries, quick_summary
from paygo_reports.projecting.request import Request
from paygo_reports.projecting.summary import MeasureWording, shown_measures
from paygo_reports.projecting.tables import Table, by_scenario
from paygo_reports.writing.tables import Cell, aligned, printable
from paygo_reports.writing.toml_text import toml_value

MOST_RUNS = 1_000


class SweepRun(NamedTuple):
    scenario: str
    values: tuple[Any, ...]  # One for each key.
    summary: Summary


class Sweep(NamedTuple):
    keys: tuple[str, ...]  # As for --set: KEY or KEY@YEAR.
    runs: Sequence[SweepRun]

    @property
    def scenarios(self) -> list[str]:
        return list(dict.fromkeys(run.scenario for run in self.runs))

    @property
    def warnings(self) -> list[Problem]:
        """A warning for each key whose values all give the same measures."""
        warnings = []
        for place, key in enumerate(self.keys):
            results: dict[str, list[Summary]] = {}
            for scenario, values, summary in self.runs:
                others = repr((scenario, values[:place], values[place + 1 :]))
                results.setdefault(others, []).append(summary)
            if all(len(each) > 1 and each[1:] == each[:-1] for each in results.values()):
                warnings.append(Problem(f'The values of "{key}" all give the same measures.'))
        return warnings


class _Variant(NamedTuple):
    scenario: Scenario
    values: tuple[Any, ...]


def sweep(
    request: Request,
    values: Mapping[str, Sequence[Any]],
    seed: int = 0,
    path: int | None = None,
    workers: int | None = 1,
) -> Sweep:
    """Each combination is set on top of the request's own settings. The last key varies fastest."""
    _check_size(request, values)
    by_path = request.model.settings_by_path
    variants: list[_Variant] = []
    groups: dict[tuple[object, ...], list[Scenario]] = {}  # Those that can share a run.
    for base in request.scenarios:
        for choices in product(*map(enumerate, values.values())):
            chosen = dict(zip(values, choices, strict=True))
            scenario = with_settings(base, {key: value for key, (_, value) in chosen.items()})
            variants.append(_Variant(scenario, tuple(value for _, value in choices)))
            apart = (place for key, (place, _) in chosen.items() if _setting_of(key) not in by_path)
            groups.setdefault((base, *apart), []).append(scenario)
    summaries = _summaries(request, list(groups.values()), seed, path, workers)
    runs = [SweepRun(scenario.name, chosen, summaries[scenario]) for scenario, chosen in variants]
    return Sweep(tuple(values), runs)


def _setting_of(key: str) -> str:
    """The key "shock.fund_return@2030" sets "fund_return"."""
    return key.removeprefix("shock.").partition("@")[0].partition(".")[0]


def _summaries(
    request: Request,
    groups: Sequence[Sequence[Scenario]],
    seed: int,
    path: int | None,
    workers: int | None,
) -> dict[Scenario, Summary]:
    """If the scenarios fail together, they run one by one, so that the error names its cause."""
    scenarios = [scenario for group in groups for scenario in group]
    try:
        summaries = quick_summaries(request.model, groups, request.until, seed, path, workers)
    except InputError:
        summaries = [_summary_alone(request, scenario, seed, path) for scenario in scenarios]
    return dict(zip(scenarios, summaries, strict=True))


def _summary_alone(request: Request, scenario: Scenario, seed: int, path: int | None) -> Summary:
    try:
        return quick_summary(request.model, scenario, request.until, seed, path)
    except InputError as error:
        which = f"That is with {', '.join(scenario.changes)}."
        named = (p._replace(remedy=f"{p.remedy} {which}".strip()) for p in error.problems)
        raise InputError(*named) from None


def _check_size(request: Request, values: Mapping[str, Sequence[Any]]) -> None:
    for key in (key for key, choices in values.items() if not len(choices)):
        raise InputError(Problem(f'"{key}" has no values to sweep.', "Give it one or more."))
    if (runs := len(request.scenarios) * prod(map(len, values.values()))) > MOST_RUNS:
        cause = f"The sweep has {runs:,} runs, and the limit is {MOST_RUNS:,}."
        raise InputError(Problem(cause, "Give fewer values, or fewer keys."))


def sweep_rows(result: Sweep) -> Table:
    """A column for each key, then `measure` and `amount`."""
    rows = [
        (run.scenario, *map(value_cell, run.values), *row)
        for run in result.runs
        for row in run.summary.items()
    ]
    return by_scenario((*result.keys, "measure", "amount"), rows, len(result.scenarios))


def value_cell(value: Any) -> Cell:
    is_plain = isinstance(value, str | int | float | Decimal) and not isinstance(value, bool)
    return value if is_plain else toml_value(value)


def sweep_text(result: Sweep, wording: MeasureWording) -> str:
    """A row for each run. The measures' full names follow the table."""
    measures, several = shown_measures(run.summary for run in result.runs), result.scenarios[1:]

    def rows() -> Iterator[list[str]]:
        yield ["", *map(printable, result.keys), *map(wording.short_label, measures)]
        for scenario, values, summary in result.runs:
            names = (printable(str(cell)) for cell in (scenario, *map(value_cell, values)))
            yield [*names, *(wording.amount(name, summary.get(name)) for name in measures)]

    table = aligned([row if several else row[1:] for row in rows()], [0] if several else [])
    legend = aligned([[wording.short_label(m), wording.label(m)] for m in measures], (0, 1))
    return "\n".join([wording.title, "", *table, "", *legend, ""])
