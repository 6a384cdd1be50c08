"""The contribution asset: contributions × turnover duration, and the causes of its change."""

from decimal import Decimal
from typing import Generic, NamedTuple

from paygo.arithmetic import Number, rounded

DURATION_UNIT = Decimal("0.00001")


class BaseAndDuration(NamedTuple, Generic[Number]):
    base: Number
    duration: Number


class Revaluation(NamedTuple, Generic[Number]):
    revenue_effect: Number
    duration_effect: Number


def contribution_asset(factors: BaseAndDuration[Number], unit: Decimal) -> Number:
    return rounded(factors.base * factors.duration, unit)


def split_at_midpoint(
    change: Number,
    opening: BaseAndDuration[Number],
    closing: BaseAndDuration[Number],
    unit: Decimal,
) -> Revaluation[Number]:
    """Split the asset's change into the effects of the base and of the duration.

    Each factor's change is multiplied by the mean of the other factor, which leaves no cross term.
    The revenue effect is taken as the rest, so that the rounded parts sum to the whole.
    """
    mean_base = (opening.base + closing.base) / 2
    duration_effect = rounded((closing.duration - opening.duration) * mean_base, unit)
    return Revaluation(change - duration_effect, duration_effect)
