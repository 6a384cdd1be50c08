"""Closing a life table whose last row stands for all older ages, by Gompertz's law."""

import numpy as np

from paygo.actuarial.life_tables import years_lived
from paygo.arithmetic import Floats

AGES_FITTED = 10
_TYPICAL_RATE_AT_85, _TYPICAL_DOUBLING_YEARS = 0.09, 6
_HIGHEST_RATE = 1.0  # The law overshoots among the very oldest, whose death rates level off.


def gompertz_rates(rates: Floats, count: int) -> Floats | None:
    """Death rates for the next `count` ages, on the line through the last ten rates' logarithms.

    None if fewer than half of those ages have any deaths. The line never falls.
    """
    last = rates[-AGES_FITTED:]
    ages = np.flatnonzero((last > 0) & np.isfinite(last))
    if 2 * len(ages) < AGES_FITTED:
        return None
    logarithms = np.log(last[ages])
    slope = max(np.polyfit(ages, logarithms, 1)[0], 0)
    line = logarithms.mean() + slope * (len(last) + np.arange(count) - ages.mean())
    fitted: Floats = np.exp(np.minimum(line, np.log(_HIGHEST_RATE)))
    return fitted


def typical_shares(ages: range) -> Floats:
    """How an open group of old people divides by age, where no death rates are at hand."""
    rates = _TYPICAL_RATE_AT_85 * 2 ** ((np.array(ages) - 85) / _TYPICAL_DOUBLING_YEARS)
    lived = years_lived(np.minimum(rates, _HIGHEST_RATE))
    shares: Floats = lived / lived.sum()
    return shares
