"""One year's death rates for one sex at single ages, from whichever measure the table has."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from paygo.actuarial import age_groups, life_tables
from paygo.actuarial.old_age import gompertz_rates
from paygo.arithmetic import Floats
from paygo.errors import InputError
from paygo.inputs.age_series import (
    VERY_OLD,
    edges_of,
    is_filled,
    people_by_age,
    values_of,
    with_fault,
    without_faults,
)
from paygo.inputs.tables.demographic import Figure
from paygo.inputs.tables.demographic.ages import Ages

LAST_MODELLED = 110
_YOUNGEST_OPEN = 75
# From here a small population may have nobody at some ages, or a true central rate above 1.
_FEW_ARE_LEFT_AT = 90


class DeathRates(NamedTuple):
    """Rates and people by age from `first_age`. Without counts, each age has one person."""

    first_age: int
    rates: Floats
    population: Floats
    first: Figure
    last: Figure
    is_spread: bool = False
    closed_from: int | None = None  # The age from which Gompertz's law gives the rates.


class RateUse(NamedTuple):
    """What the rates are wanted for. Faults outside these ages are not reported."""

    ages: range
    is_toy: bool  # An example with a short life, whose mortality need not be human.
    scale_remedy: str  # The advice for figures that seem to be in a wrong scale.


def from_measure(figures: list[Figure], measure: str, use: RateUse) -> DeathRates:
    """Death rates from a table of central rates, probabilities of dying or survivors."""
    if measure == "survivors":
        figures = _probabilities(_filled_below(figures, use.ages.stop + 1, fewest=2))
    else:
        figures = _filled_below(figures, use.ages.stop)
    figures = _at_most_one(figures, measure != "rate", use.scale_remedy)
    figures = without_faults(figures, use.ages.start)
    rates = values_of(figures)
    if measure != "rate":
        rates = life_tables.rates_from_probabilities(rates) / np.diff(edges_of(figures))
    kept = _rows_kept(figures, rates, use)
    spread = age_groups.spread_central_rates if measure == "rate" else age_groups.spread_rates
    # An age at which all die has no rate to draw a line through.
    finite = int(np.isfinite(rates[:kept]).cumprod().sum())
    singles = spread(edges_of(figures[:finite]), rates[:finite]) if finite else rates[:0]
    return _with_oldest_modelled(figures, kept, np.concatenate([singles, rates[finite:kept]]), None)


def from_counts(deaths: list[Figure], people: list[Figure], use: RateUse) -> DeathRates:
    """Death rates from deaths and people, whose ages may be grouped differently."""
    people = without_faults(_filled_below(people, use.ages.stop), use.ages.start)
    deaths = without_faults(_filled_below(deaths, use.ages.stop), use.ages.start)
    heads = people_by_age(people)
    if people[-1].ages.is_open:
        deaths = _open_from(people[-1].ages.first, deaths)
    figures = []
    for figure in deaths:
        first, _, is_open = figure.ages
        exposure = heads[first : None if is_open else figure.ages.end].sum()
        is_covered = (
            exposure > 0 and people[0].ages.first <= first and figure.ages.end <= len(heads)
        )
        figures.append(figure._replace(value=figure.value / exposure if is_covered else math.nan))
    remedy = f"Count deaths and people in the same unit. {use.scale_remedy}"
    figures = _at_most_one(_filled_below(figures, use.ages.stop), False, remedy)
    figures = without_faults(figures, use.ages.start)
    edges = edges_of(figures)
    exposed = heads[edges[0] : edges[-1]].copy()
    if figures[-1].ages.is_open:
        exposed[-1] = heads[edges[-2] :].sum()
    kept = _rows_kept(figures, values_of(figures), use)
    weights = exposed[: edges[kept] - edges[0]]
    singles = age_groups.spread_rates(edges[: kept + 1], values_of(figures[:kept]), weights)
    result = _with_oldest_modelled(figures, kept, singles, exposed)
    return result._replace(is_spread=result.is_spread or any(f.ages.width > 1 for f in people))


def _filled_below(figures: list[Figure], end: int, fewest: int = 1) -> list[Figure]:
    """The figures below the age `end`. Only the oldest may be empty, where nobody is left."""
    known = []
    for at, figure in enumerate(figures):
        if at >= fewest and figure.ages.first >= end:
            break
        if not is_filled(figure):
            is_top = figure.ages.first > _FEW_ARE_LEFT_AT or not any(map(is_filled, figures[at:]))
            if is_top and at >= fewest:
                break
            cause = "This age has no figure for mortality, or no population."
            figure = with_fault(figure, cause, "Fill it in.")
        known.append(figure)
    if len(known) < fewest:
        raise InputError(known[0].problem("Survivors at one age give no mortality.", "Add more."))
    return known


def _probabilities(survivors: list[Figure]) -> list[Figure]:
    """Probabilities of dying, each from two ages' survivors. A closed last age gives none."""
    figures = []
    for now, later in pairwise(survivors):
        if later.value > now.value:
            later = with_fault(later, "There are more survivors than a year younger.", "Mend it.")
        dying = 1 - later.value / now.value if now.value else 1.0
        figures.append(now._replace(value=dying, fault=now.fault or later.fault))
    last = survivors[-1]
    is_closed_by_law = last.ages.is_open and last.ages.first < VERY_OLD and last.value > 0
    return [*figures, last._replace(value=1.0)] if is_closed_by_law else figures


