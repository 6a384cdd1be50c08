"""What many paths say: quantiles of the main lines, and the chances of bad events."""

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from paygo.accounting.key_figures import RATE_UNIT
from paygo.arithmetic import Floats, decimal
from paygo.garbage import making_lasting_objects
from paygo.studies.paths import Job, chunk_size, repays_compiling, run_paths
from paygo.studies.projection import Model
from paygo.studies.scenario import Scenario
from paygo.studies.statistics import Estimate, chance, quantiles
from paygo.studies.summary import MEASURES, Cash, unit_of

MONEY_LINES = ("contributions", "pensions", "fund", "contribution_asset", "liability", "surplus")
LINES = (
    *MONEY_LINES,
    "balance_ratio",
    "fund_strength",
    "net_contribution",
    "pension_change",
    "replacement_rate",
    "population",
)
QUANTILES = {"p05": 0.05, "p25": 0.25, "p50": 0.5, "p75": 0.75, "p95": 0.95}


class Event(NamedTuple):
    line: str  # The line that shows it.
    sign: int  # That line's sign when it happens.


EVENTS = {
    "balancing": Event("balancing", 1),
    "balancing_starts": Event("balancing_starts", 1),
    "pension_fall": Event("pension_change", -1),
    "empty_fund": Event("fund", -1),
}
_NOISE = 1e-9  # A value this near to zero is a rounding error, not an event.
COLUMNS = ("year", "line", "statistic", "amount", "standard_error")


class Statistic(NamedTuple):
    year: int
    line: str
    statistic: str  # A quantile, or an event's "chance" in the year or "chance_so_far".
    amount: Decimal
    standard_error: Decimal


class MeasureStatistic(NamedTuple):
    measure: str
    statistic: str  # A quantile, or the "chance" that there is a depletion year.
    amount: Decimal
    standard_error: Decimal


class MeasuredJob(NamedTuple):
    """Each chunk is measured as it is run, so the lines of its cash need not be kept."""

    job: Job
    cash: Cash

    def run(self, paths: range) -> dict[str, Floats]:
        kept = self.job.lines or ()
        lines = self.job._replace(lines={*kept, *self.cash.lines}).run(paths)
        measures = {name: each[:, None] for name, each in self.cash.measures(lines).items()}
        return {name: lines[name] for name in kept if name in lines} | measures


class Outlook(NamedTuple):
    name: str
    paths: int
    seed: int
    rows: Mapping[tuple[int, str, str], Statistic]
    measures: Mapping[tuple[str, str], MeasureStatistic]


def outlook(
    model: Model,
    scenario: Scenario,
    until: int,
    paths: int,
    seed: int,
    workers: int | None = None,
    progress: Callable[[int], object] = int,
) -> Outlook:
    wanted = {*LINES, *(event.line for event in EVENTS.values())}
    years = until - model.last_year
    engine = model.engine(scenario)._replace(may_compile=repays_compiling(paths, years))
    with making_lasting_objects():
        system = engine.system(scenario.series())
        if system.is_compiled:  # One year loads the code here, once, for all workers to share.
            engine.lines(scenario.series(), model.last_year + 1, ())
    cash = Cash.of(engine, system)
    job = MeasuredJob(Job(engine, scenario, until, seed, wanted), cash)
    chunk = chunk_size(paths, years, workers, system.is_compiled)
    results = run_paths(job, paths, workers, chunk, progress)
    units = dict.fromkeys(MONEY_LINES, model.unit) | {"population": Decimal(1)}
    rows = [
        Statistic(year, line, name, decimal(value, unit), decimal(error, unit))
        for line, name, estimate in _estimates(results)
        for unit in [units.get(line, RATE_UNIT)]
        for year, value, error in zip(scenario.years, *estimate, strict=False)
        if np.isfinite(value + error)
    ]
    rows.sort(key=lambda row: row.year)
    measures = {
        (row.measure, row.statistic): row for row in _measure_statistics(results, cash, until)
    }
    by_key = {(row.year, row.line, row.statistic): row for row in rows}
    return Outlook(scenario.name, paths, seed, by_key, measures)


def _measure_statistics(
    results: Mapping[str, Floats], cash: Cash, until: int
) -> Iterator[MeasureStatistic]:
    """The share payable at depletion is that of the paths on which the fund does run out."""
    for name in MEASURES:
        values, unit = results[name], unit_of(name, cash.unit)
        has_value = np.isfinite(values)
        if name == "depletion_year":
            value, error = (decimal(each[0], RATE_UNIT) for each in chance(has_value))
            yield MeasureStatistic(name, "chance", value, error)
            values = np.where(has_value, values, until + 1)
        elif has_value.any():
            values = values[has_value][:, None]
        else:
            continue
        estimates = quantiles(values, tuple(QUANTILES.values()))
        for statistic, estimate in zip(QUANTILES, estimates, strict=True):
            value, error = (decimal(each[0], unit) + 0 for each in estimate)
            if name != "depletion_year" or value <= until:
                yield MeasureStatistic(name, statistic, value, error)


def _estimates(results: Mapping[str, Floats]) -> Iterator[tuple[str, str, Estimate]]:
    for line in (line for line in LINES if line in results):
        with np.errstate(invalid="ignore"):
            estimates = quantiles(results[line], tuple(QUANTILES.values()))
        yield from ((line, name, each) for name, each in zip(QUANTILES, estimates, strict=True))
    for event, (line, sign) in EVENTS.items():
        if line in results:
            happened = results[line] > _NOISE if sign > 0 else results[line] < -_NOISE
            yield event, "chance", chance(happened)
            yield event, "chance_so_far", chance(np.logical_or.accumulate(happened, axis=1))
