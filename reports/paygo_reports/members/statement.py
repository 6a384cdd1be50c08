"""One member's yearly statement.

A register keeps balances, not movements. The statement works the member's cohort through the year
again, on the terms that were stored with it, and checks that it ends where the register does.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl

from paygo.accounting.balancing import INDEX_UNIT
from paygo.arithmetic import rounded
from paygo.errors import InputError, Problem
from paygo.members.career import LAST_AGE, career, following_the_index
from paygo.members.economy import Assumptions, Economy
from paygo.members.step import WHOLE, Events, Members, roll_cohort
from paygo_reports.members import forecast
from paygo_reports.members.basis import mortality_note, with_yearly
from paygo_reports.members.forecast import Row
from paygo_reports.members.posting import SYNTHETIC
from paygo_reports.members.register import DECEASED, Register
from paygo_reports.members.storage import RESTORE, members_of, read_members
from paygo_reports.writing.tables import aligned

_BALANCES = ("account", "credit", "pension", "premium_account")
_PENSION_LINES = {
    "pension_indexation": 1,
    "recalculation": 1,
    "new_pension": 1,
    "pension_ended": -1,
}
_PARTS = {
    "Income and contributions": dict.fromkeys(forecast.EARNING_LINES, 1),
    "Income pension account": {"opening_account": 1, **forecast.ACCOUNT_LINES, "account": 1},
    "Premium pension account": {
        "opening_premium_account": 1,
        **forecast.PREMIUM_LINES,
        "premium_account": 1,
    },
    "Income pension, a year": {"opening_pension": 1, **_PENSION_LINES, "pension": 1},
    "Paid in the year": {"pension_paid": 1, "guarantee_paid": 1},
}
_LABELS = {
    "member_contribution": "Your contribution",
    "employer_contribution": "Your employer's contribution",
    "tax_above_ceiling": "  of which tax above the ceiling",
    **dict.fromkeys(("opening_account", "opening_premium_account"), "Opening balance"),
    **dict.fromkeys(("account", "premium_account"), "Closing balance"),
    **dict.fromkeys(("credit", "premium_credit"), "Credit for the year"),
    "converted": "Turned into pension",
    "credit_balancing": "Balancing of the credit",
    "premium_paid": "Paid as pension",
    "premium_return": "Return on the fund",
    "premium_left_at_death": "Left at death",
    "premium_gain": "Inheritance gain",
    "premium_fee": "Fee",
    "opening_pension": "Last year",
    "pension_indexation": "Indexation, less the norm",
    "recalculation": "Recalculation on the final divisor",
    "pension": "At the year's end",
    "pension_paid": "Income pension",
    "guarantee_paid": "Guarantee pension, from the state",
}


class Statement(NamedTuple):
    year: int
    birth_year: int
    movements: list[Row]
    expected: list[Row]
    notes: list[str]

    def text(self) -> Iterator[str]:
        amounts = {line: amount for _, line, amount in self.movements}
        rows = []
        for heading, lines in _PARTS.items():
            if any(amounts[line] for line in lines):
                rows += [[""], [heading]]
                rows += [
                    ["  " + _label(line), f"{amounts[line]:,}"]
                    for line in lines
                    if amounts[line] or line.endswith("account")
                ]
        yield f"Statement for {self.year}, for a member born in {self.birth_year}"
        yield from aligned(rows)
        if self.expected:
            yield from ("", *forecast.pension_text(self.expected))


def statement(root: Path, member_id: str, year: int | None) -> Statement:
    register = Register.read(root, year)
    year = register.year
    if register.indices is None:
        cause = f"The register was opened at the end of {year}, so that year has no movements."
        raise InputError(Problem(cause, "Roll a year first.", str(root)))
    born, cohort = _cohort_with(register, member_id)
    last_year = Register.read(root, year - 1)
    before, legacy = pl.DataFrame(schema=register.schema()), 0
    if born in last_year.cohorts:
        before = read_members(last_year.file_of(born), register.schema())
        legacy = last_year.cohorts[born].legacy
    balances = before.select("id", *_BALANCES, "percent_drawn")
    joined = cohort.select("id", "married", "residence").join(
        balances, "id", "left", maintain_order="left"
    )
    opening, terms = members_of(joined.fill_null(0)), register.cohorts[born].terms
    assert terms is not None
    events = Events(*(cohort[name].to_numpy() for name in ("income", "percent_drawn", "month")))
    outcome = roll_cohort(opening, events, terms, legacy)
    if not all(np.array_equal(cohort[name], getattr(outcome.closing, name)) for name in _BALANCES):
        cause = "The cohort's balances do not follow from last year's."
        raise InputError(Problem(cause, RESTORE, str(register.file_of(born))))

    at = (cohort["id"].cast(pl.String) == member_id).arg_true()[0]
    amounts = {name: int(flow[at]) for name, flow in outcome.flows().items()}
    amounts["income"] = int(events.income[at])
    for prefix, state in (("opening_", opening), ("", outcome.closing)):
        amounts[f"{prefix}account"] = int(state.account[at] + state.credit[at])
        amounts[f"{prefix}premium_account"] = int(state.premium_account[at])
        amounts[f"{prefix}pension"] = int(state.pension[at])
    signs = (pair for lines in _PARTS.values() for pair in lines.items())
    movements = [Row(year, line, sign * amounts[line]) for line, sign in signs]

    result = Statement(year, born, movements, [], [SYNTHETIC] * register.basis.synthetic)
    if not events.month_of_death[at] and events.percent_drawn[at] < WHOLE:
        member = Members(*(part[at : at + 1] for part in outcome.closing))  # type: ignore[arg-type]
        _add_expected_pension(result, register, member, amounts["income"])
    return result


def _label(line: str) -> str:
    return _LABELS.get(line) or line.replace("_", " ").capitalize()


def _cohort_with(register: Register, member_id: str) -> tuple[int, pl.DataFrame]:
    """The member's birth year, and everyone born then who was a member during the year."""
    schema = register.schema()
    kept = {name: kind for name, kind in schema.items() if name not in _BALANCES}
    deceased = read_members(register.folder / DECEASED, {**kept, "month": pl.Int8})
    wanted = pl.Series([member_id]).cast(schema["id"], strict=False)[0]
    for born in register.cohorts if str(wanted) == member_id else ():
        dead = deceased.filter(pl.col("birth_year") == born)
        if (
            wanted in dead["id"]
            or wanted in read_members(register.file_of(born), {"id": schema["id"]})["id"]
        ):
            living = read_members(register.file_of(born), schema)
            return born, pl.concat([living, dead], how="diagonal").fill_null(0)
    cause = f"Nobody with this id was a member in {register.year}."
    raise InputError(Problem(cause, "Check the id and the year.", str(register.folder.parent)))


