"""One member's movements in a year.

A register keeps balances, not movements. So the member's cohort is worked through the year again,
on the terms that were stored with it, and must end where the register does.
"""

from typing import NamedTuple

import numpy as np
import polars as pl

from paygo.errors import InputError, Problem
from paygo.members.register.estimates import COLUMNS, with_estimates
from paygo.members.register.manifest import BALANCES, DECEASED, Register
from paygo.members.register.storage import RESTORE, members_of, read_members
from paygo.members.step import Events, roll_cohort


class MemberYear(NamedTuple):
    birth_year: int
    amounts: dict[str, int]  # The income, each flow, and the opening and closing balances.
    closing: pl.DataFrame | None  # The member's row, or None for a member who died in the year.


def replay(register: Register, member_id: str) -> MemberYear:
    root, year = register.folder.parent, register.year
    if register.indices is None:
        cause = f"The register was opened at the end of {year}, so that year has no movements."
        raise InputError(Problem(cause, "Roll a year first.", str(root)))
    born, cohort = _cohort_with(register, member_id)
    last_year = Register.read(root, year - 1)
    before, legacy = pl.DataFrame(schema=register.schema()), 0
    terms = register.cohorts[born].terms
    assert terms is not None
    if born in last_year.cohorts:
        before = with_estimates(last_year.members(born), last_year.lacking, year, terms)
        legacy = last_year.cohorts[born].legacy
    balances = before.select("id", *BALANCES, *COLUMNS, "percent_drawn")
    joined = cohort.select("id", "married", "residence").join(
        balances, "id", "left", maintain_order="left"
    )
    opening = members_of(joined.fill_null(0))
    events = Events(*(cohort[name].to_numpy() for name in ("income", "percent_drawn", "month")))
    outcome = roll_cohort(opening, events, terms, legacy)
    living = events.month_of_death == 0
    if not all(
        np.array_equal(cohort[name].to_numpy()[living], getattr(outcome.closing, name)[living])
        for name in (*BALANCES, *COLUMNS)
        if name not in register.lacking
    ):
        cause = "The cohort's balances do not follow from last year's."
        raise InputError(Problem(cause, RESTORE, str(register.file_of(born))))

    at = (cohort["id"].cast(pl.String) == member_id).arg_true()[0]
    amounts = {name: int(flow[at]) for name, flow in outcome.flows().items()}
    amounts["income"] = int(events.income[at])
    for prefix, state in (("opening_", opening), ("", outcome.closing)):
        amounts[f"{prefix}account"] = int(state.account[at] + state.credit[at])
        amounts[f"{prefix}premium_account"] = int(state.premium_account[at])
        amounts[f"{prefix}pension"] = int(state.pension[at])
    return MemberYear(born, amounts, cohort[at : at + 1] if living[at] else None)


def _cohort_with(register: Register, member_id: str) -> tuple[int, pl.DataFrame]:
    """The member's birth year, and everyone born then who was a member during the year."""
    schema = register.schema()
    kept = {name: kind for name, kind in schema.items() if name not in (*BALANCES, *COLUMNS)}
    deceased = read_members(register.folder / DECEASED, {**kept, "month": pl.Int8})
    wanted = pl.Series([member_id]).cast(schema["id"], strict=False)[0]
    for born in register.cohorts if str(wanted) == member_id else ():
        dead = deceased.filter(pl.col("birth_year") == born)
        if (
            wanted in dead["id"]
            or wanted in read_members(register.file_of(born), {"id": schema["id"]})["id"]
        ):
            return born, pl.concat([register.members(born), dead], how="diagonal").fill_null(0)
    cause = f"Nobody with this id was a member in {register.year}."
    raise InputError(Problem(cause, "Check the id and the year.", str(register.folder.parent)))
