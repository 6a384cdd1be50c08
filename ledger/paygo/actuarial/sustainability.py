"""Whether a system's income and its fund will meet its cost, over a window of years.

Yearly figures are arrays by path and year. Each measure has one value for each path.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from paygo.actuarial.life_tables import quotient
from paygo.arithmetic import Floats


class Flow(NamedTuple):
    amounts: Floats  # Positive in the flow's usual direction.
    interest_share: float = 0.5  # For how much of its year it earns interest.
    follows_pensions: bool = False  # If so, it falls when they are cut. Pensions themselves do.


class Finances(NamedTuple):
    first_year: int
    opening_fund: float
    fund: Floats  # At each year's end.
    interest: Floats
    income: Sequence[Flow]  # Without the return on the fund.
    cost: Sequence[Flow]
    # With the interest share of the contributions on it. Payroll itself is paid at mid-year.
    payroll: Flow | None = None


class Measures(NamedTuple):
    """A measure is NaN where it has no value, as the depletion year of a fund that lasts."""

    income_rate: Floats
    cost_rate: Floats
    actuarial_balance: Floats
    unfunded_obligation: Floats
    depletion_year: Floats
    payable_at_depletion: Floats
    payable_at_end: Floats
    rate_rise_needed: Floats
    benefit_cut_needed: Floats


def measure(finances: Finances) -> Measures:
    income, cost = present_value(finances, finances.income), present_value(finances, finances.cost)
    taxed = [finances.payroll] if finances.payroll else []
    payroll = present_value(finances, (Flow(flow.amounts) for flow in taxed))
    resources = finances.opening_fund + income
    needs = cost + _closing_fund(finances, finances.cost)
    shortfall = needs - resources

    # What would be saved if no pensions were paid at all.
    falling = _following(finances.cost)
    lost = present_value(finances, _following(finances.income))
    at_stake = present_value(finances, falling) + _closing_fund(finances, falling) - lost

    is_empty, payable = finances.fund < 0, payable_share(finances)
    runs_out, offset = is_empty.any(axis=-1), is_empty.argmax(axis=-1)
    at_depletion = np.take_along_axis(payable, offset[:, None], axis=-1)[:, 0]
    return Measures(
        income_rate=quotient(resources, payroll, np.nan),
        cost_rate=quotient(needs, payroll, np.nan),
        actuarial_balance=quotient(-shortfall, payroll, np.nan),
        unfunded_obligation=cost - resources,
        depletion_year=np.where(runs_out, finances.first_year + offset, np.nan),
        payable_at_depletion=np.where(runs_out, at_depletion, np.nan),
        payable_at_end=payable[:, -1],
        rate_rise_needed=quotient(shortfall, present_value(finances, taxed), np.nan),
        benefit_cut_needed=quotient(shortfall, at_stake, np.nan),
    )


def present_value(finances: Finances, flows: Iterable[Flow]) -> Floats:
    """At the start of the first year."""
    at_year_end = np.zeros_like(finances.fund)
    for flow in flows:
        at_year_end = at_year_end + flow.amounts * (1 + flow.interest_share * finances.interest)
    value: Floats = (at_year_end / np.cumprod(1 + finances.interest, axis=-1)).sum(axis=-1)
    return value


def total(finances: Finances, flows: Iterable[Flow]) -> Floats:
    return sum((flow.amounts for flow in flows), start=np.zeros_like(finances.fund))


def payable_share(finances: Finances) -> Floats:
    """The share of each year's cost that its income can pay."""
    falls_too = total(finances, _following(finances.income))
    income, cost = total(finances, finances.income), total(finances, finances.cost)
    share = quotient(income - falls_too, cost - falls_too)
    return np.where(income >= cost, 1.0, np.clip(share, 0, 1))


def _following(flows: Iterable[Flow]) -> list[Flow]:
    return [flow for flow in flows if flow.follows_pensions]


def _closing_fund(finances: Finances, flows: Iterable[Flow]) -> Floats:
    """The present value of these flows in the year after the window, grown as cost last grew."""
    last_two = total(finances, finances.cost)[:, -2:]
    growth = quotient(last_two[:, -1], last_two[:, 0], 1.0)
    value: Floats = total(finances, flows)[:, -1] * growth / np.prod(1 + finances.interest, axis=-1)
    return value
