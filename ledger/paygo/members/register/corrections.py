"""Corrections of past incomes, as the register stores and books them.

A closed year is never changed. Instead the open year starts by adding to each balance the
difference that the right income would have made to it.
"""

import numpy as np

from paygo.members.kronor import total
from paygo.members.register.directory import sums_by_id
from paygo.members.register.frame import Frame, Schema
from paygo.members.step import Members

# The balances that an income has a bearing on.
CHANGED = tuple(n for n in Members._fields if n not in ("percent_drawn", "married", "residence"))
# Each kind of arrears, and the yearly payments that it makes up for.
ARREARS = {
    "pension_arrears": ("pension_paid",),
    "premium_arrears": ("premium_paid",),
    "state_arrears": ("guarantee_paid", "supplement_paid"),
}
SETTLED_IN_CASH = ("contribution_correction", *ARREARS)
DIFFERENCES = ("credit_earned", *SETTLED_IN_CASH, *CHANGED)
# The columns that follow the id.
SCHEMA: Schema = {
    "birth_year": np.int16,
    "income_year": np.int16,
    **dict.fromkeys(("old_income", "income", *DIFFERENCES), np.int64),
}


def corrected(members: Frame, corrections: Frame) -> Frame:
    """The members with their corrections added. Rounding may not leave a balance below zero."""
    if not len(corrections):
        return members
    added = sums_by_id(corrections, CHANGED, members["id"])
    balances = {name: (members[name] + added[name]).clip(0) for name in CHANGED}
    return members.with_columns(**balances).cast(members.schema)


def correction_flows(before: Frame, after: Frame, corrections: Frame) -> dict[str, int]:
    """What some members' corrections add to their balances, and what is settled in cash."""

    def change(*names: str) -> int:
        return sum(total(after[name] - before[name]) for name in names)

    return {
        "account_correction": change("account", "credit"),
        "pension_correction": change("pension"),
        "premium_correction": change("premium_account"),
        **{name: total(corrections[name]) for name in SETTLED_IN_CASH},
    }
