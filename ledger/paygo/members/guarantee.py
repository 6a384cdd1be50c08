"""The guarantee pension and the supplement, which the state pays outside these books.

Both are worked out from one yearly amount, the basis. In Sweden that is the income pension that
the member would have had with no premium pension, drawn at the target age. So a member's choice of
funds or of retirement age does not change what the state pays.
"""

from fractions import Fraction
from functools import lru_cache
from math import floor
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from paygo.members.kronor import Kronor, nothing, scaled
from paygo.members.terms import GuaranteeTerms, SupplementTerms, Terms

_MOST_IN_64_BITS = 2**16  # A taper with a larger denominator is worked in Python's integers.


class BasisBalances(NamedTuple):
    """The account, credit and pension that a member would have had. Nobody is owed them."""

    basis_account: Kronor
    basis_credit: Kronor
    basis_pension: Kronor


def move_basis(
    opening: BasisBalances, new_credit: Kronor, shared_gain: Fraction, terms: Terms
) -> BasisBalances:
    """Take the basis through a year, like a real account that is drawn at the guarantee's age.

    `shared_gain` is the rate at which the real accounts inherit from the cohort's dead.
    """
    accounts, cohort = terms.accounts, terms.cohort
    account, credit, pension = opening
    if not accounts.credits_wait_a_year:
        account, credit = account + credit, nothing(credit)
    account = scaled(account, accounts.index_change)
    if cohort.has_guarantee:
        pension = scaled(pension, accounts.pension_change * cohort.recalculation)
        pension += scaled(account + credit, 1 / cohort.divisor)
        return BasisBalances(nothing(account), new_credit, pension)
    account = scaled(account, 1 + shared_gain + cohort.expected_gain)
    account += credit
    return BasisBalances(scaled(account, accounts.administration_factor), new_credit, pension)


def guarantee(
    basis: Kronor, married: NDArray[np.bool_], residence: NDArray[np.int8], terms: GuaranteeTerms
) -> Kronor:
    """The yearly guarantee on a yearly basis."""
    full = terms.full_residence
    years = np.minimum(residence, full) * (residence >= terms.least_residence)
    first_row = married * (full + 1)
    if terms.residence_scales_knee:
        return _after_deduction(basis, first_row + years, terms)
    amount = _after_deduction(basis, first_row + full, terms)
    amount *= years
    return amount // full


def supplement(
    basis: Kronor, years_with_income: NDArray[np.int8], terms: SupplementTerms
) -> Kronor:
    """The year's supplement: the amount of the highest limit that the basis reaches."""
    if not terms.months:
        return nothing(basis)
    steps = np.searchsorted(terms.limits, basis, side="right")
    amount: Kronor = np.array([0, *terms.amounts], np.int64)[steps]
    amount *= np.minimum(years_with_income, terms.full_years)
    return scaled(amount, Fraction(terms.months, 12 * terms.full_years))


def _after_deduction(basis: Kronor, row: Kronor, terms: GuaranteeTerms) -> Kronor:
    """The guarantee that is left after the basis is deducted.

    It falls krona for krona up to the knee, and by the taper after it. The two straight lines cross
    at the knee, so the higher of them always applies.
    """
    starts, taper = _intercepts(terms), terms.taper
    exact = basis if taper.denominator < _MOST_IN_64_BITS else basis.astype(object)
    above_knee = (starts.above_knee[row] - exact * taper.numerator) // taper.denominator
    amount: Kronor = np.maximum(
        starts.below_knee[row] - basis, above_knee.astype(np.int64, copy=False)
    )
    return np.maximum(amount, 0, out=amount)


class _Intercepts(NamedTuple):
    """Where the guarantee's two lines start, at a basis of 0.

    There is an entry for each length of residence: first for the single, then for the married.
    """

    below_knee: Kronor
    above_knee: Kronor  # Multiplied by the taper's denominator, to stay whole.


@lru_cache(maxsize=4)
def _intercepts(terms: GuaranteeTerms) -> _Intercepts:
    full, taper = terms.full_residence, terms.taper
    limits = [
        (top * years / full, knee * years / full)
        for top, knee in ((terms.single, terms.knee_single), (terms.married, terms.knee_married))
        for years in range(full + 1)
    ]
    tapered = [floor((top - knee + taper * knee) * taper.denominator) for top, knee in limits]
    kind = np.int64 if taper.denominator < _MOST_IN_64_BITS else object
    return _Intercepts(
        np.array([floor(top) for top, _ in limits], np.int64), np.array(tapered, kind)
    )
