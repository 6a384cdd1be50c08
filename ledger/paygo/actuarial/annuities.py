"""Life annuities: the divisors that turn a balance into a pension, and back."""

from typing import NamedTuple

import numpy as np

from paygo.actuarial.life_tables import quotient, survivors
from paygo.arithmetic import Floats


class Annuities(NamedTuple):
    """The value of a pension of 1 a year, paid in advance, at each exact age."""

    values: Floats
    first_year: Floats  # The part of the value that is paid within a year.
    survival: Floats
    discount: float  # For one year.


def life_annuities(survival: Floats, interest: float, payments_per_year: int) -> Annuities:
    """Survivors fall in a straight line within each year of age."""
    discount = 1 / (1 + interest)
    times = np.arange(payments_per_year) / payments_per_year
    payments = discount**times / payments_per_year
    late = float(payments @ times)
    first_year = (payments.sum() - late) + late * survival

    present = survivors(survival) * discount ** np.arange(survival.shape[-1])
    from_here_on = np.cumsum((present * first_year)[..., ::-1], axis=-1)[..., ::-1]
    # Where the year is certain to be the last, say so exactly, and a cohort ends at exactly zero.
    values = quotient(from_here_on, present, first_year)
    np.copyto(values, first_year, where=survival <= 0)
    return Annuities(values, first_year, survival, discount)
