"""A user's table of mortality, checked and turned into deaths and population by age."""

import numpy as np

from paygo.actuarial import life_tables
from paygo.actuarial.life_tables import Observation
from paygo.arithmetic import Floats
from paygo.errors import InputError
from paygo.inputs.rows import Run, numbers, refuse_rows, runs_of
from paygo.inputs.tables import Table

# Among the very few who are older, a central death rate above 1 is real.
_RATES_ARE_UNDER_ONE_TO = 100
_FEW_ARE_LEFT_AT = 90  # A small population may have nobody at some ages from here on.
_MOST_AT_THE_TOP = 0.02
_PER_PERSON = "Write deaths per person, not per thousand or in percent."


class LifeTables:
    """The table's years. A table without years has the one year None."""

    def __init__(self, table: Table, top_age: int) -> None:
        self.table, self._top_age = table, top_age
        self.runs = runs_of(table)
        self.first_age = min(table["age"])
        self.has_counts = "deaths" in table and "population" in table
        self._measure = self._choose_measure()
        self._values = numbers(table, self._measure, may_be_empty=True)
        self._population = np.ones(len(table))
        if self.has_counts:
            self._population = numbers(table, "population", may_be_empty=True)
        if self._measure != "survivors":
            over = self._values > self._population
            if self._measure != "probability":
                over &= np.array(table["age"]) <= _RATES_ARE_UNDER_ONE_TO
            remedy = "Count deaths and people in the same unit." if self.has_counts else _PER_PERSON
            refuse_rows(table, over, "The death rate is over 1.", remedy)

    def first_line(self, year: int | None) -> int:
        return self.table.lines[min(min(run.rows) for run in self.runs[year].values())]

    def by_sex(self, year: int | None) -> Observation:
        """One row for each sex that the table has, women first, at the table's own ages."""
        runs = list(self.runs[year].values())
        known = min(self._known_ages(run) for run in runs)
        rows = np.array([run.rows[:known] for run in runs])
        values, population = self._values[rows], self._population[rows]
        if self._measure == "probability":
            values = life_tables.rates_from_probabilities(values)
        elif self._measure == "survivors":
            rising = np.zeros(len(self.table), dtype=bool)
            rising[rows[:, 1:]] = values[:, 1:] > values[:, :-1]
            refuse_rows(
                self.table, rising, "There are more survivors than a year younger.", "Mend it."
            )
            values, population = life_tables.rates_from_survivors(values), population[:, 1:]
        below = ((0, 0), (self.first_age, 0))  # Nobody dies before the table begins.
        return Observation(np.pad(values, below), np.pad(population, below, constant_values=1))

    def pooled(self, year: int | None) -> Observation:
        """Both sexes together, as one path, carried on to the top age."""
        deaths, population = self.by_sex(year)
        if self.has_counts or len(deaths) == 1:
            both: tuple[Floats, Floats] = deaths.sum(axis=0), population.sum(axis=0)
        else:
            both = life_tables.pooled_rates(deaths), population[0]
        carried = Observation(*(life_tables.carried_to(part, self._top_age)[None] for part in both))
        last_age = len(both[0]) - 1
        if last_age < min(self._top_age - 10, _RATES_ARE_UNDER_ONE_TO):
            self._refuse_if_cut_off(year, last_age, carried)
        return carried

    def _refuse_if_cut_off(self, year: int | None, last_age: int, carried: Observation) -> None:
        if (at_the_top := life_tables.survivors(carried.survival)[0, -1]) > _MOST_AT_THE_TOP:
            cause = (
                f"The table ends at age {last_age}, and at that age's death rate "
                f"{at_the_top:.0%} would live to {self._top_age}."
            )
            remedy = "Add the older ages, or one row for all of them; or lower top_age."
            row = next(iter(self.runs[year].values())).rows[last_age - self.first_age]
            raise InputError(self.table.problem(row, cause, remedy))

    def _choose_measure(self) -> str:
        if self.has_counts:
            return "deaths"
        for measure in ("rate", "probability", "survivors"):
            if measure in self.table:
                return measure
        remedy = "Give it deaths and population, or a column rate, probability or survivors."
        raise InputError(self.table.problem(0, "The table does not give mortality.", remedy))

    def _known_ages(self, run: Run) -> int:
        """How many ages have figures. Only the oldest may lack them, where nobody is left."""
        known = ~np.isnan(self._values[run.rows]) & (self._population[run.rows] > 0)
        count = len(known) if known.all() else int(known.argmin())
        is_top = run.first + count > _FEW_ARE_LEFT_AT or not known[count:].any()
        if count < 1 + (self._measure == "survivors") or not is_top:
            row = run.rows[min(count, len(known) - 1)]
            cause = "This age has no figure for mortality, or no population."
            raise InputError(self.table.problem(row, cause, "Fill it in."))
        return count
