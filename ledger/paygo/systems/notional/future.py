"""Where a notional projection starts: a book's closing state, as arrays with one path."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from paygo.accounting.facts import YearInputs
from paygo.actuarial.life_tables import Observation, quotient, rates_from_deaths
from paygo.actuarial.population import Population
from paygo.arithmetic import one_path
from paygo.studies.assumptions import DEMOGRAPHY, ECONOMY
from paygo.studies.demography import demography_of
from paygo.studies.projection import Future, Start
from paygo.studies.scenario import Scenario
from paygo.systems.notional.keeper import CohortKeeper
from paygo.systems.notional.law import PARAMETERS_BY_PATH
from paygo.systems.notional.projected_cohorts import Opening
from paygo.systems.notional.projection import NotionalPaths
from paygo.systems.notional.step import Cohorts
from paygo.systems.notional.year import Workforce, measured_duration


class NotionalFuture(Future):
    package = "notional"
    read_by_path = (*ECONOMY, *DEMOGRAPHY, *PARAMETERS_BY_PATH)

    def __init__(self, keeper: CohortKeeper, last: YearInputs) -> None:
        keeper.patterns.require(last, "a projection")
        if keeper.journal.factors is None:
            remedy = "State them in place of a closing figure."
            raise last.lacks("turnover duration and base", remedy)
        self.assumptions, self.rules = ECONOMY | DEMOGRAPHY, keeper.journal.rules
        self.years_ahead, self._keeper = keeper.balancing.lag, keeper
        self._opening = opening = _opening(keeper, last)
        self.payroll = float((opening.earnings_per_head * opening.population.total).sum())

    def under(self, scenario: Scenario) -> Start:
        return self.under_each([scenario])

    def under_each(self, scenarios: Sequence[Scenario]) -> Start:
        opening, booked, scenario = self._opening, self._keeper.patterns.record, scenarios[0]
        balancing = self._keeper.balancing.on_paths(self._keeper.journal.on_paths(scenario.rules))
        record = booked.under_each([each.rules for each in scenarios])
        retiring = [record.law(year).retiring for year in scenario.years]
        has_pensions = np.vstack([*retiring, opening.cohorts.retired]).any(axis=0)
        record.first_pension_age = int(has_pensions.argmax())
        for year, observed in record.observed.items():  # Projected years have only rates.
            record.observed[year] = Observation.of_rates(rates_from_deaths(*observed))
        survival = booked.annuities(opening.year).survival
        # Each scenario is checked against the book, but all have the same patterns by age.
        demography, *_ = (demography_of(s, survival, opening.has_population) for s in scenarios)
        return partial(NotionalPaths, opening, balancing, record, demography)


def _opening(keeper: CohortKeeper, last: YearInputs) -> Opening:
    year, patterns, factors = last.year, keeper.patterns, keeper.journal.factors
    workforce, counted = patterns.workforce(year, year), last.tables.get("population")
    assert workforce is not None
    assert factors is not None
    people = patterns.shelf.of_its_year(counted).values if counted else None
    population = Population.of(people, patterns.record.annuities(year).survival)
    if workforce.population is None:  # Measure as the projection will, on its own population.
        workforce = Workforce(workforce.earnings, population.total, population.total)
    measured = measured_duration(year, workforce, patterns.record)
    # The book's own figure may rest on the year before, as the law's lag has it.
    measured_by_the_book = one_path(patterns.duration(year)[0]) if counted else measured
    # Contributions go on from the book's own, whatever the level of the table's earnings.
    paid_in = float(last.get("contributions", factors.base).value)
    by_table = workforce.earnings.sum() * patterns.record.law(year).contribution_rate
    if not (paid_in > 0 and by_table > 0):
        raise last.lacks("contributions", "Choose a book whose members pay in.")
    return Opening(
        year=year,
        cohorts=Cohorts(*(part * float(keeper.accounts.quantum) for part in keeper.state(year))),
        indexed_ahead=_next_change(keeper, last) if keeper.accounts.indexed_ahead else 1.0,
        population=population,
        has_population=counted is not None,
        earnings_per_head=quotient(workforce.earnings, population.total) * (paid_in / by_table),
        measured_duration=measured,
        duration_gap=one_path(factors.duration.value) - measured_by_the_book,
        known_indices={
            y: float(i.value) for y, i in keeper.balancing.income_indices.items() if y >= year
        },
    )


def _next_change(keeper: CohortKeeper, last: YearInputs) -> float:
    year, in_force = last.year, keeper.balancing.in_force
    if not {year, year + 1} <= in_force.keys():
        remedy = f'State "income-index" for {year} and {year + 1}.'
        raise last.lacks("indexation that is held in the accounts", remedy)
    return float(in_force[year + 1].value / in_force[year].value)
