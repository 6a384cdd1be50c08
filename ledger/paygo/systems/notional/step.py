"""The year-step: the rule that moves a system from one 31 December to the next.

It is pure. A book calls it with one path and a simulation with hundreds. Every change to a
balance is a named movement, so opening + movements = closing holds by construction.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from paygo.actuarial.annuities import Annuities
from paygo.actuarial.life_tables import a_year_older, inheritance_factors, next_age, quotient
from paygo.arithmetic import Floats
from paygo.systems.notional.law import Law
from paygo.systems.notional.mortality import Conversion


class Cohorts(NamedTuple):
    """The state at a year's end, by the age that each cohort had in that year."""

    active: Floats
    retired: Floats
    credits: Floats  # The part of `active` that was earned in the year.
    undistributed: Floats  # Left by the dead, off the balance sheet until handed out.

    @property
    def liability(self) -> Floats:
        total: Floats = self.active.sum(axis=-1) + self.retired.sum(axis=-1)
        return total


class Year(NamedTuple):
    """What happens in a year. Factors have the shape (paths, 1)."""

    law: Law
    credits: Floats
    survival: Floats  # As it turned out.
    opening_annuities: Annuities
    closing_annuities: Annuities
    conversion: Conversion | None
    index_change: Floats  # Of accounts; pensions lose the annuities' interest from it.
    anticipated_before: Floats  # The part of this year's balancing that was booked last year.
    anticipated: Floats  # The part of next year's that is booked now.
    indexed_ahead: float = 1.0  # The part of the index change that the opening accounts hold.
    # The closing life table on last year's norm and payments, in a year that changes those.
    on_old_terms: Annuities | None = None


class Movement(NamedTuple):
    """What one cause adds to the cohorts' liability. None stands for no change."""

    name: str
    active: Floats | None = None
    retired: Floats | None = None

    @property
    def line(self) -> str:
        """The line of the income statement; a mere transfer has none."""
        return _LINE_OF_PART.get(self.name, self.name)

    @property
    def total(self) -> Floats:
        first, *rest = (part.sum(axis=-1) for part in self[1:] if isinstance(part, np.ndarray))
        total: Floats = sum(rest, start=first)
        return total


_LINE_OF_PART = {
    "retirement": "",
    "new_divisors": "life_expectancy",
    "anticipated_balancing": "indexation",
    "indexation_at_once": "indexation",
}
# A book settles each movement before the next builds on it: it rounds it, and lets a stated
# total take the place of the computed one. It is given the active and retired balances so far.
Settle = Callable[[Movement, Floats, Floats], Movement]


class Outcome(NamedTuple):
    cohorts: Cohorts
    movements: tuple[Movement, ...]
    new_pensions: Floats  # Yearly amounts, by age.

    @property
    def pensions_paid(self) -> Floats:
        """By age."""
        (released,) = (m.retired for m in self.movements if m.name == "pensions_released")
        assert released is not None
        return -released


class _Balances:
    def __init__(self, active: Floats, retired: Floats, settle: Settle | None) -> None:
        self.active, self.retired, self._settle = active, retired, settle
        self.movements: list[Movement] = []

    def move(
        self, name: str, active: Floats | None = None, retired: Floats | None = None
    ) -> Floats:
        """Apply a movement. Returns its part for the active as settled, or else the retired's."""
        movement = Movement(name, active, retired)
        if self._settle:
            movement = self._settle(movement, self.active, self.retired)
        self.movements.append(movement)
        if movement.retired is not None:
            self.retired = self.retired + movement.retired
        if movement.active is None:
            assert movement.retired is not None
            return movement.retired
        self.active = self.active + movement.active
        return movement.active


