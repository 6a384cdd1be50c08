"""Four ways to pay off an unfunded liability U. Payments fall at the end of a year."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from paygo.actuarial.annuities import life_annuities
from paygo.systems.scheme.scheme import Scheme

WAYS = ("at-once", "over-years", "frozen", "growing")


class Instalment(NamedTuple):
    year: int  # Counted from the valuation.
    payment: float
    unfunded: float  # What is left after the payment.


@lru_cache(maxsize=1024)
def annuity_certain(years: int, interest: float) -> float:
    """The present value of 1 paid at the end of each of so many years."""
    return float(life_annuities(np.ones(years), interest, 1).values[0]) / (1 + interest)


def payment_share(way: str, scheme: Scheme, years_left: int) -> float:
    """The year's payment, as a share of what was unfunded when it began.

    Negative where U stands still or keeps pace with the scheme without any payment.
    """
    if way == "frozen":
        return scheme.interest
    if way == "growing":
        return scheme.interest - scheme.growth
    return 1 / annuity_certain(1 if way == "at-once" else years_left, scheme.interest)


def schedule(way: str, unfunded: float, scheme: Scheme, years: int) -> Iterator[Instalment]:
    """The payments that pay off an unfunded liability. "at-once" pays on the valuation day."""
    if way == "at-once":
        yield Instalment(0, unfunded, 0.0)
        return
    for year in range(1, years + 1):
        payment = unfunded * payment_share(way, scheme, years - year + 1)
        unfunded = unfunded * (1 + scheme.interest) - payment
        yield Instalment(year, payment, unfunded)
