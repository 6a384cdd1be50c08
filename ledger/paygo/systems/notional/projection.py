"""A notional system on a scenario's paths: the population and the economy around the year-step."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from paygo.accounting.balancing import INDEX_UNIT
from paygo.accounting.contribution_asset import DURATION_UNIT
from paygo.accounting.derivation import Term
from paygo.accounting.facts import YearInputs
from paygo.accounting.indexing import Balancing
from paygo.accounting.lines import ASSET, FUND, LIABILITY, MOVEMENTS
from paygo.actuarial.life_tables import a_year_older, quotient
from paygo.actuarial.population import Demography, Population
from paygo.arithmetic import Floats, rounded
from paygo.studies import economy
from paygo.studies.cohort_returns import CohortCash
from paygo.studies.projection import Chunk, ProjectedSystem
from paygo.systems.notional.mortality import MortalityRecord
from paygo.systems.notional.step import Cohorts, Outcome, index_at_once, year_step
from paygo.systems.notional.year import Workforce, measured_duration, year_of

# When the retirement age moves, earnings from this many years before it move along.
_LATE_CAREER = 15


class Opening(NamedTuple):
    """The system at the end of the book's last year, as one path."""

    year: int
    cohorts: Cohorts
    indexed_ahead: float  # Next year's index change, where the accounts hold it already; else 1.
    population: Population
    has_population: bool  # If not, the population is a stationary one, and is not shown.
    earnings_per_head: Floats
    measured_duration: Floats  # On that year's own patterns.
    duration_gap: Floats  # The patterns give the changes of the duration; its level is the book's.
    known_indices: Mapping[int, float]  # The income indices that the book shows, from that year on.


