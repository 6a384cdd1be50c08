"""The lines of the statements, and the account of each."""

import re
from collections.abc import Mapping
from typing import NamedTuple

OPENING_ACCOUNT = "Equity:Opening"
DIFFERENCE_ACCOUNT = "Equity:Difference"
UNALLOCATED = "Unallocated"  # The child account for what belongs to none of the other children.
INTEREST_GAIN_ACCOUNT = "Income:Fund:Return:InterestGain"  # A part of the line fund_return.


class Section(NamedTuple):
    """A line of the balance sheet, and the part of the income statement that moves it."""

    key: str
    account: str
    component: str  # Its income and expense accounts are under Income:<component> and the like.
    sign: int  # From the account's balance to the figure shown.

    @property
    def closing_fact(self) -> str:
        return "closing-" + self.key.replace("_", "-")

    @property
    def not_itemised(self) -> str:
        return f"{self.key}_not_itemised"

    @property
    def change(self) -> str:
        return f"{self.key}_change"

    @property
    def name(self) -> str:
        return self.key.replace("_", " ")


FUND = Section("fund", "Assets:Fund", "Fund", +1)
ASSET = Section("contribution_asset", "Assets:ContributionAsset", "ContributionAsset", +1)
LIABILITY = Section("liability", "Liabilities:Pension", "Liability", -1)
SECTIONS = (FUND, ASSET, LIABILITY)


class Cohort(NamedTuple):
    """The "Active" or the "Retired" members who were born in one year."""

    status: str
    birth_year: int


def cohort_account(status: str, birth_year: int) -> str:
    """The account of a cohort's "Active" or "Retired" members."""
    return f"{LIABILITY.account}:{status}:{birth_year}"


def cohort_of(account: str) -> Cohort | None:
    """The cohort whose account has this English name, or None for any other account."""
    found = re.fullmatch(rf"{LIABILITY.account}:(Active|Retired):([0-9]{{1,4}})", account)
    return Cohort(found[1], int(found[2])) if found else None


class Line(NamedTuple):
    """A line of the income statement."""

    key: str
    account: str
    may_be_negative: bool = False
    follows: str = "nothing"  # What a projection keeps it in proportion to, if nothing computes it.
    labels: Mapping[str, str] = {}  # By language.
    share: float | None = None  # That proportion. If None, the book's last year gives it.

    def __hash__(self) -> int:
        return hash(self.key)  # The labels have no hash.

    @property
    def fact(self) -> str:
        return self.key.replace("_", "-")

    @property
    def section(self) -> Section:
        return SECTION_OF_COMPONENT[self.account.split(":")[1]]

    @property
    def sign(self) -> int:
        """From a fact, written positive in its usual direction, to its effect on the surplus."""
        return 1 if self.account.startswith("Income:") else -1


SECTION_OF_COMPONENT = {section.component: section for section in SECTIONS}

_USUAL = (
    Line("contributions", "Income:Fund:Contributions"),
    Line("past_service_payments", "Income:Fund:PastService"),
    Line("state_subsidy", "Income:Fund:StateSubsidy", follows="pensions"),
    Line("pensions", "Expenses:Fund:Pensions"),
    Line("fund_return", "Income:Fund:Return", may_be_negative=True),
    Line("administration", "Expenses:Fund:Administration"),
    Line("revenue_effect", "Income:ContributionAsset:Revenue", may_be_negative=True),
    Line("duration_effect", "Income:ContributionAsset:TurnoverDuration", may_be_negative=True),
    Line("new_credits", "Expenses:Liability:NewCredits"),
    Line("pensions_released", "Income:Liability:PensionsPaid"),
    Line("indexation", "Expenses:Liability:Indexation", may_be_negative=True),
    Line("life_expectancy", "Expenses:Liability:LifeExpectancy", may_be_negative=True),
    Line("inheritance_arising", "Income:Liability:InheritanceArising"),
    Line("inheritance_distributed", "Expenses:Liability:InheritanceDistributed"),
    Line("administration_deduction", "Income:Liability:AdministrationDeduction"),
    Line("income_corrections", "Expenses:Liability:IncomeCorrections", may_be_negative=True),
)
# The lines that come from a valuation by cohort or by member.
_VALUATION = (
    Line("conversion", "Expenses:Liability:Conversion", may_be_negative=True),
    Line("liability_interest", "Expenses:Liability:Interest", may_be_negative=True),
    Line("new_entrants", "Expenses:Liability:NewEntrants", may_be_negative=True),
    Line("pay_rises", "Expenses:Liability:PayRises", may_be_negative=True),
    Line("pension_rises", "Expenses:Liability:PensionRises", may_be_negative=True),
    Line("exits", "Expenses:Liability:Exits", may_be_negative=True),
    Line("pensioner_deaths", "Expenses:Liability:Mortality", may_be_negative=True),
    Line("plan_changes", "Expenses:Liability:PlanChanges", may_be_negative=True),
    Line("assumption_changes", "Expenses:Liability:AssumptionChanges", may_be_negative=True),
    Line("experience", "Expenses:Liability:Experience", may_be_negative=True),
)
_NOT_ITEMISED = (
    Line(FUND.not_itemised, "Income:Fund:NotItemised", may_be_negative=True),
    Line(ASSET.not_itemised, "Income:ContributionAsset:NotItemised", may_be_negative=True),
    Line(LIABILITY.not_itemised, "Expenses:Liability:NotItemised", may_be_negative=True),
)
# Every line, in the order of the statements.
LINES = {line.key: line for line in _USUAL + _VALUATION + _NOT_ITEMISED}
# What revalues pensions in payment, apart from a new life table.
REVALUATIONS = ("conversion", "pensioner_deaths", "plan_changes")
# The lines that a book may state as facts.
MOVEMENTS = (*_USUAL, *(LINES[key] for key in REVALUATIONS))
