"""Key figures, from the lines of a year's income statement.

Lines carry the statement's signs: what adds to the surplus is positive.
"""

from collections.abc import Mapping
from decimal import Decimal
from typing import Generic, NamedTuple

from paygo.arithmetic import Number

RATE_UNIT = Decimal("0.000001")
# What the system earned: the growth that it could have given the liability.
RETURN_LINES = ("revenue_effect", "duration_effect", "fund_return", "administration")
# What moved the surplus without anyone's decision. Flows and their counterparts in the
# liability cancel, so only their differences remain.
IMPLICIT_LINES = (
    "contributions",
    "new_credits",
    "pensions",
    "pensions_released",
    "life_expectancy",
    "pensioner_deaths",
    "conversion",
    "inheritance_arising",
    "inheritance_distributed",
    "administration_deduction",
)


class Reconciliation(NamedTuple, Generic[Number]):
    """From the internal rate of return to net income, as shares of the opening liability.

    net_income_rate = available_indexation − applied_indexation + other_result
    """

    rate_of_return: Number
    implicit_indexation: Number
    available_indexation: Number
    applied_indexation: Number
    other_result: Number
    net_income_rate: Number


def reconcile(lines: Mapping[str, Number], opening_liability: Number) -> Reconciliation[Number]:
    """Absent lines count as zero; lines outside the method's own make up `other_result`."""
    zero = opening_liability * 0
    earned = sum((lines.get(line, zero) for line in RETURN_LINES), start=zero)
    implicit = zero - sum((lines.get(line, zero) for line in IMPLICIT_LINES), start=zero)
    applied = zero - lines.get("indexation", zero)
    net_income = sum(lines.values(), start=zero)
    available = earned - implicit
    return Reconciliation(
        rate_of_return=earned / opening_liability,
        implicit_indexation=implicit / opening_liability,
        available_indexation=available / opening_liability,
        applied_indexation=applied / opening_liability,
        other_result=(net_income - available + applied) / opening_liability,
        net_income_rate=net_income / opening_liability,
    )


def net_contribution(contributions: Number, pensions_paid: Number) -> Number:
    return (contributions - pensions_paid) / contributions


def fund_strength(fund: Number, pensions_paid: Number) -> Number:
    """How many years of pensions the fund holds."""
    return fund / pensions_paid
