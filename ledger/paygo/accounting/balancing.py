"""Automatic balancing: the balance ratio, and the index that it brakes."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any, Generic, NamedTuple

from paygo.arithmetic import Number, choose, like, rounded
from paygo.rules import RuleSet

RATIO_UNIT = Decimal("0.0001")
INDEX_UNIT = Decimal("0.01")
_ONE = Decimal(1)


class Indices(NamedTuple, Generic[Number]):
    """One year's indices."""

    income: Number
    in_force: Number
    uplift: Number  # The factor by which surpluses have been handed out so far.


def unbalanced(income_index: Number) -> Indices[Number]:
    """The indices of a system that follows its income index."""
    return Indices(income_index, income_index, like(income_index, _ONE))


def full_index(indices: Indices[Number]) -> Number:
    """The index that would be in force with no brake."""
    uplifted = rounded(indices.income * indices.uplift, INDEX_UNIT)
    return choose(indices.uplift == 1, indices.income, uplifted)


def is_braking(indices: Indices[Number]) -> Any:
    return indices.in_force < full_index(indices)


def balance_ratio(funds: Sequence[Number], contribution_asset: Number, liability: Number) -> Number:
    """Assets over the liability, where the fund is the mean of the given closing funds."""
    mean_fund = sum(funds[1:], start=funds[0]) / len(funds)
    return rounded((mean_fund + contribution_asset) / liability, RATIO_UNIT)


def applied_ratio(ratio: Number, rules: RuleSet, year: int) -> Number:
    """The ratio as it acts on the index in the year when it applies."""
    if not rules.flag("balancing", year):
        return like(ratio, _ONE)
    return rounded(1 + (ratio - 1) / like(ratio, rules.number("damping", year)), RATIO_UNIT)


def handed_out(ratio: Number, rules: RuleSet, year: int) -> Number:
    """The factor by which a ratio above the threshold raises the index for good."""
    one = like(ratio, _ONE)
    if not rules.flag("surplus_distribution", year):
        return one
    excess = ratio / like(ratio, rules.number("surplus_threshold", year))
    return choose(excess > 1, applied_ratio(excess, rules, year), one)


def next_indices(
    previous: Indices[Number], income_index: Number, ratio: Number, rules: RuleSet, year: int
) -> Indices[Number]:
    """The year's indices, from last year's and the undamped ratio that applies.

    A ratio under 1 starts the brake. From then on every ratio applies, until the index has
    caught up. In the first year last year's two indices are equal, so one formula serves.
    """
    applied = applied_ratio(ratio, rules, year)
    was_braking = is_braking(previous)
    uplift = choose(was_braking, previous.uplift, previous.uplift * handed_out(ratio, rules, year))
    full = full_index(Indices(income_index, income_index, uplift))
    braked = rounded(previous.in_force * income_index * applied / previous.income, INDEX_UNIT)
    brakes = (was_braking | (applied < 1)) & (braked < full)
    return Indices(income_index, choose(brakes, braked, full), uplift)
