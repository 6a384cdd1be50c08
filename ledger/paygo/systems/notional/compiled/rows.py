"""Life tables for one path: the loops over ages that numpy would make."""

import numpy as np

from paygo.actuarial.annuities import annuity_value, first_year_value
from paygo.actuarial.formulas import decay, quotient
from paygo.arithmetic import Floats
from paygo.systems.notional.compiled.compiling import in_loop, prefetch, sum_of
from paygo.systems.notional.compiled.layout import AGES_AT_ONCE, History, Rows, Terms, Window

_FLOATS_IN_A_CACHE_LINE = 8


@in_loop
def fetch_ahead(by_age: Floats, first_age: int, ages: int) -> None:
    """A path's rows are too short for the processor to foresee that they will be read."""
    for age in range(first_age, ages + _FLOATS_IN_A_CACHE_LINE - 1, _FLOATS_IN_A_CACHE_LINE):
        prefetch(by_age, age)


@in_loop
def padded(ages: int) -> int:
    """The number of places to which a loop over ages may run on. All rows have room for it.

    The processor takes eight ages in one step, but would take each that is left over alone. What
    the loop leaves in the extra places is never part of a result.
    """
    return (ages + AGES_AT_ONCE - 1) // AGES_AT_ONCE * AGES_AT_ONCE


@in_loop
def copy(by_age: Floats, into: Floats, ages: int) -> None:
    for age in range(padded(ages)):
        into[age] = by_age[age]


@in_loop
def a_year_older(by_age: Floats, into: Floats, ages: int) -> None:
    into[0] = 0
    for age in range(padded(ages - 1)):
        into[age + 1] = by_age[age]


@in_loop
def next_age(by_age: Floats, into: Floats, ages: int) -> None:
    for age in range(padded(ages - 1)):
        into[age] = by_age[age + 1]
    into[ages - 1] = by_age[ages - 1]


@in_loop
def survivors(survival: Floats, into: Floats, ages: int) -> None:
    alive = 1.0
    for age in range(ages):
        into[age] = alive
        alive *= survival[age]


@in_loop
def pool(
    work: Rows, window: Window, history: History, path: int, first_age: int, ages: int
) -> None:
    """Set `work.survival` to the window's life table. Its first place is the first age."""
    copy(window.booked[first_age:], work.survival, ages)
    for slot in window.slots:
        rates = history.rates[slot, path][first_age:]
        for age in range(padded(ages)):
            work.survival[age] += rates[age]
    for age in range(padded(ages)):
        work.survival[age] = decay(work.survival[age] * (1 / window.years))
    work.survival[ages - 1] = 0
    survivors(work.survival, work.survivors, ages)


@in_loop
def value_annuities(work: Rows, terms: Terms, ages: int) -> None:
    """Set `work.values` and `work.first_year`, from the life table that was pooled last."""
    for age in range(padded(ages)):
        work.first_year[age] = first_year_value(work.survival[age], terms.payments)
        work.discounted[age] = work.survivors[age] * terms.discounts[age]
    total = 0.0
    for age in range(ages - 1, -1, -1):
        total += work.discounted[age] * work.first_year[age]
        work.from_here_on[age] = total
    for age in range(padded(ages)):
        work.values[age] = annuity_value(
            work.from_here_on[age], work.discounted[age], work.first_year[age], work.survival[age]
        )


@in_loop
def mean_age(work: Rows, ages: int) -> Floats:
    """That of `work.flow`, counted from the age in its first place."""
    for age in range(padded(ages)):
        work.weighted[age] = work.flow[age] * (np.int32(age) + 0.5)
    return quotient(sum_of(work.weighted, 0, ages), sum_of(work.flow, 0, ages), np.nan)
