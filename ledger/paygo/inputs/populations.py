"""A user's table of population, checked and turned into people by sex and single age."""

import numpy as np

from paygo.actuarial.old_age import typical_shares
from paygo.arithmetic import Floats
from paygo.errors import InputError, Problem
from paygo.inputs.age_series import (
    SPREAD,
    VERY_OLD,
    Coverage,
    has_figures,
    is_filled,
    people_by_age,
    with_fault,
    without_faults,
)
from paygo.inputs.notices import gather_notices_later
from paygo.inputs.tables import Table, TableOptions, read_mortality
from paygo.inputs.tables.demographic import Paths
from paygo.inputs.tables.options import NO_OPTIONS

_OLD_AGE = 60  # An open group that starts younger belongs to an example, and is not spread.


class Populations:
    """A population for each year of a file. A year is checked when it is used."""

    def __init__(self, paths: Paths, top_age: int, options: TableOptions = NO_OPTIONS) -> None:
        self.table = read_mortality(paths, options, only="population")
        self.years, self._top_age = self.table.years.keys(), top_age
        self._coverage = Coverage(self.table)
        self._modelled: dict[str, set[int | None]] = {}  # What was done, and to which years.
        self._by_sex: dict[int | None, Floats] = {}
        gather_notices_later(self._report)

    def by_sex(self, year: int | None) -> Floats:
        """One row for each sex that the table has, women first, for all ages to the top."""
        if year not in self._by_sex:
            self._by_sex[year] = self._read(year)
        return self._by_sex[year]

    def _read(self, year: int | None) -> Floats:
        by_sex = self.table.years[year]
        present = [sex for sex, figures in by_sex.items() if has_figures(figures["population"])]
        sexes = self._coverage.sexes(year, present or [*by_sex], total_first=False)
        if sexes in (["female"], ["male"]):
            self._modelled.setdefault(f"The population is {sexes[0]} only.", set())
        return np.array([self._by_age(year, sex) for sex in sexes])

    def first_line(self, year: int | None) -> int:
        return self._coverage.first_line(year)

    def is_modelled(self, year: int | None) -> bool:
        """Whether some ages of a year were modelled. Ask after `by_sex` has read that year."""
        return any(year in years for years in self._modelled.values())

    def notices(self) -> list[Problem]:
        return self._report().notices

    def _report(self) -> Table:
        return self._coverage.report(self._modelled, {"population"})

    def _by_age(self, year: int | None, sex: str) -> Floats:
        figures = [
            figure
            if is_filled(figure)
            else with_fault(figure, '"population" has no value.', "Write one, even if 0.")
            for figure in self._coverage.figures(year, sex, "population")
        ]
        figures = without_faults(figures, 0)
        for figure in figures:
            if figure.ages.end > self._top_age + 1 and figure.value > 0:
                cause = f"The age is above the rule set's top_age of {self._top_age}."
                raise InputError(figure.problem(cause, "Remove the row, or raise top_age."))
        people, last = np.pad(people_by_age(figures), (0, self._top_age + 1)), figures[-1]
        if last.ages.is_open and _OLD_AGE <= last.ages.first < min(VERY_OLD, self._top_age):
            ages = range(last.ages.first, self._top_age + 1)
            people[ages.start : ages.stop] = last.value * typical_shares(ages)
            remark = f"Those aged {last.ages} are modelled: they are spread by Gompertz's law."
            self._modelled.setdefault(remark, set()).add(year)
        if any(figure.ages.width > 1 for figure in figures):
            self._modelled.setdefault(SPREAD, set()).add(year)
        return people[: self._top_age + 1]
