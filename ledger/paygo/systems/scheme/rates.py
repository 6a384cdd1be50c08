"""The five contribution rates. A rate that a scheme cannot have is `Undefined`, with the reason."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from paygo.actuarial.life_tables import next_age
from paygo.systems.scheme.members import Flows, Members, advance, with_entrants
from paygo.systems.scheme.scheme import Scheme
from paygo.systems.scheme.valuation import Valuation, mature_flows, unit_values, value


class Undefined(NamedTuple):
    reason: str  # A key: each language has its own words for it.


Rate = float | Undefined
NO_PAYROLL = Undefined("no_payroll")


class Rates(NamedTuple):
    pay_as_you_go: Rate
    terminal: Rate
    entry_age: Rate
    attained_age: Rate
    open_aggregate: Rate


def contribution_rates(members: Members, scheme: Scheme, fund: float) -> Rates:
    """The contribution rate of each funding method for the coming year, as a share of pay."""
    flows = advance(members, scheme).flows
    today = value(members, scheme)
    unfunded = float((today.active_benefits + today.pensioner_reserve).sum()) - fund
    future_pay = float(today.future_pay.sum())
    return Rates(
        pay_as_you_go=_pay_as_you_go(flows, scheme),
        terminal=levelled_terminal([flows], scheme),
        entry_age=entry_age_rate(scheme),
        attained_age=share(unfunded, future_pay),
        open_aggregate=_open_aggregate(members, scheme, unfunded, future_pay),
    )


def share(amount: float, pay: float) -> Rate:
    return float(amount / pay) if pay > 0 else NO_PAYROLL


def entry_age_rate(scheme: Scheme) -> float:
    """The rate at which an entrant's contributions just pay for that entrant's benefits."""
    entrant = _entrants(Members.none_yet(scheme), scheme, 1.0)
    return float(entrant.active_benefits.sum() / entrant.future_pay.sum())


def mature_pay_as_you_go_rate(scheme: Scheme) -> float:
    rate = _pay_as_you_go(mature_flows(scheme), scheme)
    assert isinstance(rate, float)  # Entrants work for at least a year.
    return rate


def levelled_terminal(years: Sequence[Flows], scheme: Scheme) -> Rate:
    """The one rate that pays for these years' new pensions and lump sums, in present value."""
    per, discount = (
        unit_values(scheme),
        (1 + scheme.interest) ** -np.arange(len(years), dtype=float),
    )
    pensions, deferred = next_age(per.new_pensions), next_age(per.deferred)
    costs = [
        (flows.new_pensions @ pensions + flows.new_deferred @ deferred) / scheme.to_year_end()
        + flows.lump_sums.sum() * (1 - scheme.state_subsidy)
        for flows in years
    ]
    payrolls = [flows.payroll.sum() for flows in years]
    return share(float(discount @ np.array(costs)), float(discount @ np.array(payrolls)))


def yield_for_indexation(interest: float, indexation: float, year: int) -> float:
    """What a fund must earn in a year to pay indexed pensions from its interest alone."""
    return interest * (1 + indexation) ** year


def _pay_as_you_go(flows: Flows, scheme: Scheme) -> Rate:
    return share(flows.benefits.sum() * (1 - scheme.state_subsidy), flows.payroll.sum())


def _entrants(members: Members, scheme: Scheme, number: float) -> Valuation:
    nobody = Members.none_yet(scheme)._replace(mean_pay=members.mean_pay)
    return value(with_entrants(nobody, scheme, number), scheme)


def _open_aggregate(members: Members, scheme: Scheme, unfunded: float, future_pay: float) -> Rate:
    """The rate that pays for today's members and for all future entrants."""
    first = _entrants(members, scheme, float(members.entrants[0]))
    if not first.future_pay.any():
        return share(unfunded, future_pay)
    if math.isclose(scheme.interest, scheme.growth, abs_tol=1e-12):
        return entry_age_rate(scheme)  # The limit: the endless entrants outweigh all else.
    if scheme.interest < scheme.growth:
        return Undefined("payroll_outgrows_interest")
    all_years = (1 + scheme.interest) / (scheme.interest - scheme.growth)
    benefits, pay = first.active_benefits.sum() * all_years, first.future_pay.sum() * all_years
    return share(unfunded + benefits, future_pay + pay)
