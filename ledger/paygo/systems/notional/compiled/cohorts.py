"""The cohorts of a large run: their state, and each year's inputs for the compiled loop."""

from collections.abc import Mapping, Sequence

import numpy as np

from paygo.actuarial import turnover
from paygo.actuarial.annuities import payments_of
from paygo.actuarial.life_tables import Observation, powers
from paygo.actuarial.population import AgePatterns, Demography
from paygo.arithmetic import Floats
from paygo.systems.notional.compiled import layout
from paygo.systems.notional.compiled.layout import (
    ByPath,
    DivisorSources,
    History,
    SharedYear,
    Terms,
    Window,
)
from paygo.systems.notional.compiled.loop import step_paths
from paygo.systems.notional.mortality import DivisorYears, MortalityRecord, divisor_window
from paygo.systems.notional.projected_cohorts import Conditions, Opening, ProjectedCohorts, Totals
from paygo.systems.notional.step import Cohorts, Outcome, index_at_once
from paygo.systems.notional.year import IndexFactors


def _with_room(by_age: Floats) -> Floats:
    """A row that a loop over `padded` ages may read."""
    row = np.zeros(layout.MOST_AGES)
    row[: by_age.size] = by_age.ravel()
    return row


class CompiledCohorts(ProjectedCohorts):
    def __init__(
        self,
        opening: Opening,
        record: MortalityRecord,
        demography: Demography,
        paths: int,
        years: range,
    ) -> None:
        self._record, self._demography, self._last_booked = record, demography, opening.year
        self._paths, self._ages = paths, opening.population.women.shape[-1]
        self._patterns = AgePatterns(*map(_with_room, demography.patterns))
        self._states, self._work = np.zeros(paths, layout.STATE), np.ones(1, layout.WORK)
        annuities = record.annuities(opening.year)
        known = opening.population._asdict() | opening.cohorts._asdict() | annuities._asdict()
        for name in layout.STATE.names or ():
            self._state(name)[:] = known[name]
        self._first_valued_age = min(map(self._youngest_valued, years))
        self._births = np.full(paths, opening.population.births.item())
        # A law may bring in legal divisors later, and then needs those of the years before.
        self._fixes_divisors = any(map(record.has_legal_divisors, years))
        pension_ages = (self._ages - record.first_pension_age) * self._fixes_divisors
        self._history = History(
            rates=np.zeros(
                (max(map(self._years_remembered, years)), paths, self._ages + layout.AGES_AT_ONCE)
            ),
            divisors=np.empty((max(map(self._divisors_remembered, years)), pension_ages, paths)),
        )

    def step(self, conditions: Conditions) -> Totals:
        year, law = self._shared_year(conditions), self._record.law(conditions.year)
        by_path = ByPath(
            levels=self._rows(self._demography.levels(conditions.assumed)),
            factors=self._rows(IndexFactors.of(law, conditions.indexing)),
            wage_levels=self._rows([conditions.wage_level])[0],
            births=self._births,
            totals=np.empty((len(Totals._fields), self._paths)),
            movements=np.empty((len(layout.MOVEMENTS), self._paths)),
        )
        step_paths(self._states, self._work, self._history, year, by_path)
        # The loop makes every movement. Those that this year's law lacks came to nothing.
        self.movements = dict(zip(layout.MOVEMENTS, by_path.movements, strict=True))
        del self.movements["retirement"]
        if not year.has_legal_divisors:
            del self.movements["conversion"]
        if not year.changes_terms:
            del self.movements["plan_changes"]
        return Totals(*by_path.totals)

    def index_at_once(self, assets: Floats) -> Floats:
        cohorts = Cohorts(*map(self._state, Cohorts._fields))
        outcome = index_at_once(Outcome(cohorts, (), np.zeros(0)), assets)
        change = outcome.cohorts.liability / cohorts.liability
        cohorts.active[:], cohorts.retired[:] = outcome.cohorts.active, outcome.cohorts.retired
        self.movements |= {movement.name: movement.total for movement in outcome.movements}
        return change

    def _state(self, name: str) -> Floats:
        return self._states[name][:, : self._ages]

    def _rows(self, numbers: Sequence[Floats]) -> Floats:
        """Each with a number for every path, also where all paths share one."""
        rows = np.empty((len(numbers), self._paths))
        for row, by_path in zip(rows, numbers, strict=True):
            row[:] = by_path.ravel()
        return rows

    def _youngest_valued(self, year: int) -> int:
        """Pensions and the inheritance of the old need the table. A plain duration needs it all."""
        law = self._record.law(year)
        youngest = min(self._record.first_pension_age, law.expected_inheritance_age)
        return youngest if law.counts_migration else 0

    def _years_remembered(self, year: int) -> int:
        rules = self._record.rules
        legal = year + 1 - divisor_window(rules, year).start if self._fixes_divisors else 1
        return max(rules.integer("expected_mortality_years", year), legal)

    def _divisors_remembered(self, year: int) -> int:
        """The number of years, this one included, since its oldest projected divisor was fixed."""
        if not self._record.has_legal_divisors(year):
            return 1
        in_force, replaced = self._record.divisor_years(year)
        oldest = min([year, *in_force.values(), *replaced.values()])
        return year - max(oldest, self._last_booked + 1) + 1

    def _shared_year(self, conditions: Conditions) -> SharedYear:
        year, record, history = conditions.year, self._record, self._history
        law, rates_slot = record.law(year), year % len(history.rates)
        record.observed[year] = Observation.of_rates(history.rates[rates_slot, :, : self._ages])
        has_legal_divisors = record.has_legal_divisors(year)
        divisor_years = record.divisor_years(year) if has_legal_divisors else DivisorYears({}, {})
        divisors_slot = year % len(history.divisors)
        return SharedYear(
            ages=self._ages,
            law=law,
            patterns=self._patterns,
            earnings_per_head=_with_room(conditions.earnings_per_head),
            birth_sizes=_with_room(turnover.birth_sizes(law.cohort_growth, self._ages)),
            indexed_ahead=conditions.indexed_ahead,
            first_earning_age=conditions.working_ages.start,
            rates_slot=rates_slot,
            first_valued_age=self._first_valued_age,
            expected=self._window(record.expected_years(year)),
            terms=self._terms(year),
            changes_terms=record.changes_terms(year),
            old_terms=self._terms(year - 1),
            fixes_divisors=self._fixes_divisors,
            divisors_slot=divisors_slot,
            first_pension_age=record.first_pension_age,
            legal=self._window(record.legal_years(year) if self._fixes_divisors else []),
            has_legal_divisors=has_legal_divisors,
            in_force=self._sources(divisor_years.in_force, otherwise=divisors_slot),
            replaced=self._sources(divisor_years.replaced, otherwise=layout.NOT_REPLACED),
        )

    def _terms(self, year: int) -> Terms:
        law = self._record.law(year)
        payments = payments_of(law.interest, law.payments_per_year)
        return Terms(payments, _with_room(powers(payments.discount, self._ages)))

    def _window(self, years: list[int]) -> Window:
        booked = [self._record.observed[y].deaths[0] for y in years if y <= self._last_booked]
        slots = [y % len(self._history.rates) for y in years if y > self._last_booked]
        summed = _with_room(sum(booked, np.zeros(self._ages)))
        return Window(len(years), summed, np.array(slots, np.int64))

    def _sources(self, fixed_in: Mapping[int, int], otherwise: int) -> DivisorSources:
        sources = DivisorSources(np.full(self._ages, otherwise, np.int64), np.ones(self._ages))
        for age, year in fixed_in.items():
            if year > self._last_booked:
                sources.slots[age] = year % len(self._history.divisors)
            else:
                sources.slots[age] = layout.FROM_THE_BOOK
                sources.booked[age] = self._record.fixed_divisors(year)[0, age]
        return sources
