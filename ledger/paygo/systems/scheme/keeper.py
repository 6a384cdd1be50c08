"""The year of a book whose liability is a scheme's valuation.

A year runs on the scheme that last year closed with. Its closing liability is valued on the scheme
that the year itself names. Stated cash replaces computed cash, but the liability is always
computed.
"""

from decimal import Decimal
from typing import TYPE_CHECKING

import numpy as np

from paygo.accounting.contribution_asset import DURATION_UNIT
from paygo.accounting.derivation import Derivation, Term, why
from paygo.accounting.driver import BookSystem
from paygo.accounting.facts import YearInputs
from paygo.accounting.journal import Journal
from paygo.accounting.lines import ASSET, FUND, LIABILITY, LINES
from paygo.arithmetic import ZERO, Floats, decimal
from paygo.errors import InputError
from paygo.rules import RuleSet
from paygo.systems.scheme.cash import Cash
from paygo.systems.scheme.experience import SchemeFacts
from paygo.systems.scheme.financing import sections_of
from paygo.systems.scheme.key_figures import SchemeFigures
from paygo.systems.scheme.members import Members, advance
from paygo.systems.scheme.plan import Plan
from paygo.systems.scheme.scheme import PROSPECTIVE, Scheme
from paygo.systems.scheme.valuation import Valuation, turnover_duration, value
from paygo.systems.scheme.wording import INPUTS, RETROACTIVE_CAUSE, RETROACTIVE_REMEDY, VALUED_ON
from paygo.systems.scheme.year import SchemeYear, scheme_year

if TYPE_CHECKING:
    from paygo.studies.projection import Future