def year_step(opening: Cohorts, year: Year, settle: Settle | None = None) -> Outcome:
    """Indexation and retirement come at the year's start, credits and revaluation at its end."""
    law = year.law
    balances = _Balances(a_year_older(opening.active), a_year_older(opening.retired), settle)
    indexed = balances.active
    if law.credits_wait_a_year:
        indexed = indexed - a_year_older(opening.credits)
    account_change = year.index_change / year.indexed_ahead
    pension_change = year.index_change / year.anticipated_before
    balances.move(
        "indexation", indexed * (account_change - 1), balances.retired * (pension_change - 1)
    )
    new_pensions = _retire(balances, year)
    _pay_pensions(balances, year)
    undistributed = _inherit(balances, year, a_year_older(opening.undistributed))
    balances.move("administration_deduction", balances.active * (law.administration_factor - 1))
    credits = balances.move("new_credits", year.credits * (year.survival > 0))
    _revalue(balances, year)
    balances.move("anticipated_balancing", retired=balances.retired * (year.anticipated - 1))
    closing = Cohorts(balances.active, balances.retired, credits, undistributed)
    return Outcome(closing, tuple(balances.movements), new_pensions)


def index_at_once(outcome: Outcome, assets: Floats, settle: Settle | None = None) -> Outcome:
    """Hand out all the available indexation: scale every closing balance to meet the assets."""
    cohorts = outcome.cohorts
    change = quotient(assets, cohorts.liability, 1.0)[..., None] - 1
    balances = _Balances(cohorts.active, cohorts.retired, settle)
    balances.move("indexation_at_once", cohorts.active * change, cohorts.retired * change)
    closing = cohorts._replace(active=balances.active, retired=balances.retired)
    return Outcome(closing, (*outcome.movements, *balances.movements), outcome.new_pensions)


def _retire(balances: _Balances, year: Year) -> Floats:
    """Accounts become pensions. At a legal divisor these are worth more or less than they cost."""
    drawn_earlier, values = balances.retired, year.opening_annuities.values
    converted = balances.active * year.law.retiring
    converted = -balances.move("retirement", -converted, converted)
    if year.conversion is None:
        return converted / values
    divisors, recalculation = year.conversion
    new_pensions = converted / divisors
    gain = new_pensions * values - converted + drawn_earlier * (recalculation - 1)
    balances.move("conversion", retired=gain)
    return new_pensions


def _pay_pensions(balances: _Balances, year: Year) -> None:
    values, first_year, expected, discount = year.opening_annuities
    before = balances.retired
    balances.move("pensions_released", retired=before * -(first_year / values))
    # What remains was set aside for the expected survivors; the actual ones need more or less.
    needed = balances.retired * quotient(year.survival, expected)
    if (unforeseen := (expected == 0) & (year.survival > 0)).any():
        value_of_survivors = year.survival * discount * next_age(values) / values
        needed = np.where(unforeseen, before * value_of_survivors, needed)
    balances.move("pensioner_deaths", retired=needed - balances.retired)


def _revalue(balances: _Balances, year: Year) -> None:
    """First for the new life table alone, and then for any new terms of the law."""

    def move(name: str, old: Annuities, new: Annuities) -> None:
        balances.move(name, retired=balances.retired * (next_age(new.values / old.values) - 1))

    move("new_divisors", year.opening_annuities, year.on_old_terms or year.closing_annuities)
    if year.on_old_terms:
        move("plan_changes", year.on_old_terms, year.closing_annuities)


def _inherit(balances: _Balances, year: Year, left_last_year: Floats) -> Floats:
    """The young share what the dead left last year; the old get what the table expects, at once.

    Returns what is left to share next year.
    """
    law, alive = year.law, year.survival > 0
    dead = (1 - year.survival) * law.balance_of_the_dead
    arising = balances.move(
        "inheritance_arising", balances.active * (dead / -(dead + year.survival))
    )
    is_old = np.arange(alive.shape[-1]) >= law.expected_inheritance_age
    gain = (inheritance_factors(year.opening_annuities.survival) - 1) * is_old
    balances.move("inheritance_distributed", balances.active * gain + left_last_year * alive)
    return np.where(alive & ~is_old, -arising, 0.0)
