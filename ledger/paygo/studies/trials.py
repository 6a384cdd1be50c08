"""Whether a setting matters, found by running a scenario with it and without it."""

from collections.abc import Generator
from contextlib import closing

import numpy as np

from paygo.arithmetic import Floats
from paygo.errors import InputError, Problem
from paygo.studies.projection import Model
from paygo.studies.scenario import Scenario

TRIAL_PATHS = range(1, 17)
Lines = dict[str, Floats]


class Trial:
    """A scenario to compare its variants with. A variant is run only until it first differs."""

    def __init__(self, model: Model, scenario: Scenario, until: int) -> None:
        self._model, self.scenario, self.until = model, scenario, until
        self._results: dict[range | None, list[Lines]] = {}

    def warnings(self) -> list[Problem]:
        """Those that the central path meets. If it fails, the real run will say why."""
        try:
            return self._model.run(self.scenario, self.until).system.journal.warnings
        except InputError:
            return []

    def results(self, paths: range | None = None) -> list[Lines]:
        """Each year's lines. A scenario that fails has none: the real run will say why."""
        if paths not in self._results:
            try:
                if paths is None:
                    years = self._model.run(self.scenario, self.until).years
                    self._results[paths] = [year.lines for year in years]
                else:
                    self._results[paths] = list(self._years(self.scenario, paths))
            except InputError:
                self._results[paths] = []
        return self._results[paths]

    def differs(self, variant: Scenario, paths: range | None = None) -> bool:
        """On the central path, or on some random ones."""
        results = self.results(paths)
        try:
            with closing(self._years(variant, paths)) as years:
                return not (results and all(map(_are_equal, results, years)))
        except InputError:
            return True

    def _years(self, scenario: Scenario, paths: range | None) -> Generator[Lines, None, None]:
        engine, series = self._model.engine(scenario), scenario.series(0, paths)
        for year in engine.years(engine.system(series), series, self.until):
            yield year.lines


def _are_equal(one: Lines, other: Lines) -> bool:
    pairs = (np.broadcast_arrays(one.get(n, 0.0), other.get(n, 0.0)) for n in one | other)
    return all(((a == b) | (a != a) & (b != b)).all() for a, b in pairs)  # NaN equals NaN here.
