"""A notional system, year after year: the population and the economy around the year-step."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from paygo.accounting.contribution_asset import DURATION_UNIT, Valuation
from paygo.actuarial.life_tables import a_year_older, quotient
from paygo.actuarial.population import Demography, Population
from paygo.arithmetic import Floats, rounded
from paygo.studies import economy
from paygo.studies.totals import Totals, close_year, income_indices, next_indexing, revalued
from paygo.systems.notional.mortality import MortalityRecord
from paygo.systems.notional.step import Cohorts, Outcome, index_at_once, year_step
from paygo.systems.notional.year import Workforce, measured_duration, year_of

# When the retirement age moves, earnings from this many years before it move along.
_LATE_CAREER = 15


class Opening(NamedTuple):
    """The system at the end of the book's last year, as one path."""

    year: int
    totals: Totals
    cohorts: Cohorts
    indexed_ahead: float  # Next year's index change, where the accounts hold it already; else 1.
    population: Population
    earnings_per_head: Floats
    durations: tuple[Floats, Floats]  # As the patterns give them: the book's last, and that year's.
    known_indices: Mapping[int, float]  # The future income indices that the book already shows.


class ProjectedYear(NamedTuple):
    lines: dict[str, Floats]  # By path, with the statements' signs.
    cohorts: Cohorts
    net_payments: Floats  # What each age drew in pensions, less what it paid in.


class NotionalProjection:
    def __init__(self, opening: Opening, record: MortalityRecord, demography: Demography) -> None:
        """The record is under the scenario's rules."""
        self.opening, self._record, self._demography = opening, record, demography

    def income_indices(self, series: Mapping[str, Floats]) -> Floats:
        opening = self.opening
        known = {year - opening.year - 1: index for year, index in opening.known_indices.items()}
        growth = economy.nominal(series["real_wage_growth"], series)
        return income_indices(opening.totals.indices.income, growth, known)

    def years(self, series: Mapping[str, Floats], until: int) -> Iterator[ProjectedYear]:
        opening, rules = self.opening, self._record.rules
        record, unit = self._record.under(rules), rules.number("unit", opening.year)
        totals, cohorts, population = opening.totals, opening.cohorts, opening.population
        booked_duration, measured = opening.durations
        # The patterns give the changes of the duration; its level is the book's.
        duration_gap = totals.valuation.duration - booked_duration
        income_index, people, wage_level = self.income_indices(series), population.total, np.ones(1)
        # By age. When the law changes, each cohort still has its own past.
        not_retired = 1 - record.law(opening.year).share_retired

        for offset, year in enumerate(range(opening.year + 1, until + 1)):
            assumed = {name: values[:, offset] for name, values in series.items()}
            by_age = {name: values[:, None] for name, values in assumed.items()}
            population, record.observed[year] = self._demography.step(population, by_age)
            wage_level = wage_level * (1 + economy.nominal(assumed["real_wage_growth"], assumed))
            last_people, people = people, population.total
            earnings = people * self._earnings_per_head(year) * wage_level[:, None]
            contributions = earnings * record.law(year).contribution_rate

            indices, indexing = next_indexing(totals, income_index[:, offset], rules, year)
            ahead = opening.indexed_ahead if offset == 0 else 1.0
            outcome = year_step(cohorts, year_of(year, contributions, indexing, record, ahead))
            last_measured = measured
            measured = measured_duration(year, Workforce(earnings, people, last_people), record)
            duration = last_measured if rules.integer("duration_lag", year) else measured
            record.forget(year - 1)

            paid_in = rounded(contributions.sum(axis=-1), unit)
            valuation = Valuation(paid_in, rounded(duration + duration_gap, DURATION_UNIT))
            owed = self._liability_lines(outcome)
            cash = {
                "contributions": paid_in,
                "pensions": -owed["pensions_released"],
                "administration": -owed["administration_deduction"],
            }
            net_flow = sum(cash.values(), start=np.zeros(1))
            cash["fund_return"] = rounded(
                economy.fund_return(totals.funds[-1], net_flow, assumed), unit
            )
            asset = revalued(totals, valuation, unit)
            if record.law(year).indexes_at_once:
                before = totals.funds[-1] + totals.contribution_asset
                outcome = index_at_once(
                    outcome, sum([*cash.values(), *asset.values()], start=before)
                )
                owed = self._liability_lines(outcome)

            sections = {"fund": cash, "contribution_asset": asset, "liability": owed}
            totals, lines = close_year(
                totals, sections, valuation, indices, indexing.anticipated, rules, year
            )
            lines["population"] = people.sum(axis=-1)
            retiring = a_year_older(not_retired) * record.law(year).retiring
            not_retired = a_year_older(not_retired) - retiring
            not_retired[0] = 1
            new_pension = quotient(
                outcome.new_pensions, a_year_older(last_people) * retiring, np.nan
            )
            lines["replacement_rate"] = self._replacement_rate(year, new_pension, earnings, people)
            if record.law(year).indexes_at_once:
                lines["pension_change"] = self._change_at_once(outcome, year)
            cohorts = outcome.cohorts
            (paid,) = (m.retired for m in outcome.movements if m.name == "pensions_released")
            assert paid is not None
            yield ProjectedYear(lines, cohorts, -paid - contributions)

    def _liability_lines(self, outcome: Outcome) -> dict[str, Floats]:
        lines: dict[str, Floats] = {}
        for movement in outcome.movements:
            if movement.line:
                lines[movement.line] = lines.get(movement.line, 0.0) - movement.total
        unit = self._record.rules.number("unit", self.opening.year)
        return {line: rounded(amount, unit) for line, amount in lines.items()}

    def _earnings_per_head(self, year: int) -> Floats:
        """Those who retire later work longer: the late career stretches, or shrinks."""
        rules, per_head = self._record.rules, self.opening.earnings_per_head
        before = rules.integer("retirement_age", self.opening.year)
        delay = rules.integer("retirement_age", year) - before
        ages, pivot = np.arange(per_head.shape[-1]), max(0, before - _LATE_CAREER + min(0, delay))
        return per_head[..., np.where(ages > pivot, np.clip(ages - delay, pivot, ages[-1]), ages)]

    def _replacement_rate(
        self, year: int, new_pension: Floats, earnings: Floats, people: Floats
    ) -> Floats:
        """A new pension at the retirement age, over the earnings per head of the working ages."""
        age = self._record.rules.integer("retirement_age", year)
        working = slice(int(np.flatnonzero(self.opening.earnings_per_head)[0]), age)
        per_head = quotient(earnings[..., working].sum(axis=-1), people[..., working].sum(axis=-1))
        return quotient(new_pension[..., age], per_head, np.nan)

    def _change_at_once(self, outcome: Outcome, year: int) -> Floats:
        added, after = outcome.movements[-1].total, outcome.cohorts.liability
        return after / (after - added) / (1 + self._record.law(year).interest) - 1