def _add_expected_pension(
    result: Statement, register: Register, member: Members, income: int
) -> None:
    """As if the year's income went on, in step with the index, until retirement."""
    rules, mortality = register.basis.load(register.folder.parent)
    year, born = result.year, result.birth_year
    assert register.indices is not None
    last = min(max(born + LAST_AGE, year + 1), born + rules.integer("top_age", year))
    income_index, in_force = register.indices
    usual = Economy(with_yearly(rules, {"income_index": {year: income_index}}), Assumptions())
    # A register that follows a book's balancing must not jump back to the rule set's index.
    behind = in_force / usual.index_in_force(year)
    later = {
        y: rounded(usual.index_in_force(y) * behind, INDEX_UNIT)
        for y in range(year + 1, last + 2)
        if behind != 1
    }
    if later:
        result.notes.append(
            f"The index in force stays at {behind:.1%} of the rule set's, by assumption."
        )
    economy = Economy(
        with_yearly(usual.rules, {"balance_index": {year: in_force} | later}), Assumptions()
    )
    incomes = following_the_index(income, year, range(year, last), economy)
    years = career(member, born, incomes, range(year + 1, last + 1), economy, mortality)
    result.expected.extend(forecast.pension_rows(years, born, incomes, economy))
    result.notes.append("The expected pension has this year's income follow the index until then.")
    result.notes.extend(forecast.assumption_notes(economy, born))
    result.notes.append(mortality_note(register.basis.mortality, mortality))