class NotionalPaths(ProjectedSystem):
    balancing: Balancing
    cohort_cash: CohortCash
    rounds_as_a_book = True
    _outcome: Outcome

    def __init__(
        self,
        opening: Opening,
        balancing: Balancing,
        record: MortalityRecord,
        demography: Demography,
        chunk: Chunk,
    ) -> None:
        self.journal, self.balancing = chunk.journal, balancing.copy_for(chunk.journal)
        self.beside = ["population"] * opening.has_population + [
            "pension_change",
            "replacement_rate",
        ]
        self.cohort_cash = CohortCash(
            opening.year, opening.cohorts.active + opening.cohorts.retired
        )
        self._opening, self._record, self._demography = (
            opening,
            record.under(record.rules),
            demography,
        )
        self._carried = chunk.carried
        self._cohorts, self._population = opening.cohorts, opening.population
        self._people = opening.population.total
        self._measured, self._wage_level = opening.measured_duration, np.ones(1)
        # By age. When the law changes, each cohort still has its own past.
        self._not_retired = 1 - record.law(opening.year).share_retired
        growth = economy.nominal(chunk.series["real_wage_growth"], chunk.series)
        self._income_indices = self._indices_from(growth)

    def prepare(self, facts: YearInputs) -> None:
        """A projected book states the index of the year in which its ratio applies."""
        year, indices, lag = facts.year, self._income_indices, self.balancing.lag
        facts.supply("income-index", indices[year])
        first = year - 1 if year == self._opening.year + 1 else year + lag
        unknown = (y for y in range(first, year + lag + 1) if y not in self._opening.known_indices)
        facts.projected += [Term("income-index", y, indices[y]) for y in unknown]

    def step(self, facts: YearInputs) -> None:
        year, record, unit = facts.year, self._record, self.journal.unit
        workforce = self._next_workforce(facts)
        contributions = workforce.earnings * record.law(year).contribution_rate
        indexing = self.balancing.indexing(year)
        assert indexing is not None
        ahead = self._opening.indexed_ahead if year == self._opening.year + 1 else 1.0
        inputs = year_of(year, contributions, indexing, record, ahead)
        self._outcome = year_step(self._cohorts, inputs)
        self._contributions = contributions
        last_measured, self._measured = self._measured, measured_duration(year, workforce, record)
        duration = last_measured if record.rules.integer("duration_lag", year) else self._measured
        record.forget(year - 1)
        owed = self._owed = self._liability_facts()
        payroll = self.journal.figures["payroll"] = workforce.earnings.sum(axis=-1)
        facts.supply("payroll", payroll)
        facts.project("contributions", rounded(contributions.sum(axis=-1), unit))
        if record.rules.setting("asset_contribution_rate", year):
            base = facts["payroll"].value * record.rules.real("asset_contribution_rate", year)
            facts.project("contribution-base", rounded(base, unit))
        facts.project("pensions", owed["pensions-released"])
        facts.project("administration", owed["administration-deduction"])
        duration = rounded(duration + self._opening.duration_gap, DURATION_UNIT)
        facts.project("turnover-duration", duration)
        self._carried.project(facts)
        self._state_members(year, workforce)

    def post_liability(self, facts: YearInputs) -> None:
        journal, law = self.journal, self._record.law(facts.year)
        if law.indexes_at_once:
            before = self._outcome.cohorts.liability
            assets = journal.balance(FUND).value + journal.balance(ASSET).value
            self._outcome = index_at_once(self._outcome, assets)
            change = self._outcome.cohorts.liability / before
            journal.figures["pension_change"] = change / (1 + law.interest) - 1
            self._owed = self._liability_facts()
        for name, amount in self._owed.items():
            facts.project(name, amount)
        journal.post_movements(facts, LIABILITY)
        self._cohorts = cohorts = self._outcome.cohorts
        self.cohort_cash.add(
            self._outcome.pensions_paid[:1] - self._contributions[:1],
            cohorts.active[:1] + cohorts.retired[:1],
            retirement_age=journal.rules.integer("retirement_age", facts.year),
        )

    def _indices_from(self, wage_growth: Floats) -> dict[int, Floats]:
        """The income index by year. From the last that is known, it follows earnings per head."""
        first, known = self._opening.year, self._opening.known_indices
        level = self.balancing.indices[first].income
        indices = {first: level}
        for year, growth in enumerate(wage_growth.T, first + 1):
            level = np.full_like(growth, known[year]) if year in known else level * (1 + growth)
            indices[year] = level if year in known else rounded(level, INDEX_UNIT)
        return indices

    def _next_workforce(self, facts: YearInputs) -> Workforce:
        assumed, last = facts.assumed, self._population
        by_age = {name: values[:, None] for name, values in assumed.items()}
        self._population, self._record.observed[facts.year] = self._demography.step(last, by_age)
        growth = economy.nominal(assumed["real_wage_growth"], assumed)
        self._wage_level = self._wage_level * (1 + growth)
        last_year, people = self._people, self._population.total
        self._people = people
        earnings = people * self._earnings_per_head(facts.year) * self._wage_level[:, None]
        return Workforce(earnings, people, last_year)

    def _liability_facts(self) -> dict[str, Floats]:
        added: dict[str, Floats] = {}
        for movement in self._outcome.movements:
            if movement.line:
                added[movement.line] = added.get(movement.line, 0.0) + movement.total
        lines = (line for line in MOVEMENTS if line.key in added)
        return {m.fact: rounded(added[m.key], self.journal.unit) * -m.sign for m in lines}

    def _state_members(self, year: int, workforce: Workforce) -> None:
        earnings, people, last_year = workforce
        assert people is not None
        assert last_year is not None
        retiring = a_year_older(self._not_retired) * self._record.law(year).retiring
        self._not_retired = a_year_older(self._not_retired) - retiring
        self._not_retired[0] = 1
        age = self.journal.rules.integer("retirement_age", year)
        retirees = last_year[..., age - 1] * retiring[age]
        new = quotient(self._outcome.new_pensions[..., age], retirees, np.nan)
        figures = self.journal.figures
        figures["replacement_rate"] = self._replacement_rate(age, new, earnings, people)
        if self._opening.has_population:
            figures["population"] = people.sum(axis=-1)

    def _earnings_per_head(self, year: int) -> Floats:
        """Those who retire later work longer: the late career stretches, or shrinks."""
        rules, per_head = self.journal.rules, self._opening.earnings_per_head
        before = rules.integer("retirement_age", self._opening.year)
        delay = rules.integer("retirement_age", year) - before
        ages, pivot = np.arange(per_head.shape[-1]), max(0, before - _LATE_CAREER + min(0, delay))
        return per_head[..., np.where(ages > pivot, np.clip(ages - delay, pivot, ages[-1]), ages)]

    def _replacement_rate(
        self, age: int, new_pension: Floats, earnings: Floats, people: Floats
    ) -> Floats:
        """A new pension at the retirement age, over the earnings per head of the working ages."""
        working = slice(int(np.flatnonzero(self._opening.earnings_per_head)[0]), age)
        per_head = quotient(earnings[..., working].sum(axis=-1), people[..., working].sum(axis=-1))
        return quotient(new_pension, per_head, np.nan)
