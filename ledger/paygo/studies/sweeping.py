"""The summaries of many scenarios, without writing their books.

Scenarios that can be the paths of one run are run together. Several such runs share the cores.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from paygo.arithmetic import Floats
from paygo.studies.paths import run_paths
from paygo.studies.projection import Engine, Model, Series, by_line
from paygo.studies.scenario import Scenario
from paygo.studies.summary import Cash, Summary, summary_of

_RUNS_THAT_REPAY_WORKERS = 6
_RUNS_AT_ONCE = 64  # An engine may keep all its years, so not all are held at the same time.


class _JointRun(NamedTuple):
    engine: Engine
    series: Series
    scenarios: int
    until: int

    @classmethod
    def of(
        cls, model: Model, scenarios: Sequence[Scenario], until: int, seed: int, path: int | None
    ) -> "_JointRun":
        engine = model.joint_engine(scenarios)
        each = [scenario.one_path(seed, path) for scenario in scenarios]
        series = {name: _as_paths([own[name] for own in each]) for name in each[0]}
        return cls(engine, series, len(scenarios), until)

    def measures(self) -> dict[str, Floats]:
        """Each measure by scenario."""
        engine, series = self.engine, self.series
        cash = Cash.of(engine, engine.system(series, ()))
        years = engine.years(engine.system(series, cash.lines), series, self.until)
        lines = by_line(years, (self.scenarios, self.until - engine.journal.year), cash.lines)
        # One at a time, so that each sum is taken in the same order as in a separate run.
        rows = [
            cash.measures({n: x[[row]] for n, x in lines.items()}) for row in range(self.scenarios)
        ]
        return {name: np.concatenate([row[name] for row in rows]) for name in rows[0]}


class _JointRuns(NamedTuple):
    """To `run_paths`, each joint run is one path."""

    runs: Sequence[_JointRun]

    def run(self, paths: range) -> dict[str, Floats]:
        (number,) = paths
        return self.runs[number - 1].measures()


def quick_summary(
    model: Model, scenario: Scenario, until: int, seed: int = 0, path: int | None = None
) -> Summary:
    """The summary of the central path, or of a random one."""
    return quick_summaries(model, [[scenario]], until, seed, path)[0]


def quick_summaries(
    model: Model,
    groups: Sequence[Sequence[Scenario]],
    until: int,
    seed: int = 0,
    path: int | None = None,
    workers: int | None = 1,
) -> list[Summary]:
    """Those of all scenarios, in order. None for `workers` takes all cores.

    The groups are equally large, and the scenarios of each differ only in `settings_by_path`.
    """
    summaries = []
    for start in range(0, len(groups), _RUNS_AT_ONCE):
        some = groups[start : start + _RUNS_AT_ONCE]
        runs = [_JointRun.of(model, group, until, seed, path) for group in some]
        shared_by = workers if len(runs) >= _RUNS_THAT_REPAY_WORKERS else 1
        measures = run_paths(_JointRuns(runs), len(runs), shared_by, chunk=1)
        for values in zip(*(by_run.ravel() for by_run in measures.values()), strict=True):
            summaries.append(summary_of(dict(zip(measures, values, strict=True)), model.unit))
    return summaries


def _as_paths(rows: Sequence[Floats]) -> Floats:
    """What all scenarios share stays one path, and is worked out once."""
    is_shared = all(np.array_equal(row, rows[0], equal_nan=True) for row in rows)
    return rows[0] if is_shared else np.concatenate(rows)
