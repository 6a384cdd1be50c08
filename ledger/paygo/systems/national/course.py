"""The part of a projection that the economy does not touch: people, law and unit values.

Where the demography is not random, all paths and all their chunks share it.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from paygo.actuarial.population import Demography, Population
from paygo.arithmetic import Floats
from paygo.studies.assumptions import DEMOGRAPHY
from paygo.studies.projection import Series
from paygo.systems.national.law import Awards, Basis, Statute, read
from paygo.systems.national.valuation import UnitValues, Valuer


class PlannedYear(NamedTuple):
    """What a scenario's tables give for one year."""

    year: int
    demography: Demography
    population: Population | None  # An official one, in place of the modelled.


class CourseYear(NamedTuple):
    people: Floats
    earnings: Floats  # By age, at the wages of the book's last year.
    other_benefits: Floats  # In total, at those wages.
    awards: Awards
    valuer: Valuer
    values: UnitValues
    duration: Floats


class PerHead(NamedTuple):
    earnings: Floats
    other_benefits: Floats


class Course:
    def __init__(
        self, statute: Statute, population: Population, per_head: PerHead, years: list[PlannedYear]
    ) -> None:
        self.statute, self._population, self._per_head = statute, population, per_head
        self._planned = years
        self._shared: dict[bytes, list[CourseYear]] = {}

    def years(self, series: Series) -> Iterator[CourseYear]:
        assumed = {name: series[name] for name in DEMOGRAPHY}
        if any(len(paths) > 1 for paths in assumed.values()):
            return self._run(assumed)
        key = b"".join(paths.tobytes() for paths in assumed.values())
        if key not in self._shared:
            self._shared = {key: list(self._run(assumed))}
        return iter(self._shared[key])

    def _run(self, series: Mapping[str, Floats]) -> Iterator[CourseYear]:
        statute, population, per_head = self.statute, self._population, self._per_head
        for offset, (year, demography, official) in enumerate(self._planned):
            assumed = {name: paths[:, offset, None] for name, paths in series.items()}
            modelled, mortality = demography.step(population, assumed)
            population = official or modelled
            basis, people = read(Basis, statute.rules, year), population.total
            valuer = Valuer(statute, statute.law(year), mortality.survival, basis)
            yield CourseYear(
                people=people,
                earnings=people * per_head.earnings,
                other_benefits=(people * per_head.other_benefits).sum(axis=-1),
                awards=statute.awards_in(year),
                valuer=valuer,
                values=valuer.unit_values(year),
                duration=valuer.turnover_duration(per_head.earnings),
            )
