"""What a scenario may assume of a national system, and what all its paths then share."""

from functools import partial
from math import inf

from paygo.accounting.facts import YearInputs
from paygo.accounting.own_lines import basic_tier, pension_lines
from paygo.actuarial.population import Demography, Population
from paygo.inputs.rule_files import load_rules
from paygo.rules import RuleError, RuleSet
from paygo.studies.alignment import Alignment
from paygo.studies.assumptions import DEMOGRAPHY, ECONOMY, Assumption
from paygo.studies.carried_flows import carried_from
from paygo.studies.demography import OfficialTables, demography_of
from paygo.studies.projection import Engine, Future, Start
from paygo.studies.scenario import Scenario
from paygo.systems.national.course import PerHead, PlannedYear, PreparedYears
from paygo.systems.national.keeper import Closing, NationalKeeper
from paygo.systems.national.law import LONGEST_LAG, LawOverTime
from paygo.systems.national.projection import NationalPaths, Opening

COLLECTION = Assumption(
    "The contributions received, as a share of payroll × contribution_rate.", 0, 10, 1, "factor"
)
# The dated parameters of the root rule set that act here. The others are for notional accounts.
_INHERITED = ("fund_strength", "contribution_rate", "cohort_growth")


class NationalFuture(Future):
    package = "national"
    read_by_path = (*ECONOMY, "collection")
    tables = ("population", "mortality", "align")

    def __init__(self, keeper: NationalKeeper, closing: Closing, last: YearInputs) -> None:
        journal, year, revised = keeper.journal, last.year, keeper.revised
        self._journal, self._closing, self._shelf = journal, closing, keeper.shelf
        self.rules, self.payroll = _acting_here(journal.rules), float(last["payroll"].value)
        self._aligned: tuple[Scenario, Alignment] | None = (
            None  # The latest baseline and its factors.
        )
        self._carried = carried_from(journal, last, self.payroll)
        amounts = {name: float(fact.value) for name, fact in last.items()}
        due = self.payroll * journal.rules.real("contribution_rate", year)
        collection = COLLECTION._replace(
            default=amounts.get("contributions", due) / (due or 1) or 1
        )
        self.assumptions = ECONOMY | DEMOGRAPHY | {"collection": collection}
        self._opening = Opening(
            valued=closing.valued,
            liability=float(keeper.postings.accounts.total),
            growth={y: keeper.growth(y) for y in range(year - LONGEST_LAG, year + 1)},
            gdp_per_payroll=amounts.get("gdp", 0) / self.payroll,
            administration=amounts.get("administration", 0) / (amounts.get("pensions") or inf),
            tiers=revised.tiers_at(year, self.payroll, closing.accrual_left) if revised else None,
        )
        if basic_tier(journal.rules) and not revised:
            remedy = "Set it to true, or let the line follow pensions."
            raise RuleError(("yearly_revision",), 'A second tier needs "yearly_revision".', remedy)

    def under(self, scenario: Scenario) -> Start:
        return self._start(scenario, self._alignment(scenario))

    def _start(self, scenario: Scenario, alignment: Alignment) -> Start:
        closing = self._closing
        statute = LawOverTime(scenario.rules, closing.valued.valuer.statute.fitted)
        for year in scenario.years:  # Refuses ages that contradict each other.
            statute.awards_of(year, year)
        survival = closing.people.survival
        official = OfficialTables(scenario, self._shelf)
        own = demography_of(scenario, survival, has_population=True)
        years = []
        for year in scenario.years:
            table = official.survival(year)
            demography = own if table is None else Demography(table, scenario.patterns)
            people = official.population(year)
            population = None if people is None else Population.of(people, survival)
            years.append(PlannedYear(year, demography, population))
        population = Population.of(closing.people.by_sex, survival)
        per_head = PerHead(closing.earnings_per_head, closing.other_benefits_per_head)
        course = PreparedYears(statute, population, per_head, years)
        return partial(NationalPaths, self._opening, course, alignment)

    def _alignment(self, scenario: Scenario) -> Alignment:
        """The factors that align the flows with the scenario's table "align".

        They are found by running the baseline: the scenario as it stood when it named that table.
        """
        if "align" not in scenario.tables:
            return Alignment()
        baseline = scenario.baseline or scenario
        if self._aligned and self._aligned[0].years == baseline.years:
            # Reforms, sweeps and solving ask again and again for the same baseline.
            known, alignment = self._aligned
            if known.is_like(baseline):
                return alignment
        flows = ["payroll", "gdp", "contributions", "administration"]
        flows += (line.key for line in pension_lines(self._journal.rules))
        flows += (line.key for line, _ in self._carried)
        alignment = Alignment.to(scenario.tables["align"].path, flows)
        alignment.check_years(scenario.years)
        start = self._start(baseline, alignment)
        engine = Engine(self._journal.on_paths(baseline.rules), start, self._carried)
        engine.lines(baseline.series(), scenario.years[-1], ())
        self._aligned = (baseline, alignment) if scenario.baseline else None
        return alignment


def _acting_here(rules: RuleSet) -> RuleSet:
    """The rules without the parameters of notional accounts, which a scenario must not set."""
    root = load_rules("notional").parameters.values()
    foreign = {p.name for p in root if p.timing != "fixed"} - set(_INHERITED)
    return rules.only(*(name for name in rules.parameters if name not in foreign))
