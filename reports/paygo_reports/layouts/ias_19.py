"""IAS 19: how the defined benefit obligation and the plan's assets moved in a year."""

from collections.abc import Mapping
from decimal import Decimal

from paygo.accounting.derivation import least_firm
from paygo.accounting.lines import FUND, LIABILITY, Section
from paygo_reports.figures.statements import Statements
from paygo_reports.layouts.laying_out import LayoutRow

_EXPERIENCE = ("new_entrants", "pay_rises", "exits", "pensioner_deaths", "pension_rises")
_OBLIGATION = {
    "service_cost": ("new_credits",),
    "interest_cost": ("liability_interest",),
    "past_service_cost": ("plan_changes",),
    "benefits_paid": ("pensions_released",),
    "remeasurement_experience": _EXPERIENCE,
    "remeasurement_demographic": ("life_expectancy",),
    "remeasurement_assumptions": ("assumption_changes",),
}
_ASSETS = {
    "interest_income": ("fund_return",),
    "remeasurement_return": (),
    "contributions": ("contributions", "past_service_payments"),
    "benefits_from_assets": ("pensions",),
    "administration": ("administration",),
}


def rows(statements: Statements, year: int) -> list[LayoutRow]:
    if "unit-credit" not in (statements.system.vocabulary or ""):
        return []
    obligation = _reconciled(statements, year, LIABILITY, "obligation", _OBLIGATION)
    assets = _reconciled(statements, year, FUND, "assets", _ASSETS)
    if not (obligation and assets):
        return []
    owed, held = obligation[-1], assets[-1]
    basis = least_firm(["computed", owed.basis, held.basis])
    return [*obligation, *assets, LayoutRow("net_liability", owed.amount - held.amount, basis)]


def _reconciled(
    statements: Statements,
    year: int,
    section: Section,
    name: str,
    lines_of_row: Mapping[str, tuple[str, ...]],
) -> list[LayoutRow]:
    """From the opening balance to the closing. What raises the balance is positive."""
    opening, closing = (statements.figure(each, section.key) for each in (year - 1, year))
    if not (opening and closing) or statements.figure(year, LIABILITY.not_itemised):
        return []
    amounts, bases = {}, {}
    for row, lines in lines_of_row.items():
        figures = [figure for line in lines if (figure := statements.figure(year, line))]
        amounts[row] = sum((section.sign * figure.amount for figure in figures), Decimal(0))
        bases[row] = least_firm(["computed", *(figure.basis for figure in figures)])
    if section == FUND and (gain := statements.figure(year, "interest_gain")):
        amounts["interest_income"] -= gain.amount
        amounts["remeasurement_return"], bases["remeasurement_return"] = gain.amount, gain.basis
    if section == LIABILITY:
        # Both sides show the benefits that were paid. The rest of those expected is experience.
        expected, amounts["benefits_paid"] = amounts["benefits_paid"], _paid(statements, year)
        amounts["remeasurement_experience"] += expected - amounts["benefits_paid"]
    other = closing.amount - opening.amount - sum(amounts.values())
    return [
        LayoutRow(f"opening_{name}", opening.amount, opening.basis),
        *(LayoutRow(row, amount, bases[row], 2) for row, amount in amounts.items()),
        LayoutRow(f"other_{name}", other, least_firm(["computed", closing.basis]), 2),
        LayoutRow(f"closing_{name}", closing.amount, closing.basis),
    ]


def _paid(statements: Statements, year: int) -> Decimal:
    """The year's benefits, as a negative amount. Like the obligation, it is net of any subsidy."""
    figures = (statements.figure(year, line) for line in ("pensions", "state_subsidy"))
    return sum((figure.amount for figure in figures if figure), Decimal(0))
