"""From a year's income to the contributions that are paid on it and the credits that it earns."""

from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

import numpy as np

from paygo.members.kronor import Kronor, nothing, scaled
from paygo.members.terms import EarningTerms

_HALF = Fraction(1, 2)


class Earned(NamedTuple):
    member_contribution: Kronor
    employer_contribution: Kronor
    tax_above_ceiling: Kronor  # The part of the employer's contribution that goes to the state.
    pensionable_income: Kronor
    credit: Kronor
    credit_balancing: Kronor  # What balancing takes from the credit.
    premium_credit: Kronor
    basis_credit: Kronor  # What the guarantee's basis is credited, after balancing.


def earn(income: Kronor, dead: Kronor, terms: EarningTerms, transition_share: Fraction) -> Earned:
    """The contributions and credits on a year's incomes.

    `dead` holds the positions of those who died in the year. They pay, but earn no credit.
    """
    if not income.max(initial=0):
        return Earned(*[income] * len(Earned._fields))
    unit = terms.income_unit
    units = income // unit
    units *= income >= ceil(terms.floor)
    # To the nearest unit with a half going down: ceil(x − ½), which is −floor(½ − x).
    member = scaled(units, -terms.member_rate, _HALF)
    member *= -unit
    employer, tax = scaled(income, terms.employer_rate), nothing(income)
    if (ceiling := terms.contribution_ceiling) is not None:
        np.minimum(member, ceil(ceiling * terms.member_rate / unit - _HALF) * unit, out=member)
        at_ceiling = floor(ceiling * terms.employer_rate)
        np.maximum(employer, at_ceiling, out=tax)
        tax -= at_ceiling

    pensionable = units * unit
    pensionable -= member
    if terms.income_ceiling is not None:
        np.minimum(pensionable, floor(terms.income_ceiling), out=pensionable)
    pensionable[dead] = 0
    rates = terms.credit_rate, terms.premium_rate, terms.basis_rate
    credit, premium, basis = (_share(scaled(pensionable, r), transition_share) for r in rates)
    balancing, basis = credit - _share(credit, terms.brake), _share(basis, terms.brake)
    return Earned(
        member_contribution=member,
        employer_contribution=employer,
        tax_above_ceiling=tax,
        pensionable_income=pensionable,
        credit=credit,
        credit_balancing=balancing,
        premium_credit=premium,
        basis_credit=basis,
    )


def _share(amounts: Kronor, share: Fraction) -> Kronor:
    return amounts if share == 1 else scaled(amounts, share)
