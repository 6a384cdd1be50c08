"""The model that projects a scheme's book, and a path of it as yearly facts."""

import math
from collections.abc import Collection, Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from paygo.accounting.contribution_asset import Valuation
from paygo.accounting.lines import FUND, LIABILITY
from paygo.actuarial.life_tables import next_age
from paygo.arithmetic import Floats, decimal
from paygo.errors import InputError
from paygo.inputs.scenario_files import scenario_folders
from paygo.inputs.shipped import SYSTEMS
from paygo.rules import Parameter
from paygo.studies.assumptions import Assumption
from paygo.studies.cohort_returns import cohort_returns
from paygo.studies.projection import OnePath, Series
from paygo.studies.scenario import Scenario
from paygo.systems.notional import projection as notional
from paygo.systems.notional.step import Cohorts
from paygo.systems.scheme import valuation
from paygo.systems.scheme.experience import changes_of
from paygo.systems.scheme.keeper import SchemeKeeper
from paygo.systems.scheme.plan import Plan
from paygo.systems.scheme.projection import Opening, ProjectedYear, SchemeProjection, economy_of
from paygo.systems.scheme.wording import MOVEMENTS
from paygo_plugins.bookkeeper import Bookkeeper
from paygo_reports.loading.book import Book
from paygo_reports.projecting.lines import amount, by_path_and_year
from paygo_reports.schemes.projecting import copied_path
from paygo_reports.writing.book_text import YearText
from paygo_reports.writing.toml_text import toml_value

Changes = dict[str, Any]


class SchemeModel:
    """Each number of the scheme that can change from a year on is an assumption of a scenario."""

    years_ahead = 1  # A year closes on the next one's scheme.

    def __init__(self, book: Book, keeper: Bookkeeper, scheme: SchemeKeeper) -> None:
        journal, self.plan = keeper.journal, scheme.plan
        self.book, self.currency, self.last_year = book, journal.currency, journal.year
        self.rules = keeper.rules.only("unit", "top_age")
        self.scenario_folders = scenario_folders(
            book.path.parent, keeper.rules, SYSTEMS / "scheme", with_shipped_rules=False
        )
        self.fact = keeper.facts.of(journal.year).tables["scheme"]
        self.scheme_path = copied_path(book, self.fact)
        self._parameters = {
            name.replace(".", "_"): parameter
            for name, parameter in self.plan.file.rules.parameters.items()
            if parameter.range and parameter.timing == "dated"
        }
        costs = -journal.lines.get("administration", 0)
        share = float(costs) / scheme.payroll if scheme.payroll else 0.0
        self._levers = {name: self._lever(p) for name, p in self._parameters.items()}
        self.assumptions: Mapping[str, Assumption] = (
            economy_of(self.plan.schemes_from(journal.year + 1), share) | self._levers
        )
        if not self.plan.is_funded and scheme.factors is None:
            cause = f"A projection needs the turnover duration and base of {journal.year}."
            raise InputError(self.fact.problem(cause, "Remove that year's closing figure."))
        asset = scheme.factors and Valuation(
            *(np.array([float(x)]) for x in scheme.factors.valuation)
        )
        self.opening = Opening(
            scheme.members,
            float(journal.balance(FUND).value),
            float(journal.balance(LIABILITY).value),
            asset,
            keeper.rules.number("unit", journal.year),
            keeper.rules.choice("fund_strength", journal.year) == "opening",
        )

    def engine(self, scenario: Scenario) -> "SchemeEngine":
        scenario.refuse_patterns("A scheme's members come from its entrants")
        scenario.refuse_random(self._parameters)
        series, plan, plans = scenario.series(), self.plan, {"{}": self.plan}
        years, settings = [], []
        for offset, year in enumerate(scenario.years[:-1]):
            changes = self._changes({n: series[n][0, offset + 1] for n in self._parameters})
            if str(changes) not in plans:
                plans[str(changes)] = self._plan(changes)
            terms, plan = plan.terms(year), plans[str(changes)]
            years.append((terms, plan.scheme(year + 1)))
            settings.append(changes_of(self.fact) | changes)
        return SchemeEngine(self, SchemeProjection(self.opening, years), settings)

    def _lever(self, parameter: Parameter) -> Assumption:
        """It has no default where the scheme computes the number, or changes it later."""
        assert parameter.range is not None
        year, (low, high) = self.last_year + 1, map(float, parameter.range)
        is_settled = parameter.at(year) and max(parameter.history) <= year
        default = self.plan.file.rules.real(parameter.name, year) if is_settled else math.nan
        is_whole = parameter.type == "integer"
        return Assumption(parameter.description, low, high, default, is_law=True, is_whole=is_whole)

    def _changes(self, values: Mapping[str, float]) -> Changes:
        return {
            p.name: int(values[name]) if p.type == "integer" else _fine(values[name])
            for name, p in self._parameters.items()
            if values[name] != self._levers[name].default and not math.isnan(values[name])
        }

    def _plan(self, changes: Changes) -> Plan:
        return Plan(self.plan.file.amended(changes), self.plan.tables)


