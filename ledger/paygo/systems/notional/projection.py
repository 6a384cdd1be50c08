"""A notional system on a scenario's paths: the economy and the accounts around the cohorts."""

import numpy as np

from paygo.accounting.balancing import INDEX_UNIT
from paygo.accounting.contribution_asset import DURATION_UNIT
from paygo.accounting.derivation import Term
from paygo.accounting.facts import YearInputs
from paygo.accounting.indexing import Balancing
from paygo.accounting.lines import ASSET, FUND, LIABILITY, MOVEMENTS
from paygo.actuarial.formulas import quotient
from paygo.actuarial.life_tables import a_year_older
from paygo.actuarial.population import Demography
from paygo.arithmetic import Floats, rounded
from paygo.studies import economy
from paygo.studies.assumptions import DEMOGRAPHY
from paygo.studies.cohort_returns import CohortCash
from paygo.studies.projection import Chunk, ProjectedSystem
from paygo.systems.notional.mortality import MortalityRecord
from paygo.systems.notional.projected_cohorts import (
    ArrayCohorts,
    Conditions,
    Opening,
    ProjectedCohorts,
    Totals,
)
from paygo.systems.notional.step import line_of

# When the retirement age moves, earnings from this many years before it move along.
_LATE_CAREER = 15


class NotionalPaths(ProjectedSystem):
    balancing: Balancing
    rounds_as_a_book = True

    def __init__(
        self,
        opening: Opening,
        balancing: Balancing,
        record: MortalityRecord,
        demography: Demography,
        chunk: Chunk,
    ) -> None:
        self.journal, self.balancing = chunk.journal, balancing.copy_for(chunk.journal)
        self.beside = ["pension_change", "replacement_rate"]
        if opening.has_population:
            self.beside.insert(0, "population")
        # These two are worked out under one law only.
        assert not (
            record.rules_by_path and self.journal.wants("pension_change", "replacement_rate")
        )
        self.is_compiled = chunk.may_compile
        if self.journal.wanted is None and not self.is_compiled:
            balances = opening.cohorts.active + opening.cohorts.retired
            self.cohort_cash = CohortCash(opening.year, balances)
        self._opening, self._record, self._chunk = opening, record.under(record.rules), chunk
        self._cohorts = self._cohorts_for(chunk, demography)
        self._measured_duration, self._wage_level = opening.measured_duration, np.ones(1)
        self._first_earning_age = int(np.flatnonzero(opening.earnings_per_head)[0])
        self._earnings_by_retirement_age: dict[bytes, Floats] = {}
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
        year, rules, unit = facts.year, self._record.rules, self.journal.unit
        conditions = self._conditions(facts)
        totals = self._cohorts.step(conditions)
        self._liability_facts = self._rounded_movements()
        self.journal.figures["payroll"] = totals.payroll
        facts.supply("payroll", totals.payroll)
        facts.project("contributions", rounded(totals.contributions, unit))
        if rules.setting("asset_contribution_rate", year):
            base = facts["payroll"].value * rules.real("asset_contribution_rate", year)
            facts.project("contribution-base", rounded(base, unit))
        facts.project("pensions", self._liability_facts["pensions-released"])
        facts.project("administration", self._liability_facts["administration-deduction"])
        is_lagged = rules.integer("duration_lag", year)
        measured = self._measured_duration if is_lagged else totals.duration
        duration = measured + self._opening.duration_gap
        self._measured_duration = totals.duration
        facts.project("turnover-duration", rounded(duration, DURATION_UNIT))
        self._chunk.carried.project(facts)
        if self.journal.wants("replacement_rate"):
            self.journal.figures["replacement_rate"] = self._replacement_rate(conditions, totals)
        if self._opening.has_population:
            self.journal.figures["population"] = totals.population

    def post_liability(self, facts: YearInputs) -> None:
        journal, law = self.journal, self._record.law(facts.year)
        if law.indexes_at_once:
            assets = journal.balance(FUND).value + journal.balance(ASSET).value
            change = self._cohorts.index_at_once(assets)
            journal.figures["pension_change"] = change / (1 + np.ravel(law.interest)) - 1
            self._liability_facts = self._rounded_movements()
        for name, amount in self._liability_facts.items():
            facts.project(name, amount)
        journal.post_movements(facts, LIABILITY)
        if self.cohort_cash and isinstance(self._cohorts, ArrayCohorts):
            retirement_age = journal.rules.integer("retirement_age", facts.year)
            self._cohorts.add_year_to(self.cohort_cash, retirement_age)

    def _cohorts_for(self, chunk: Chunk, demography: Demography) -> ProjectedCohorts:
        if not self.is_compiled:
            return ArrayCohorts(self._opening, self._record, demography)
        from paygo.systems.notional.compiled.cohorts import CompiledCohorts  # It imports numba.

        paths, years = np.broadcast_shapes(*(each.shape for each in chunk.series.values()))
        projected = range(self._opening.year + 1, self._opening.year + 1 + years)
        return CompiledCohorts(self._opening, self._record, demography, paths, projected)

    def _indices_from(self, wage_growth: Floats) -> dict[int, Floats]:
        """The income index by year. From the last that is known, it follows earnings per head."""
        first, known = self._opening.year, self._opening.known_indices
        level = self.balancing.indices[first].income
        indices = {first: level}
        for year, growth in enumerate(wage_growth.T, first + 1):
            level = np.full_like(growth, known[year]) if year in known else level * (1 + growth)
            indices[year] = level if year in known else rounded(level, INDEX_UNIT)
        return indices

    def _conditions(self, facts: YearInputs) -> Conditions:
        year, assumed, opening = facts.year, facts.assumed, self._opening
        growth = economy.nominal(assumed["real_wage_growth"], assumed)
        self._wage_level = self._wage_level * (1 + growth)
        indexing = self.balancing.indexing(year)
        assert indexing is not None
        retirement_age = self.journal.rules.integer("retirement_age", year)
        return Conditions(
            year=year,
            assumed={name: assumed[name][:, None] for name in DEMOGRAPHY},
            earnings_per_head=self._earnings_per_head(year),
            wage_level=self._wage_level,
            indexing=indexing,
            indexed_ahead=opening.indexed_ahead if year == opening.year + 1 else 1.0,
            working_ages=range(self._first_earning_age, retirement_age),
        )

    def _earnings_per_head(self, year: int) -> Floats:
        """Those who retire later work longer: the late career stretches, or shrinks."""
        retirement_age = np.reshape(self._record.law(year).retirement_age, (-1, 1))
        if (key := retirement_age.tobytes()) not in self._earnings_by_retirement_age:
            per_head = self._opening.earnings_per_head.ravel()
            before = self.journal.rules.integer("retirement_age", self._opening.year)
            delay, ages = retirement_age - before, np.arange(len(per_head))
            pivot = np.maximum(0, before - _LATE_CAREER + np.minimum(0, delay))
            earns_as = np.where(ages > pivot, np.clip(ages - delay, pivot, ages[-1]), ages)
            self._earnings_by_retirement_age[key] = per_head[earns_as]
        return self._earnings_by_retirement_age[key]

    def _rounded_movements(self) -> dict[str, Floats]:
        """The year's movements of the liability, as the facts that a book would state."""
        added: dict[str, Floats] = {}
        for name, total in self._cohorts.movements.items():
            key = line_of(name)
            added[key] = added[key] + total if key in added else total
        lines = [line for line in MOVEMENTS if line.key in added]
        amounts = np.empty((len(lines), max(map(len, added.values()))))
        for row, line in enumerate(lines):
            amounts[row] = -added[line.key] if line.sign > 0 else added[line.key]
        facts = (line.fact for line in lines)
        return dict(zip(facts, rounded(amounts, self.journal.unit), strict=True))

    def _replacement_rate(self, conditions: Conditions, totals: Totals) -> Floats:
        """A new pension at the retirement age, over the earnings per head of the working ages."""
        not_retired = a_year_older(self._not_retired)
        retiring = not_retired * self._record.law(conditions.year).retiring
        self._not_retired = not_retired - retiring
        self._not_retired[0] = 1
        retirees = totals.reaching_retirement * retiring[conditions.working_ages.stop]
        pension = quotient(totals.new_pensions, retirees, np.nan)
        earnings = quotient(totals.working_payroll, totals.working_population)
        return quotient(pension, earnings, np.nan)
