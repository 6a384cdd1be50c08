"""A year that has been rolled, worked through again.

A register keeps balances, not movements. So a cohort is worked through the year on the terms that
were stored with it, and must end where the register does.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from paygo.errors import InputError, Problem
from paygo.members.register.corrections import corrected, correction_flows
from paygo.members.register.estimates import COLUMNS, with_estimates
from paygo.members.register.manifest import BALANCES, DECEASED, Register
from paygo.members.register.storage import RESTORE, members_of, read_members
from paygo.members.step import Events, Outcome, roll_cohort
from paygo.members.terms import Terms

_CARRIED = (*BALANCES, *COLUMNS)


class CohortYear(NamedTuple):
    """All that one cohort's year was worked out from."""

    year: int
    before: pl.DataFrame  # The members at last year's end.
    lacking: Sequence[str]  # The columns of `before` that are to be estimated.
    during: pl.DataFrame  # All who were members in the year, as it left them.
    terms: Terms
    legacy: int

    @classmethod
    def read(cls, register: Register, born: int) -> "CohortYear":
        last_year = Register.read(register.folder.parent, register.year - 1)
        before, legacy = pl.DataFrame(schema=register.schema()), 0
        if born in last_year.cohorts:
            before, legacy = last_year.members(born), last_year.cohorts[born].legacy
        dead = _deceased(register).filter(birth_year=born)
        during = pl.concat([register.members(born), dead], how="diagonal").fill_null(0)
        terms = register.cohorts[born].terms
        assert terms is not None
        return cls(register.year, before, last_year.lacking, during, terms, legacy)

    def aligned(self, before: pl.DataFrame) -> pl.DataFrame:
        """Opening balances in the order of `during`. An entrant has none."""
        particulars = self.during.select("id", "married", "residence")
        balances = before.select("id", *_CARRIED, "percent_drawn")
        return particulars.join(balances, "id", "left", maintain_order="left").fill_null(0)

    def worked_from(self, before: pl.DataFrame) -> Outcome:
        opening = self.aligned(with_estimates(before, self.lacking, self.year, self.terms))
        events = (self.during[name].to_numpy() for name in ("income", "percent_drawn", "month"))
        return roll_cohort(members_of(opening), Events(*events), self.terms, self.legacy)


class MemberYear(NamedTuple):
    birth_year: int
    amounts: dict[str, int]  # The income, each flow, and the opening and closing balances.
    closing: pl.DataFrame | None  # The member's row, or None for a member who died in the year.
    corrections: pl.DataFrame  # Those that were booked in the year.


def replay_cohort(register: Register, born: int) -> tuple[CohortYear, Outcome]:
    cohort = CohortYear.read(register, born)
    outcome = cohort.worked_from(corrected(cohort.before, register.corrections()))
    living = cohort.during["month"].to_numpy() == 0
    for name in set(_CARRIED) - set(register.lacking):
        stored, worked_out = cohort.during[name].to_numpy(), getattr(outcome.closing, name)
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
    at = (cohort.during["id"].cast(pl.String) == member_id).arg_true()[0]
    member, opening = cohort.during[at : at + 1], cohort.aligned(cohort.before)[at : at + 1]
    amounts = {name: int(flow[at]) for name, flow in outcome.flows().items()}
    amounts["income"] = member["income"].item()
    for prefix, state in (("opening_", opening), ("", member)):
        amounts[f"{prefix}account"] = (state["account"] + state["credit"]).item()
        amounts[f"{prefix}premium_account"] = state["premium_account"].item()
        amounts[f"{prefix}pension"] = state["pension"].item()
    own = register.corrections().filter(id=member["id"].item())
    if own.height:
        amounts |= correction_flows(opening, corrected(opening, own), own)
    return MemberYear(born, amounts, None if member["month"].item() else member, own)


def _deceased(register: Register) -> pl.DataFrame:
    kept = {name: kind for name, kind in register.schema().items() if name not in _CARRIED}
    return read_members(register.folder / DECEASED, {**kept, "month": pl.Int8})


def _birth_year(register: Register, member_id: str) -> int:
    wanted = pl.Series([member_id]).cast(register.schema()["id"], strict=False)[0]
    if str(wanted) == member_id:
        if (dead := _deceased(register).filter(id=wanted)).height:
            return int(dead["birth_year"].item())
        for born in register.cohorts:
            if wanted in register.ids(born):
                return born
    cause = f"Nobody with this id was a member in {register.year}."
    raise InputError(Problem(cause, "Check the id and the year.", str(register.folder.parent)))
