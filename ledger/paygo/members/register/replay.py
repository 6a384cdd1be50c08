"""A year that has been rolled, worked through again.

A register keeps balances, not movements. So a cohort is worked through the year on the terms that
were stored with it, and must end where the register does.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from paygo.errors import InputError, Problem
from paygo.members.register.corrections import corrected, correction_flows
from paygo.members.register.directory import has_id, sums_by_id
from paygo.members.register.estimates import COLUMNS, with_estimates
from paygo.members.register.frame import Frame
from paygo.members.register.manifest import BALANCES, DECEASED, KEPT_OF_THE_DEAD, Register
from paygo.members.register.storage import RESTORE, members_of, read_members
from paygo.members.step import Events, Outcome, roll_cohort
from paygo.members.terms import Terms

_CARRIED = (*BALANCES, *COLUMNS)


class CohortYear(NamedTuple):
    """All that one cohort's year was worked out from."""

    year: int
    before: Frame  # The members at last year's end.
    lacking: Sequence[str]  # The columns of `before` that are to be estimated.
    during: Frame  # All who were members in the year, as it left them.
    terms: Terms
    legacy: int

    @classmethod
    def read(cls, register: Register, born: int) -> "CohortYear":
        last_year = Register.read(register.folder.parent, register.year - 1)
        before, legacy = Frame.empty(register.schema()), 0
        if born in last_year.cohorts:
            before, legacy = last_year.members(born), last_year.cohorts[born].legacy
        living, dead = register.members(born), _deceased(register).where("birth_year", born)
        schema = {**register.schema(), "month": np.int8}
        during = Frame.joined([living.with_zeros(schema), dead.with_zeros(schema)])
        terms = register.cohorts[born].terms
        assert terms is not None
        return cls(register.year, before, last_year.lacking, during, terms, legacy)

    def aligned(self, before: Frame) -> Frame:
        """Opening balances in the order of `during`. An entrant has none."""
        balances = sums_by_id(before, (*_CARRIED, "percent_drawn"), self.during["id"])
        return self.during.with_columns(**balances).cast(self.during.schema)

    def worked_from(self, before: Frame) -> Outcome:
        opening = self.aligned(with_estimates(before, self.lacking, self.year, self.terms))
        events = (self.during[name] for name in ("income", "percent_drawn", "month"))
        return roll_cohort(members_of(opening), Events(*events), self.terms, self.legacy)


class MemberYear(NamedTuple):
    birth_year: int
    amounts: dict[str, int]  # The income, each flow, and the opening and closing balances.
    closing: Frame | None  # The member's row, or None for a member who died in the year.
    corrections: Frame  # Those that were booked in the year.


def replay_cohort(register: Register, born: int) -> tuple[CohortYear, Outcome]:
    cohort = CohortYear.read(register, born)
    outcome = cohort.worked_from(corrected(cohort.before, register.corrections()))
    living = cohort.during["month"] == 0
    for name in set(_CARRIED) - set(register.lacking):
        stored, worked_out = cohort.during[name], getattr(outcome.closing, name)
        if not np.array_equal(stored[living], worked_out[living]):
            cause = "The cohort's balances do not follow from last year's."
            raise InputError(Problem(cause, RESTORE, str(register.file_of(born))))
    return cohort, outcome


def replay(register: Register, member_id: str) -> MemberYear:
    if register.indices is None:
        cause = (
            f"The register was opened at the end of {register.year}, so that year has no movements."
        )
        raise InputError(Problem(cause, "Roll a year first.", str(register.folder.parent)))
    born = _birth_year(register, member_id)
    cohort, outcome = replay_cohort(register, born)
    at = np.flatnonzero(has_id(cohort.during, member_id))
    member, opening = cohort.during.take(at), cohort.aligned(cohort.before).take(at)
    amounts = {name: flow[at].item() for name, flow in outcome.flows().items()}
    amounts["income"] = member["income"].item()
    for prefix, state in (("opening_", opening), ("", member)):
        amounts[f"{prefix}account"] = (state["account"] + state["credit"]).item()
        amounts[f"{prefix}premium_account"] = state["premium_account"].item()
        amounts[f"{prefix}pension"] = state["pension"].item()
    booked = register.corrections()
    own = booked.take(has_id(booked, member_id))
    if len(own):
        amounts |= correction_flows(opening, corrected(opening, own), own)
    return MemberYear(born, amounts, None if member["month"].item() else member, own)


def _deceased(register: Register) -> Frame:
    kept = {name: register.schema()[name] for name in KEPT_OF_THE_DEAD}
    return read_members(register.folder / DECEASED, {**kept, "month": np.int8})


def _birth_year(register: Register, member_id: str) -> int:
    dead = _deceased(register)
    if len(found := dead.take(has_id(dead, member_id))):
        return int(found["birth_year"][0])
    for born in register.cohorts:
        if has_id(register.ids(born), member_id).any():
            return born
    cause = f"Nobody with this id was a member in {register.year}."
    raise InputError(Problem(cause, "Check the id and the year.", str(register.folder.parent)))
