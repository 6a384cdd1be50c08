"""Settling movements for a book: in whole units, and to the stated total where there is one."""

from collections.abc import Mapping
from decimal import Decimal

import numpy as np

from paygo.accounting.lines import REVALUATIONS
from paygo.arithmetic import Floats, rounded
from paygo.systems.notional.step import Movement

# These lines have several parts. The last takes up what the others leave of a stated total.
_LAST_PART = {"life_expectancy": "new_divisors", "indexation": "anticipated_balancing"}


def largest_remainder(amounts: Floats, total: float | None = None) -> Floats:
    """Whole numbers that sum to the total, each within 1 of its amount.

    The total is the amounts' own sum, rounded. A tie goes to the first.
    """
    if total is None:
        total = float(rounded(np.atleast_1d(amounts.sum()), Decimal(1))[0])
    whole = np.floor(amounts).ravel()
    by_remainder = np.argsort(whole - amounts.ravel(), kind="stable")
    whole[by_remainder[: max(0, round(total - whole.sum()))]] += 1
    return whole.reshape(amounts.shape)


class Settlement:
    """Settles one year of one path, whose amounts are counted in the book's smallest unit."""

    def __init__(self, stated: Mapping[str, float]) -> None:
        self._stated = stated  # What each stated line adds to the liability.
        self._so_far: dict[str, float] = {}
        self.computed: dict[str, float] = {}  # What each stated line would have been.

    def line_of(self, movement: Movement) -> str:
        """Where life expectancy is the only stated revaluation, it stands for all of them."""
        is_one_line = "life_expectancy" in self._stated and not self._stated.keys() & REVALUATIONS
        return "life_expectancy" if is_one_line and movement.line in REVALUATIONS else movement.line

    def __call__(self, movement: Movement, active: Floats, retired: Floats) -> Movement:
        name, line = movement.name, self.line_of(movement)
        if name == "plan_changes" and line != name:  # The stated total is met already.
            return Movement(name, retired=np.zeros_like(retired))
        if not line:
            assert movement.retired is not None
            transfer = largest_remainder(movement.retired)
            return Movement(name, -transfer, transfer)
        parts = np.stack([np.zeros_like(active) if p is None else p for p in movement.parts])
        total = None
        if line in self._stated and _LAST_PART.get(line, name) == name:
            self.computed[line] = self._so_far.get(line, 0.0) + float(parts.sum())
            total = self._stated[line] - self._so_far.get(line, 0.0)
            parts = _stretched(parts, total, _weights(movement, parts, active, retired))
        parts = largest_remainder(parts, total)
        self._so_far[line] = self._so_far.get(line, 0.0) + float(parts.sum())
        return Movement(name, parts[0], parts[1] if movement.retired is not None or total else None)


def _weights(movement: Movement, parts: Floats, active: Floats, retired: Floats) -> Floats:
    """By which the gap between a stated total and the computed one is shared among cohorts."""
    everyone = np.stack([active, retired])
    if movement.line == "indexation":
        return everyone
    concerned = everyone * np.array([part is not None for part in movement.parts])[:, None, None]
    has_either_sign = movement.line in (*_LAST_PART, *REVALUATIONS)
    choices = [concerned, everyone] if has_either_sign else [parts, concerned, everyone]
    return next((weights for weights in choices if weights.sum()), everyone)


def _stretched(parts: Floats, total: float, weights: Floats) -> Floats:
    if not weights.sum():
        return parts  # Nobody has a balance; the book finds that the total was not met.
    stretched: Floats = parts + (total - parts.sum()) * (weights / weights.sum())
    return stretched
