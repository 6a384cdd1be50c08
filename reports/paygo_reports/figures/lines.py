"""The statements' lines beyond those that an account gives, and their order."""

from paygo.accounting.key_figures import Reconciliation
from paygo.accounting.lines import SECTIONS

TOTALS = (*(section.change for section in SECTIONS), "net_income")
# One person's money, which is in whole units of the currency even in a book of millions.
PERSONAL_AMOUNTS = ("basic_pension_younger", "basic_pension_older")
KEY_FIGURES = (
    "turnover_duration",
    "published_turnover_duration",
    "balance_ratio",
    "published_balance_ratio",
    "damped_ratio",
    "balance_index",
    "fund_strength",
    "net_contribution",
    "rate_of_return",
    "cohort_return",
    "accrual_rate",
    "survivor_share",
    "mean_retirement_age",
    "revision_rate",
    "slide_carry_over",
    "replacement_rate",
    *PERSONAL_AMOUNTS,
)
# Further key figures, mostly a defined benefit's. They are money, though no account holds them.
SCHEME_AMOUNTS = (
    "payroll",
    "gdp",
    "other_benefits",
    "pensions_in_payment",
    "accrued_liability",
    "active_reserve",
    "pensioner_reserve",
    "unfunded_liability",
    "interest_gain",
    "published_contribution_asset",
    "published_liability",
    "published_surplus",
)
RECONCILIATION: tuple[str, ...] = Reconciliation._fields
# In the ledger for reports and explanations, but no rows of the statements.
BACKGROUND = ("income_index", "pension_change", "retroactive_change")
# Fractions, which text for people shows as percent.
RATES = frozenset(
    ("net_contribution", "pension_change", "replacement_rate", "cohort_return", *RECONCILIATION)
) | {"accrual_rate", "survivor_share", "revision_rate"}
