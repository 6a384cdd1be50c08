"""Corrections of past incomes, as the register stores and books them.

A closed year is never changed. The open year starts by adding what the member's balances would
have been greater or smaller by, had the income been right from the start.
"""

import polars as pl

from paygo.members.step import Members

# The balances that an income has a bearing on.
CHANGED = tuple(n for n in Members._fields if n not in ("percent_drawn", "married", "residence"))
# By what is settled in cash, the payments that would have been different.
ARREARS = {
    "pension_arrears": ("pension_paid",),
    "premium_arrears": ("premium_paid",),
    "state_arrears": ("guarantee_paid", "supplement_paid"),
}
SETTLED = ("contribution_correction", *ARREARS)
# Beside the id. From "credit_earned" on, each column is a difference that the correction makes.
SCHEMA = {
    "birth_year": pl.Int16,
    "income_year": pl.Int16,
    **dict.fromkeys(("old_income", "income", "credit_earned", *SETTLED, *CHANGED), pl.Int64),
}


def corrected(members: pl.DataFrame, corrections: pl.DataFrame) -> pl.DataFrame:
    """The members with their corrections added. Rounding may not leave a balance below zero."""
    if corrections.is_empty():
        return members
    changes = corrections.group_by("id").agg(pl.col(CHANGED).sum())
    added = members.select("id").join(changes, "id", "left", maintain_order="left").fill_null(0)
    return members.with_columns(
        (members[name] + added[name]).clip(0).cast(members.schema[name]) for name in CHANGED
    )


def correction_flows(
    before: pl.DataFrame, after: pl.DataFrame, corrections: pl.DataFrame
) -> dict[str, int]:
    """What some members' corrections add to their balances, and what is settled in cash."""

    def change(*names: str) -> int:
        return sum(int((after[name] - before[name]).sum()) for name in names)

    return {
        "account_correction": change("account", "credit"),
        "pension_correction": change("pension"),
        "premium_correction": change("premium_account"),
        **{name: int(corrections[name].sum()) for name in SETTLED},
    }
