"""A made-up population with its events, of any size. The same seed gives the same people."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from paygo.actuarial.life_tables import survivors
from paygo.errors import InputError, Problem
from paygo.members.register.estimates import COLUMNS, Estimates
from paygo.members.register.frame import Frame
from paygo.members.register.manifest import SCHEMA, Basis, Register
from paygo.members.register.opening import (
    OpeningCohort,
    PostOpening,
    new_register,
    refuse_existing,
    write_opening,
)
from paygo.members.register.storage import write_members
from paygo.members.step import WHOLE
from paygo.systems.notional.mortality import MortalityRecord

EVENTS = "events"
_FIRST_AGE, _LAST_WORKING_AGE = 18, 72
_PEAK_INCOME, _GROWTH = 380_000, 1.03
_WORKING, _RETIRED_WORKING, _IN_PART = 0.85, 0.1, 0.15
# Serial numbers times this, modulo 10^10, are scattered like real ids, and never repeat.
_SCATTER = 6_180_339_887


def synthesize(
    root: Path, basis: Basis, members: int, years: range, seed: int, post: PostOpening
) -> Register:
    """A register at the end of the year before the first, and the events of each year."""
    refuse_existing(root)
    if (root / EVENTS).exists():
        raise InputError(Problem("The folder exists.", "Choose another place.", str(root / EVENTS)))
    _, mortality = basis.load(root)
    population, year = _Population(mortality, years, seed), years.start - 1
    with new_register(root) as staging:
        register = Register(staging / str(year), year, basis, True, {})
        register = register._replace(estimated=Estimates(year, list(COLUMNS)))
        write_opening(register, population.cohorts(members), mortality, post)
        for kind in list(population.events):
            rows = Frame.joined(population.events.pop(kind))
            # In no order, as another authority's file would be.
            write_members(
                staging / EVENTS / f"{kind}.parquet", rows.take(population.shuffled(len(rows)))
            )
    return Register.read(root)


def _profile(age: int) -> float:
    """A hump of earnings, as a share of the peak."""
    return float(max(0.15, 1 - ((age - 47) / 31) ** 2))


class _Population:
    def __init__(self, mortality: MortalityRecord, years: range, seed: int) -> None:
        self._mortality, self._rules, self._years = mortality, mortality.rules, years
        self._random, self._serial = np.random.default_rng(seed), 0
        kinds = "incomes", "deaths", "retirements", "entrants"
        self.events: dict[str, list[Frame]] = {kind: [] for kind in kinds}

    def shuffled(self, count: int) -> np.ndarray:
        return self._random.permutation(count)

    def cohorts(self, members: int) -> Iterator[OpeningCohort]:
        """The opening cohorts. Going through them also fills `events`, with the entrants last."""
        year = self._years.start - 1
        alive = survivors(self._mortality.annuities(year).survival)[0, :-1]
        first_age = min(_FIRST_AGE, len(alive) // 2)
        weights = alive[first_age:] / alive[first_age:].sum()
        for age, size in enumerate(self._random.multinomial(members, weights), first_age):
            if size:
                cohort = self._cohort(year - age, year, size)
                is_shared = age < self._mortality.law(year).expected_inheritance_age
                dead = 1 - alive[age] / alive[age - 1]
                yield OpeningCohort(cohort, int(int(cohort["account"].sum()) * dead * is_shared))
        for year in self._years:
            entrants = self._cohort(year - first_age, year - 1, round(members * weights[0]))
            particulars = entrants.select("id", "birth_year", "married", "residence")
            years = np.full(len(entrants), year, np.int32)
            self.events["entrants"].append(particulars.with_columns(year=years))

    def _cohort(self, born: int, year: int, size: int) -> Frame:
        random, age, law = self._random, year - born, self._mortality.law(year)
        ids = np.arange(self._serial + 1, self._serial + size + 1) * _SCATTER % 10**10
        self._serial += size
        level = random.lognormal(-0.125, 0.5, size) * _PEAK_INCOME
        may_retire = age >= self._rules.integer("earliest_pension_age", year)
        retired = random.random(size) < law.share_retired[age] * may_retire
        career = sum(map(_profile, range(_FIRST_AGE, min(age, 65)))) * _WORKING
        earned = level * career * random.uniform(0.8, 1.2, size)
        divisor = self._mortality.annuities(year).values[0, min(age, 65)]
        pension = earned * law.contribution_rate / divisor / (1 + law.interest) ** max(0, age - 65)
        premium = earned * self._rules.real("premium_rate", year) * min(1, 20 / max(1, age - 20))
        columns = {
            "birth_year": np.full(size, born),
            "account": earned * law.contribution_rate * ~retired,
            "credit": level * _profile(age) * _WORKING * law.contribution_rate * ~retired,
            "pension": pension * retired,
            "premium_account": premium,
            "percent_drawn": retired * WHOLE,
            "married": random.random(size) < 0.5 * (age >= 28),
            "residence": np.where(random.random(size) < 0.9, 40, random.integers(0, 40, size)),
            **dict.fromkeys(("income", *COLUMNS), np.zeros(size)),
        }
        self._draw_events(born, range(year + 1, self._years.stop), ids, level, retired * WHOLE)
        return Frame({"id": ids, **columns}).cast({"id": np.int64, **SCHEMA})

    def _draw_events(
        self, born: int, years: range, ids: np.ndarray, level: np.ndarray, drawn: np.ndarray
    ) -> None:
        random = self._random

        def add(kind: str, who: np.ndarray, name: str, values: np.ndarray) -> None:
            columns = {"id": ids[who], "year": np.full(who.sum(), year, np.int16)}
            self.events[kind].append(Frame({**columns, name: values[who].astype(np.int64)}))

        for year in years:
            age, size, law = year - born, len(ids), self._mortality.law(year)
            if age >= len(law.retiring):
                return
            may_retire = age >= self._rules.integer("earliest_pension_age", year)
            retires = (drawn < WHOLE) & (random.random(size) < law.retiring[age] * may_retire)
            step = self._rules.integer("pension_step", year)
            in_part = (drawn == 0) & (random.random(size) < _IN_PART)
            drawn = np.where(retires, np.where(in_part, max(50 // step, 1) * step, WHOLE), drawn)
            add("retirements", retires, "percent", drawn)

            chance = np.where(drawn == WHOLE, _RETIRED_WORKING, _WORKING) * (
                age <= _LAST_WORKING_AGE
            )
            growth = _GROWTH ** (year + 1 - self._years.start)
            income = level * (_profile(age) * growth) * random.lognormal(0, 0.2, size)
            works = random.random(size) < chance
            # Even the smallest register has a row, if only of 0.
            add("incomes", works | (np.arange(size) == 0), "income", income * works)

            dies = random.random(size) >= self._mortality.annuities(year).survival[0, age]
            add("deaths", dies, "month", random.integers(1, 13, size))
            ids, level, drawn = ids[~dies], level[~dies], drawn[~dies]
