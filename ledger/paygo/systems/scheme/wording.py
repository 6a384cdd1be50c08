"""What the entries of a scheme's liability say about themselves."""

from typing import NamedTuple

from paygo.systems.scheme.tables import CAUSES

_BENEFITS = tuple(f"{cause}.{part}" for cause in CAUSES for part in ("multiple", "accrual"))
_TERMS = ("contribution_rate", "contribution_margin", "state_subsidy", "retirement_age", *_BENEFITS)
_ASSUMPTIONS = ("interest", "pay_growth", "indexation", "entrant_growth", "entry_age")
VALUED_ON = (*_ASSUMPTIONS, *_TERMS)


class Inputs(NamedTuple):
    """The facts and parameters that a line's formula takes."""

    facts: tuple[str, ...] = ()
    parameters: tuple[str, ...] = ()


INPUTS = {
    "new_credits": Inputs(("earnings",), ("contribution_rate", "contribution_margin")),
    "pensions_released": Inputs(parameters=("state_subsidy",)),
    "liability_interest": Inputs(parameters=("interest",)),
    "new_entrants": Inputs(("entrants", "members"), ("entrants", "contribution_rate")),
    "pay_rises": Inputs(("pay-factor", "earnings", "members"), ("pay_growth",)),
    "exits": Inputs(("exits", "members")),
    "pensioner_deaths": Inputs(("mortality", "members")),
    "pension_rises": Inputs(("pension-factor",), ("indexation",)),
    "plan_changes": Inputs(parameters=_TERMS),
    "life_expectancy": Inputs(),
    "assumption_changes": Inputs(parameters=_ASSUMPTIONS),
}

RETROACTIVE = (
    "A change of accrual applies to past service too, and so alters what is already earned."
)
FOR_FUTURE_SERVICE = (
    'To spare past service, date it and write accrual_applies_to = "future-service".'
)
