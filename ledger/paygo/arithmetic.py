"""Arithmetic that serves both a book and a simulation.

A book keeps exact decimals and must load without numpy; a simulation keeps one float for each
path. Rules that use only operators and these functions are written once and work on both.
"""

from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Floats: TypeAlias = NDArray[np.float64]
else:
    Floats = Any

Number = TypeVar("Number", Decimal, Floats)
# Either of the two, where it passes through a journal that serves both.
Quantity: TypeAlias = Any
ZERO = Decimal(0)

# A few ulps, so that a tie which binary floats miss by a hair still rounds up.
_TIE_BREAK = 1 + 2.0**-50


def rounded(value: Number, unit: Decimal) -> Number:
    """The nearest multiple of the unit, with halves going away from zero."""
    if isinstance(value, Decimal):
        return int((value / unit).to_integral_value(ROUND_HALF_UP)) * unit
    import numpy as np

    per_unit = _reciprocal(unit)
    units = np.trunc(value * (per_unit * _TIE_BREAK) + np.copysign(0.5, value))
    multiple: Floats = units / per_unit
    return multiple


@cache
def _reciprocal(unit: Decimal) -> float:
    return float(1 / unit)


def decimal(value: float, unit: Decimal = Decimal("0.000001")) -> Decimal:
    """A float as a book's number: its shortest spelling, rounded to the unit."""
    return rounded(Decimal(repr(float(value))), unit)


def choose(condition: Any, if_true: Number, if_false: Number) -> Number:
    """`if_true if condition else if_false`, path by path."""
    if isinstance(if_true, Decimal):
        return if_true if condition else if_false
    import numpy as np

    return np.where(condition, if_true, if_false)


def can_divide_by(value: Quantity) -> bool:
    """False only for a book's zero. Arrays always pass, and their zeros give NaN."""
    return not isinstance(value, Decimal) or value != 0


def is_positive(value: Quantity) -> bool:
    """Like `can_divide_by`, for a figure that also has no meaning under zero."""
    return not isinstance(value, Decimal) or value > 0


def one_path(value: Quantity) -> Floats:
    """A book's number as an array over paths. An array stays as it is."""
    import numpy as np

    return np.atleast_1d(np.asarray(value, float))


def like(example: Number, constant: Decimal) -> Number:
    """A constant of the rule set, as the same kind of number as the example."""
    if isinstance(example, Decimal):
        return constant
    import numpy as np

    result = np.empty_like(example)
    result.fill(float(constant))
    return result


def on_any_path(condition: Any) -> bool:
    return condition if isinstance(condition, bool) else bool(condition.any())
