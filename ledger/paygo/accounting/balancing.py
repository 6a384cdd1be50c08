"""Automatic balancing: the balance ratio, and how it slows the indexation of pensions.

A ratio under 1 starts the "brake": the balance index, which is then in force, grows more slowly
than the income index. The brake ends when the balance index has caught up.
"""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any, Generic, NamedTuple

from paygo.arithmetic import Number, choose, like, rounded
from paygo.rules import RuleSet

RATIO_UNIT = Decimal("0.0001")
INDEX_UNIT = Decimal("0.01")
_ONE, _NAN = Decimal(1), Decimal("NaN")


class Indices(NamedTuple, Generic[Number]):
    """One year's income index, and the index that accounts and pensions follow."""

    income: Number
    in_force: Number
    lasting_factor: Number  # The product of all cuts and distributed surpluses that stay for good.


def unbalanced(income_index: Number) -> Indices[Number]:
    """The indices of a system that follows its income index."""
    return Indices(income_index, income_index, like(income_index, _ONE))


def full_index(indices: Indices[Number]) -> Number:
    """The index that would be in force with no brake."""
    uplifted = rounded(indices.income * indices.lasting_factor, INDEX_UNIT)
    return choose(indices.lasting_factor == 1, indices.income, uplifted)


def is_braking(indices: Indices[Number]) -> Any:
    """Whether the index in force is behind the full index: a bool, or one for each path."""
    return indices.in_force < full_index(indices)


def balance_ratio(funds: Sequence[Number], contribution_asset: Number, liability: Number) -> Number:
    """Assets over the liability, where the fund is the mean of the given closing funds."""
    mean_fund = sum(funds[1:], start=funds[0]) / len(funds)
    return choose(
        liability > 0, (mean_fund + contribution_asset) / liability, like(liability, _NAN)
    )


def applied_ratio(ratio: Number, rules: RuleSet, year: int) -> Number:
    """The ratio after damping, as it acts on the index. It is 1 where balancing is off."""
    if not rules.flag("balancing", year):
        return like(ratio, _ONE)
    return rounded(1 + (ratio - 1) / like(ratio, rules.number("damping", year)), RATIO_UNIT)


def lasting_change(ratio: Number, rules: RuleSet, year: int) -> Number:
    """The factor by which a ratio moves the index for good: a surplus handed out, or a cut."""
    factor = like(ratio, _ONE)
    if not rules.flag("balancing_catches_up", year):
        factor = choose(ratio < 1, applied_ratio(ratio, rules, year), factor)
    if rules.flag("surplus_distribution", year):
        excess = ratio / like(ratio, rules.number("surplus_threshold", year))
        factor = choose(excess > 1, applied_ratio(excess, rules, year), factor)
    return factor


def anticipated(indices: Indices[Number], next_ratio: Number, rules: RuleSet, year: int) -> Number:
    """The factor by which next year's balancing changes this year's closing liability.

    It is 1 unless the rule set says `liability_anticipates_balancing`.
    """
    if not rules.flag("liability_anticipates_balancing", year):
        return like(next_ratio, _ONE)
    applied = applied_ratio(next_ratio, rules, year + 1)
    to_catch_up = full_index(indices) / indices.in_force
    return choose(applied < to_catch_up, applied, to_catch_up)


def pension_change(last_year: Number, in_force: Number, rules: RuleSet, year: int) -> Number:
    """Pensions in payment follow the index, less the norm that their divisor paid in advance."""
    return in_force / last_year / like(in_force, 1 + rules.number("norm", year)) - 1


def next_indices(
    previous: Indices[Number], income_index: Number, ratio: Number, rules: RuleSet, year: int
) -> Indices[Number]:
    """The year's indices, from last year's and the undamped ratio that applies.

    A ratio under 1 starts the brake. From then on every ratio applies, until the index has
    caught up or balancing is switched off. In the first year last year's two indices are equal,
    so one formula serves.
    """
    applied = applied_ratio(ratio, rules, year)
    was_braking = is_braking(previous)
    lasting_factor = choose(
        was_braking,
        previous.lasting_factor,
        previous.lasting_factor * lasting_change(ratio, rules, year),
    )
    full = full_index(Indices(income_index, income_index, lasting_factor))
    braked = rounded(previous.in_force * income_index * applied / previous.income, INDEX_UNIT)
    starts = (applied < 1) & rules.flag("balancing_catches_up", year)
    brakes = (was_braking | starts) & (braked < full) & rules.flag("balancing", year)
    return Indices(income_index, choose(brakes, braked, full), lasting_factor)


def adjustment(before: Indices[Number], now: Indices[Number], applied: Number) -> Number:
    """The factor by which balancing moved the index in a year, before the index was rounded."""
    caught_up = full_index(before) / before.in_force
    return choose(is_braking(now), applied, caught_up * now.lasting_factor / before.lasting_factor)
