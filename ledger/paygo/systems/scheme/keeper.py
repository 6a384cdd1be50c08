"""The year of a book whose liability is a scheme's valuation.

A year runs on the scheme that the year before closed with, and closes on the one that it names.
Cash that is stated beats the computed; the liability is always the valuation.
"""

from decimal import Decimal

import numpy as np

from paygo.accounting.contribution_asset import DURATION_UNIT
from paygo.accounting.derivation import Derivation, Term
from paygo.accounting.lines import ALL_LINES, ASSET, FUND, LIABILITY
from paygo.accounting.revaluation import Factors, post_contribution_asset
from paygo.arithmetic import Floats, decimal
from paygo.errors import InputError
from paygo.rules import RuleSet
from paygo.systems.scheme.cash import Cash
from paygo.systems.scheme.experience import SchemeFacts
from paygo.systems.scheme.financing import Terms
from paygo.systems.scheme.key_figures import SchemeFigures
from paygo.systems.scheme.members import Members, advance
from paygo.systems.scheme.plan import Plan
from paygo.systems.scheme.valuation import Valuation, turnover_duration, value
from paygo.systems.scheme.wording import MOVEMENTS, VALUATION, VALUED_ON
from paygo.systems.scheme.year import SchemeYear, scheme_year
from paygo_plugins.journal import ZERO, Journal
from paygo_plugins.language.years import YearFacts
from paygo_plugins.steps.fund import post_fund


