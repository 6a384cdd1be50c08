"""The data of the loop: what a path keeps, what it works with, and what a year hands to it."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from paygo.actuarial.annuities import Payments
from paygo.actuarial.population import AgePatterns
from paygo.arithmetic import Floats
from paygo.systems.notional.law import Law

AGES_AT_ONCE = 8  # A loop may run on past the last age, but by fewer places than this.
MOST_AGES = 208  # Room for any `top_age`. With one size for all books, the loop is compiled once.
MOVEMENTS = (
    "indexation",
    "retirement",
    "conversion",
    "pensions_released",
    "pensioner_deaths",
    "inheritance_arising",
    "inheritance_distributed",
    "administration_deduction",
    "new_credits",
    "new_divisors",
    "plan_changes",
    "anticipated_balancing",
)
FROM_THE_BOOK, NOT_REPLACED = -1, -2  # In the place of a slot.
Rows = Any  # One record of STATE or WORK. Each of its fields is a row by age.


def _rows(*names: str) -> list[tuple[str, type, tuple[int, ...]]]:
    return [(name, np.float64, (MOST_AGES,)) for name in names]


# What each path carries from one year's end to the next.
STATE = np.dtype(
    _rows("women", "men")
    + _rows("active", "retired", "credits", "undistributed")
    + _rows("values", "first_year", "survival")  # The economic divisors, from the first valued age.
)
# What a year works out on the way. All paths use the same one in turn, so it stays in the cache.
WORK = np.dtype(
    _rows("women", "men", "people", "people_last_year", "earnings", "contributions", "observed")
    + _rows("active", "retired", "credits", "undistributed", "new_pensions")
    + _rows("values", "first_year", "survival", "survivors", "discounted", "from_here_on")
    + _rows("opening_values", "opening_first_year", "opening_survival", "divisors", "recalculation")
    + _rows("next_opening", "next_closing", "next_on_old_terms", "retiring", "inherits_at_once")
    + _rows("flow", "weighted")
    + [("moved", np.float64, (len(MOVEMENTS), MOST_AGES))]
)


class Window(NamedTuple):
    """The years whose death rates are pooled into one life table."""

    years: int
    booked: Floats  # By age, the sum of the rates of those years that the book has.
    slots: NDArray[np.int64]  # Where `History.rates` has the others.


class Terms(NamedTuple):
    """How a year's law values a pension."""

    payments: Payments
    discounts: Floats  # By age.


class DivisorSources(NamedTuple):
    """Where each age finds its legal divisor."""

    slots: NDArray[np.int64]  # Of `History.divisors`.
    booked: Floats  # For the ages whose slot is FROM_THE_BOOK.


class History(NamedTuple):
    """The paths' latest projected years. Each year takes the slot of the oldest."""

    rates: Floats  # By slot, path and age.
    divisors: Floats  # By slot, age from the first pension age, and path.


class SharedYear(NamedTuple):
    """What is the same on all paths in one year. Its arrays are by age."""

    ages: int
    law: Law
    patterns: AgePatterns
    earnings_per_head: Floats
    birth_sizes: Floats
    indexed_ahead: float
    first_earning_age: int
    rates_slot: int
    first_valued_age: int  # The expected life table is not needed for younger ages.
    expected: Window
    terms: Terms
    changes_terms: bool
    old_terms: Terms
    fixes_divisors: bool
    divisors_slot: int
    first_pension_age: int
    legal: Window
    has_legal_divisors: bool
    in_force: DivisorSources
    replaced: DivisorSources


class ByPath(NamedTuple):
    """A year's numbers that differ between paths. A named tuple's fields are rows."""

    levels: Floats  # `Levels`.
    factors: Floats  # `IndexFactors`.
    wage_levels: Floats
    births: Floats  # The loop replaces last year's by this year's.
    totals: Floats  # `Totals`, which the loop fills in.
    movements: Floats  # MOVEMENTS, which the loop fills in.
