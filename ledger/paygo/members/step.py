"""One year for the members of one birth cohort.

Like the year-step of a notional book, it runs from one balance sheet to the next. Indexation falls
on 1 January, so a year begins with it.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from paygo.members.credits import Earned, earn
from paygo.members.guarantee import BasisBalances, guarantee, move_basis, supplement
from paygo.members.kronor import Kronor, nothing, scaled, total
from paygo.members.terms import Terms

WHOLE = 100  # percent


class Members(NamedTuple):
    """The state at a year's end. A member's claim is the account, the credit and the pension."""

    account: Kronor
    credit: Kronor  # Earned in the year. It is final, and joins the account, a year later.
    pension: Kronor  # A year's worth.
    premium_account: Kronor
    percent_drawn: NDArray[np.int8]
    married: NDArray[np.bool_]
    residence: NDArray[np.int8]  # years
    premium_credit: Kronor  # The part of the premium account that was earned in the year.
    basis_account: Kronor  # These three are the guarantee's `BasisBalances`.
    basis_credit: Kronor
    basis_pension: Kronor
    years_with_income: NDArray[np.int8]  # Before the guarantee's age.

    @property
    def basis(self) -> BasisBalances:
        return BasisBalances(self.basis_account, self.basis_credit, self.basis_pension)


class Events(NamedTuple):
    income: Kronor
    percent_drawn: NDArray[np.int8]  # After the year's retirements, which come at its start.
    month_of_death: NDArray[np.int8]  # 0 for those who live through the year.


class AccountFlows(NamedTuple):
    indexation: Kronor
    converted: Kronor
    left_at_death: Kronor
    inheritance_gain: Kronor
    administration: Kronor


class PensionFlows(NamedTuple):
    """Changes to the yearly pension, and what was paid of it."""

    pension_indexation: Kronor
    recalculation: Kronor
    new_pension: Kronor
    pension_ended: Kronor
    pension_paid: Kronor


class StateFlows(NamedTuple):
    """What the state paid, and the yearly basis that it was worked out from."""

    guarantee_paid: Kronor
    supplement_paid: Kronor
    guarantee_basis: Kronor


class PremiumFlows(NamedTuple):
    premium_paid: Kronor
    premium_return: Kronor
    premium_left_at_death: Kronor
    premium_gain: Kronor
    premium_fee: Kronor


class Sharing(NamedTuple):
    """What became of the balances that were shared among a cohort's survivors."""

    legacy: int
    shared: int
    has_heirs: bool
    rate: Fraction = Fraction(0)

    @property
    def rounding_remainder(self) -> int:
        return self.legacy - self.shared if self.has_heirs else 0

    @property
    def without_heirs(self) -> int:
        return 0 if self.has_heirs else self.legacy


class Outcome(NamedTuple):
    closing: Members  # The dead are still there, with no claim.
    earned: Earned
    account: AccountFlows
    pension: PensionFlows
    state: StateFlows
    premium: PremiumFlows
    sharing: Sharing
    premium_sharing: Sharing

    def flows(self) -> dict[str, Kronor]:
        parts = self.earned, self.account, self.pension, self.state, self.premium
        return {name: flow for part in parts for name, flow in part._asdict().items()}


def roll_cohort(opening: Members, events: Events, terms: Terms, legacy: int = 0) -> Outcome:
    """Take a cohort's members through one year.

    `legacy` is what the cohort's dead left last year, which its survivors share now.
    """
    dead = np.flatnonzero(events.month_of_death > 0)
    earned = earn(events.income, dead, terms.earning, terms.cohort.transition_share)
    account, account_flows, sharing = _move_accounts(opening, events, dead, terms, legacy)
    pension, pension_flows = _move_pensions(opening, events, dead, terms, account_flows.converted)
    premium, premium_flows, premium_sharing = _move_premium_accounts(opening, events, dead, terms)
    premium += earned.premium_credit
    basis = move_basis(opening.basis, earned.basis_credit, sharing.rate, terms)
    # The dead have left their pensions by now, but are paid up to their last month.
    real = pension + pension_flows.pension_ended
    state_flows = _state_payments(opening, events, dead, terms, real, basis.basis_pension)
    counts = (earned.pensionable_income > 0) & (not terms.cohort.has_guarantee)
    closing = opening._replace(
        account=account,
        credit=earned.credit - earned.credit_balancing,
        pension=pension,
        premium_account=premium,
        percent_drawn=events.percent_drawn,
        premium_credit=earned.premium_credit,
        years_with_income=opening.years_with_income + counts,
        **basis._asdict(),
    )
    flows = earned, account_flows, pension_flows, state_flows, premium_flows
    return Outcome(closing, *flows, sharing, premium_sharing)


