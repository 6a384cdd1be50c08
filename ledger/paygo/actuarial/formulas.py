"""Formulas: rules that are written once, and then applied to arrays or compiled for numbers.

A formula works out one age on one path. Books and small runs call it with arrays, so that numpy
does all ages at once. Large runs compile it into a loop (see `systems/notional/compiled`). It may
therefore use only arithmetic, named tuples, other formulas and the three functions below.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from paygo.arithmetic import Floats

Function = TypeVar("Function", bound=Callable[..., Any])
FORMULAS: list[Callable[..., Any]] = []


def formula(function: Function) -> Function:
    """Let compiled code call this function. The function itself is not changed."""
    FORMULAS.append(function)
    return function


def where(condition: Any, if_true: Floats | float, if_false: Floats | float) -> Floats:
    return np.where(condition, if_true, if_false)


@np.errstate(divide="ignore", invalid="ignore", over="ignore")
def quotient(
    numerator: Floats | float, denominator: Floats, otherwise: Floats | float = 0.0
) -> Floats:
    """A division that has a stated value where nobody, or nothing, is left to divide by."""
    result = np.asarray(numerator / denominator)
    if np.count_nonzero(is_zero := denominator == 0):
        np.copyto(result, otherwise, where=is_zero)
    return result


def decay(rate: Floats) -> Floats:
    """The share that is left after a year at a constant rate of loss: e^(−rate)."""
    return np.exp(-rate)
