"""The population and the cohorts' balances of a projection, which it sees only as totals."""

from collections.abc import Mapping
from typing import NamedTuple, Protocol

from paygo.accounting.indexing import Indexing
from paygo.actuarial.population import Demography, Population
from paygo.arithmetic import Floats
from paygo.studies.cohort_returns import CohortCash
from paygo.systems.notional.mortality import MortalityRecord
from paygo.systems.notional.step import Cohorts, Outcome, index_at_once, year_step
from paygo.systems.notional.year import Workforce, measured_duration, year_of


class Opening(NamedTuple):
    """The system at the end of the book's last year, as one path."""

    year: int
    cohorts: Cohorts
    indexed_ahead: float  # Next year's index change, where the accounts hold it already; else 1.
    population: Population
    has_population: bool  # If not, the population is a stationary one, and is not shown.
    earnings_per_head: Floats
    measured_duration: Floats  # On that year's own patterns.
    duration_gap: Floats  # The book's duration less the measured one. It is added in every year.
    known_indices: Mapping[int, float]  # The income indices that the book shows, from that year on.


class Conditions(NamedTuple):
    """What a year's assumptions, economy and law hand to the cohorts."""

    year: int
    assumed: Mapping[str, Floats]  # With the shape (paths, 1).
    earnings_per_head: Floats  # By age, at the wages of the book's last year.
    wage_level: Floats  # By path, over that of the book's last year.
    indexing: Indexing
    indexed_ahead: float
    working_ages: range  # From the first age with earnings up to the retirement age.


class Totals(NamedTuple):
    """A year's sums over the ages, by path."""

    payroll: Floats
    contributions: Floats
    duration: Floats
    population: Floats
    working_population: Floats
    working_payroll: Floats
    reaching_retirement: Floats  # Last year's people who now reach the retirement age.
    new_pensions: Floats  # Of those among them who retire.


class ProjectedCohorts(Protocol):
    movements: dict[str, Floats]  # The last year's, by name and path.

    def step(self, conditions: Conditions) -> Totals: ...

    def index_at_once(self, assets: Floats) -> Floats:
        """Scale all balances to meet the assets. Returns the factor."""
        ...


class ArrayCohorts(ProjectedCohorts):
    """Applies the formulas to whole arrays. `compiled` has the same for large runs."""

    _outcome: Outcome

    def __init__(self, opening: Opening, record: MortalityRecord, demography: Demography) -> None:
        self._record, self._demography = record, demography
        self._cohorts, self._population = opening.cohorts, opening.population
        self._people = opening.population.total

    def step(self, conditions: Conditions) -> Totals:
        year, record, last_year = conditions.year, self._record, self._people
        self._population, record.observed[year] = self._demography.step(
            self._population, conditions.assumed
        )
        people = self._people = self._population.total
        earnings = people * conditions.earnings_per_head * conditions.wage_level[:, None]
        self._contributions = paid_in = earnings * record.law(year).contribution_rate
        inputs = year_of(year, paid_in, conditions.indexing, record, conditions.indexed_ahead)
        self._take(year_step(self._cohorts, inputs))
        duration = measured_duration(year, Workforce(earnings, people, last_year), record)
        record.forget(year - 1)
        first_age, retirement_age = conditions.working_ages.start, conditions.working_ages.stop
        return Totals(
            payroll=earnings.sum(axis=-1),
            contributions=paid_in.sum(axis=-1),
            duration=duration,
            population=people.sum(axis=-1),
            working_population=people[:, first_age:retirement_age].sum(axis=-1),
            working_payroll=earnings[:, first_age:retirement_age].sum(axis=-1),
            reaching_retirement=last_year[:, retirement_age - 1],
            new_pensions=self._outcome.new_pensions[:, retirement_age],
        )

    def index_at_once(self, assets: Floats) -> Floats:
        before = self._cohorts.liability
        self._take(index_at_once(self._outcome, assets))
        return self._cohorts.liability / before

    def add_year_to(self, cash: CohortCash, retirement_age: int) -> None:
        received = self._outcome.pensions_paid[:1] - self._contributions[:1]
        cash.add(received, self._cohorts.active[:1] + self._cohorts.retired[:1], retirement_age)

    def _take(self, outcome: Outcome) -> None:
        self._outcome, self._cohorts = outcome, outcome.cohorts
        self.movements = {each.name: each.total for each in outcome.movements if each.line}
