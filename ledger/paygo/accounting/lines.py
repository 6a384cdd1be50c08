"""The lines of the statements, and the account of each."""

import re
from typing import NamedTuple

OPENING_ACCOUNT = "Equity:Opening"
DIFFERENCE_ACCOUNT = "Equity:Difference"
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


def cohort_account(status: str, birth_year: int) -> str:
    """The account of a cohort's "Active" or "Retired" members."""
    return f"{LIABILITY.account}:{status}:{birth_year}"


def cohort_of(account: str) -> tuple[str, int] | None:
    """The status and birth year of a cohort's account, given by its English name."""
    found = re.fullmatch(rf"{LIABILITY.account}:(Active|Retired):([0-9]{{1,4}})", account)
    return (found[1], int(found[2])) if found else None


class Line(NamedTuple):
    """A line of the income statement."""

    key: str
    account: str
    narration: str
    may_be_negative: bool = False

    @property
    def fact(self) -> str:
        return self.key.replace("_", "-")

    @property
    def section(self) -> Section:
        return _SECTION_OF_COMPONENT[self.account.split(":")[1]]

    @property
    def sign(self) -> int:
        """From a fact, written positive in its usual direction, to its effect on the surplus."""
        return 1 if self.account.startswith("Income:") else -1


_SECTION_OF_COMPONENT = {section.component: section for section in SECTIONS}

MOVEMENTS = (
    Line("contributions", "Income:Fund:Contributions", "Contributions received"),
    Line("pensions", "Expenses:Fund:Pensions", "Pensions paid"),
    Line("fund_return", "Income:Fund:Return", "Return on the fund", True),
    Line("administration", "Expenses:Fund:Administration", "Cost of administration"),
    Line(
        "revenue_effect",
        "Income:ContributionAsset:Revenue",
        "Value of the change in contributions",
        True,
    ),
    Line(
        "duration_effect",
        "Income:ContributionAsset:TurnoverDuration",
        "Value of the change in turnover duration",
        True,
    ),
    Line("new_credits", "Expenses:Liability:NewCredits", "Pension rights earned"),
    Line("pensions_released", "Income:Liability:PensionsPaid", "Liability paid off as pensions"),
    Line("indexation", "Expenses:Liability:Indexation", "Accounts and pensions indexed", True),
    Line(
        "life_expectancy",
        "Expenses:Liability:LifeExpectancy",
        "Pensions revalued for the change in life expectancy",
        True,
    ),
    Line(
        "inheritance_arising",
        "Income:Liability:InheritanceArising",
        "Balances left by members who died",
    ),
    Line(
        "inheritance_distributed",
        "Expenses:Liability:InheritanceDistributed",
        "Inheritance gains credited to survivors",
    ),
    Line(
        "administration_deduction",
        "Income:Liability:AdministrationDeduction",
        "Administration charged to members' accounts",
    ),
)
# A defined-benefit scheme's. Its cash can be stated; the rest comes only from its valuation.
SCHEME_CASH = (
    Line("past_service_payments", "Income:Fund:PastService", "Paid towards the unfunded liability"),
    Line("state_subsidy", "Income:Fund:StateSubsidy", "Subsidy received from the state"),
)
_VALUATION = tuple(
    Line(key, f"Expenses:Liability:{name}", narration, True)
    for key, name, narration in (
        ("liability_interest", "Interest", "Interest on the liability"),
        ("new_entrants", "NewEntrants", "Gain or loss on new entrants"),
        ("pay_rises", "PayRises", "Pay rises beyond those assumed"),
        ("pension_rises", "PensionRises", "Pension rises beyond those assumed"),
        ("exits", "Exits", "Gain or loss on exits"),
        ("pensioner_deaths", "Mortality", "Gain or loss on pensioners' mortality"),
        ("plan_changes", "PlanChanges", "Liability revalued for new benefits or rates"),
        ("assumption_changes", "AssumptionChanges", "Liability revalued on new assumptions"),
    )
)
_NOT_ITEMISED = tuple(
    Line(section.not_itemised, account, f"Change in the {section.name}, not itemised,", True)
    for section, account in (
        (FUND, "Income:Fund:NotItemised"),
        (ASSET, "Income:ContributionAsset:NotItemised"),
        (LIABILITY, "Expenses:Liability:NotItemised"),
    )
)
LINES = {line.key: line for line in MOVEMENTS + _NOT_ITEMISED}
# With a scheme's lines too, each where the statements show it.
ALL_LINES = {
    line.key: line
    for line in (MOVEMENTS[0], *SCHEME_CASH, *MOVEMENTS[1:], *_VALUATION, *_NOT_ITEMISED)
}
