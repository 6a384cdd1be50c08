"""What a scenario may assume of a scheme, and the schemes that then hold year by year."""

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import Any

import numpy as np

from paygo.accounting.facts import TableFact
from paygo.arithmetic import decimal
from paygo.errors import InputError, Problem
from paygo.inputs.notices import notice
from paygo.rules import Parameter
from paygo.studies.assumptions import ECONOMY, Assumption
from paygo.studies.projection import Future, Start
from paygo.studies.scenario import Scenario
from paygo.systems.scheme.experience import changes_of
from paygo.systems.scheme.keeper import SchemeKeeper
from paygo.systems.scheme.plan import Plan
from paygo.systems.scheme.projection import MembersOverTime, PlannedYear, SchemePaths
from paygo.systems.scheme.scheme import Scheme
from paygo.systems.scheme.wording import RETROACTIVE_CAUSE, RETROACTIVE_REMEDY

PENSION_RISE = Assumption(
    "The nominal rise of pensions. Without it, an indexed scheme's pensions follow inflation.",
    -0.5,
    0.9,
    np.nan,
)
ADMINISTRATION = Assumption(
    "The cost of administration, as a share of payroll.", 0, 0.5, noise="factor"
)


class SchemeFuture(Future):
    """What a scenario may assume: the economy, and every dated number of the scheme's file."""

    package, takes_shipped_scenarios = "scheme", False
    years_ahead = 1  # A year closes on the next one's scheme.

    def __init__(self, keeper: SchemeKeeper, fact: TableFact, payroll: float) -> None:
        journal = keeper.journal
        self._plan, self._members, self._fact = keeper.plan, keeper.members, fact
        if not self._plan.is_funded and journal.factors is None:
            cause = f"A projection needs the turnover duration and base of {journal.year}."
            raise InputError(fact.problem(cause, "Remove that year's closing figure."))
        self._parameters = {
            name.replace(".", "_"): parameter
            for name, parameter in self._plan.file.rules.parameters.items()
            if parameter.range and parameter.timing == "dated"
        }
        self.payroll = payroll
        share = float(-journal.lines.get("administration", 0)) / payroll if payroll else 0.0
        levers = {name: _lever(p, journal.year + 1) for name, p in self._parameters.items()}
        self.assumptions = economy_of(self._plan.schemes_from(journal.year + 1), share) | levers
        self.rules = journal.rules.only("unit", "top_age")

    def under(self, scenario: Scenario) -> Start:
        scenario.refuse_patterns("A scheme's members come from its entrants")
        series, plan, plans, years = scenario.series(), self._plan, {"{}": self._plan}, []
        scenario.refuse_random(self._parameters)
        accruals: dict[str, dict[str, Any]] = {}
        for offset, year in enumerate(scenario.years[:-1]):
            changes = self._changes({n: series[n][0, offset + 1] for n in self._parameters})
            has_accrual = accruals or any(name.endswith(".accrual") for name in changes)
            if has_accrual and self._plan.spares_past_service(year + 1):
                changes |= self._dated_accruals(changes, accruals, year + 1)
            if str(changes) not in plans:
                plans[str(changes)] = Plan(self._plan.file.amended(changes), self._plan.tables)
            terms, plan = plan.terms(year), plans[str(changes)]
            if plan.scheme(year + 1).restates_accrual(terms.scheme, year + 1):
                notice(Problem(RETROACTIVE_CAUSE, RETROACTIVE_REMEDY))
            fact = self._fact._replace(meta={"set": changes_of(self._fact) | changes})
            years.append(PlannedYear(terms, plan.scheme(year + 1), fact))
        return partial(SchemePaths, MembersOverTime(self._members, years))

    def _dated_accruals(
        self, changes: Mapping[str, Any], so_far: dict[str, dict[str, Any]], year: int
    ) -> dict[str, Any]:
        """The scenario's accruals up to this year, each under the year in which it began."""
        for name in sorted({*so_far, *(name for name in changes if name.endswith(".accrual"))}):
            history = so_far.setdefault(name, {})
            accrual = changes.get(name, self._plan.file.rules.number(name, year))
            if [*history.values()][-1:] != [accrual]:
                history[str(year)] = accrual
        return {name: dict(history) for name, history in so_far.items()}

    def _changes(self, values: Mapping[str, float]) -> dict[str, Any]:
        return {
            parameter.name: decimal(values[name], Decimal("1e-12")).normalize()
            for name, parameter in self._parameters.items()
            if values[name] != self.assumptions[name].default and not math.isnan(values[name])
        }


def _lever(parameter: Parameter, year: int) -> Assumption:
    """A parameter of the scheme as an assumption.

    It has no default (NaN) if the scheme computes the number, or changes it in a later year.
    """
    assert parameter.range is not None
    setting = parameter.at(year) if max(parameter.history, default=0) <= year else None
    default = float(str(setting.value)) if setting else math.nan
    low, high = map(float, parameter.range)
    is_whole = parameter.type == "integer"
    return Assumption(parameter.description, low, high, default, is_law=True, is_whole=is_whole)


def economy_of(schemes: Sequence[Scheme], administration: float) -> dict[str, Assumption]:
    """What a scenario may assume. By default each year goes as its scheme, at its indexation."""

    def real(rates: Sequence[float]) -> tuple[float, ...]:
        return tuple((1 + r) / (1 + s.indexation) - 1 for r, s in zip(rates, schemes, strict=True))

    courses = {
        "inflation": tuple(scheme.indexation for scheme in schemes),
        "real_wage_growth": real([scheme.pay_growth for scheme in schemes]),
        "real_return": real([scheme.interest for scheme in schemes]),
        "real_debt_rate": real([scheme.interest for scheme in schemes]),
    }
    return {
        **{name: a._replace(course=courses.get(name, ())) for name, a in ECONOMY.items()},
        "pension_rise": PENSION_RISE,
        "administration": ADMINISTRATION._replace(default=administration),
    }