class SchemeKeeper:
    """It is left with the closing `plan` and `members`, from which a projection can go on."""

    plan: Plan
    members: Members

    def __init__(self, journal: Journal, rules: RuleSet, files_read: list[str]) -> None:
        self._journal, self._unit = journal, rules.number("unit", journal.first_year)
        self.facts = SchemeFacts(journal, files_read)
        self.figures = SchemeFigures(journal, rules)
        self.factors: Factors | None = None
        self.payroll = 0.0  # Of the last year.
        self._liability = ZERO  # Without what the user has posted by hand.

    def keep_year(self, facts: YearFacts) -> None:
        plan = self.facts.plan(facts)
        valuation, year = (
            self._open(facts, plan) if self._journal.is_first_year else self._step(facts, plan)
        )
        self.plan = plan
        if not plan.is_funded:
            self._post_contribution_asset(facts, year)
        self._journal.close_accounts()
        self.figures.state(facts, plan, valuation, year)

    def _open(self, facts: YearFacts, plan: Plan) -> tuple[Valuation, None]:
        scheme = plan.scheme(facts.year + 1)
        self.members = self.facts.census(facts, scheme) or plan.members(facts.year)
        valuation = value(self.members, scheme)
        self._liability = self._money(facts, valuation.liability)
        terms = (
            self._term(facts, "valuation", self._liability),
            *plan.parameters(facts.year + 1, *VALUED_ON),
        )
        if not self._journal.has_moved(FUND):  # By hand.
            facts.supply(FUND.closing_fact, *self._opening_fund(plan, terms))
        post_fund(self._journal, facts)
        self._journal.open_section(LIABILITY, self._liability, Derivation(VALUATION, terms))
        return valuation, None

    def _opening_fund(self, plan: Plan, valued_on: tuple[Term, ...]) -> tuple[Decimal, Derivation]:
        if stated := plan.parameters(self._journal.year, "fund"):
            return stated[0].value, Derivation.stated(stated[0])
        if plan.is_funded:
            return self._liability, Derivation("the liability, as no fund is stated", valued_on)
        return ZERO, Derivation("nothing, as no fund is stated", valued_on[:1])

    def _step(self, facts: YearFacts, plan: Plan) -> tuple[Valuation, SchemeYear]:
        terms, coming = self.plan.terms(facts.year), plan.scheme(facts.year + 1)
        experience = self.facts.experience(facts, self.plan, self.members)
        census = self.facts.census(facts, coming)
        year = scheme_year(self.members, terms.scheme, experience, coming, census)
        closing = self._money(facts, year.valuation.liability)
        self._post_cash(facts, terms, year)
        self._post_liability(facts, plan, year, closing)
        self.members, self._liability = year.members, closing
        self.payroll = float(year.flows.payroll.sum())
        return year.valuation, year

    def _post_cash(self, facts: YearFacts, terms: Terms, year: SchemeYear) -> None:
        if FUND.closing_fact in facts:
            post_fund(self._journal, facts)
        else:
            Cash(self._journal, facts, self.plan, terms, self._unit).post(year.flows)

    def _post_liability(
        self, facts: YearFacts, plan: Plan, year: SchemeYear, closing: Decimal
    ) -> None:
        """The interest takes up the rounding, so that the account is the valuation."""
        amounts = {line: self._money(facts, amount) for line, amount in year.movements.items()}
        amounts["liability_interest"] += closing - self._liability - sum(amounts.values())
        for line, amount in amounts.items():
            formula, fact_names, parameters = MOVEMENTS[line]
            terms = [
                self._term(facts, "valuation", closing),
                *self.facts.stated(facts, *fact_names),
                *self.plan.parameters(facts.year, *parameters),
            ]
            if line in ("plan_changes", "assumption_changes"):
                terms[1:] = _changed(terms[1:], plan.parameters(facts.year + 1, *parameters))
            elif line == "liability_interest":
                terms[0] = self._journal.opening(LIABILITY)
            elif line in ("new_credits", "pensions_released"):
                name, flow = (
                    ("payroll", year.flows.payroll)
                    if line == "new_credits"
                    else ("benefits", year.flows.benefits)
                )
                terms[0] = self._term(facts, name, self._money(facts, flow.sum()))
            self._journal.post(ALL_LINES[line], -amount, Derivation(formula, tuple(terms)))

    def _post_contribution_asset(self, facts: YearFacts, year: SchemeYear | None) -> None:
        scheme = self.plan.scheme(facts.year + 1)
        duration = turnover_duration(scheme)
        if duration is None or duration < 0:
            cause = (
                "In this scheme nothing is paid in before it is paid out, so it has no duration."
            )
            remedy = "Check its benefits, mortality and retirement age."
            raise InputError(facts.tables["scheme"].problem(cause, remedy))
        if ASSET.closing_fact not in facts:
            years = decimal(duration, DURATION_UNIT)
            formula = "mean age of benefits − mean age of contributions, in the mature scheme"
            derivation = Derivation(formula, (self._term(facts, "mature duration", years),))
            facts.supply("turnover-duration", years, derivation)
        if "contributions" not in facts and ASSET.closing_fact not in facts:
            flows = year.flows if year else advance(self.members, scheme)[1]
            base = self._money(
                facts, flows.contributions.sum() / (1 if year else 1 + scheme.growth)
            )
            formula = "payroll × contribution_rate"
            derivation = Derivation(formula, (self._term(facts, "contributions due", base),))
            facts.supply("contribution-base", base, derivation)
        self.factors = post_contribution_asset(self._journal, facts, self.factors, self._unit)

    def _term(self, facts: YearFacts, name: str, amount: Decimal) -> Term:
        return facts.tables["scheme"].term(name, amount)

    def _money(self, facts: YearFacts, amount: Floats) -> Decimal:
        if not np.isfinite(amount):
            cause, remedy = "The scheme's figures grow too large.", "Check its rates and amounts."
            raise InputError(facts.tables["scheme"].problem(cause, remedy))
        return decimal(float(amount), self._unit)


def _changed(before: list[Term], after: list[Term]) -> list[Term]:
    """The parameters whose value differs, with both values."""
    old, new = ({(term.name, term.value) for term in terms} for terms in (before, after))
    return [term for term in (*before, *after) if (term.name, term.value) in old ^ new]
