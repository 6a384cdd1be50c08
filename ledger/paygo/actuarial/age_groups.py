"""Spreading figures for groups of ages to single ages, smoothly and without changing any group.

`edges` holds each group's first age, and then the age after the last group. No figure may be
negative. The results begin at the age `edges[0]`.
"""

from collections.abc import Callable, Sequence

import numpy as np

from paygo.actuarial.life_tables import quotient, years_lived
from paygo.arithmetic import Floats

_ROUNDS = 12


def spread_totals(edges: Sequence[int], totals: Floats) -> Floats:
    """Counts, such as people. Each group keeps its sum."""
    return spread_means(edges, totals / np.diff(edges))


def spread_means(edges: Sequence[int], means: Floats, weights: Floats | None = None) -> Floats:
    """Figures per head, such as pay. Each group keeps its mean, by `weights` for single ages."""
    return _spread(edges, means, weights, _broken_line)


def spread_rates(edges: Sequence[int], rates: Floats, weights: Floats | None = None) -> Floats:
    """As `spread_means`, for rates that grow by a share each year of age, as death rates do."""
    return _spread(edges, rates, weights, _steady_growth)


def spread_central_rates(edges: Sequence[int], rates: Floats) -> Floats:
    """Within a group of a life table, each age weighs as much as the years lived at it."""
    return spread_rates(edges, rates, years_lived(spread_rates(edges, rates)))


def _spread(
    edges: Sequence[int],
    means: Floats,
    weights: Floats | None,
    draw: Callable[[Floats, Floats, int], Floats],
) -> Floats:
    """A curve with a corner in the middle of each group, moved until it has the groups' means."""
    widths, starts = np.diff(edges), np.subtract(edges[:-1], edges[0])
    corners = np.array(means, dtype=float)
    if widths.max() == 1 or not corners.any():
        return np.repeat(corners, widths)
    heads = np.ones(widths.sum()) if weights is None else weights + np.finfo(float).eps
    middles = starts + (widths - 1) / 2
    for _ in range(_ROUNDS):
        curve = np.maximum(draw(middles, corners, len(heads)), 0)
        drawn = np.add.reduceat(curve * heads, starts) / np.add.reduceat(heads, starts)
        shortfall = quotient(means, drawn)
        corners = corners * shortfall
    spread: Floats = curve * np.repeat(shortfall, widths)
    return spread


def _broken_line(middles: Floats, corners: Floats, length: int) -> Floats:
    """Level before the first corner. After the last it keeps its slope."""
    ages = np.arange(length)
    line = np.interp(ages, middles, corners)
    if len(corners) > 1:
        slope = (corners[-1] - corners[-2]) / (middles[-1] - middles[-2])
        line += slope * np.maximum(ages - middles[-1], 0)
    return line


def _steady_growth(middles: Floats, corners: Floats, length: int) -> Floats:
    above_zero = corners > 0
    return np.exp(_broken_line(middles[above_zero], np.log(corners[above_zero]), length))
