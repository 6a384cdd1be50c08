"""Spreading figures for groups of ages to single ages, smoothly and without changing any group.

`edges` holds each group's first age, and then the age after the last group. No figure may be
negative. The results begin at the age `edges[0]`.
"""

from collections.abc import Sequence

import numpy as np

from paygo.actuarial.life_tables import quotient, years_lived
from paygo.arithmetic import Floats

_ROUNDS = 12


def spread_totals(edges: Sequence[int], totals: Floats) -> Floats:
    """Counts, such as people. Each group keeps its sum."""
    return spread_means(edges, totals / np.diff(edges))


def spread_means(edges: Sequence[int], means: Floats, weights: Floats | None = None) -> Floats:
    """Figures per head, such as pay. Each group keeps its mean, by `weights` for single ages.

    The curve is a broken line with a corner in the middle of each group. The corners are moved
    until the line has the groups' means.
    """
    widths, starts = np.diff(edges), np.subtract(edges[:-1], edges[0])
    if widths.max() == 1:
        return np.array(means, dtype=float)
    heads = np.ones(widths.sum()) if weights is None else weights + np.finfo(float).eps
    middles = starts + (widths - 1) / 2
    corners = np.array(means, dtype=float)
    for _ in range(_ROUNDS):
        line = _broken_line(middles, corners, len(heads))
        drawn = np.add.reduceat(line * heads, starts) / np.add.reduceat(heads, starts)
        shortfall = quotient(means, drawn)
        corners = corners * shortfall
    return line * np.repeat(shortfall, widths)


def spread_death_rates(edges: Sequence[int], rates: Floats) -> Floats:
    """Central death rates. Within a group, each age weighs as much as the years lived at it."""
    return spread_means(edges, rates, years_lived(spread_means(edges, rates)))


def _broken_line(middles: Floats, corners: Floats, length: int) -> Floats:
    """Level before the first corner. After the last it keeps its slope, as mortality does."""
    ages = np.arange(length)
    line = np.interp(ages, middles, corners)
    if len(corners) > 1:
        slope = (corners[-1] - corners[-2]) / (middles[-1] - middles[-2])
        line += slope * np.maximum(ages - middles[-1], 0)
    not_negative: Floats = np.maximum(line, 0)
    return not_negative
