"""The part of a projection that does not depend on the economy: people, law and unit values.

If the demography is not random, it is computed once and shared by all paths.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from paygo.actuarial.population import Demography, Population
from paygo.arithmetic import Floats
from paygo.studies.assumptions import DEMOGRAPHY
from paygo.studies.projection import Series
from paygo.systems.national.law import Awards, Basis, LawOverTime, from_rules
from paygo.systems.national.valuation import UnitValues, Valuer


class PlannedYear(NamedTuple):
    """What a scenario's tables give for one year."""

    year: int
    demography: Demography
    population: Population | None  # An official one, in place of the modelled.


class PreparedYear(NamedTuple):
    """One projected year, before wages and prices are applied to it."""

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


class PreparedYears:
    def __init__(
        self,
        statute: LawOverTime,
        population: Population,
        per_head: PerHead,
        years: list[PlannedYear],
    ) -> None:
        self.statute, self._population, self._per_head = statute, population, per_head
        self._planned = years
        self._shared: dict[bytes, list[PreparedYear]] = {}

    def years(self, series: Series) -> Iterator[PreparedYear]:
        assumed = {name: series[name] for name in DEMOGRAPHY}
        if any(len(paths) > 1 for paths in assumed.values()):
            return self._run(assumed)
        key = b"".join(paths.tobytes() for paths in assumed.values())
        if key not in self._shared:
            self._shared = {key: list(self._run(assumed))}
        return iter(self._shared[key])

    def _run(self, series: Mapping[str, Floats]) -> Iterator[PreparedYear]:
        statute, population, per_head = self.statute, self._population, self._per_head
        for offset, (year, demography, official) in enumerate(self._planned):
            assumed = {name: paths[:, offset, None] for name, paths in series.items()}
            modelled, mortality = demography.step(population, assumed)
            population = official or modelled
            basis, people = from_rules(Basis, statute.rules, year), population.total
            valuer = Valuer(statute, statute.law(year), mortality.survival, basis)
            yield PreparedYear(
                people=people,
                earnings=people * per_head.earnings,
                other_benefits=(people * per_head.other_benefits).sum(axis=-1),
                awards=statute.awards_in(year),
                valuer=valuer,
                values=valuer.unit_values(year),
                duration=valuer.turnover_duration(per_head.earnings),
            )