def _move_accounts(
    opening: Members, events: Events, dead: Kronor, terms: Terms, legacy: int
) -> tuple[Kronor, AccountFlows, Sharing]:
    waits = terms.accounts.credits_wait_a_year
    growth = terms.accounts.index_change - 1
    indexation = scaled(opening.account, growth)
    account, credit = opening.account + indexation, opening.credit.copy()
    if not waits:  # The two are indexed, and rounded, as one.
        indexation = scaled(opening.account + opening.credit, growth)
        credit += opening.account + indexation - account

    converted = nothing(account)
    if events.percent_drawn.any():
        # The account is what remains after the part that is drawn already. A credit is new.
        before, now = opening.percent_drawn, events.percent_drawn
        rising = np.flatnonzero(now != before)
        converted = account * (before == WHOLE)
        converted[rising] = account[rising] * (now - before)[rising] // (WHOLE - before[rising])
        of_credit = credit * now // WHOLE
        account -= converted
        credit -= of_credit
        converted += of_credit

    left = _take(account, dead)
    left[dead] += credit[dead]
    credit[dead] = 0
    heirs = account if waits else account + credit
    gain, sharing = _share_out(legacy, heirs)
    if terms.cohort.expected_gain:
        gain += scaled(heirs, terms.cohort.expected_gain)
    account += gain
    account += credit
    closing = scaled(account, terms.accounts.administration_factor)
    deduction = np.subtract(account, closing, out=account)
    return closing, AccountFlows(indexation, converted, left, gain, deduction), sharing


def _move_pensions(
    opening: Members, events: Events, dead: Kronor, terms: Terms, converted: Kronor
) -> tuple[Kronor, PensionFlows]:
    if not events.percent_drawn.any():
        return opening.pension, PensionFlows(*[nothing(converted)] * len(PensionFlows._fields))
    cohort = terms.cohort
    indexed = scaled(opening.pension, terms.accounts.pension_change)
    recalculated = indexed if cohort.recalculation == 1 else scaled(indexed, cohort.recalculation)
    new = scaled(converted, 1 / cohort.divisor)
    pension = recalculated + new
    paid = _until_death(pension.copy(), events, dead, terms)
    flows = PensionFlows(
        pension_indexation=indexed - opening.pension,
        recalculation=recalculated - indexed,
        new_pension=new,
        pension_ended=_take(pension, dead),
        pension_paid=paid,
    )
    return pension, flows


def _state_payments(
    opening: Members, events: Events, dead: Kronor, terms: Terms, pension: Kronor, basis: Kronor
) -> StateFlows:
    """The guarantee and the supplement, in proportion to the part of the pension that is drawn."""
    drawn = events.percent_drawn
    if not (terms.cohort.has_guarantee and drawn.any()):
        return StateFlows(*[nothing(pension)] * len(StateFlows._fields))
    if not terms.earning.basis_rate:
        basis = pension * WHOLE // np.maximum(drawn, 1)
    guaranteed, added = (
        _until_death(amount * drawn // WHOLE, events, dead, terms)
        for amount in (
            guarantee(basis, opening.married, opening.residence, terms.guarantee),
            supplement(basis, opening.years_with_income, terms.supplement),
        )
    )
    return StateFlows(guaranteed, added, basis * (drawn > 0))


def _move_premium_accounts(
    opening: Members, events: Events, dead: Kronor, terms: Terms
) -> tuple[Kronor, PremiumFlows, Sharing]:
    """A premium account stays invested, and each year's pension is worked out from it anew."""
    before = opening.premium_account
    paid = nothing(before)
    if events.percent_drawn.any():
        paid = scaled(before, 1 / terms.cohort.premium_divisor) * events.percent_drawn // WHOLE
        before = before - _until_death(paid, events, dead, terms)
    if (waiting_return := terms.accounts.premium_waiting_return) is None:
        returned = scaled(before, terms.accounts.premium_return)
    else:  # Last year's credit goes into the funds only at this year's end, once it is final.
        waiting = np.minimum(opening.premium_credit, before)
        returned = scaled(before - waiting, terms.accounts.premium_return)
        returned += scaled(waiting, waiting_return)
    account = before + returned
    left = _take(account, dead)
    gain, sharing = _share_out(total(left[dead]), account)
    if terms.cohort.expected_premium_gain:
        gain += scaled(account, terms.cohort.expected_premium_gain)
    account += gain
    closing = scaled(account, 1 - terms.accounts.premium_fee)
    fee = np.subtract(account, closing, out=account)
    return closing, PremiumFlows(paid, returned, left, gain, fee), sharing


def _take(amounts: Kronor, dead: Kronor) -> Kronor:
    """Empty the amounts of the dead, and return what they were."""
    taken = nothing(amounts)
    taken[dead] = amounts[dead]
    amounts[dead] = 0
    return taken


def _share_out(legacy: int, balances: Kronor) -> tuple[Kronor, Sharing]:
    """Share a legacy in proportion to the balances, rounding each share down."""
    weight = total(balances) if legacy else 0
    if not weight:
        return nothing(balances), Sharing(legacy, 0, has_heirs=False)
    rate = Fraction(legacy, weight)
    shares = scaled(balances, rate)
    return shares, Sharing(legacy, total(shares), has_heirs=True, rate=rate)


def _until_death(yearly: Kronor, events: Events, dead: Kronor, terms: Terms) -> Kronor:
    """Cut the amounts, in place, to the payments that fell due up to the month of death."""
    payments = terms.accounts.payments_per_year
    due = -(events.month_of_death[dead].astype(np.int64) * -payments // 12)
    yearly[dead] = yearly[dead] * due // payments
    return yearly