class SchemeKeeper(BookSystem):
    plan: Plan  # The plan that the last year closed on.
    members: Members
    _coming: Plan
    _valuation: Valuation

    def __init__(self, journal: Journal, files_read: list[str]) -> None:
        self.journal, self.facts = journal, SchemeFacts(journal, files_read)
        self._figures = SchemeFigures(journal)
        self._year: SchemeYear | None = None  # None in the year that only opens the book.
        self._cash: Cash | None = None  # None where a closing fund stands for the year's cash.
        self._liability = ZERO  # Without what the user has posted by hand.

    def step(self, facts: YearInputs) -> None:
        self._coming, self._last = self.facts.plan(facts), facts
        coming = self._coming.scheme(facts.year + 1)
        if self.journal.starts_valuation:
            self._year = self._cash = None
            self._open(facts, coming)
        else:
            scheme = self.plan.scheme(facts.year)
            self._note_retroactive(facts, scheme, coming)
            experience = self.facts.experience(facts, self.plan, self.members)
            census = self.facts.census(facts, coming)
            self._year = scheme_year(self.members, scheme, experience, coming, census)
            self.members, self._valuation = self._year.members, self._year.valuation
            self._money(facts, self._valuation.liability)  # Refuses figures that have overflowed.
            self._cash = (
                None if FUND.closing_fact in facts else Cash(self.journal, facts, self.plan)
            )
            if self._cash:
                self._cash.supply_flows(self._year.flows)
        if ASSET in self.sections:
            self._supply_factors(facts, coming)

    def supply_return(self, facts: YearInputs) -> None:
        if self._cash:
            self._cash.supply_return()

    def post_liability(self, facts: YearInputs) -> None:
        closing = self._money(facts, self._valuation.liability)
        if self._year:
            self._post_movements(facts, self._year, closing)
        else:
            method = self.plan.scheme(facts.year + 1).liability.replace("-", "_")
            formula = "scheme_valuation" if method == PROSPECTIVE else method
            derivation = why(formula, *self._valued_on(facts))
            self.journal.open_section(LIABILITY, closing, derivation)
        self.plan, self._liability = self._coming, closing

    def state_figures(self, facts: YearInputs) -> None:
        self._figures.state(facts, self.plan, self._valuation, self._year)

    def own_parameters(self) -> list[RuleSet]:
        return [plan.file.rules for plan in self.facts.plans.values()]

    def future(self) -> "Future":
        from paygo.systems.scheme.future import SchemeFuture  # Most books are only checked.

        payroll = float(self._year.flows.payroll.sum()) if self._year else 0.0
        return SchemeFuture(self, self._last.tables["scheme"], payroll)

    def _note_retroactive(self, facts: YearInputs, scheme: Scheme, coming: Scheme) -> None:
        if not coming.restates_accrual(scheme, facts.year + 1):
            return
        self.journal.warn(facts.tables["scheme"].problem(RETROACTIVE_CAUSE, RETROACTIVE_REMEDY))
        names = [f"{cause}.accrual" for cause in {**scheme.benefits, **coming.benefits}]
        before = self.plan.parameters(facts.year, *names)
        terms = _changed(before, self._coming.parameters(facts.year + 1, *names))
        self.journal.state(
            "retroactive_change", facts.year, Decimal(1), why("retroactive_change", *terms)
        )

    def _open(self, facts: YearInputs, scheme: Scheme) -> None:
        plan = self.plan = self._coming
        self.sections = sections_of(plan.is_funded)
        self.vocabulary = "funded" if plan.is_funded else "defined-benefit"
        self.vocabulary += " unit-credit" * scheme.is_unit_credit
        self.members = self.facts.census(facts, scheme) or plan.members(facts.year)
        self._valuation = value(self.members, scheme)
        valuation, *basis = self._valued_on(facts)
        if self.journal.has_moved(FUND) or not self.journal.is_first_year:
            return
        if stated := plan.parameters(facts.year, "fund"):
            facts.supply(FUND.closing_fact, stated[0].value, Derivation.stated(stated[0]))
        elif plan.is_funded:
            facts.supply(
                FUND.closing_fact, valuation.value, why("fund_as_liability", valuation, *basis)
            )
        else:
            facts.supply(FUND.closing_fact, ZERO, why("no_fund", valuation))

    def _valued_on(self, facts: YearInputs) -> list[Term]:
        valuation = self._term(facts, "valuation", self._money(facts, self._valuation.liability))
        return [valuation, *self.plan.parameters(facts.year + 1, *VALUED_ON)]

    def _post_movements(self, facts: YearInputs, year: SchemeYear, closing: Decimal) -> None:
        """Post each line, rounded. The interest takes the rounding, so they sum to `closing`."""
        amounts = {line: self._money(facts, amount) for line, amount in year.movements.items()}
        amounts["liability_interest"] += closing - self._liability - sum(amounts.values())
        for line, amount in amounts.items():
            fact_names, parameters = INPUTS[line]
            terms = [
                self._term(facts, "valuation", closing),
                *self.facts.stated(facts, *fact_names),
                *self.plan.parameters(facts.year, *parameters),
            ]
            if line in ("plan_changes", "assumption_changes"):
                terms[1:] = _changed(
                    terms[1:], self._coming.parameters(facts.year + 1, *parameters)
                )
            elif line == "liability_interest":
                terms[0] = self.journal.opening(LIABILITY)
            elif line in ("new_credits", "pensions_released"):
                name, flow = (
                    ("payroll", year.flows.payroll)
                    if line == "new_credits"
                    else ("benefits", year.flows.benefits)
                )
                terms[0] = self._term(facts, name, self._money(facts, flow.sum()))
            formula = f"scheme_{line}"
            if line == "new_credits" and self.plan.scheme(facts.year).is_unit_credit:
                formula = "service_cost"
                terms[1:] = self.plan.parameters(facts.year, *VALUED_ON)
            self.journal.post(LINES[line], -amount, why(formula, *terms))

    def _supply_factors(self, facts: YearInputs, scheme: Scheme) -> None:
        """The base and duration of a pay-as-you-go scheme's contribution asset."""
        year, duration = self._year, turnover_duration(scheme)
        if duration is None or duration < 0:
            cause = (
                "In this scheme nothing is paid in before it is paid out, so it has no duration."
            )
            remedy = "Check its benefits, mortality and retirement age."
            raise InputError(facts.tables["scheme"].problem(cause, remedy))
        if ASSET.closing_fact not in facts:
            years = decimal(duration, DURATION_UNIT)
            derivation = why("mature_duration", self._term(facts, "mature duration", years))
            facts.supply("turnover-duration", years, derivation)
        if "contributions" not in facts and ASSET.closing_fact not in facts:
            flows = year.flows if year else advance(self.members, scheme).flows
            base = self._money(
                facts, flows.contributions.sum() / (1 if year else 1 + scheme.growth)
            )
            derivation = why(
                "contributions_on_payroll", self._term(facts, "contributions due", base)
            )
            facts.supply("contribution-base", base, derivation)

    def _term(self, facts: YearInputs, name: str, amount: Decimal) -> Term:
        return facts.tables["scheme"].term(name, amount)

    def _money(self, facts: YearInputs, amount: Floats) -> Decimal:
        if not np.isfinite(amount):
            cause, remedy = "The scheme's figures grow too large.", "Check its rates and amounts."
            raise InputError(facts.tables["scheme"].problem(cause, remedy))
        return decimal(float(amount), self.journal.unit)


def _changed(before: list[Term], after: list[Term]) -> list[Term]:
    """The parameters whose value differs, with both values."""
    old, new = ({(term.name, term.value) for term in terms} for terms in (before, after))
    return [term for term in (*before, *after) if (term.name, term.value) in old ^ new]
