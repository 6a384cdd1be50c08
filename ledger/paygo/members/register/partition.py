"""One cohort's roll, from file to file. It runs alike in a thread and on a Dask worker."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl

from paygo.errors import InputError, Problem
from paygo.members.control import Inheritance, Totals
from paygo.members.kronor import total
from paygo.members.register.estimates import with_estimates
from paygo.members.register.manifest import Cohort
from paygo.members.register.storage import RESTORE, members_of, read_members, write_members
from paygo.members.step import Events, roll_cohort
from paygo.members.terms import Terms


class Partition(NamedTuple):
    source: Path
    target: Path
    opening: Cohort | None  # None for a cohort that has only entrants.
    entrants: pl.DataFrame
    events: Events
    terms: Terms
    year: int
    lacking: Sequence[str]  # The columns that the source does not have.


class Rolled(NamedTuple):
    totals: Totals
    sums: dict[str, int]  # Of each flow.
    inheritance: Inheritance
    premium_inheritance: Inheritance
    deceased: pl.DataFrame


def roll_partition(partition: Partition) -> Rolled:
    source, target, opening, frame, events, terms, year, lacking = partition
    if opening:
        stored = read_members(source, frame.schema, lacking)
        stored = with_estimates(stored, lacking, year, terms)
        frame = pl.concat([stored, frame], rechunk=True)
    members = members_of(frame)
    if opening and Totals.of(members, len(partition.entrants)) != opening.totals:
        cause = "The members do not add up to the totals that were written with them."
        raise InputError(Problem(cause, RESTORE, str(source)))

    outcome = roll_cohort(members, events, terms, opening.legacy if opening else 0)
    changed = {**outcome.closing._asdict(), "income": events.income}
    del changed["married"], changed["residence"]
    frame = frame.with_columns(pl.Series(name, values) for name, values in changed.items())
    dead = np.flatnonzero(events.month_of_death > 0)
    write_members(target, frame.filter(pl.Series(events.month_of_death == 0)))

    sums = {name: total(flow) for name, flow in outcome.flows().items()}
    deceased = frame[dead].select(
        "id", "birth_year", "percent_drawn", "married", "residence", "income"
    )
    return Rolled(
        Totals.of(outcome.closing, len(dead)),
        sums,
        Inheritance.of(outcome.sharing, sums, terms.cohort.shares_what_is_left),
        Inheritance.of_premium(outcome.premium_sharing),
        deceased.with_columns(month=pl.Series(events.month_of_death[dead])),
    )
