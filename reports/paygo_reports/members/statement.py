"""One member's yearly statement, with the pension to expect."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import polars as pl

from paygo.accounting.balancing import INDEX_UNIT
from paygo.arithmetic import rounded
from paygo.members.basis import mortality_note, with_yearly
from paygo.members.career import career, following_the_index, last_retirement_year
from paygo.members.economy import Assumptions, Economy
from paygo.members.register.estimates import with_estimates
from paygo.members.register.manifest import Register
from paygo.members.register.replay import replay
from paygo.members.register.storage import members_of
from paygo.members.step import WHOLE
from paygo.members.terms import YearTerms
from paygo_reports.members import forecast
from paygo_reports.members.forecast import Row
from paygo_reports.members.posting import SYNTHETIC
from paygo_reports.writing.tables import aligned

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
    "Paid in the year": {"pension_paid": 1, "guarantee_paid": 1, "supplement_paid": 1},
    "What the guarantee and the supplement are worked out from": {"guarantee_basis": 1},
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
    "supplement_paid": "Supplement, from the state",
    "guarantee_basis": "Basis, a year",
}


class Statement(NamedTuple):
    year: int
    birth_year: int
    movements: list[Row]
    expected: list[Row]
    expected_text: list[str]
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
            yield from ("", *self.expected_text)


def statement(root: Path, member_id: str, year: int | None) -> Statement:
    register = Register.read(root, year)
    year = register.year
    born, amounts, member = replay(register, member_id)
    signs = (pair for lines in _PARTS.values() for pair in lines.items())
    movements = [Row(year, line, sign * amounts[line]) for line, sign in signs]

    result = Statement(year, born, movements, [], [], [SYNTHETIC] * register.basis.synthetic)
    if register.estimated:
        result.notes.extend(register.assumptions(register.basis.load_rules(root)))
    if member is not None and member["percent_drawn"][0] < WHOLE:
        _add_expected_pension(result, register, member, amounts["income"])
    return result


def _label(line: str) -> str:
    return _LABELS.get(line) or line.replace("_", " ").capitalize()


def _add_expected_pension(
    result: Statement, register: Register, row: pl.DataFrame, income: int
) -> None:
    """As if the year's income went on, in step with the index, until retirement."""
    rules, mortality = register.basis.load(register.folder.parent)
    year, born = result.year, result.birth_year
    assert register.indices is not None
    last = min(
        max(last_retirement_year(rules, born), year + 1), born + rules.integer("top_age", year)
    )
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
    terms = YearTerms(economy, mortality, year + 1).of_cohort(born)
    member = members_of(with_estimates(row, register.lacking, year + 1, terms))
    years = career(member, born, incomes, range(year + 1, last + 1), economy, mortality)
    result.expected.extend(forecast.pension_rows(years, born, incomes, economy))
    result.expected_text.extend(forecast.monthly_text(result.expected, born, economy))
    result.notes.append("The expected pension has this year's income follow the index until then.")
    result.notes.extend(forecast.assumption_notes(economy, born))
    result.notes.append(mortality_note(register.basis.mortality, mortality))
