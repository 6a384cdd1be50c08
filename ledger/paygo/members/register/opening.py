"""A register's first year, from a table of members."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np

from paygo.errors import InputError, Problem
from paygo.inputs.tables import Column, TableOptions
from paygo.members.control import Totals, Valuation
from paygo.members.economy import Economy
from paygo.members.kronor import LARGEST
from paygo.members.register import estimates
from paygo.members.register.directory import Directory
from paygo.members.register.estimates import Estimates
from paygo.members.register.frame import Frame, Values
from paygo.members.register.manifest import BALANCES, SCHEMA, Basis, Cohort, Register, years_of
from paygo.members.register.rows import Faults, Ids, Rows
from paygo.members.register.sources import ID, Source, idle_columns
from paygo.members.register.storage import locked, members_of, staged, write_members
from paygo.members.register.text import Text
from paygo.members.step import WHOLE
from paygo.rules import RuleSet
from paygo.systems.notional.mortality import MortalityRecord

PARTICULARS = (
    ID,
    Column("birth_year", "integer", aliases=("born",)),
    Column("married", "text", required=False),
    Column("residence", "integer", required=False),
)
_COLUMNS = (
    *PARTICULARS,
    *(Column(name, "integer", required=name == "account") for name in BALANCES),
    Column("percent_drawn", "percent", required=False),
    *(Column(name, "integer", required=False) for name in estimates.COLUMNS),
)
_LONGEST_RESIDENCE, _LONGEST_CAREER = 127, 70
# Writes the books' files into the year's folder, so that both are put in place together.
PostOpening = Callable[[Register], None]


class OpeningCohort(NamedTuple):
    members: Frame
    legacy: int = 0  # What the cohort's dead left in the year, to be shared in the next.


def open_register(
    path: str, options: TableOptions, root: Path, year: int, basis: Basis, post: PostOpening
) -> tuple[Register, list[str]]:
    """The new register, and notes on how the table was read."""
    refuse_existing(root)
    rules, mortality = basis.load(root)
    source, faults = Source(path, _COLUMNS, options, idle_columns(rules)), Faults()
    rows = source.rows(faults)
    if not len(rows):
        raise InputError(Problem("The table has no rows.", "Add the members.", path))
    lacking = [name for name in estimates.COLUMNS if not rows.has_column(name)]
    if ("basis_account" in lacking) != ("basis_pension" in lacking):
        cause = 'The table has only one of the columns "basis_account" and "basis_pension".'
        raise InputError(Problem(cause, "Give both, or neither to have them estimated.", path))
    ids = rows.ids()
    frame = members_in(rows, ids.values, year, rules)
    if Directory(ids.values).has_repeats:
        refuse_repeats(rows, ids)
    faults.raise_any()
    cohorts = (OpeningCohort(members) for _, members in frame.groups("birth_year"))
    with new_register(root) as staging:
        has_integer_ids = not isinstance(ids.values, Text)
        register = Register(staging / str(year), year, basis, has_integer_ids, {})
        register = register._replace(estimated=Estimates(year, lacking) if lacking else None)
        write_opening(register, cohorts, mortality, post)
    return Register.read(root), [*source.notes, *register.assumptions(rules)]


@contextmanager
def new_register(root: Path) -> Iterator[Path]:
    """The folder in which to stage a register's first year."""
    with locked(root), staged(root) as staging:
        refuse_existing(root)  # Another run may have finished since this one began.
        yield staging


def refuse_existing(root: Path) -> None:
    if years_of(root):
        remedy = "Choose another folder: a register is never replaced."
        raise InputError(Problem("There is a register here already.", remedy, str(root)))


def refuse_repeats(rows: Rows, ids: Ids) -> None:
    rows.refuse(ids.is_repeat(), "The id is that of an earlier row", "Give each member one row.")


def members_in(rows: Rows, ids: Values, year: int, rules: RuleSet) -> Frame:
    """The members of a table, in the register's columns."""
    born = rows.integers("birth_year", year - rules.integer("top_age", year) + 1, year)
    amounts = {
        name: rows.integers(name, 0, LARGEST if kind is np.int64 else _LONGEST_CAREER, 0)
        for name, kind in SCHEMA.items()
        if name in (*BALANCES, *estimates.COLUMNS)
    }
    is_above = amounts["premium_credit"] > amounts["premium_account"]
    cause = '"premium_credit" is above "premium_account"'
    rows.refuse(is_above, cause, "The account includes the credit.")
    has_pension = amounts["pension"] > 0
    drawn = has_pension * WHOLE
    if rows.has_column("percent_drawn"):
        drawn = rows.integers("percent_drawn", 0, WHOLE)
    cause = 'There is a pension, and "percent_drawn" is 0'
    rows.refuse(has_pension & (drawn == 0), cause, "Say how much of it is drawn.")
    ages = rules.parameters["earliest_pension_age"].history
    earliest = min(rules.integer("earliest_pension_age", y) for y in ages if y <= year)
    cause = f"A pension is drawn before the earliest age, {earliest}"
    rows.refuse((drawn > 0) & (year - born < earliest), cause, "Check the birth year.")
    full = rules.integer("full_residence", year)
    columns = {
        "birth_year": born,
        **amounts,
        "percent_drawn": drawn,
        "married": rows.flags("married"),
        "residence": rows.integers("residence", 0, _LONGEST_RESIDENCE, full),
        "income": np.zeros(len(rows), np.int64),
    }
    return Frame({"id": ids, **Frame(columns).cast(SCHEMA).columns})


def write_opening(
    register: Register,
    cohorts: Iterable[OpeningCohort],
    mortality: MortalityRecord,
    post: PostOpening,
) -> None:
    """Write the members' files, the books' files and the manifest of a register's first year."""
    economy, found = Economy(mortality.rules), {}
    for frame, legacy in cohorts:
        born = int(frame["birth_year"][0])
        write_members(register.file_of(born), frame.without(*register.lacking))
        valuation = Valuation.of(economy, mortality, register.year, born)
        found[born] = Cohort(Totals.of(members_of(frame)), valuation, legacy)
    register = register._replace(cohorts=dict(sorted(found.items())))
    post(register)
    register.write_manifest()
