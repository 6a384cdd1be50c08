"""The contribution asset: contributions × turnover duration, and the causes of its change."""

from decimal import Decimal
from typing import Generic, NamedTuple

from paygo.arithmetic import Number, rounded

DURATION_UNIT = Decimal("0.00001")


class Valuation(NamedTuple, Generic[Number]):
    base: Number
    duration: Number


class Revaluation(NamedTuple, Generic[Number]):
    revenue_effect: Number
    duration_effect: Number


def contribution_asset(valuation: Valuation[Number], unit: Decimal) -> Number:
    return rounded(valuation.base * valuation.duration, unit)


def split_at_midpoint(
    change: Number, opening: Valuation[Number], closing: Valuation[Number], unit: Decimal
) -> Revaluation[Number]:
    """Weigh each factor's change by the other's mean, which leaves no cross term.

    The revenue effect is the rest, so that the rounded parts sum to the whole.
    """
    mean_base = (opening.base + closing.base) / 2
    duration_effect = rounded((closing.duration - opening.duration) * mean_base, unit)
    return Revaluation(change - duration_effect, duration_effect)
