"""A scheme's year in the accounts: what moved its liability, by source of gain or loss.

The year is first run as the scheme assumed it. It is then run again and again, each time with one
more item as it turned out: entrants, pay rises, exits and so on. The difference in cost between two
runs is the loss from that item. The last run is the actual year, so the losses sum to the whole.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from paygo.actuarial.life_tables import quotient
from paygo.arithmetic import Floats
from paygo.systems.scheme.members import AS_ASSUMED, Experience, Flows, Members, advance
from paygo.systems.scheme.scheme import Scheme
from paygo.systems.scheme.valuation import Valuation, service_cost, value

# The parts of a year's experience, and of a scheme, whose effect each line shows.
EXPERIENCE_LINES = {
    "new_entrants": ("entrants",),
    "pay_rises": ("earnings", "pay_factor"),
    "exits": ("exits",),
    "pensioner_deaths": ("survival",),
    "pension_rises": ("pension_factor",),
}
CHANGE_LINES = {
    "plan_changes": ("benefits", "retirement_age", "contribution_rate", "state_subsidy"),
    "life_expectancy": ("survival",),
    "assumption_changes": (
        *("interest", "pay_growth", "indexation", "salary", "exits"),
        *("entry", "entrant_growth", "timing"),
    ),
}


class SchemeYear(NamedTuple):
    members: Members
    flows: Flows
    valuation: Valuation
    movements: dict[str, Floats]  # What each line adds to the liability.


class _Run(NamedTuple):
    """One more run of the year. What it costs beyond the run before is the loss of `line`."""

    line: str
    members: Members
    flows: Flows
    valued_on: Scheme


def scheme_year(
    opening: Members,
    scheme: Scheme,
    experience: Experience = AS_ASSUMED,
    coming: Scheme | None = None,
    census: Members | None = None,
) -> SchemeYear:
    """Run a year on `scheme`, and value its closing members on the `coming` scheme.

    If there is a `census`, its members replace those that the year's facts lead to.
    """
    coming, own_share = coming or scheme, 1 - scheme.state_subsidy
    before = value(opening, scheme).liability
    cost = before * (1 + scheme.interest)  # Of a year that goes as assumed, with no entrants.
    if scheme.is_unit_credit:
        credits = service_cost(opening, scheme, experience.entrants)
        cost = cost + credits
    losses: dict[str, Floats] = {}
    for line, members, flows, basis in _runs(opening, scheme, experience, coming, census):
        valuation, paid = value(members, basis), flows.benefits.sum(axis=-1) * own_share
        if scheme.is_unit_credit:
            cash = -paid  # Contributions do not move an accrued liability.
        else:
            credits = flows.contributions.sum(axis=-1)
            cash = credits - paid
        previous, cost = cost, valuation.liability - cash * scheme.to_year_end()
        losses[line] = losses.get(line, 0.0) + (cost - previous)
    interest = interest_earned(before, cash, scheme)
    expected = {"new_credits": credits, "pensions_released": -paid, "liability_interest": interest}
    return SchemeYear(members.with_entrants_of(scheme, coming), flows, valuation, expected | losses)


def year_in_total(
    opening: Members,
    opening_liability: Floats,
    scheme: Scheme,
    experience: Experience,
    coming: Scheme,
) -> SchemeYear:
    """The same year in a single run, for callers that do not need the losses by source."""
    members, flows = advance(opening, scheme, experience, coming)
    valuation = value(members, coming)
    movements = {"liability_not_itemised": valuation.liability - opening_liability}
    return SchemeYear(members.with_entrants_of(scheme, coming), flows, valuation, movements)


def interest_earned(
    opening: Floats, cash: Floats, scheme: Scheme, rate: Floats | float | None = None
) -> Floats:
    """The interest on an opening balance and the year's net cash, at `rate` or the scheme's."""
    rate = scheme.interest if rate is None else rate
    return opening * rate + cash * (scheme.to_year_end(rate) - 1)


def _runs(
    opening: Members, scheme: Scheme, actual: Experience, coming: Scheme, census: Members | None
) -> Iterator[_Run]:
    experience = AS_ASSUMED
    for line, names in EXPERIENCE_LINES.items():
        parts = {name: getattr(actual, name) for name in names}
        if line == "new_entrants" or any(part is not None for part in parts.values()):
            experience = experience._replace(**parts)
            members, flows = advance(opening, scheme, experience)
            yield _Run(line, members, flows, scheme)
    basis = scheme
    for line, names in CHANGE_LINES.items():
        parts = {name: getattr(coming, name) for name in names}
        if coming is not scheme and not _same(parts, {n: getattr(scheme, n) for n in names}):
            basis = replace(basis, **parts)
            members, flows = advance(opening, scheme, experience, basis)
            yield _Run(line, members, flows, basis)
    if census is not None:
        yield from (_Run(line, step, flows, coming) for line, step in _steps_to(census, members))


def _steps_to(census: Members, members: Members) -> Iterator[tuple[str, Members]]:
    """Change the computed members into the counted ones, in one step for each line."""
    known = np.sign(members.active)
    members = members.scaled(quotient(census.active, members.active))
    members = members._replace(deferred=census.deferred)
    yield "exits", members
    members = members._replace(
        pensions=census.pensions, reversions=census.reversions, survivors=census.survivors
    )
    yield "pensioner_deaths", members
    counted = census.at_level(members.mean_pay)._replace(entrants=members.entrants)
    yield "pay_rises", counted.scaled(known)
    yield "new_entrants", counted


def _same(one: Any, other: Any) -> bool:
    if isinstance(one, dict):
        return one.keys() == other.keys() and all(_same(one[key], other[key]) for key in one)
    return bool(np.array_equal(one, other) if isinstance(one, np.ndarray) else one == other)
