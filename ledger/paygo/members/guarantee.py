"""The guarantee pension and the supplement, which the state pays outside these books.

Both are worked out from one yearly amount, the basis. In Sweden that is the income pension that
the member would have had with no premium pension, drawn at the target age. So a member's choice of
funds or of retirement age does not change what the state pays.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from paygo.members.kronor import Kronor, nothing, scaled
from paygo.members.terms import GuaranteeTerms, SupplementTerms, Terms


class BasisBalances(NamedTuple):
    """The account, credit and pension that a member would have had. Nobody is owed them."""

    basis_account: Kronor
    basis_credit: Kronor
    basis_pension: Kronor


def move_basis(
    opening: BasisBalances, new_credit: Kronor, shared_gain: Fraction, terms: Terms
) -> BasisBalances:
    """The year of the real account, for one who draws it all at the guarantee's age.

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
    amount = _within_limits(basis, married, terms, Fraction(1))
    short = np.flatnonzero((years < full) & (amount > 0))
    if terms.residence_scales_knee:
        for lived in np.unique(years[short]).tolist():
            who = short[years[short] == lived]
            amount[who] = _within_limits(basis[who], married[who], terms, Fraction(lived, full))
    else:
        amount[short] = amount[short] * years[short] // full
    return amount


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


def _within_limits(
    basis: Kronor, married: NDArray[np.bool_], terms: GuaranteeTerms, share: Fraction
) -> Kronor:
    """With the full amount and the knee both multiplied by a share."""
    single = _after_deduction(basis, terms.single * share, terms.knee_single * share, terms.taper)
    amount = _after_deduction(basis, terms.married * share, terms.knee_married * share, terms.taper)
    amount -= single  # Choosing by arithmetic is several times as fast as np.where.
    amount *= married
    amount += single
    return amount


def _after_deduction(basis: Kronor, full: Fraction, knee: Fraction, taper: Fraction) -> Kronor:
    # The two lines cross at the knee, and on each side of it the higher one applies.
    amount = scaled(basis, -taper, full - knee + taper * knee)
    np.maximum(amount, int(full) - basis, out=amount)
    return np.maximum(amount, 0, out=amount)
