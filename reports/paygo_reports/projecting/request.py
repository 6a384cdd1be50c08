"""A call for a projection, checked in full before any work starts."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from paygo.errors import InputError, Problem
from paygo.inputs.scenario_files import load_scenario
from paygo.studies.paths import check_paths
from paygo.studies.projection import Model
from paygo.studies.scenario import Scenario
from paygo_reports.loading.book import Book
from paygo_reports.projecting.models import model_of

_USUAL_YEARS, _MOST_YEARS = 75, 500


class Request(NamedTuple):
    model: Model
    scenarios: list[Scenario]
    until: int

    @property
    def warnings(self) -> list[Problem]:
        notes = (note for scenario in self.scenarios for note in scenario.idle_settings(self.until))
        return [Problem(note) for note in dict.fromkeys(notes)]

    @property
    def years(self) -> range:
        return range(self.model.last_year + 1, self.until + 1)


def prepare(
    book: Book,
    scenarios: Sequence[str],
    until: int | None,
    settings: Mapping[str, Any],
    paths: int | None = None,
) -> Request:
    model = model_of(book)
    last = model.last_year
    until = last + _USUAL_YEARS if until is None else until
    if not last < until <= last + _MOST_YEARS:
        remedy = f"Choose a year from {last + 1} to {last + _MOST_YEARS}."
        raise InputError(
            Problem(f"A book that ends in {last} cannot be projected to {until}.", remedy)
        )
    if paths is not None:
        check_paths(paths, until - last)
    loaded = [load_scenario(name, model, until, settings) for name in scenarios or ["base"]]
    names = [scenario.name for scenario in loaded]
    if len(set(names)) < len(names):
        raise InputError(Problem("Two scenarios have the same name.", "Rename one of the files."))
    for scenario in loaded:
        model.engine(scenario)
    return Request(model, loaded, until)
