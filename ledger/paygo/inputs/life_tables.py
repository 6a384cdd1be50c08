"""A user's table of mortality, checked and turned into deaths and population by age."""

import os
from typing import NamedTuple

import numpy as np

from paygo.actuarial import life_tables
from paygo.actuarial.life_tables import Observation
from paygo.arithmetic import Floats
from paygo.errors import InputError, Problem
from paygo.inputs import death_rates
from paygo.inputs.age_series import SPREAD, VERY_OLD, Coverage, has_figures
from paygo.inputs.death_rates import DeathRates, RateUse
from paygo.inputs.notices import gather_notices_later
from paygo.inputs.tables import Table
from paygo.inputs.tables.demographic import DemographicTable

_TOY_BELOW = 90  # With a lower top_age, the system is an example and may have any mortality.
_HUMAN_SPAN = 115
_HUMAN_EXPECTANCIES = 4, 35  # At 65. A famine's is about 6, and the UN's highest for 2100 about 33.
_MOST_AT_THE_TOP = 0.02
_NOUNS = {
    "counts": "deaths and population",
    "rate": "central death rates",
    "probability": "probabilities of dying",
    "survivors": "survivors",
}
_SEXES = {"female": "women", "male": "men", "total": "both sexes together"}


class _Used(NamedTuple):
    measure: str
    rates: DeathRates


