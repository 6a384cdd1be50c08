"""A published outlook, run again on other returns, benefits or subsidy."""

from functools import partial
from math import nan

import numpy as np

from paygo.accounting.facts import TableFact, YearInputs
from paygo.accounting.journal import Journal
from paygo.accounting.lines import FUND, Line
from paygo.errors import InputError, Problem
from paygo.studies.assumptions import ECONOMY, Assumption
from paygo.studies.projection import Chunk, Future, ProjectedSystem, Start
from paygo.studies.scenario import Scenario
from paygo.systems.outlook.outlook_file import OutlookFile
from paygo.systems.outlook.published import Reform

ACCRUAL_RATE = Assumption(
    "A reform's accrual rate, in the unit of the outlook file's accrual_rates.",
    0,
    100,
    nan,
    "factor",
    is_law=True,
)
SUBSIDY_SHARE = Assumption(
    "The share of the outlook's subsidy that is received.", 0, 2, 1, "factor", is_law=True
)


class OutlookFuture(Future):
    package = "outlook"

    def __init__(self, journal: Journal, outlook: OutlookFile, fact: TableFact) -> None:
        self._outlook, self._fact = outlook, fact._replace(meta={})
        self.rules = journal.rules.only("unit", "top_age")
        self.assumptions = {
            "fund_return": ECONOMY["fund_return"]._replace(default=float(outlook.interest.value)),
            "subsidy_share": SUBSIDY_SHARE,
            **({"accrual_rate": ACCRUAL_RATE} if outlook.reform else {}),
        }

    def under(self, scenario: Scenario) -> Start:
        scenario.refuse_patterns("An outlook's cash comes from its table")
        scenario.refuse_random(["accrual_rate"])
        if scenario.years[-1] > (end := self._outlook.published.all_years[-1]):
            cause = f"The outlook ends in {end}, and says nothing of later years."
            raise InputError(Problem(cause, f"Add --until {end}, or an earlier year."))
        return partial(OutlookPaths, self._outlook, self._fact)


class OutlookPaths(ProjectedSystem):
    """The outlook's cash on a scenario's paths.

    A reform keeps the arches of the book's own variant. The fund then differs from the book's only
    by the reform's change in benefits.
    """

    sections = (FUND,)

    def __init__(self, outlook: OutlookFile, fact: TableFact, chunk: Chunk) -> None:
        self.journal, self._fact, published = chunk.journal, fact, outlook.published
        self._years = published.all_years
        self._contributions = published.interpolated(published.contributions)
        self._subsidy = published.interpolated(published.state_subsidy)
        self._pensions = published.interpolated(published.pensions)
        self._reform = outlook.reform and Reform(*map(published.interpolated, outlook.reform))
        self._arches = published.arches(float(outlook.interest.value))

    def interest_share(self, line: Line) -> float:
        """An outlook's return is on the opening fund alone."""
        return 0.0

    def step(self, facts: YearInputs) -> None:
        at, assumed = self._years.index(facts.year), facts.assumed
        paid = self._pensions[at : at + 1]
        if self._reform:
            reformed = self._reform.legacy[at] + assumed["accrual_rate"] * self._reform.unit[at]
            paid = np.where(np.isnan(reformed), paid, reformed)
        facts.tables["outlook"] = self._fact
        facts.project("contributions", self._contributions[at : at + 1])
        facts.project("state-subsidy", self._subsidy[at] * assumed["subsidy_share"])
        facts.project("pensions", np.maximum(paid + self._arches[at], 0.0))

    def supply_return(self, facts: YearInputs) -> None:
        rate = facts.assumed["fund_return"]
        facts.project("fund-return", self.journal.opening(FUND).value * rate)
