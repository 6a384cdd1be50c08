"""Rolling a register forward. Every year is worked out before the first is put in place."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from paygo.errors import InputError, Problem
from paygo.members import control
from paygo.members.control import Valuation
from paygo.members.economy import Economy
from paygo.members.register.events import events_by_cohort
from paygo.members.register.frame import Frame
from paygo.members.register.manifest import CORRECTIONS, DECEASED, Cohort, Register
from paygo.members.register.partition import SHARE_THE_FOLDER, Partition, Rolled, roll_partition
from paygo.members.register.schedulers import Workers
from paygo.members.register.sources import Source
from paygo.members.register.storage import (
    count_members,
    locked,
    make_shared_folder,
    staged,
    write_members,
)
from paygo.members.terms import YearTerms
from paygo.systems.notional.mortality import MortalityRecord

Movements = Mapping[int, Mapping[str, control.Movement]]  # By birth year and line of the books.
# Writes the books' files into the year's folder, so that both are put in place together.
PostYear = Callable[[Register, Mapping[int, Rolled], Movements], None]


class Tables(NamedTuple):
    """What the user gives a roll."""

    events: Mapping[str, Source]
    corrections: Frame  # They are booked in the first year.


@contextmanager
def ready_to_roll(root: Path, year: int) -> Iterator[Register]:
    """The register at the end of the year before, which no other run can change meanwhile."""
    Register.read(root)  # So that no lock is put in a folder that is no register.
    with locked(root):
        register = Register.read(root)
        _check_next_year(register, year)
        yield register


def _check_next_year(register: Register, year: int) -> None:
    root, following = register.folder.parent, register.year + 1
    if year != following:
        cause = "is rolled already" if year < following else f"cannot be rolled before {following}"
        remedy = f"The register stands at the end of {register.year}: give --year {following}."
        raise InputError(Problem(f"The year {year} {cause}.", remedy, str(root)))


def roll(
    register: Register,
    years: range,
    tables: Tables,
    economy: Economy,
    mortality: MortalityRecord,
    post: PostYear,
    workers: Workers,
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
    with staged(root) as staging:
        for year, year_terms in zip(years, terms, strict=True):
            closing = register._replace(
                folder=staging / str(year),
                year=year,
                cohorts={},
                indices=(economy.income_index(year), economy.index_in_force(year)),
                has_corrections=len(tables.corrections) > 0,
            )
            _roll_year(register, closing, tables, year_terms, workers, post)
            tables = tables._replace(corrections=register.no_corrections())
            rolled.append(closing._replace(folder=root / str(year)))
            register = closing
    return rolled


def _roll_year(
    opening: Register,
    closing: Register,
    tables: Tables,
    terms: YearTerms,
    workers: Workers,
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
            tables.corrections.where("birth_year", born),
        )
        for born, events in events_by_cohort(opening, tables.events, economy.rules).items()
    }
    make_shared_folder(closing.folder)
    make_shared_folder(closing.file_of(year).parent)
    results = workers.run(roll_partition, list(partitions.values()))
    rolled = dict(zip(partitions, results, strict=True))
    movements = {}
    for born, cohort in rolled.items():
        totals, sums = cohort.totals, cohort.sums
        _check_written(opening, closing.file_of(born), totals.members)
        valuation = Valuation.of(economy, mortality, year, born)
        legacy = cohort.inheritance.carried_forward
        closing.cohorts[born] = Cohort(totals, valuation, legacy, partitions[born].terms)
        before = opening.cohorts.get(born) or Cohort(control.Totals(), valuation)
        interest = control.interest_within_year(mortality, year, born)
        revaluing = control.Revaluing.of(mortality, year, born)
        movements[born] = control.movements(
            before.totals.pension, sums, before.valuation, valuation, interest, revaluing
        )
    write_members(closing.folder / DECEASED, Frame.joined(r.deceased for r in rolled.values()))
    if closing.has_corrections:
        write_members(closing.folder / CORRECTIONS, tables.corrections)
    post(closing, rolled, movements)
    closing.write_manifest()


def _check_written(opening: Register, path: Path, members: int) -> None:
    """Check that a cohort's file is here. A worker may have written it to a disk of its own."""
    if (found := count_members(path)) != members:
        state = "is not there" if found is None else f"has {found:,}"
        cause = (
            f"A worker rolled {members:,} members born in {path.stem}, but their file {state}. "
            "The register is as it was."
        )
        raise InputError(Problem(cause, SHARE_THE_FOLDER, str(opening.folder.parent)))
