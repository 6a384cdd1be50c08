"""A scheme's key figures: its reserves, what is unfunded, and what each cohort got."""

from decimal import Decimal

import numpy as np

from paygo.accounting.balancing import balance_ratio
from paygo.accounting.derivation import Derivation, Term
from paygo.accounting.key_figures import RATE_UNIT
from paygo.accounting.lines import ASSET, FUND, LIABILITY
from paygo.arithmetic import decimal
from paygo.rules import RuleSet
from paygo.systems.scheme.cohort_returns import CohortFlows
from paygo.systems.scheme.plan import Plan
from paygo.systems.scheme.valuation import Valuation
from paygo.systems.scheme.wording import VALUED_ON
from paygo.systems.scheme.year import SchemeYear
from paygo_plugins.journal import Journal, Lack
from paygo_plugins.language.years import YearFacts
from paygo_plugins.steps.key_figures import state_cash_figures, state_rate_of_return


class SchemeFigures:
    def __init__(self, journal: Journal, rules: RuleSet) -> None:
        self._journal, self._rules = journal, rules
        self._unit = rules.number("unit", journal.first_year)
        self.cohorts = CohortFlows()

    def state(
        self, facts: YearFacts, plan: Plan, valuation: Valuation, year: SchemeYear | None
    ) -> None:
        self._state_ratio(plan.is_funded)
        self._state_reserves(facts, plan, valuation)
        if year is None:
            self.cohorts.pass_over(facts.year, valuation)
            return
        payroll = self._of_scheme(facts, "members' pay", year.flows.payroll.sum())
        self._state("payroll", payroll.value, "the pay of the active, entrants included", payroll)
        state_cash_figures(self._journal, self._rules)
        if not plan.is_funded:
            state_rate_of_return(self._journal)
        if gone := self.cohorts.add(facts.year, year):
            born, received, rate = gone
            flows = (
                self._of_scheme(facts, "received", amount)._replace(year=facts.year - back)
                for back, amount in reversed(list(enumerate(reversed(received))))
                if amount
            )
            formula = f"the internal rate of what those born in {born} paid and received"
            self._state("cohort_return", decimal(rate, RATE_UNIT), formula, *flows)

    def _state_ratio(self, is_funded: bool) -> None:
        journal = self._journal
        fund, asset, liability = map(journal.balance, (FUND, ASSET, LIABILITY))
        if is_funded:
            unfunded = liability.value - fund.value
            self._state("unfunded_liability", unfunded, "liability − fund", liability, fund)
        if liability.value <= 0:
            journal.leave_out("balance_ratio", journal.year, Lack("liability", journal.year))
            return
        ratio = balance_ratio([fund.value], asset.value, liability.value)
        if is_funded:
            self._state("balance_ratio", ratio, "fund / liability", fund, liability)
        else:
            formula = "(fund + contribution asset) / liability"
            self._state("balance_ratio", ratio, formula, fund, asset, liability)

    def _state_reserves(self, facts: YearFacts, plan: Plan, valuation: Valuation) -> None:
        benefits = self._of_scheme(facts, "future benefits", valuation.active_benefits.sum())
        active = decimal(valuation.active_reserve.sum(), self._unit)
        to_come = Term("future contributions", facts.year, benefits.value - active)
        basis = plan.parameters(facts.year + 1, *VALUED_ON)
        formula = "the present value of the active's future benefits − that of their contributions"
        self._state("active_reserve", active, formula, benefits, to_come, *basis)
        rest = decimal(float(valuation.liability), self._unit) - active
        pensions = facts.tables["scheme"].term("future pensions", rest)
        basis = plan.parameters(facts.year + 1, "interest", "indexation", "state_subsidy")
        formula = "the present value of the pensions that are in payment or deferred"
        self._state("pensioner_reserve", rest, formula, pensions, *basis)

    def _of_scheme(self, facts: YearFacts, name: str, amount: float | np.floating) -> Term:
        return facts.tables["scheme"].term(name, decimal(float(amount), self._unit))

    def _state(self, name: str, value: Decimal, formula: str, *terms: Term) -> None:
        self._journal.state(name, self._journal.year, value, Derivation(formula, terms))
