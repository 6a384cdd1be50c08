"""What the entries of a scheme's liability say about themselves."""

from typing import NamedTuple

from paygo.systems.scheme.tables import CAUSES

_BENEFITS = tuple(f"{cause}.{part}" for cause in CAUSES for part in ("multiple", "accrual"))
_TERMS = ("contribution_rate", "contribution_margin", "state_subsidy", "retirement_age", *_BENEFITS)
_ASSUMPTIONS = ("interest", "pay_growth", "indexation", "entrant_growth", "entry_age")
VALUED_ON = (*_ASSUMPTIONS, *_TERMS)
VALUATION = "the present value of members' future benefits less their future contributions"


class Wording(NamedTuple):
    formula: str
    facts: tuple[str, ...] = ()
    parameters: tuple[str, ...] = ()


MOVEMENTS = {
    "new_credits": Wording(
        "payroll × contribution_rate, which is no longer deducted as still to come",
        ("earnings",),
        ("contribution_rate", "contribution_margin"),
    ),
    "pensions_released": Wording(
        "benefits due × (1 − state_subsidy)", parameters=("state_subsidy",)
    ),
    "liability_interest": Wording(
        "interest on the opening liability and on the year's flows, with any rounding",
        parameters=("interest",),
    ),
    "new_entrants": Wording(
        "the entrants' future benefits less their future contributions",
        ("entrants", "members"),
        ("entrants", "contribution_rate"),
    ),
    "pay_rises": Wording(
        "the valuation with pay as it turned out, less that with pay as assumed",
        ("pay-factor", "earnings", "members"),
        ("pay_growth",),
    ),
    "exits": Wording(
        "the valuation and lump sums with exits as they turned out, less those as assumed",
        ("exits", "members"),
    ),
    "pensioner_deaths": Wording(
        "the valuation and pensions with deaths as they turned out, less those as assumed",
        ("mortality", "members"),
    ),
    "pension_rises": Wording(
        "the valuation with pensions as they were raised, less that with the assumed indexation",
        ("pension-factor",),
        ("indexation",),
    ),
    "plan_changes": Wording(
        "the valuation on the new benefits and rates, less that on the old", parameters=_TERMS
    ),
    "life_expectancy": Wording("the valuation on the new table of mortality, less that on the old"),
    "assumption_changes": Wording(
        "the valuation on the new assumptions, less that on the old", parameters=_ASSUMPTIONS
    ),
}
