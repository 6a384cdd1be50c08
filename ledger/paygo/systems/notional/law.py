"""The parameters of a rule set that act on cohorts in one year, as floats and arrays."""

from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from paygo.actuarial.formulas import quotient
from paygo.arithmetic import Floats
from paygo.rules import RuleError, RuleSet

# The parameters that may differ between the paths of one run, and the fields that they set.
PARAMETERS_BY_PATH = (
    "contribution_rate",
    "credited_share",
    "cohort_growth",
    "norm",
    "retirement_age",
    "retirement_shares",
    "expected_inheritance_age",
    "balance_of_the_dead",
    "administration_factor",
)
_FIELDS_BY_PATH = (
    "contribution_rate",
    "credited_share",
    "cohort_growth",
    "interest",
    "retirement_age",
    "share_retired",
    "retiring",
    "inherits_at_once",
    "balance_of_the_dead",
    "administration_factor",
)


class Law(NamedTuple):
    contribution_rate: float
    credited_share: float
    cohort_growth: float
    interest: float  # What a pension is paid in advance: the norm and the cohorts' growth.
    payments_per_year: int
    retirement_age: int
    share_retired: Floats  # By age.
    retiring: Floats  # The share of the remaining accounts that is converted, by age.
    indexes_at_once: bool
    credits_wait_a_year: bool
    anticipates_balancing: bool
    expected_inheritance_age: int
    inherits_at_once: NDArray[np.bool_]  # By age: true from that age on.
    balance_of_the_dead: float
    administration_factor: float
    counts_migration: bool

    @classmethod
    def of(cls, rules: RuleSet, year: int) -> "Law":
        retirement = _retirement(rules, year)
        inheritance_age = rules.integer("expected_inheritance_age", year)
        cohort_growth = rules.real("cohort_growth", year)
        return cls(
            contribution_rate=rules.real("contribution_rate", year),
            credited_share=rules.real("credited_share", year),
            cohort_growth=cohort_growth,
            interest=(1 + rules.real("norm", year)) * (1 + cohort_growth) - 1,
            payments_per_year=rules.integer("payments_per_year", year),
            retirement_age=rules.integer("retirement_age", year),
            share_retired=retirement.share_retired,
            retiring=retirement.retiring,
            indexes_at_once=rules.choice("indexation", year) == "at-once",
            credits_wait_a_year=rules.flag("credits_wait_a_year", year),
            anticipates_balancing=rules.flag("liability_anticipates_balancing", year),
            expected_inheritance_age=inheritance_age,
            inherits_at_once=np.arange(len(retirement.retiring)) >= inheritance_age,
            balance_of_the_dead=rules.real("balance_of_the_dead", year),
            administration_factor=rules.real("administration_factor", year),
            counts_migration=rules.flag("duration_counts_migration", year),
        )

    @classmethod
    def by_path(cls, laws: Sequence["Law"]) -> "Law":
        """One law for each path. A number becomes a column, and an array by age gets more rows."""
        rows: dict[str, Any] = {
            name: np.array([getattr(law, name) for law in laws]).reshape(len(laws), -1)
            for name in _FIELDS_BY_PATH
        }
        return laws[0]._replace(**rows)


class _Retirement(NamedTuple):
    share_retired: Floats
    retiring: Floats


def _retirement(rules: RuleSet, year: int) -> _Retirement:
    """The largest of the rule set's shares falls on its retirement age."""
    shares = rules.numbers("retirement_shares", year)
    first = rules.integer("retirement_age", year) - shares.index(max(shares))
    last, top_age = first + len(shares) - 1, rules.integer("top_age", year)
    if first < 1 or last > top_age:
        cause = f"In {year} members retire at {first} to {last}, outside the ages 1 to {top_age}."
        remedy = 'Change "retirement_age", "retirement_shares" or "top_age" in the rule set.'
        raise RuleError(("retirement_age",), cause, remedy)
    return _by_age(shares, first, top_age)


@lru_cache
def _by_age(shares: tuple[Decimal, ...], first_age: int, top_age: int) -> _Retirement:
    retired, last_age = np.zeros(top_age + 1), first_age + len(shares) - 1
    retired[first_age:last_age] = np.cumsum(np.array(shares[:-1], dtype=float))
    retired[last_age:] = 1
    retired_before = np.concatenate([[0.0], retired[:-1]])
    return _Retirement(retired, quotient(retired - retired_before, 1 - retired_before, 1.0))
