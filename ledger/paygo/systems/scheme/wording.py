"""The inputs that each entry of a scheme's liability names, and the warning on retroactivity."""

from typing import NamedTuple

from paygo.systems.scheme.tables import CAUSES

_BENEFITS = tuple(f"{cause}.{part}" for cause in CAUSES for part in ("multiple", "accrual"))
_TERMS = ("contribution_rate", "contribution_margin", "state_subsidy", "retirement_age", *_BENEFITS)
_ASSUMPTIONS = ("interest", "pay_growth", "indexation", "entrant_growth", "entry_age")
VALUED_ON = (*_ASSUMPTIONS, *_TERMS)


class FormulaInputs(NamedTuple):
    """The facts and parameters that a line's formula takes."""

    facts: tuple[str, ...] = ()
    parameters: tuple[str, ...] = ()


INPUTS = {
    "new_credits": FormulaInputs(("earnings",), ("contribution_rate", "contribution_margin")),
    "pensions_released": FormulaInputs(parameters=("state_subsidy",)),
    "liability_interest": FormulaInputs(parameters=("interest",)),
    "new_entrants": FormulaInputs(("entrants", "members"), ("entrants", "contribution_rate")),
    "pay_rises": FormulaInputs(("pay-factor", "earnings", "members"), ("pay_growth",)),
    "exits": FormulaInputs(("exits", "members")),
    "pensioner_deaths": FormulaInputs(("mortality", "members")),
    "pension_rises": FormulaInputs(("pension-factor",), ("indexation",)),
    "plan_changes": FormulaInputs(parameters=_TERMS),
    "life_expectancy": FormulaInputs(),
    "assumption_changes": FormulaInputs(parameters=_ASSUMPTIONS),
}

RETROACTIVE_CAUSE = (
    "A change of accrual applies to past service too, and so alters what is already earned."
)
RETROACTIVE_REMEDY = (
    'To spare past service, date it and write accrual_applies_to = "future-service".'
)
