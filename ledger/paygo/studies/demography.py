"""The population model of a scenario, checked against the book that it starts from."""

import numpy as np

from paygo.actuarial.population import LIFE_EXPECTANCIES, Demography
from paygo.arithmetic import Floats
from paygo.errors import InputError, Problem
from paygo.studies.scenario import Scenario


def demography_of(scenario: Scenario, survival: Floats, has_population: bool) -> Demography:
    series, demography = scenario.series(), Demography(survival, scenario.patterns)
    uses = {
        "fertility": not np.isnan(series["fertility"]).all(),
        "migration": series["net_migrants"].any(),
    }
    for pattern in (name for name, is_used in uses.items() if is_used):
        if not has_population:
            cause = f'The scenario assumes {pattern}, but the book has no "population" table.'
            raise InputError(Problem(cause, "Add one, or assume birth_growth instead."))
        if pattern not in scenario.patterns:
            cause = f"The scenario assumes {pattern}, but no ages for it."
            raise InputError(Problem(cause, f'Set {pattern}_by_age to a table, or to "sweden".'))
    for name in LIFE_EXPECTANCIES:
        if not demography.can_reach(series[name]):
            cause = f'No scaling of the book\'s life table gives this "{name}".'
            raise InputError(Problem(cause, "Choose one nearer to the table's own."))
    return demography
