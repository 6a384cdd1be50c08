"""Measures of what money has earned a year."""

from collections.abc import Sequence
from math import prod

import numpy as np

from paygo.arithmetic import Floats

_LOWEST, _HIGHEST, _HALVINGS = -0.9, 1.0, 40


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


def internal_rates(flows: Floats, times: Floats) -> Floats:
    """The internal rate of return of each row of flows. NaN unless it first pays and then draws.

    All rows are bisected at once: a library's root finder would take longer to import than a
    whole projection takes to run.
    """

    def is_gain(rate: Floats) -> Floats:
        exponents = np.where(flows != 0, -np.log1p(rate)[:, None] * times, -np.inf)
        scaled = np.exp(exponents - np.maximum(exponents.max(axis=-1, keepdims=True), -1e300))
        gain: Floats = np.sign((flows * scaled).sum(axis=-1))
        return gain

    low, high = np.full(len(flows), _LOWEST), np.full(len(flows), _HIGHEST)
    is_bracketed = (is_gain(low) > 0) & (is_gain(high) < 0)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        gains = is_gain(middle) > 0
        low, high = np.where(gains, middle, low), np.where(gains, high, middle)
    return np.where(is_bracketed, (low + high) / 2, np.nan)
