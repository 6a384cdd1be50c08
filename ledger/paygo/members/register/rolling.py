"""Rolling a register forward. Every year is worked out before the first is put in place."""

from collections.abc import Callable, Mapping
from concurrent.futures import Executor, wait

import polars as pl

from paygo.errors import InputError, Problem
from paygo.members import control
from paygo.members.control import Valuation
from paygo.members.economy import Economy
from paygo.members.register.events import events_by_cohort
from paygo.members.register.manifest import DECEASED, Cohort, Register
from paygo.members.register.partition import Partition, Rolled, roll_partition
from paygo.members.register.schedulers import executor
from paygo.members.register.sources import Source
from paygo.members.register.storage import staged, write_members
from paygo.members.terms import YearTerms
from paygo.systems.notional.mortality import MortalityRecord

Movements = Mapping[int, Mapping[str, tuple[int, int]]]  # By birth year and line of the books.
# Writes the books' files into the year's folder, so that both are put in place together.
PostYear = Callable[[Register, Mapping[int, Rolled], Movements], None]


def check_next_year(register: Register, year: int) -> None:
    root, following = register.folder.parent, register.year + 1
    if year != following:
        cause = "is rolled already" if year < following else f"cannot be rolled before {following}"
        remedy = f"The register stands at the end of {register.year}: give --year {following}."
        raise InputError(Problem(f"The year {year} {cause}.", remedy, str(root)))


def roll(
    register: Register,
    years: range,
    sources: Mapping[str, Source],
    economy: Economy,
    mortality: MortalityRecord,
    post: PostYear,
    scheduler: str | None = None,
) -> list[Register]:
    if register.indices and register.indices[1] != (index := economy.index_in_force(register.year)):
        cause = (
            f"{register.year} was rolled on the index {register.indices[1]}, which is now {index}."
        )
        remedy = "Use the same --book or rule set, or remove that year's folder and roll it again."
        raise InputError(Problem(cause, remedy, str(register.folder)))
    # A figure that is lacking should be known before the long work starts.
    terms = [YearTerms(economy, mortality, year) for year in years]
    root, rolled = register.folder.parent, []
    with staged(root, years.start) as staging, executor(scheduler) as workers:
        for year, year_terms in zip(years, terms, strict=True):
            closing = register._replace(
                folder=staging / str(year),
                year=year,
                cohorts={},
                indices=(economy.income_index(year), economy.index_in_force(year)),
            )
            _roll_year(register, closing, sources, year_terms, workers, post)
            rolled.append(closing._replace(folder=root / str(year)))
            register = closing
    return rolled


def _roll_year(
    opening: Register,
    closing: Register,
    sources: Mapping[str, Source],
    terms: YearTerms,
    workers: Executor,
    post: PostYear,
) -> None:
    """Write the closing register's files, and fill in its cohorts."""
    year, economy, mortality = closing.year, terms.economy, terms.mortality
    partitions = {
        born: Partition(
            opening.file_of(born).absolute(),
            closing.file_of(born),
            opening.cohorts.get(born),
            *events,
            terms.of_cohort(born),
            year,
            opening.lacking,
        )
        for born, events in events_by_cohort(opening, sources, economy.rules).items()
    }
    pending = {born: workers.submit(roll_partition, part) for born, part in partitions.items()}
    wait(pending.values())  # Even after a failure, so that no worker writes to a removed folder.
    rolled = {born: future.result() for born, future in pending.items()}
    movements = {}
    for born, (totals, sums, inheritance, *_) in rolled.items():
        valuation = Valuation.of(economy, mortality, year, born)
        legacy = inheritance.carried_forward
        closing.cohorts[born] = Cohort(totals, valuation, legacy, partitions[born].terms)
        before = opening.cohorts.get(born) or Cohort(control.Totals(), valuation)
        interest = control.interest_within_year(mortality, year, born)
        movements[born] = control.movements(
            before.totals.pension, sums, before.valuation, valuation, interest
        )
    write_members(closing.folder / DECEASED, pl.concat(r.deceased for r in rolled.values()))
    post(closing, rolled, movements)
    closing.write_manifest()
