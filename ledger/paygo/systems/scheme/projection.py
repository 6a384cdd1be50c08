"""A scheme on a scenario's paths, by the same rules that keep its book."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from paygo.accounting.close import net_cash
from paygo.accounting.derivation import UNEXPLAINED
from paygo.accounting.facts import TableFact, YearInputs
from paygo.accounting.lines import FUND, LIABILITY, LINES, Line
from paygo.actuarial.life_tables import next_age
from paygo.arithmetic import Floats, one_path
from paygo.studies import economy
from paygo.studies.cohort_returns import CohortCash
from paygo.studies.projection import Chunk, ProjectedSystem, Series
from paygo.systems.scheme.financing import Terms, fund_year, sections_of
from paygo.systems.scheme.members import Experience, Members
from paygo.systems.scheme.scheme import Scheme
from paygo.systems.scheme.valuation import turnover_duration, value
from paygo.systems.scheme.wording import INPUTS
from paygo.systems.scheme.year import SchemeYear, interest_earned, scheme_year, year_in_total

_MEMBER_ASSUMPTIONS = ("inflation", "real_wage_growth", "pension_rise")
_SAME = 1e-12  # A rate this near to the scheme's assumption is that assumption.


class PlannedYear(NamedTuple):
    terms: Terms  # The year runs on these.
    coming: Scheme  # Its closing liability is valued on this.
    fact: TableFact  # The fact by which a projected book names the coming scheme.


class MembersYear(NamedTuple):
    planned: PlannedYear
    experience: Experience
    outcome: SchemeYear


class MembersOverTime:
    """The members in each year of one scenario."""

    def __init__(self, members: Members, years: Sequence[PlannedYear]) -> None:
        self.members, self.planned = members, years
        self._shared: dict[bytes, list[MembersYear]] = {}

    def years(self, series: Series, by_source: bool) -> Iterator[MembersYear]:
        """Each year's outcome. If only returns are random, it is computed once for all paths."""
        if any(len(series[name]) > 1 for name in _MEMBER_ASSUMPTIONS):
            return self._run(series, by_source)
        key = b"".join(series[name].tobytes() for name in _MEMBER_ASSUMPTIONS)
        if key not in self._shared:
            self._shared = {key: list(self._run(series, True))}
        return iter(self._shared[key])

    def _run(self, series: Series, by_source: bool) -> Iterator[MembersYear]:
        members = self.members
        liability = value(members, self.planned[0].terms.scheme).liability
        for offset, planned in enumerate(self.planned):
            scheme, coming = planned.terms.scheme, planned.coming
            assumed = {name: series[name][:, offset] for name in _MEMBER_ASSUMPTIONS}
            pay_rise = economy.nominal(assumed["real_wage_growth"], assumed)
            experience = Experience(
                pay_factor=_factors_unless_assumed(pay_rise, scheme.pay_growth),
                pension_factor=_factors_unless_assumed(
                    _pension_rise(assumed, scheme), scheme.indexation
                ),
            )
            if by_source:
                outcome = scheme_year(members, scheme, experience, coming)
            else:
                outcome = year_in_total(members, liability, scheme, experience, coming)
            members, liability = outcome.members, outcome.valuation.liability
            yield MembersYear(planned, experience, outcome)


class SchemePaths(ProjectedSystem):
    """A projected book states only what departs from the scheme, and computes the rest itself."""

    beside = ("pension_change",)
    follows_pensions = ("state_subsidy",)
    cohort_cash: CohortCash
    _year: MembersYear

    def __init__(self, course: MembersOverTime, chunk: Chunk) -> None:
        self.journal, first = chunk.journal, course.planned[0].terms
        self.sections, self._carried = sections_of(first.is_funded), chunk.carried
        by_source = self.journal.wants(*INPUTS)
        self._years = course.years(chunk.series, by_source)
        # A cohort's reserve stands for its balance, and its cash is moved to mid-year.
        reserves = value(course.members, first.scheme).reserve
        self.cohort_cash = CohortCash(self.journal.year, next_age(reserves))
        self._to_mid_year = first.scheme.to_year_end() / (1 + first.scheme.interest) ** 0.5
        self._timing = first.scheme.timing

    def interest_share(self, line: Line) -> float:
        return 0.0 if line.key == "past_service_payments" else 1 - self._timing

    def step(self, facts: YearInputs) -> None:
        self._year = next(self._years)
        terms, coming, fact = self._year.planned
        experience, outcome = self._year.experience, self._year.outcome
        facts.tables["scheme"] = fact
        factors = {"pay-factor": experience.pay_factor, "pension-factor": experience.pension_factor}
        for name, factor in factors.items():
            if factor is not None:
                facts.project(name, one_path(factor))
        fund, liability = (self.journal.opening(section).value for section in (FUND, LIABILITY))
        for key, amount in fund_year(fund, liability, outcome.flows, terms)._asdict().items():
            if key != "fund_return":
                facts.supply(LINES[key].fact, one_path(amount))
        facts.supply("payroll", outcome.flows.payroll.sum(axis=-1))
        costs = facts["payroll"].value * facts.assumed["administration"]
        (facts.project if costs.any() else facts.supply)("administration", costs)
        facts.supply("turnover-duration", one_path(turnover_duration(coming)))
        self._carried.project(facts)

    def supply_return(self, facts: YearInputs) -> None:
        scheme, fund = self._year.planned.terms.scheme, self.journal.opening(FUND).value
        rate = economy.return_rate(fund, facts.assumed)
        earned = interest_earned(fund, net_cash(self.journal, facts).amount, scheme, rate)
        is_assumed = _factors_unless_assumed(rate, scheme.interest) is None
        (facts.supply if is_assumed else facts.project)("fund-return", earned)

    def post_liability(self, facts: YearInputs) -> None:
        for line, amount in self._year.outcome.movements.items():
            self.journal.post(LINES[line], -amount, UNEXPLAINED)

    def state_figures(self, facts: YearInputs) -> None:
        journal, terms = self.journal, self._year.planned.terms
        flows, valuation = self._year.outcome.flows, self._year.outcome.valuation
        journal.figures.update(
            pension_change=_pension_rise(facts.assumed, terms.scheme),
            payroll=flows.payroll.sum(axis=-1),
            active_reserve=valuation.active_reserve.sum(axis=-1),
            pensioner_reserve=valuation.pensioner_reserve.sum(axis=-1),
        )
        if terms.is_funded:
            unfunded = journal.balance(LIABILITY).value - journal.balance(FUND).value
            journal.figures["unfunded_liability"] = unfunded
        received = flows.benefits * (1 - terms.scheme.state_subsidy) - flows.contributions
        self.cohort_cash.add(received * self._to_mid_year, next_age(valuation.reserve))


def _pension_rise(assumed: Mapping[str, Floats], scheme: Scheme) -> Floats:
    """Pensions that are indexed at all follow prices."""
    usual = assumed["inflation"] * bool(scheme.indexation)
    return np.where(np.isnan(assumed["pension_rise"]), usual, assumed["pension_rise"])


def _factors_unless_assumed(rates: Floats, assumed: float) -> Floats | None:
    """1 + rate in the shape (paths, 1), or None if every rate is the assumed one."""
    return None if (np.abs(rates - assumed) < _SAME).all() else 1 + rates[:, None]
