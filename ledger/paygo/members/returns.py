"""Two measures of what an account has earned a year."""

from collections.abc import Sequence
from math import prod

_LOWEST, _HIGHEST = -1.0, 100.0


def time_weighted(yearly_returns: Sequence[float]) -> float:
    """The geometric mean, in which each year counts the same."""
    return float(prod(1 + rate for rate in yearly_returns) ** (1 / len(yearly_returns))) - 1


def capital_weighted(deposits: Sequence[int], balance: int) -> float | None:
    """The internal rate of return of deposits at each year's end, to the last year's balance.

    None until some deposit has had a year in which to grow.
    """
    if not any(deposits[:-1]):
        return None
    low, high = _LOWEST, _HIGHEST
    while high - low > 1e-10:  # No deposit is negative, so the value rises with the rate.
        rate, value = (low + high) / 2, 0.0
        for deposit in deposits:
            value = value * (1 + rate) + deposit
        low, high = (rate, high) if value < balance else (low, rate)
    return low