def _at_most_one(figures: list[Figure], at_all_ages: bool, remedy: str) -> list[Figure]:
    return [
        with_fault(figure, "The death rate is over 1.", remedy)
        if figure.value > 1 and (at_all_ages or figure.ages.first < _FEW_ARE_LEFT_AT)
        else figure
        for figure in figures
    ]


def _open_from(age: int, deaths: list[Figure]) -> list[Figure]:
    """The deaths with all ages from `age` added up, to match the population's open group."""
    younger = [figure for figure in deaths if figure.ages.end <= age]
    if older := deaths[len(younger) :]:
        ages = Ages(older[0].ages.first, is_open=True)
        younger.append(older[0]._replace(ages=ages, value=values_of(older).sum()))
    return younger


def _rows_kept(figures: list[Figure], rates: Floats, use: RateUse) -> int:
    """How many rows are used as they are. Gompertz's law replaces those that follow."""
    for at, (figure, rate) in enumerate(zip(figures, rates, strict=True)):
        first, width, is_open = figure.ages
        all_die = math.isinf(rate)
        is_young = first < (LAST_MODELLED if all_die else VERY_OLD)
        if (is_open and is_young and not use.is_toy) or (all_die and width > 1):
            if first < _YOUNGEST_OPEN or at == 0:
                cause = f"The table says nothing of the single ages from {first} on."
                remedy = f"Use a table whose last group starts at {_YOUNGEST_OPEN} or later."
                raise InputError(figure.problem(cause, remedy))
            return at
    return len(figures)


def _with_oldest_modelled(
    figures: list[Figure], kept: int, rates: Floats, exposed: Floats | None
) -> DeathRates:
    """The rates, with Gompertz's law in place of the rows after the first `kept`."""
    first_age, is_spread = figures[0].ages.first, len(rates) > kept
    people = np.ones_like(rates) if exposed is None else exposed
    result = DeathRates(first_age, rates, people, figures[0], figures[-1], is_spread)
    if kept == len(figures):
        return result
    age = figures[kept].ages.first
    older = gompertz_rates(rates, max(LAST_MODELLED - age, 0) + 1)
    if older is None:
        cause = f"The ages below {age} have too few deaths to model the older ages from."
        raise InputError(figures[kept].problem(cause, "Add the older ages."))
    shares = life_tables.years_lived(older)
    old_people = np.ones_like(older) if exposed is None else people[-1] * shares / shares.sum()
    people = np.concatenate([people[: len(rates)], old_people])
    return result._replace(rates=np.concatenate([rates, older]), population=people, closed_from=age)
