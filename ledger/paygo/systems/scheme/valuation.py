"""The valuation, prospective or by unit credit, net of the state's share.

One backward pass over the ages gives what a unit of each of the members' sums is worth.
"""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from paygo.actuarial import turnover
from paygo.actuarial.annuities import life_annuities
from paygo.actuarial.life_tables import next_age
from paygo.arithmetic import Floats
from paygo.systems.scheme.members import Flows, Members, YearEnd, advance, mature, with_entrants
from paygo.systems.scheme.scheme import PROJECTED_UNIT_CREDIT, Scheme, discounted, staying
from paygo.systems.scheme.unit_credit import AwardValues, all_benefits, earned_benefits


class UnitValues(NamedTuple):
    """By age, the present value of the benefits that 1 of each field of `Members` leads to."""

    active: Floats  # This and `service` are per unit of mean pay.
    service: Floats
    pay: Floats
    pay_years: Floats
    career_pay: Floats
    deferred: Floats
    pensions: Floats
    reversions: Floats
    future_pay: Floats  # The present value of all future pay, for 1 of today's.
    new_pensions: Floats  # With the survivor's share.
    award_values: AwardValues


class Valuation(NamedTuple):
    """Present values by age, on 31 December."""

    active_benefits: Floats
    future_pay: Floats
    active_reserve: Floats
    pensioner_reserve: Floats  # With deferred pensions.

    @property
    def reserve(self) -> Floats:
        return self.active_reserve + self.pensioner_reserve

    @property
    def liability(self) -> Floats:
        total: Floats = self.reserve.sum(axis=-1)
        return total


def value(members: Members, scheme: Scheme) -> Valuation:
    per = unit_values(scheme)
    if all(benefit.is_linear for benefit in scheme.benefits.values()):
        benefits = (
            members.mean_pay * (members.active * per.active + members.service * per.service)
            + members.pay * per.pay
            + members.pay_years * per.pay_years
            + members.career_pay * per.career_pay
        )
    else:
        benefits = members.mean_pay * all_benefits(members.careers, scheme, per.award_values)
    future_pay = members.pay * per.future_pay
    pensioners = (
        (members.pensions + members.survivors) * per.pensions
        + members.deferred * per.deferred
        + members.reversions * per.reversions
    )
    if scheme.is_unit_credit:
        reserve = earned(members, scheme, scheme.liability == PROJECTED_UNIT_CREDIT)
    else:
        reserve = benefits - scheme.contribution_rate * future_pay
    return Valuation(benefits, future_pay, reserve, pensioners)


def earned(members: Members, scheme: Scheme, is_projected: bool, a_year_on: bool = False) -> Floats:
    """The active members' accrued liability, by age."""
    award_values = unit_values(scheme).award_values
    return members.mean_pay * earned_benefits(
        members.careers, scheme, award_values, is_projected, a_year_on
    )


def service_cost(
    members: Members, scheme: Scheme, entrants: Floats | float | None = None
) -> Floats:
    """What the coming year's service earns, valued at that year's end, as IAS 19's example does.

    It is on projected pay, unless the scheme's liability is the traditional unit credit.
    """
    is_projected = scheme.liability == PROJECTED_UNIT_CREDIT or not scheme.is_unit_credit
    members = with_entrants(members, scheme, members.entrants if entrants is None else entrants)
    before, after = (earned(members, scheme, is_projected, on) for on in (False, True))
    cost: Floats = (after - before).sum(axis=-1) * (1 + scheme.interest)
    return cost


def pension_values(scheme: Scheme) -> Floats:
    """By age, the present value of an indexed pension of 1 a year, paid up to the top age."""
    net = (1 + scheme.interest) / (1 + scheme.indexation) - 1
    to_the_starters = life_annuities(scheme.survival[:-1], net, 1).values
    to_the_survivors = (life_annuities(scheme.survival, net, 1).values[:-1] - 1) * (1 + net)
    values = (1 - scheme.timing) * to_the_starters + scheme.timing * to_the_survivors
    return np.append(values / (1 + scheme.interest) ** scheme.timing, 0.0)


@lru_cache(maxsize=256)
def unit_values(scheme: Scheme) -> UnitValues:
    discount, own_share = 1 / (1 + scheme.interest), 1 - scheme.state_subsidy
    cash = np.full_like(scheme.ages, discount**scheme.timing)
    pensions = pension_values(scheme) * own_share
    while_both_live = pension_values(replace(scheme, survival=scheme.survival**2)) * own_share
    reversions = pensions - while_both_live
    new_pensions = pensions + scheme.survivor_share * reversions
    waits = scheme.ages < scheme.retirement_age
    deferred = discounted(
        new_pensions * ~waits, discount * (1 + scheme.indexation) * scheme.survival * waits
    )
    award_values = {
        "lump-sum": cash * own_share,
        "pension": discount * next_age(new_pensions),
        "deferred-pension": discount * next_age(deferred),
    }

    def cost(base: str, part: str) -> Floats:
        """Of this year's exits, for each unit of the base that the multiple or accrual takes."""
        costs = (
            scheme.service_table[cause] * award_values[benefit.form] * getattr(benefit, part)
            for cause, benefit in scheme.benefits.items()
            if benefit.base == base and cause in scheme.service_table
        )
        return sum(costs, start=np.zeros_like(cash))

    with_level = discount * staying(scheme.service_table) * (1 + scheme.pay_growth)
    with_pay = with_level * scheme.promotion
    # A year of work adds a member to `service`, and the pay to `pay_years` and `career_pay`.
    service = discounted(cost("mean-pay", "accrual"), with_level)
    pay_years = discounted(cost("final-pay", "accrual"), with_pay)
    career_pay = discounted(cost("career-pay", "accrual"), with_level)
    active = discounted(cost("mean-pay", "multiple") + service, with_level)
    pay = discounted(cost("final-pay", "multiple") + pay_years + career_pay, with_pay)
    future_pay = discounted(cash, with_pay)
    return UnitValues(
        active=active,
        service=service,
        pay=pay,
        pay_years=pay_years,
        career_pay=career_pay,
        deferred=deferred,
        pensions=pensions,
        reversions=reversions,
        future_pay=future_pay,
        new_pensions=new_pensions,
        award_values=award_values,
    )


@lru_cache(maxsize=256)
def _mature_year(scheme: Scheme) -> YearEnd:
    open_scheme = replace(scheme, entrants=1.0)
    return advance(mature(open_scheme), open_scheme)


def mature_flows(scheme: Scheme) -> Flows:
    """A year of the mature scheme, for each entrant."""
    return _mature_year(scheme).flows


@lru_cache(maxsize=256)
def turnover_duration(scheme: Scheme) -> float | None:
    """The liability of the mature, balanced scheme over its yearly benefits, if it has any.

    Both are on the scheme's own assumptions, so such a scheme has a balance ratio of 1 at any
    interest.
    """
    closing, flows = _mature_year(scheme)
    if not (benefits := flows.benefits.sum()):
        return None
    balanced = replace(scheme, state_subsidy=0.0, contribution_rate=benefits / flows.payroll.sum())
    return float(value(closing, balanced).liability / benefits)


def difference_of_mean_ages(scheme: Scheme) -> float | None:
    """The mean age of benefits less that of pay.

    This is the turnover duration shown for a funded scheme, whose interest is not its growth.
    """
    flows = mature_flows(scheme)
    if not flows.benefits.any():
        return None
    return float(turnover.turnover_duration(flows.payroll, flows.benefits))
