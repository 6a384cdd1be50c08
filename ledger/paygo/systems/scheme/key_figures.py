"""A scheme's key figures: its reserves, what is unfunded, and what each cohort got."""

from decimal import Decimal

import numpy as np

from paygo.accounting.derivation import Term, why
from paygo.accounting.facts import YearInputs
from paygo.accounting.journal import Journal
from paygo.accounting.key_figures import RATE_UNIT
from paygo.accounting.lines import FUND, LIABILITY
from paygo.arithmetic import decimal
from paygo.systems.scheme.cohort_returns import CohortFlows
from paygo.systems.scheme.plan import Plan
from paygo.systems.scheme.valuation import Valuation
from paygo.systems.scheme.wording import VALUED_ON
from paygo.systems.scheme.year import SchemeYear


class SchemeFigures:
    def __init__(self, journal: Journal) -> None:
        self._journal, self._unit = journal, journal.unit
        self.cohorts = CohortFlows()

    def state(
        self, facts: YearInputs, plan: Plan, valuation: Valuation, year: SchemeYear | None
    ) -> None:
        if plan.is_funded:
            terms = liability, fund = self._journal.balance(LIABILITY), self._journal.balance(FUND)
            self._state("unfunded_liability", liability.value - fund.value, *terms)
        self._state_reserves(facts, plan, valuation)
        if year is None:
            self.cohorts.exclude_members(facts.year, valuation)
            return
        payroll = self._of_scheme(facts, "members' pay", year.flows.payroll.sum())
        self._state("payroll", payroll.value, payroll)
        if gone := self.cohorts.add(facts.year, year):
            born, received, rate = gone
            flows = (
                self._of_scheme(facts, "received", amount)._replace(year=facts.year - back)
                for back, amount in reversed(list(enumerate(reversed(received))))
                if amount
            )
            self._state("cohort_return", decimal(rate, RATE_UNIT), *flows, born=born)

    def _state_reserves(self, facts: YearInputs, plan: Plan, valuation: Valuation) -> None:
        benefits = self._of_scheme(facts, "future benefits", valuation.active_benefits.sum())
        active = decimal(valuation.active_reserve.sum(), self._unit)
        to_come = Term("future contributions", facts.year, benefits.value - active)
        basis = plan.parameters(facts.year + 1, *VALUED_ON)
        if (scheme := plan.scheme(facts.year + 1)).is_unit_credit:
            earned = facts.tables["scheme"].term("valuation", active)
            derivation = why(scheme.liability.replace("-", "_"), earned, *basis)
            self._journal.state("active_reserve", facts.year, active, derivation)
        else:
            self._state("active_reserve", active, benefits, to_come, *basis)
        rest = decimal(float(valuation.liability), self._unit) - active
        pensions = facts.tables["scheme"].term("future pensions", rest)
        basis = plan.parameters(facts.year + 1, "interest", "indexation", "state_subsidy")
        self._state("pensioner_reserve", rest, pensions, *basis)

    def _of_scheme(self, facts: YearInputs, name: str, amount: float | np.floating) -> Term:
        return facts.tables["scheme"].term(name, decimal(float(amount), self._unit))

    def _state(self, name: str, value: Decimal, *terms: Term, **values: int) -> None:
        self._journal.state(
            name, self._journal.year, value, why(name, *terms, floor="computed", **values)
        )
