"""A national system on a scenario's paths: the economy and the cash around the year-step."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from paygo.accounting.contribution_asset import DURATION_UNIT
from paygo.accounting.derivation import UNEXPLAINED
from paygo.accounting.facts import YearInputs
from paygo.accounting.lines import LIABILITY, LINES
from paygo.accounting.own_lines import basic_tier
from paygo.accounting.vocabulary import REVISION_FACTS
from paygo.arithmetic import Floats, rounded
from paygo.studies import economy
from paygo.studies.alignment import Alignment
from paygo.studies.cohort_returns import CohortCash
from paygo.studies.projection import Chunk, ProjectedSystem
from paygo.systems.national import totals
from paygo.systems.national.course import PreparedYears
from paygo.systems.national.law import Growth, rises_in
from paygo.systems.national.movements import ROUNDING_LINE, Valued, Year, advance, movements
from paygo.systems.national.tiers import Tiers, TiersOpening

_SHOWN_FACTORS = ("payroll", "contributions", "pensions")


class Opening(NamedTuple):
    """The system at the end of the book's last year, as one path."""

    valued: Valued
    liability: float  # As the cohorts' accounts have it, rounded.
    growth: Mapping[int, Growth]  # Of the last years, for rules with a lag.
    gdp_per_payroll: float  # 0 where the book has no GDP.
    administration: float  # As a share of pensions.
    tiers: TiersOpening | None  # Where the law has a yearly revision.


class NationalPaths(ProjectedSystem):
    rounds_as_a_book = True
    vocabulary = "national"
    cohort_cash: CohortCash
    _year: Year

    def __init__(
        self, opening: Opening, course: PreparedYears, alignment: Alignment, chunk: Chunk
    ) -> None:
        self.journal, self._opening, self._alignment = chunk.journal, opening, alignment
        self._statute, self._years = course.statute, course.years(chunk.series)
        self._carried = chunk.carried
        aligned = [f"{flow}_alignment" for flow in _SHOWN_FACTORS if flow in alignment.flows]
        self.beside = ["population", "pension_change", *aligned]
        self.cohort_cash = CohortCash(self.journal.year, opening.valued.liability.by_age)
        self._valued, self._liability = opening.valued, np.array([opening.liability])
        self._growth, self._wage_level = dict(opening.growth), np.ones(1)
        self._basic = basic_tier(self.journal.rules)
        self.follows_pensions = ["administration", *([self._basic.key] if self._basic else [])]
        self._tiers = Tiers(opening.valued.cohorts, opening.tiers) if opening.tiers else None

    def step(self, facts: YearInputs) -> None:
        year, assumed, figures = facts.year, facts.assumed, self.journal.figures
        now = self._now = next(self._years)
        wage_growth = economy.nominal(assumed["real_wage_growth"], assumed)
        self._growth[year] = Growth(wage_growth[:, None], assumed["inflation"][:, None])
        self._wage_level = self._wage_level * (1 + wage_growth)

        payroll = now.earnings.sum(axis=-1) * self._wage_level
        employment = self._project(facts, "payroll", payroll)
        earnings = now.earnings * (self._wage_level * employment)[:, None]
        self._earnings = earnings
        paid = self._advance(facts, now.earnings.sum(axis=-1) * employment)

        self._collected = (
            self._statute.rules.real("contribution_rate", year) * assumed["collection"]
        )
        self._project(facts, "contributions", payroll * employment * self._collected)
        others = now.other_benefits * self._wage_level * now.valuer.law.pension_factor
        scale = self._project(facts, "pensions", paid[0] + others)
        if self._basic:
            self._project(facts, self._basic.fact, paid[1])
        self._project(facts, "other-benefits", others * scale)
        self._project(
            facts, "administration", facts["pensions"].value * self._opening.administration
        )
        self._carried.project(facts, self._alignment)
        if self._opening.gdp_per_payroll or "gdp" in self._alignment.flows:
            self._project(facts, "gdp", payroll * employment * (self._opening.gdp_per_payroll or 1))
        base = facts["contributions"].value - facts["other-benefits"].value
        self._project(facts, "contribution-base", np.maximum(base, 0))
        facts.project("turnover-duration", rounded(now.duration, DURATION_UNIT))
        figures["population"] = now.people.sum(axis=-1)
        figures["pension_change"] = self._year.rises.in_payment[:, -1] - 1

    def _advance(self, facts: YearInputs, insured: Floats) -> Floats:
        """Step the cohorts. Returns the year's pensions by tier and path."""
        now, growth = self._now, self._growth.__getitem__
        if self._tiers is None:
            self._year = Year(
                self._earnings, rises_in(facts.year, self._statute, growth), now.awards
            )
            self._outcome = advance(self._valued.cohorts, self._year, now.valuer)
            return np.array([self._outcome.pensions.sum(axis=-1)])
        self._year, self._outcome, paid = self._tiers.step(now, self._earnings, insured, growth)
        for name, value in totals.revision_figures(self._tiers.revision).items():
            unit = REVISION_FACTS[name].unit
            facts.project(name, rounded(np.maximum(value, float(unit)), unit))
        return paid

    def post_liability(self, facts: YearInputs) -> None:
        journal, last, cohorts = self.journal, self._valued, self._outcome.cohorts
        share = totals.own_share(journal, facts)
        valued = self._valued = Valued(cohorts, self._now.valuer, self._now.values, share[:, None])
        liability = rounded(valued.values.total_of(cohorts) * share, journal.unit)
        change, self._liability = liability - self._liability, liability
        if not self.journal.wants(*totals.ITEMISED):
            journal.post(LINES[LIABILITY.not_itemised], -change, UNEXPLAINED)
            return
        moved = movements(last, self._year, valued)
        amounts = {line: rounded(each.total, journal.unit) for line, each in moved.items()}
        amounts[ROUNDING_LINE] = amounts[ROUNDING_LINE] + change - sum(amounts.values())
        for key, amount in amounts.items():
            facts.project(LINES[key].fact, amount * -LINES[key].sign)
        totals.post_movements(journal, facts)

    def state_figures(self, facts: YearInputs) -> None:
        valued = self._valued
        if self.journal.wants("accrued_liability"):
            self._project(facts, "accrued-liability", totals.accrued_liability(valued))
        totals.state_figures(self.journal, facts)
        if self.journal.wanted is None:
            paid_in = self._earnings[:1] * self._collected[0]
            retires = round(self._statute.rules.real("normal_age", facts.year))
            balances = valued.values.of(valued.cohorts).by_age
            self.cohort_cash.add(self._outcome.pensions[:1] - paid_in, balances, retires)

    def _project(self, facts: YearInputs, name: str, modelled: Floats) -> float:
        """State an amount, aligned if the scenario asks for that. Returns its factor."""
        flow = name.replace("-", "_")
        factor = self._alignment.factor(flow, facts.year, modelled)
        facts.project(name, rounded(modelled * factor, self.journal.unit))
        if (figure := f"{flow}_alignment") in self.beside:
            self.journal.figures[figure] = np.array([factor])
        return factor
