"""The model of a notional system: its projection, and a path of it as yearly facts."""

from collections.abc import Collection, Mapping, Sequence
from decimal import Decimal

import numpy as np

from paygo.accounting.balancing import INDEX_UNIT
from paygo.accounting.contribution_asset import DURATION_UNIT
from paygo.accounting.lines import ASSET, MOVEMENTS, SECTIONS
from paygo.actuarial.life_tables import Observation, rates_from_deaths
from paygo.actuarial.population import LIFE_EXPECTANCIES, Demography
from paygo.arithmetic import Floats, decimal
from paygo.errors import InputError, Problem
from paygo.inputs.scenario_files import scenario_folders
from paygo.inputs.shipped import SYSTEMS
from paygo.rules import RuleSet
from paygo.studies.assumptions import DEMOGRAPHY, ECONOMY, Assumption
from paygo.studies.cohort_returns import cohort_returns
from paygo.studies.projection import OnePath, Series
from paygo.studies.scenario import Scenario
from paygo.systems.notional.projection import NotionalProjection, ProjectedYear
from paygo_reports.loading.book import Book
from paygo_reports.projecting.lines import amount, by_path_and_year
from paygo_reports.projecting.opening import INDEX_BASE, opening_of, state_with_cohorts
from paygo_reports.writing.book_text import YearText


class NotionalModel:
    def __init__(self, book: Book) -> None:
        keeper, cohorts = state_with_cohorts(book)
        self.book, self.rules, self.currency = book, keeper.rules, keeper.facts.currency
        self.scenario_folders = scenario_folders(book.path.parent, self.rules, SYSTEMS / "notional")
        self.last_year, self.years_ahead = keeper.journal.year, keeper.balancing.lag
        self.assumptions: Mapping[str, Assumption] = ECONOMY | DEMOGRAPHY
        self.opening, self.record = opening_of(keeper, cohorts), cohorts.patterns.record
        self.has_index = self.last_year in keeper.balancing.indices
        self.has_population = ("population", self.last_year) in cohorts.patterns.facts
        self.accounts = [keeper.journal.chart.account(section.account) for section in SECTIONS]
        self.balances = [keeper.journal.balance(section).value for section in SECTIONS]

    def engine(self, scenario: Scenario) -> "NotionalEngine":
        record = self.record.under(scenario.rules)
        for year in scenario.years:
            record.law(year)
        for year, observed in record.observed.items():  # Projected years have only rates.
            record.observed[year] = Observation(rates_from_deaths(*observed), np.ones((1, 1)))
        demography = Demography(self.record.annuities(self.last_year).survival, scenario.patterns)
        self._check(scenario, demography)
        return NotionalEngine(self, NotionalProjection(self.opening, record, demography), scenario)

    def _check(self, scenario: Scenario, demography: Demography) -> None:
        series = scenario.series()
        uses = {
            "fertility": not np.isnan(series["fertility"]).all(),
            "migration": series["net_migrants"].any(),
        }
        for pattern in (name for name, is_used in uses.items() if is_used):
            if not self.has_population:
                cause = f'The scenario assumes {pattern}, but the book has no "population" table.'
                raise InputError(Problem(cause, "Add one, or assume birth_growth instead."))
            if pattern not in scenario.patterns:
                remedy = f'Set {pattern}_by_age to a table, or to "sweden".'
                raise InputError(
                    Problem(f"The scenario assumes {pattern}, but no ages for it.", remedy)
                )
        for name in LIFE_EXPECTANCIES:
            if not demography.can_reach(series[name]):
                cause = f'No scaling of the book\'s life table gives this "{name}".'
                raise InputError(Problem(cause, "Choose one nearer to the table's own."))


class NotionalEngine:
    def __init__(
        self, model: NotionalModel, projection: NotionalProjection, scenario: Scenario
    ) -> None:
        self._projection, self._opening = projection, projection.opening
        self._rules: RuleSet = scenario.rules
        self._currency, self._lag = model.currency, model.years_ahead
        self._accounts, self._balances = model.accounts, model.balances
        self._has_index, self._has_population = model.has_index, model.has_population
        self._unit = scenario.rules.number("unit", model.last_year)

    def lines(
        self, series: Series, until: int, wanted: Collection[str] | None
    ) -> dict[str, Floats]:
        years = (year.lines for year in self._projection.years(series, until))
        result = by_path_and_year(years, series, until - self._opening.year, wanted)
        if not self._has_population:
            result.pop("population", None)
        return result

    def path(self, series: Series, until: int, meta: Mapping[str, str]) -> OnePath:
        first = self._opening.year + 1
        with np.errstate(all="ignore"):
            projected = list(self._projection.years(series, until))
        years = dict(enumerate(projected, first))
        indices = dict(enumerate(self._projection.income_indices(series)[0], first))
        directives = {
            year: [
                *self._facts(year, each, meta),
                *self._indices(year, indices, meta),
                *self._assertions(year, each),
            ]
            for year, each in years.items()
        }
        returns = cohort_returns(
            first - 1, self._opening.cohorts, projected, series["inflation"][0]
        )
        # Until it retires, a cohort's return says more of the cut-off than of the cohort.
        youngest = until - self._rules.integer("retirement_age", until)
        returns = {born: rate for born, rate in returns.items() if born <= youngest}
        retiring = {year: year - self._rules.integer("retirement_age", year) for year in years}
        names = ["population"] * self._has_population + ["pension_change", "replacement_rate"]
        beside = {n: {y: float(each.lines[n][0]) for y, each in years.items()} for n in names}
        beside["cohort_return"] = {
            y: returns[born] for y, born in retiring.items() if born in returns
        }
        return OnePath(directives, beside, returns)

    def _facts(self, year: int, projected: ProjectedYear, meta: Mapping[str, str]) -> Sequence[str]:
        text, lines = YearText(year, self._currency), (m for m in MOVEMENTS if m.section != ASSET)
        facts = {
            m.fact: amount(year, m.key, projected.lines, self._unit) * m.sign + 0 for m in lines
        }
        facts["turnover-duration"] = amount(
            year, "turnover_duration", projected.lines, DURATION_UNIT
        )
        return [text.fact(name, value, meta) for name, value in facts.items()]

    def _indices(
        self, year: int, indices: Mapping[int, float], meta: Mapping[str, str]
    ) -> Sequence[str]:
        """A file has the index of the year when its ratio applies; the first, all until then."""
        is_first = year == self._opening.year + 1
        years = range(year if is_first else year + self._lag, year + self._lag + 1)
        values = {
            y: decimal(indices[y], INDEX_UNIT)
            for y in years
            if y not in self._opening.known_indices
        }
        if is_first and not self._has_index:
            values = {year - 1: INDEX_BASE, **values}
        return [
            YearText(y, self._currency).fact("income-index", v, meta) for y, v in values.items()
        ]

    def _assertions(self, year: int, projected: ProjectedYear) -> Sequence[str]:
        """The projection's own balance sheet, which the plugins must arrive at from the facts."""
        text, assertions = YearText(year, self._currency), [""]
        for section, account, opening in zip(SECTIONS, self._accounts, self._balances, strict=True):
            # An opening figure may be finer than the unit, and the movements leave that part be.
            finest = Decimal(1).scaleb(
                min(int(n.as_tuple().exponent) for n in (opening, self._unit))
            )
            balance = amount(year, section.key, projected.lines, finest)
            assertions.append(text.assertion(account, balance * section.sign + 0))
        return assertions
