"""Life annuities: the divisors that turn a balance into a pension, and back."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from paygo.actuarial.formulas import formula, quotient, where
from paygo.actuarial.life_tables import next_age, powers, survivors
from paygo.arithmetic import Floats


class Annuities(NamedTuple):
    """The value of a pension of 1 a year, paid in advance, at each exact age."""

    values: Floats
    first_year: Floats  # The part of the value that is paid within a year.
    survival: Floats
    discount: float  # For one year.
    survivors: Floats

    @property
    def values_at_next_age(self) -> Floats:
        return next_age(self.values)


class Payments(NamedTuple):
    """The payments of one year, valued at its start. Deaths are spread evenly over the year."""

    certain: float  # What is paid on average to someone who dies in the year.
    if_surviving: float  # What someone who survives the year is paid beyond that.
    discount: float  # For one year.


def payments_of(interest: Floats | float, payments_per_year: int) -> Payments:
    """With an interest of the shape (paths, 1), each field has that shape."""
    if isinstance(interest, np.ndarray):
        by_path = [_payments_at(each, payments_per_year) for each in interest.ravel().tolist()]
        return Payments(*np.array(by_path).T[..., None])
    return _payments_at(interest, payments_per_year)


@lru_cache
def _payments_at(interest: float, payments_per_year: int) -> Payments:
    discount = 1 / (1 + interest)
    times = np.arange(payments_per_year) / payments_per_year
    payments = discount**times / payments_per_year
    if_surviving = float(payments @ times)
    return Payments(float(payments.sum()) - if_surviving, if_surviving, discount)


@formula
def first_year_value(survival: Floats, payments: Payments) -> Floats:
    return payments.certain + payments.if_surviving * survival


@formula
def annuity_value(
    from_here_on: Floats, discounted_survivors: Floats, first_year: Floats, survival: Floats
) -> Floats:
    """N(x) / D(x). Where nobody survives it is exactly the first year, so a cohort ends at zero."""
    return where(survival > 0, quotient(from_here_on, discounted_survivors, first_year), first_year)


def life_annuities(survival: Floats, interest: float, payments_per_year: int) -> Annuities:
    payments, alive = payments_of(interest, payments_per_year), survivors(survival)
    first_year = first_year_value(survival, payments)
    discounted = alive * powers(payments.discount, survival.shape[-1])
    from_here_on = np.add.accumulate((discounted * first_year)[..., ::-1], axis=-1)[..., ::-1]
    values = annuity_value(from_here_on, discounted, first_year, survival)
    return Annuities(values, first_year, survival, payments.discount, alive)
