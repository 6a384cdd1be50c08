"""Whole amounts times exact fractions, with no overflow and no error from floats."""

from decimal import Decimal
from fractions import Fraction
from math import lcm
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from paygo.errors import InputError, Problem

Kronor: TypeAlias = NDArray[np.int64]

LARGEST = 10**12  # Of an income, a balance or a pension that is read from a user's table.
_LARGEST_RESULT = 2**45
_BLOCK = 2**16  # The sum of this many amounts fits in 63 bits.


def scaled(amounts: Kronor, factor: Fraction, plus: Fraction | int = 0) -> Kronor:
    """amount × factor + plus, rounded down. The amounts are not negative."""
    denominator = lcm(factor.denominator, plus.denominator)
    numerator, offset = int(factor * denominator), int(plus * denominator)
    largest = int(amounts.max(initial=0))
    if not largest:  # As with the incomes and accounts of the old.
        return np.full(len(amounts), offset // denominator, np.int64)
    reach = largest * abs(numerator) + abs(offset)
    check_size(reach // denominator, _LARGEST_RESULT)
    if denominator >= 2**60:
        return np.array((amounts.astype(object) * numerator + offset) // denominator, np.int64)
    product = amounts * _wrapped(numerator)
    if offset:
        product += _wrapped(offset)
    if reach < 2**63:
        dividend = product.view(np.uint64) if min(numerator, offset) >= 0 else product
        dividend //= denominator  # Quicker without a sign.
        return product
    # The product has wrapped round. A float comes within 1 of the quotient, and what that leaves
    # over is small, so the product's last 64 bits are enough to find it exactly.
    estimate = (amounts * float(factor) + float(plus)).astype(np.int64)
    product -= estimate * denominator
    product //= denominator
    product += estimate
    return product


def check_size(amount: int | Decimal, limit: int) -> None:
    if amount > limit:
        cause = f"An amount grows past {limit:,}, which is more than members' rules can handle."
        raise InputError(Problem(cause, "Check the unit of the amounts, and the index's growth."))


def total(amounts: Kronor) -> int:
    """The sum, which may be larger than 64 bits can hold."""
    return sum(int(amounts[at : at + _BLOCK].sum()) for at in range(0, len(amounts), _BLOCK))


def nothing(like: Kronor) -> Kronor:
    return np.zeros(len(like), np.int64)


def _wrapped(number: int) -> int:
    """The number's last 64 bits, as a signed integer."""
    return (number + 2**63) % 2**64 - 2**63
