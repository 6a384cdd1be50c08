"""The year-step: the rule that moves a system from one 31 December to the next.

It is pure. A book calls it with one path and a simulation with hundreds. Every change to a
balance is a named movement, so opening + movements = closing holds by construction. The rules are
formulas (see `actuarial/formulas.py`), so a large run compiles these very lines.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from paygo.actuarial.annuities import Annuities
from paygo.actuarial.formulas import formula, quotient, where
from paygo.actuarial.life_tables import a_year_older, inheritance_factors
from paygo.arithmetic import Floats
from paygo.systems.notional.law import Law
from paygo.systems.notional.mortality import Conversion

_NIL = np.zeros((1, 1))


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
        return line_of(self.name)

    @property
    def parts(self) -> tuple[Floats | None, Floats | None]:
        return self.active, self.retired

    @property
    def total(self) -> Floats:
        first, *rest = (p.sum(axis=-1) for p in self.parts if p is not None)
        total: Floats = sum(rest, start=first)
        return total


_LINE_OF_PART = {
    "retirement": "",
    "new_divisors": "life_expectancy",
    "anticipated_balancing": "indexation",
    "indexation_at_once": "indexation",
}


def line_of(movement: str) -> str:
    """A movement's line of the income statement. A transfer between accounts has none."""
    return _LINE_OF_PART.get(movement, movement)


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


class Moved(NamedTuple):
    """What a movement added to each balance, as it was settled."""

    active: Floats
    retired: Floats


class BesideBalances(NamedTuple):
    """What a year works out for a cohort, beside its two balances."""

    credits: Floats
    undistributed: Floats
    new_pensions: Floats


class Balances:
    """The cohorts' two balances in the course of a year, and the movements so far."""

    def __init__(self, active: Floats, retired: Floats, settle: Settle | None) -> None:
        self.active, self.retired, self._settle = active, retired, settle
        self.movements: list[Movement] = []

    def move(self, name: str, active: Floats | None = None, retired: Floats | None = None) -> Moved:
        movement = Movement(name, active, retired)
        if self._settle:
            _, active, retired = movement = self._settle(movement, self.active, self.retired)
        self.movements.append(movement)
        if active is not None:
            self.active = self.active + active
        if retired is not None:
            self.retired = self.retired + retired
        return Moved(_NIL if active is None else active, _NIL if retired is None else retired)


def year_step(opening: Cohorts, year: Year, settle: Settle | None = None) -> Outcome:
    older = Cohorts(*map(a_year_older, opening))
    balances = Balances(older.active, older.retired, settle)
    beside = move_cohort(balances, year, older.credits, older.undistributed)
    closing = Cohorts(balances.active, balances.retired, beside.credits, beside.undistributed)
    return Outcome(closing, tuple(balances.movements), beside.new_pensions)


def index_at_once(outcome: Outcome, assets: Floats, settle: Settle | None = None) -> Outcome:
    """Hand out all the available indexation: scale every closing balance to meet the assets."""
    cohorts = outcome.cohorts
    change = quotient(assets, cohorts.liability, 1.0)[..., None] - 1
    balances = Balances(cohorts.active, cohorts.retired, settle)
    balances.move("indexation_at_once", cohorts.active * change, cohorts.retired * change)
    closing = cohorts._replace(active=balances.active, retired=balances.retired)
    return Outcome(closing, (*outcome.movements, *balances.movements), outcome.new_pensions)


@formula
def move_cohort(
    balances: Balances, year: Year, credited_last_year: Floats, left_last_year: Floats
) -> BesideBalances:
    """Indexation and retirement come at the year's start, credits and revaluation at its end."""
    _index(balances, year, credited_last_year)
    new_pensions = _retire(balances, year)
    _pay_pensions(balances, year)
    undistributed = _inherit(balances, year, left_last_year)
    deduction = balances.active * (year.law.administration_factor - 1)
    balances.move("administration_deduction", deduction)
    credits = balances.move("new_credits", year.credits * (year.survival > 0)).active
    _revalue(balances, year)
    balances.move("anticipated_balancing", retired=balances.retired * (year.anticipated - 1))
    return BesideBalances(credits, undistributed, new_pensions)


@formula
def _index(balances: Balances, year: Year, credited_last_year: Floats) -> None:
    accounts = balances.active
    if year.law.credits_wait_a_year:
        accounts = accounts - credited_last_year
    of_accounts = year.index_change / year.indexed_ahead - 1
    of_pensions = year.index_change / year.anticipated_before - 1
    balances.move("indexation", accounts * of_accounts, balances.retired * of_pensions)


@formula
def _retire(balances: Balances, year: Year) -> Floats:
    """Accounts become pensions. At a legal divisor these are worth more or less than they cost."""
    drawn_earlier, values = balances.retired, year.opening_annuities.values
    converted = balances.active * year.law.retiring
    converted = balances.move("retirement", -converted, converted).retired
    if year.conversion is None:
        return converted / values
    new_pensions = converted / year.conversion.divisors
    gain = new_pensions * values - converted + drawn_earlier * (year.conversion.recalculation - 1)
    balances.move("conversion", retired=gain)
    return new_pensions


@formula
def _pay_pensions(balances: Balances, year: Year) -> None:
    table, before = year.opening_annuities, balances.retired
    balances.move("pensions_released", retired=before * -(table.first_year / table.values))
    # What remains was set aside for the expected survivors; the actual ones need more or less.
    needed = balances.retired * quotient(year.survival, table.survival)
    # Where the table expected no survivors, nothing was set aside, so any are valued afresh.
    afresh = year.survival * table.discount * table.values_at_next_age / table.values
    needed = where(table.survival == 0, before * afresh, needed)
    balances.move("pensioner_deaths", retired=needed - balances.retired)


@formula
def _inherit(balances: Balances, year: Year, left_last_year: Floats) -> Floats:
    """The young share what the dead left last year; the old get what the table expects, at once.

    Returns what is left to share next year.
    """
    law, alive = year.law, year.survival > 0
    dead = (1 - year.survival) * law.balance_of_the_dead
    left = balances.active * (dead / (dead + year.survival))
    left = -balances.move("inheritance_arising", -left).active
    gain = (inheritance_factors(year.opening_annuities.survival) - 1) * law.inherits_at_once
    balances.move("inheritance_distributed", balances.active * gain + left_last_year * alive)
    return where(alive & ~law.inherits_at_once, left, 0.0)


@formula
def _revalue(balances: Balances, year: Year) -> None:
    """First for the new life table alone, and then for any new terms of the law."""
    opening = year.opening_annuities.values_at_next_age
    closing = year.closing_annuities.values_at_next_age
    between = closing if year.on_old_terms is None else year.on_old_terms.values_at_next_age
    balances.move("new_divisors", retired=balances.retired * (between / opening - 1))
    if year.on_old_terms is not None:
        balances.move("plan_changes", retired=balances.retired * (closing / between - 1))
