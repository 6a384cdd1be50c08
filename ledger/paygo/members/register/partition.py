"""One cohort's roll, from file to file. It runs alike in a thread and on a Dask worker."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from paygo.errors import InputError, Problem
from paygo.members.control import Inheritance, Totals
from paygo.members.kronor import total
from paygo.members.register.corrections import corrected, correction_flows
from paygo.members.register.estimates import with_estimates
from paygo.members.register.frame import Frame
from paygo.members.register.manifest import KEPT_OF_THE_DEAD, Cohort
from paygo.members.register.storage import RESTORE, members_of, read_members, write_members
from paygo.members.step import Events, roll_cohort
from paygo.members.terms import Terms

SHARE_THE_FOLDER = "Every worker must be able to read and write the same folder, at the same path."


class Partition(NamedTuple):
    """All that a worker needs to roll one cohort."""

    source: Path
    target: Path
    opening: Cohort | None  # None for a cohort that has only entrants.
    entrants: Frame
    events: Events
    terms: Terms
    year: int
    lacking: Sequence[str]  # The columns that the source does not have.
    corrections: Frame


class Rolled(NamedTuple):
    totals: Totals
    sums: dict[str, int]  # Of each flow.
    inheritance: Inheritance
    premium_inheritance: Inheritance
    deceased: Frame


def roll_partition(partition: Partition) -> Rolled:
    _check_access(partition)
    opening, events, terms = partition.opening, partition.events, partition.terms
    frame, sums = partition.entrants, {}
    if opening:
        stored = _read_checked(partition, opening.totals)
        revised = corrected(stored, partition.corrections)
        if len(partition.corrections):
            sums = correction_flows(stored, revised, partition.corrections)
        members = with_estimates(revised, partition.lacking, partition.year, terms)
        frame = Frame.joined([members, partition.entrants])

    outcome = roll_cohort(members_of(frame), events, terms, opening.legacy if opening else 0)
    frame = frame.with_columns(**outcome.closing._asdict(), income=events.income)
    dead = np.flatnonzero(events.month_of_death > 0)
    try:
        write_members(partition.target, frame.take(events.month_of_death == 0))
    except OSError as error:  # Or it would pass for a lost connection to the cluster.
        cause = f"Cannot write here: {error.strerror or 'the disk failed'}."
        raise InputError(
            Problem(cause, "Check the folder.", str(partition.target.parent))
        ) from None

    sums |= {name: total(flow) for name, flow in outcome.flows().items()}
    deceased = frame.select(*KEPT_OF_THE_DEAD).take(dead)
    return Rolled(
        Totals.of(outcome.closing, len(dead)),
        sums,
        Inheritance.of(outcome.sharing, sums, terms.cohort.shares_what_is_left),
        Inheritance.of_premium(outcome.premium_sharing),
        deceased.with_columns(month=events.month_of_death[dead]),
    )


def _read_checked(partition: Partition, totals: Totals) -> Frame:
    stored = read_members(partition.source, partition.entrants.schema, partition.lacking)
    if Totals.of(members_of(stored)) != totals:
        cause = "The members do not add up to the totals that were written with them."
        raise InputError(Problem(cause, RESTORE, str(partition.source)))
    return stored


def _check_access(partition: Partition) -> None:
    """The calling process has just used both paths, so a failure here is the worker's own."""
    folder = partition.target.parent
    if not os.path.isdir(folder) or (partition.opening and not os.path.isfile(partition.source)):
        cause = "A worker cannot see the register's folder, or may not open it."
    elif not os.access(folder, os.W_OK):
        cause = "A worker may not write in the register's folder."
    else:
        return
    raise InputError(Problem(cause, SHARE_THE_FOLDER, str(partition.source.parents[2])))
