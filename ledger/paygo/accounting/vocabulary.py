"""The facts that a book may state, and what each accepts."""

from decimal import Decimal
from typing import NamedTuple

from paygo.accounting.balancing import INDEX_UNIT
from paygo.accounting.contribution_asset import DURATION_UNIT
from paygo.accounting.key_figures import Reconciliation
from paygo.accounting.lines import ASSET, FUND, LIABILITY, LINES, MOVEMENTS, SECTIONS

FACT_TYPE = "paygo"
# bean-query and Fava's export crash on amounts of this size.
AMOUNT_LIMIT = Decimal(10) ** 12
AMOUNT_LIMIT_REMEDY = "Keep the book in millions or billions: bean-query and Fava fail from 10^12."


class Amount(NamedTuple):
    """Money, in the book's currency."""

    may_be_negative: bool = False


class Measure(NamedTuple):
    """A number above 0 with no currency."""

    at_most: Decimal
    example: str
    unit: Decimal = Decimal("1e-12")  # To which a projected book writes it.


class Mark:
    """A fact that has no value, such as "not-valued"."""


class TableName:
    """The path of a table, from the folder of the file that states it."""


STEADY_STATE = "steady-state"  # Written in place of a table of cohort balances, to model them.
TABLE_FACTS = (
    "earnings",
    "population",
    "mortality",
    "expected-mortality",
    "cohort-balances",
    "cohort-movements",
)
_INDEX = Measure(AMOUNT_LIMIT, "158.91", INDEX_UNIT)
# These belong to the year in which they apply, which may lie outside the years of the accounts.
INDEX_FACTS = {
    "income-index": _INDEX,
    "balance-ratio": Measure(Decimal(10), "1.0201"),
    "balance-index": _INDEX,
}
# Any of these makes the book that of a defined-benefit scheme.
SCHEME_FACTS: dict[str, Measure | TableName] = {
    **dict.fromkeys(("scheme", "outlook", "members", "exits"), TableName()),
    **dict.fromkeys(("pay-factor", "pension-factor", "return-factor"), Measure(Decimal(3), "1.03")),
    "entrants": Measure(Decimal(10) ** 10, "120"),
}
# The further movements of the liability that a national system's book may state.
VALUATION_LINES = tuple(
    LINES[key] for key in ("liability_interest", "assumption_changes", "experience")
)
# The results of a yearly revision, which a projected book states.
REVISION_FACTS = {
    "revision-factor": Measure(Decimal(10), "1.019", Decimal("1e-6")),
    "slide-carry-over": Measure(Decimal(1), "0.997", Decimal("1e-6")),
    "standard-replacement-rate": Measure(Decimal(4), "0.612", Decimal("1e-6")),
}
NATIONAL_FACTS: dict[str, Amount | Measure | TableName] = {
    **REVISION_FACTS,
    "age-profile": TableName(),
    **dict.fromkeys(("wage-factor", "price-factor"), Measure(Decimal(3), "1.03")),
    **dict.fromkeys(("payroll", "gdp", "other-benefits"), Amount()),
    **dict.fromkeys(("pensions-in-payment", "accrued-liability"), Amount()),
    **{line.fact: Amount(may_be_negative=True) for line in VALUATION_LINES},
}
# What was published for a year, to stand beside the figure that the book gives for it.
PUBLISHED_FACTS: dict[str, Amount | Measure] = {
    "published-turnover-duration": Measure(Decimal(100), "32.04812"),
    "published-balance-ratio": INDEX_FACTS["balance-ratio"],
    "published-contribution-asset": Amount(),
    "published-liability": Amount(),
    "published-surplus": Amount(may_be_negative=True),
}
NOT_VALUED = "not-valued"
Kind = Amount | Measure | Mark | TableName
VOCABULARY: dict[str, Kind] = {
    **{line.fact: Amount(line.may_be_negative) for line in MOVEMENTS},
    "contribution-base": Amount(),
    "turnover-duration": Measure(Decimal(100), "32.04812", DURATION_UNIT),
    **{section.closing_fact: Amount(section is FUND) for section in SECTIONS},
    NOT_VALUED: Mark(),
    **INDEX_FACTS,
    **PUBLISHED_FACTS,
    **dict.fromkeys(TABLE_FACTS, TableName()),
    **SCHEME_FACTS,
    **NATIONAL_FACTS,
}
# Any of these, and any table, says that a year has a valuation.
VALUATION_FACTS = (
    *(line.fact for line in MOVEMENTS if line.section != FUND),
    *("contribution-base", "turnover-duration", ASSET.closing_fact, LIABILITY.closing_fact),
    *SCHEME_FACTS,
    *(line.fact for line in VALUATION_LINES),
)
# The figures that statements and projections name, which a line of one's own cannot be called.
RESERVED_NAMES = frozenset(
    (
        *LINES,
        *(name.replace("-", "_") for name in PUBLISHED_FACTS),
        *(name for section in SECTIONS for name in (section.key, section.change)),
        *Reconciliation._fields,
        *("net_income", "surplus", "difference", "damped_ratio", "pension_change", "balancing"),
        *("fund_strength", "net_contribution", "cohort_return", "replacement_rate", "payroll"),
        *("active_reserve", "pensioner_reserve", "unfunded_liability", "interest_gain"),
        "retroactive_change",
        *(
            "prices",
            "cohorts",
            "revision_rate",
            "basic_pension_younger",
            "basic_pension_older",
            "nothing",
            "interest_rate",
            "inflation",
            "accrual_rate",
            "survivor_share",
            "mean_retirement_age",
        ),
    )
)
