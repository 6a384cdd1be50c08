"""The guarantee pension, which the state pays outside these books to those with little else."""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from paygo.members.kronor import Kronor, scaled
from paygo.members.terms import GuaranteeTerms


def guarantee(
    pension: Kronor, married: NDArray[np.bool_], residence: NDArray[np.int8], terms: GuaranteeTerms
) -> Kronor:
    """The yearly guarantee beside a yearly income pension."""
    single = _after_deduction(pension, terms.single, terms.knee_single, terms.taper)
    amount = _after_deduction(pension, terms.married, terms.knee_married, terms.taper)
    amount -= single  # Choosing by arithmetic is several times as fast as np.where.
    amount *= married
    amount += single
    amount *= np.minimum(residence, terms.full_residence) * (residence >= terms.least_residence)
    amount //= terms.full_residence
    return amount


def _after_deduction(pension: Kronor, full: Fraction, knee: Fraction, taper: Fraction) -> Kronor:
    # The two lines cross at the knee, and on each side of it the higher one applies.
    amount = scaled(pension, -taper, full - knee + taper * knee)
    np.maximum(amount, int(full) - pension, out=amount)
    return np.maximum(amount, 0, out=amount)