class LifeTables:
    """A life table for each year of a file.

    A year is checked when it is first used, and only at the ages from `from_age`.
    """

    def __init__(self, table: DemographicTable, top_age: int, from_age: int = 0) -> None:
        self.table, self._top_age, self._from_age = table, top_age, min(from_age, 65)
        self.runs = table.years
        self._coverage = Coverage(table)
        self.first_age = self._coverage.span.start
        present = self._coverage.measures
        present |= {"counts"} if {"deaths", "population"} <= present else set()
        # The option chooses among the measures that the table has.
        self._measures = sorted(
            (measure for measure in _NOUNS if measure in present),
            key=lambda measure: measure != table.options.measure,
        )
        if not self._measures:
            remedy = "Give it deaths and population, or a column rate, probability or survivors."
            raise InputError(self.problem("The table does not give mortality.", remedy))
        self.has_counts = self._measures[0] == "counts"
        self._used: dict[tuple[int | None, str], _Used] = {}
        self._pooled: dict[int | None, Observation] = {}
        gather_notices_later(self._report)

    def problem(self, cause: str, remedy: str) -> Problem:
        """A problem of the table as a whole, placed on its first row."""
        return self._coverage.first.problem(cause, remedy)

    def first_line(self, year: int | None) -> int:
        return self._coverage.first_line(year)

    def is_modelled(self, year: int | None = None) -> bool:
        """Whether some ages were modelled: in this year, or with None in any year used."""
        used = (rates for (of, _), (_, rates) in self._used.items() if year in (of, None))
        return any(rates.is_spread or rates.closed_from is not None for rates in used)

    def by_sex(self, year: int | None) -> Observation:
        """One row for each sex that the table has, women first, at the table's own ages."""
        return self._observed(year, self._sexes(year, total_first=False), from_age=0)

    def pooled(self, year: int | None) -> Observation:
        """Both sexes together, as one path, extended to the top age.

        The table's counts weight the sexes. Without counts its total is used, and without a total
        the sexes are pooled as if equally many of each were born.
        """
        if year not in self._pooled:
            sexes = self._sexes(year, total_first=not self.has_counts)
            is_weighed = len(sexes) == 1 or all(self._measure(year, s) == "counts" for s in sexes)
            deaths, people = self._observed(year, sexes, self._from_age if is_weighed else 0)
            both: tuple[Floats, Floats] = deaths.sum(axis=0), people.sum(axis=0)
            if not is_weighed:
                both = life_tables.pooled_rates(deaths / people), np.ones(people.shape[-1])
            carried = Observation(*(life_tables.carried_to(a, self._top_age)[None] for a in both))
            self._refuse_if_cut_off(self._used[year, sexes[0]].rates, len(both[0]) - 1, carried)
            self._pooled[year] = carried
        return self._pooled[year]

    def summary(self) -> str:
        """One line on what was understood, by the years that have been pooled."""
        measures = dict.fromkeys(_NOUNS[measure] for measure, _ in self._used.values())
        sexes = " and ".join(dict.fromkeys(_SEXES[sex] for _, sex in self._used))
        if sexes == "women and men":
            sexes += ", pooled by their counts" if self.has_counts else ", pooled as equal births"
        year = max(self._pooled, key=lambda year: year or 0)
        years = "no years"
        if year is not None:
            years = f"years {min(filter(None, self.runs))} to {max(filter(None, self.runs))}"
        age = max(65, self.first_age) if self._top_age >= _TOY_BELOW else self.first_age
        expectancy = life_tables.life_expectancy(self._pooled[year].survival[0, age:])
        return (
            f"Read {' and '.join(map(os.path.basename, self.table.paths))}: "
            f"{' and '.join(measures)}; {sexes}; {years}; ages {self._coverage.ages}; "
            f"life expectancy at {age} is {expectancy:.2f} years{f' in {year}' if year else ''}."
        )

    def notices(self) -> list[Problem]:
        """What was modelled, guessed or left unused, in the years that have been used."""
        return self._report().notices

    def notes(self) -> list[str]:
        """All that a command tells its user about the table."""
        return [self.summary(), *map(str, self.notices())]

    def _report(self) -> Table:
        measures = {measure for measure, _ in self._used.values()}
        measures |= {"deaths", "population"} if "counts" in measures else set()
        remarks = [remark for _, rates in self._used.values() for remark in self._remarks(rates)]
        if len(sexes := {sex for _, sex in self._used}) == 1 and sexes != {"total"}:
            remarks.append(
                f"The figures are for {_SEXES[sexes.pop()]} only, and serve for everyone."
            )
        return self._coverage.report(dict.fromkeys(remarks), measures)

    def _remarks(self, rates: DeathRates) -> list[str]:
        remarks = [SPREAD] * rates.is_spread
        last_age = rates.first_age + len(rates.rates) - 1
        if (age := rates.closed_from) is not None:
            remarks.append(
                f"The ages from {age} are modelled: Gompertz's law, fitted to the ten ages below, "
                "replaces the table's last row."
            )
        elif rates.last.ages.is_open and last_age < min(VERY_OLD, self._top_age):
            remarks.append(
                f"The ages from {last_age} are modelled at that row's constant death rate."
            )
        elif last_age < min(VERY_OLD - 1, self._top_age) and self._top_age >= _TOY_BELOW:
            remarks.append(
                f"The table stops at age {last_age}, and that age's death rate is used for all "
                f'older ages. Write "{rates.last.ages.end - 1}+" to have them modelled by a law.'
            )
        return remarks

    def _sexes(self, year: int | None, total_first: bool) -> list[str]:
        with_figures = [sex for sex in self.runs[year] if self._measure(year, sex)]
        return self._coverage.sexes(year, with_figures or [*self.runs[year]], total_first)

    def _measure(self, year: int | None, sex: str) -> str | None:
        filled = {name for name, series in self.runs[year][sex].items() if has_figures(series)}
        filled |= {"counts"} if {"deaths", "population"} <= filled else set()
        return next((measure for measure in self._measures if measure in filled), None)

    def _observed(self, year: int | None, sexes: list[str], from_age: int) -> Observation:
        by_sex = [self._rates(year, sex, from_age) for sex in sexes]
        end = min(each.first_age + len(each.rates) for each in by_sex)
        # Nobody dies before the table begins.
        rates = np.array([np.pad(each.rates, (each.first_age, 0))[:end] for each in by_sex])
        people = np.array(
            [np.pad(s.population, (s.first_age, 0), constant_values=1)[:end] for s in by_sex]
        )
        return Observation(rates * people, people)

    def _rates(self, year: int | None, sex: str, from_age: int) -> DeathRates:
        measure = self._measure(year, sex)
        if measure is None:
            first = next(iter(next(iter(self.runs[year][sex].values())).values()))
            cause = "The year of this row has no figure for mortality, or no population."
            raise InputError(first.problem(cause, "Fill it in."))
        words, scale = "per thousand or in percent", "per-1000"
        if measure == "counts":
            words, scale = "in thousands", "thousands"
        example = self.table.options.spell("given_in", scale)
        remedy = f"If figures are {words}, say so in their heading, or add {example}."
        use = RateUse(range(from_age, self._top_age + 1), self._top_age < _TOY_BELOW, remedy)
        if measure == "counts":
            deaths, people = (
                self._coverage.figures(year, sex, m) for m in ("deaths", "population")
            )
            rates = death_rates.from_counts(deaths, people, use)
        else:
            rates = death_rates.from_measure(
                self._coverage.figures(year, sex, measure), measure, use
            )
        if not use.is_toy:
            _refuse_if_not_human(rates, remedy)
        self._used[year, sex] = _Used(measure, rates)
        return rates

    def _refuse_if_cut_off(self, rates: DeathRates, last_age: int, carried: Observation) -> None:
        at_the_top = life_tables.survivors(carried.survival)[0, -1]
        if last_age < min(self._top_age - 10, VERY_OLD) and at_the_top > _MOST_AT_THE_TOP:
            cause = (
                f"The table ends at age {last_age}, and at that age's death rate "
                f"{at_the_top:.0%} would live to {self._top_age}."
            )
            remedy = "Add the older ages, or one row for all of them; or lower top_age."
            raise InputError(rates.last.problem(cause, remedy))


def _refuse_if_not_human(rates: DeathRates, remedy: str) -> None:
    """A wrong scale or a wrong column gives a life expectancy that no population has had."""
    by_age = life_tables.carried_to(np.pad(rates.rates, (rates.first_age, 0)), _HUMAN_SPAN)
    expectancy = life_tables.life_expectancy(life_tables.survival_from_rates(by_age)[65:])
    lowest, highest = _HUMAN_EXPECTANCIES
    if not lowest <= expectancy <= highest:
        cause = (
            f"The figures from this row to age {rates.last.ages} give a life expectancy at 65 of "
            f"{expectancy:.1f} years, and no human population's is outside {lowest} to {highest}."
        )
        if rates.first_age + len(rates.rates) < VERY_OLD:
            remedy = f"The table ends at age {rates.last.ages}: add the older ages."
        remedy += f" For a toy, set top_age below {_TOY_BELOW}."
        raise InputError(rates.first.problem(cause, remedy))
