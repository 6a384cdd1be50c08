"""The population model of a scenario, checked against the book that it starts from."""

from collections.abc import Collection, Mapping

import numpy as np

from paygo.accounting.facts import TableFact
from paygo.actuarial.population import LIFE_EXPECTANCIES, Demography
from paygo.arithmetic import Floats
from paygo.errors import InputError, Problem
from paygo.inputs.shelf import TableShelf
from paygo.studies.scenario import Scenario


def demography_of(scenario: Scenario, survival: Floats, has_population: bool) -> Demography:
    series, demography = scenario.series(), Demography(survival, scenario.patterns)
    uses = {
        "fertility": not np.isnan(series["fertility"]).all(),
        "migration": series["net_migrants"].any(),
    }
    for pattern in (name for name, is_used in uses.items() if is_used):
        if not has_population:
            cause = f'The scenario assumes {pattern}, but the book has no "population" table.'
            raise InputError(Problem(cause, "Add one, or assume birth_growth instead."))
        if pattern not in scenario.patterns:
            cause = f"The scenario assumes {pattern}, but no ages for it."
            raise InputError(Problem(cause, f'Set {pattern}_by_age to a table, or to "sweden".'))
    for name in LIFE_EXPECTANCIES:
        if not demography.can_reach(series[name]):
            cause = f'No scaling of the book\'s life table gives this "{name}".'
            raise InputError(Problem(cause, "Choose one nearer to the table's own."))
    return demography


class OfficialTables:
    """A scenario's own population and mortality by year, with straight lines between their years.

    After its last year a life table holds on, and a population is modelled onwards.
    """

    def __init__(self, scenario: Scenario, shelf: TableShelf) -> None:
        self._shelf, self._first_year = shelf, scenario.years.start
        self._facts = scenario.tables
        self._survival: dict[int, Floats] = {}
        self._people: dict[int, Floats] = {}
        if fact := self._facts.get("mortality"):
            tables = shelf.life_tables(fact)
            years = self._without_history(tables.runs)
            self._survival = {y or 0: tables.pooled(y).survival for y in years}
            self._check_start(fact, self._survival)
        if fact := self._facts.get("population"):
            people = shelf.populations(fact)
            self._people = {y: people.by_sex(y) for y in self._without_history(people.years) if y}
            self._check_start(fact, self._people)
            self._refuse_idle(scenario)

    def survival(self, year: int) -> Floats | None:
        return _between(self._survival, min(year, max(self._survival))) if self._survival else None

    def population(self, year: int) -> Floats | None:
        """With a row for each sex that the table has."""
        return _between(self._people, year) if year <= max(self._people, default=0) else None

    def _without_history(self, years: Collection[int | None]) -> list[int | None]:
        """Drop all but the last year before the projection, so faults in unused years pass."""
        latest = max((year for year in years if year and year < self._first_year), default=0)
        return [year for year in years if (year or 0) >= latest]

    def _check_start(self, fact: TableFact, years: Collection[int]) -> None:
        is_over = fact.name == "population" and max(years, default=0) < self._first_year
        if is_over or min(years) > self._first_year:
            cause = f"The {fact.name} table does not cover {self._first_year}."
            remedy = "Give it rows by year: for that one, or for years on both sides of it."
            raise InputError(Problem(cause, remedy, fact.path))

    def _refuse_idle(self, scenario: Scenario) -> None:
        if scenario.years[-1] > max(self._people):
            return
        series = scenario.series()
        for name in ("fertility", "birth_growth", "net_migrants"):
            if np.nan_to_num(series[name]).any():
                cause = f'"{name}" has no effect, since the scenario gives its population.'
                raise InputError(Problem(cause, "Remove it, or set population = false."))


def _between(by_year: Mapping[int, Floats], year: int) -> Floats:
    before, after = max(y for y in by_year if y <= year), min(y for y in by_year if y >= year)
    weight = (year - before) / max(after - before, 1)
    return by_year[before] * (1 - weight) + by_year[after] * weight
