"""Summaries of many paths, each with its sampling error."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from paygo.arithmetic import Floats


class Estimate(NamedTuple):
    """By year."""

    value: Floats
    standard_error: Floats


def quantiles(by_path: Floats, levels: tuple[float, ...]) -> list[Estimate]:
    """The error is half the distance between the quantiles one binomial standard error away."""
    middle = np.array(levels)
    spread = np.sqrt(middle * (1 - middle) / len(by_path))
    wanted = np.clip([middle - spread, middle, middle + spread], 0, 1)
    # Each quantile lies on the straight line between the two paths that are nearest to its rank.
    ranks = wanted * (len(by_path) - 1)
    neighbours = np.array([np.floor(ranks), np.ceil(ranks)], int)
    below, above = np.stack([np.sort(year)[neighbours] for year in by_path.T], axis=-1)
    found = below + (above - below) * (ranks % 1)[..., None]
    low, value, high = np.where(np.isnan(by_path).any(axis=0), np.nan, found)
    return [Estimate(*pair) for pair in zip(value, (high - low) / 2, strict=True)]


def chance(happened: NDArray[np.bool_]) -> Estimate:
    """The error is Agresti and Coull's, which is not zero for an event that no path met."""
    paths, count = len(happened), happened.sum(axis=0)
    shrunk = (count + 2) / (paths + 4)
    return Estimate(count / paths, np.sqrt(shrunk * (1 - shrunk) / (paths + 4)))
