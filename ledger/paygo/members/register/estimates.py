"""Figures that a register may lack, since its table had none or an earlier paygo stored it.

The first roll estimates them from the members' balances. From then on they are kept exactly.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from paygo.members.kronor import nothing, scaled
from paygo.members.register.frame import Frame, Schema
from paygo.members.terms import Terms
from paygo.rules import RuleSet

COLUMNS: Schema = {
    "premium_credit": np.int64,
    "basis_account": np.int64,
    "basis_credit": np.int64,
    "basis_pension": np.int64,
    "years_with_income": np.int8,
}
_FIRST_WORKING_AGE = 23
# By column, the parameter that needs it and what is assumed in its place.
_ASSUMPTIONS = {
    "basis_account": (
        "guarantee_basis_rate",
        "The guarantee's basis is estimated by scaling the account and the pension up to "
        "guarantee_basis_rate.",
    ),
    "basis_credit": ("guarantee_basis_rate", "It is estimated by scaling up the credit."),
    "years_with_income": (
        "supplement_amounts",
        f"The supplement counts every year from age {_FIRST_WORKING_AGE}, up to the years of "
        "residence.",
    ),
    "premium_credit": ("premium_waiting_return", "The whole premium account is in the funds."),
}


class Estimates(NamedTuple):
    """Which columns a register lacked, and at the end of which year."""

    year: int
    columns: Sequence[str]

    def notes(self, rules: RuleSet) -> list[str]:
        """What is assumed in their place, as far as the rule set has a use for them."""
        return [
            f"Assumed: the register of {self.year} lacks {column}. {assumption}"
            for column, (parameter, assumption) in _ASSUMPTIONS.items()
            if column in self.columns and rules.parameters[parameter].history
        ]


def with_estimates(members: Frame, lacking: Sequence[str], year: int, terms: Terms) -> Frame:
    """One cohort at the start of a year, with estimates in the columns that it lacks."""
    if not lacking:
        return members
    account, credit, pension, residence, born = (
        members[name] for name in ("account", "credit", "pension", "residence", "birth_year")
    )
    earning, accounts, cohort = terms.earning, terms.accounts, terms.cohort
    if not cohort.has_guarantee:  # A pension that was drawn early counts as if it had not been.
        worth = cohort.divisor * accounts.pension_change / accounts.index_change
        account, pension = account + scaled(pension, worth), nothing(pension)
    scale = earning.basis_rate / earning.credit_rate if earning.credit_rate else Fraction(0)
    years = np.clip(year - _FIRST_WORKING_AGE - born, 0, residence)
    estimates = {
        "premium_credit": nothing(account),
        "basis_account": scaled(account, scale),
        "basis_credit": scaled(credit, scale),
        "basis_pension": scaled(pension, scale),
        "years_with_income": years,
    }
    return members.with_columns(**{n: estimates[n].astype(COLUMNS[n], copy=False) for n in lacking})
