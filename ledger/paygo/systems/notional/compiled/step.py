"""The year-step for one path: `move_cohort`, called with the numbers of one age at a time."""

from typing import Any, NamedTuple

from numba import types
from numba.extending import overload_attribute, overload_method

from paygo.systems.notional.compiled.compiling import OPTIONS, in_loop
from paygo.systems.notional.compiled.layout import MOVEMENTS, Rows, SharedYear
from paygo.systems.notional.compiled.rows import a_year_older, copy, padded
from paygo.systems.notional.mortality import Conversion
from paygo.systems.notional.step import Moved, Year, move_cohort
from paygo.systems.notional.year import IndexFactors


class LawAtAge(NamedTuple):
    """What the step reads of `Law`."""

    retiring: float
    inherits_at_once: bool
    credits_wait_a_year: bool
    balance_of_the_dead: float
    administration_factor: float


class AnnuitiesAtAge(NamedTuple):
    """What the step reads of the opening `Annuities`."""

    values: float
    values_at_next_age: float
    first_year: float
    survival: float
    discount: float


class Revalued(NamedTuple):
    """What the step reads of the closing `Annuities`."""

    values_at_next_age: float


class BalancesAtAge(NamedTuple):
    """Stands for `Balances`. The three functions below give it the same attributes and method."""

    work: Rows
    age: int


@overload_attribute(types.NamedTuple, "active", jit_options=OPTIONS)
def _active(balances: Any) -> Any:
    def active(balances: Any) -> Any:
        return balances.work.active[balances.age]

    return active


@overload_attribute(types.NamedTuple, "retired", jit_options=OPTIONS)
def _retired(balances: Any) -> Any:
    def retired(balances: Any) -> Any:
        return balances.work.retired[balances.age]

    return retired


@overload_method(types.NamedTuple, "move", prefer_literal=True, jit_options=OPTIONS)
def _move(balances: Any, name: Any, active: Any = 0.0, retired: Any = 0.0) -> Any:
    row = MOVEMENTS.index(name.literal_value)

    def move(balances: Any, name: Any, active: Any = 0.0, retired: Any = 0.0) -> Any:
        work, age = balances
        work.active[age] += active
        work.retired[age] += retired
        work.moved[row, age] = active + retired
        return Moved(active, retired)

    return move


@in_loop
def step_cohorts(state: Rows, work: Rows, year: SharedYear, factors: IndexFactors) -> None:
    ages = year.ages
    a_year_older(state.active, work.active, ages)
    a_year_older(state.retired, work.retired, ages)
    a_year_older(state.credits, work.credits, ages)
    a_year_older(state.undistributed, work.undistributed, ages)
    _move_cohorts(work, year, factors)
    copy(work.active, state.active, ages)
    copy(work.retired, state.retired, ages)
    copy(work.credits, state.credits, ages)
    copy(work.undistributed, state.undistributed, ages)


@in_loop
def _move_cohorts(work: Rows, year: SharedYear, factors: IndexFactors) -> None:
    """It reads and writes only `work`. Otherwise the compiler would take one age at a time."""
    ages, law = padded(year.ages), year.law
    for age in range(ages):
        inputs = Year(
            law=LawAtAge(
                retiring=work.retiring[age],
                inherits_at_once=work.inherits_at_once[age] > 0,
                credits_wait_a_year=law.credits_wait_a_year,
                balance_of_the_dead=law.balance_of_the_dead,
                administration_factor=law.administration_factor,
            ),
            credits=work.contributions[age] * factors.credited,
            survival=work.observed[age],
            opening_annuities=AnnuitiesAtAge(
                values=work.opening_values[age],
                values_at_next_age=work.next_opening[age],
                first_year=work.opening_first_year[age],
                survival=work.opening_survival[age],
                discount=year.old_terms.payments.discount,
            ),
            closing_annuities=Revalued(work.next_closing[age]),
            conversion=Conversion(work.divisors[age], work.recalculation[age]),
            index_change=factors.index_change,
            anticipated_before=factors.anticipated_before,
            anticipated=factors.anticipated,
            indexed_ahead=year.indexed_ahead,
            on_old_terms=Revalued(work.next_on_old_terms[age]),
        )
        balances = BalancesAtAge(work, age)
        beside = move_cohort(balances, inputs, work.credits[age], work.undistributed[age])
        work.credits[age], work.undistributed[age], work.new_pensions[age] = beside
