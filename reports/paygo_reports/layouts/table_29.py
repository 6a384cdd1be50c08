"""Table 29 of the European national accounts: how pension entitlements moved in a year."""

from decimal import Decimal

from paygo.accounting.derivation import least_firm
from paygo.accounting.lines import LIABILITY
from paygo_reports.figures.statements import Statements
from paygo_reports.layouts.laying_out import LayoutRow

_OTHER_CHANGES = "9"  # It also takes every line that is not named here, such as a user's own.
_LINES_OF_ROW = {
    "2.1-2.3": ("new_credits",),
    "2.4": ("liability_interest",),
    "2.5": ("administration_deduction",),
    "3": (
        *("indexation", "inheritance_arising", "inheritance_distributed", "experience"),
        *("new_entrants", "pay_rises", "pension_rises", "exits", "pensioner_deaths"),
        "conversion",
    ),
    "4": ("pensions_released",),
    "6": (),
    "7": ("plan_changes",),
    "8": ("assumption_changes",),
    _OTHER_CHANGES: ("life_expectancy",),
}
_ORDER = ("1", "2", "2.1-2.3", "2.4", "2.5", "3", "4", "5", "6", "7", "8", "9", "10")
_DEDUCTED = ("2.5", "4")  # The table prints these as positive.


def rows(statements: Statements, year: int) -> list[LayoutRow]:
    opening, closing = (statements.figure(each, LIABILITY.key) for each in (year - 1, year))
    change = statements.figure(year, LIABILITY.change)
    if not (opening and closing and change) or statements.figure(year, LIABILITY.not_itemised):
        return []
    row_of = {line: row for row, lines in _LINES_OF_ROW.items() for line in lines}
    if not statements.figure(year, "liability_interest"):
        row_of["indexation"] = "2.4"  # Notional accounts earn their index in place of interest.

    amounts = dict.fromkeys(_LINES_OF_ROW, Decimal(0))
    bases: dict[str, list[str]] = {row: [] for row in _LINES_OF_ROW}
    for figure, _ in change.figures:
        row = row_of.get(figure.line, _OTHER_CHANGES)
        amounts[row] += figure.amount if row in _DEDUCTED else -figure.amount
        bases[row].append(figure.basis)
    # What the book posts against equity, such as a published rounding difference.
    amounts[_OTHER_CHANGES] += closing.amount - opening.amount + change.amount

    for total, parts in (("2", ("2.1-2.3", "2.4", "2.5")), ("5", ("2", "3", "4"))):
        amounts[total] = sum(
            (-amounts[p] if p in _DEDUCTED else amounts[p] for p in parts), Decimal()
        )
        bases[total] = [basis for part in parts for basis in bases[part]]
    for row, balance in (("1", opening), ("10", closing)):
        amounts[row], bases[row] = balance.amount, [balance.basis]
    return [
        LayoutRow(row, amounts[row], least_firm(["computed", *bases[row]]), 1 + ("." in row))
        for row in _ORDER
    ]
