"""A scheme's cash: computed where it is not stated, and its return split at the assumed rate."""

from decimal import Decimal
from typing import NamedTuple

import numpy as np

from paygo.accounting.close import net_cash
from paygo.accounting.derivation import Derivation, Term, narration, why
from paygo.accounting.facts import YearInputs
from paygo.accounting.journal import Journal, Leg
from paygo.accounting.lines import FUND, INTEREST_GAIN_ACCOUNT, LIABILITY, LINES
from paygo.arithmetic import decimal
from paygo.errors import InputError
from paygo.systems.scheme.members import Flows
from paygo.systems.scheme.plan import Plan
from paygo.systems.scheme.year import interest_earned

_LARGEST_GAP = 5  # A stated amount that is off by more than this factor is in a wrong unit.


class _Return(NamedTuple):
    amount: Decimal
    derivation: Derivation


class Cash:
    """Supplies the cash facts that one year of a book does not state."""

    def __init__(self, journal: Journal, facts: YearInputs, plan: Plan) -> None:
        self._journal, self._facts, self._plan = journal, facts, plan
        self._terms = plan.terms(facts.year)

    def supply_return(self) -> None:
        """Supply the fund's return. A funded scheme books the part above its interest apart."""
        facts, assumed = self._facts, self._return(None)
        if factor := facts.get("return-factor"):
            facts.supply("fund-return", *self._return(factor))
        if "fund-return" in facts and self._plan.is_funded:
            self._set_gain_apart(facts["fund-return"], assumed)
        facts.supply("fund-return", *assumed)

    def supply_flows(self, flows: Flows) -> None:
        scheme, of_scheme = self._terms.scheme, self._facts.tables["scheme"].term
        payroll = of_scheme("payroll", self._money(flows.payroll.sum()))
        rate = Term("contribution_rate", payroll.year, decimal(scheme.contribution_rate))
        rate = rate._replace(
            places=tuple(p for t in self._stated("contribution_rate") for p in t.places)
        )
        derivation = why("contributions_on_payroll", payroll, rate)
        self._supply_checked("contributions", self._money(flows.contributions.sum()), derivation)
        due, lump_sums = self._money(flows.benefits.sum()), self._money(flows.lump_sums.sum())
        parts = of_scheme("pensions due", due - lump_sums), of_scheme("lump sums", lump_sums)
        self._supply_checked("pensions", due, why("benefits_due", *parts))
        if scheme.state_subsidy:
            paid = self._facts["pensions"]
            derivation = why("state_subsidy", paid, *self._stated("state_subsidy"))
            subsidy = self._money(float(paid.value) * scheme.state_subsidy)
            self._facts.supply("state-subsidy", subsidy, derivation)
        self._supply_past_service()

    def _supply_checked(self, name: str, amount: Decimal, derivation: Derivation) -> None:
        stated = self._facts.get(name)
        if (
            stated
            and stated.value
            and amount
            and not 1 / _LARGEST_GAP <= stated.value / amount <= _LARGEST_GAP
        ):
            cause = f'"{name}" is {stated.value:,f}, but the scheme\'s members give {amount:,f}.'
            remedy = f"Write this, and the scheme's pay and pensions, in {self._journal.currency}."
            raise InputError(stated.problem(cause, remedy))
        self._facts.supply(name, amount, derivation)

    def _supply_past_service(self) -> None:
        terms = self._terms
        if terms.past_service is None:
            return
        liability, fund = self._journal.opening(LIABILITY), self._journal.opening(FUND)
        payment = terms.past_service_payment(np.array(float(liability.value - fund.value)))
        place = self._plan.file.places.get("past_service")
        share = Term(
            "share", self._facts.year, decimal(terms.past_service_share), (place,) if place else ()
        )
        derivation = why("past_service", liability, fund, share, way=terms.past_service)
        self._facts.supply("past-service-payments", self._money(float(payment)), derivation)

    def _return(self, factor: Term | None) -> _Return:
        """The year's return by a "return-factor", or without one at the scheme's interest."""
        fund = self._journal.opening(FUND)
        net, flows = net_cash(self._journal, self._facts)
        rate = float(factor.value - 1) if factor else None
        earned = interest_earned(
            np.array(float(fund.value)), np.array(float(net)), self._terms.scheme, rate
        )
        formula = "return_by_factor" if factor else "assumed_return"
        rates = [factor] if factor else self._stated("interest")
        return _Return(self._money(float(earned)), why(formula, *rates, fund, *flows))

    def _set_gain_apart(self, earned: Term, assumed: _Return) -> None:
        gain, year = earned.value - assumed.amount, self._facts.year
        terms = earned, assumed.derivation.result("assumed return", year, assumed.amount)
        derivation = why("interest_gain", *terms)
        legs = Leg(LINES["fund_return"].account, gain), Leg(INTEREST_GAIN_ACCOUNT, -gain)
        what = narration("in_year", what=narration("interest_gain"), year=year)
        self._journal.record(what, legs, derivation)
        self._journal.state("interest_gain", year, gain, derivation)

    def _stated(self, name: str) -> list[Term]:
        return self._plan.parameters(self._facts.year, name)

    def _money(self, amount: float) -> Decimal:
        return decimal(amount, self._journal.unit)