class SchemeEngine:
    def __init__(
        self, model: SchemeModel, projection: SchemeProjection, settings: Sequence[Changes]
    ) -> None:
        self._projection, self._settings = projection, settings
        self._last_year, self._currency = model.last_year, model.currency
        self._path = model.scheme_path
        self._scheme = model.plan.scheme(model.last_year + 1)

    def lines(
        self, series: Series, until: int, wanted: Collection[str] | None
    ) -> dict[str, Floats]:
        count = until - self._last_year
        by_source = wanted is None or not MOVEMENTS.keys().isdisjoint(wanted)
        years = (year.lines for year in self._projection.years(series, count, by_source))
        return by_path_and_year(years, series, count, wanted)

    def path(self, series: Series, until: int, meta: Mapping[str, str]) -> OnePath:
        with np.errstate(all="ignore"):
            projected = list(self._projection.years(series, until - self._last_year))
        years = dict(enumerate(projected, self._last_year + 1))
        directives = {year: self._facts(year, each, meta) for year, each in years.items()}
        changes = {year: float(each.lines["pension_change"][0]) for year, each in years.items()}
        return OnePath(directives, {"pension_change": changes}, self._returns(projected, series))

    def _facts(self, year: int, projected: ProjectedYear, meta: Mapping[str, str]) -> list[str]:
        """Only what departs from the scheme is stated: the plugin computes the rest."""
        text, unit = YearText(year, self._currency), self._projection.opening.unit
        settings = self._settings[year - self._last_year - 1]
        written = ", ".join(f"{name} = {toml_value(value)}" for name, value in settings.items())
        factors = {
            "pay-factor": projected.experience.pay_factor,
            "pension-factor": projected.experience.pension_factor,
        }
        facts = {n: _fine(np.ravel(f)[0]) for n, f in factors.items() if f is not None}
        if not projected.earns_the_interest:
            facts["fund-return"] = amount(year, "fund_return", projected.lines, unit)
        if costs := amount(year, "administration", projected.lines, unit):
            facts["administration"] = -costs
        scheme = text.fact("scheme", self._path, {**meta, **({"set": written} if written else {})})
        return [scheme, *(text.fact(name, value, meta) for name, value in facts.items())]

    def _returns(self, projected: Sequence[ProjectedYear], series: Series) -> dict[int, float]:
        """A cohort's reserve stands for its balance, and its cash is moved to mid-year."""

        def balances(reserves: valuation.Valuation) -> Cohorts:
            parts = (next_age(np.atleast_2d(part)) for part in reserves[2:])
            return Cohorts(*parts, *np.zeros((2, 1, 1)))

        scheme = self._scheme
        to_mid_year = scheme.to_year_end() / (1 + scheme.interest) ** 0.5
        years = [
            notional.ProjectedYear({}, balances(reserves), np.atleast_2d(received * to_mid_year))
            for _, flows, reserves, _ in (year.outcome for year in projected)
            for received in [flows.benefits * (1 - scheme.state_subsidy) - flows.contributions]
        ]
        opening = balances(valuation.value(self._projection.opening.members, scheme))
        return cohort_returns(self._last_year, opening, years, series["inflation"][0])


def _fine(value: float) -> Decimal:
    return decimal(value, Decimal("1e-12")).normalize()
