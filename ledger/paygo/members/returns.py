"""Two measures of what an account has earned a year."""

from collections.abc import Sequence
from math import prod

import numpy as np

from paygo.projection.cohort_returns import internal_rates


def time_weighted(yearly_returns: Sequence[float]) -> float:
    """The geometric mean, in which each year counts the same."""
    return float(prod(1 + rate for rate in yearly_returns) ** (1 / len(yearly_returns))) - 1


def capital_weighted(deposits: Sequence[int], balance: int) -> float | None:
    """The internal rate of return of deposits at each year's end, to the last year's balance.

    None until some deposit has had a year in which to grow.
    """
    if not any(deposits[:-1]):
        return None
    flows = -np.array([deposits], dtype=float)
    flows[0, -1] += balance
    (rate,) = internal_rates(flows, np.arange(len(deposits), dtype=float))
    return None if np.isnan(rate) else float(rate)
