"""Random paths around a scenario's assumptions.

Each path draws from a stream of its own, found from the seed and the path's number. So a path is
the same however the work is divided, and can be drawn again alone.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from paygo.arithmetic import Floats
from paygo.errors import InputError, Problem
from paygo.studies.assumptions import Assumption


class History(NamedTuple):
    """Past years, which are resampled in blocks to keep their own correlations."""

    series: Mapping[str, Floats]
    block_years: int


class Randomness(NamedTuple):
    """A deviation is persistence × last year's + volatility × a standard normal draw."""

    volatility: Mapping[str, float]
    persistence: Mapping[str, float]
    correlation: Mapping[frozenset[str], float]
    history: History | None

    def loadings(self, names: Sequence[str]) -> Floats:
        """How independent draws combine into correlated ones: a Cholesky factor."""
        matrix = np.array(
            [[self.correlation.get(frozenset((a, b)), a == b) for a in names] for b in names], float
        )
        try:
            # Without the tiny addition, a correlation of exactly 1 would be refused.
            return np.asarray(np.linalg.cholesky(matrix + 1e-12 * np.eye(len(names))), float)
        except np.linalg.LinAlgError:
            cause = "The correlations contradict one another."
            raise InputError(Problem(cause, "Bring some of them nearer to 0.")) from None


def deviations(
    randomness: Randomness,
    assumptions: Mapping[str, Assumption],
    seed: int,
    paths: range,
    years: int,
) -> dict[str, Floats]:
    """By path and year, the deviation of each assumption that is random.

    Every assumption draws, random or not, and year by year. So two scenarios meet the same luck,
    and a longer projection begins as the shorter one did.
    """
    names = list(assumptions)
    draws = np.empty((len(paths), years, len(names)))
    for path, own in zip(paths, draws, strict=True):
        np.random.default_rng([seed, path]).standard_normal(out=own)
    result = {}
    for name, loadings in zip(names, randomness.loadings(names), strict=True):
        if volatility := randomness.volatility.get(name):
            first, *rest = (draws[..., at] * loadings[at] for at in np.flatnonzero(loadings))
            # In this order, each year's paths lie side by side in memory.
            deviation = np.asfortranarray(sum(rest, start=first) * volatility)
            for year in range(1, years):
                deviation[:, year] += randomness.persistence.get(name, 0.0) * deviation[:, year - 1]
            result[name] = deviation
    if randomness.history:
        result |= _resampled(randomness.history, assumptions, seed, paths, years)
    return result


def _resampled(
    history: History, assumptions: Mapping[str, Assumption], seed: int, paths: range, years: int
) -> dict[str, Floats]:
    """Blocks wrap around history's end, so that every year is as likely as any other."""
    length = len(next(iter(history.series.values())))
    block, within = np.divmod(np.arange(years), history.block_years)
    streams = (np.random.default_rng([seed, path, 1]) for path in paths)
    starts = np.array([stream.integers(length, size=block[-1] + 1) for stream in streams])
    picked = (starts[:, block] + within) % length
    result = {}
    for name, values in history.series.items():
        scaled = {"rate": np.log1p, "factor": np.log, "level": np.positive}[assumptions[name].noise]
        result[name] = (scaled(values) - scaled(values).mean())[picked]
    return result


def disturbed(assumption: Assumption, central: Floats, deviation: Floats) -> Floats:
    """The central path with a deviation. The central path is the median of the results."""
    if assumption.noise == "level":
        return central + deviation
    if assumption.noise == "factor":
        return central * np.exp(deviation)
    return central + (1 + central) * np.expm1(deviation)
