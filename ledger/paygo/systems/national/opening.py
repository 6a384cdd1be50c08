"""Opening the cohorts from one table by age, a population and a life table.

Each cohort's past is assumed to be that of the mature system. A law seldom states the accrual rate
or the survivors' share, so these are fitted to today's pensions, never to a projection's outcome.
"""

from typing import NamedTuple

import numpy as np

from paygo.actuarial.life_tables import quotient
from paygo.arithmetic import Floats
from paygo.inputs.age_profile import AgeProfile
from paygo.rules import RuleSet
from paygo.systems.national.law import Basis, FittedTerms, LawOverTime, from_rules
from paygo.systems.national.step import Cohorts, Outcome
from paygo.systems.national.valuation import Valuer

USUAL_SURVIVOR_SHARE = 0.15
MOST_SURVIVOR_SHARE = 0.9
_YOUNGEST_COHORTS = 5  # The accrual rate is fitted on this many fully retired cohorts.
_YEARS_TO_OLD_AGE = 15  # The survivors' share is fitted on those who retired this long ago.


class Opened(NamedTuple):
    cohorts: Cohorts
    fitted: FittedTerms
    paid: float  # The pensions of the year that has just ended, as these cohorts imply them.
    youngest: range  # The ages that an accrual rate is fitted on.
    oldest: range | None  # Those that the survivors' share was fitted on, if it was.


def spread_pensions(people: Floats, rules: RuleSet, year: int) -> Floats:
    """Pensions by age for a table that has none: 1 for everyone from the normal age."""
    return people * _at_the_normal_age(people.shape[-1], rules, year)


def open_cohorts(
    profile: AgeProfile,
    pensions: Floats,
    people: Floats,
    survival: Floats,
    rules: RuleSet,
    year: int,
) -> Opened:
    """Fit the cohorts to `pensions`, which come from the profile or from `spread_pensions`."""
    retired = _share_retired(profile, people, rules, year)
    first = int(np.argmax(retired >= 1))
    youngest = range(first, min(first + _YOUNGEST_COHORTS, len(retired)))
    oldest = range(first + _YEARS_TO_OLD_AGE, len(retired))
    per_head = quotient(profile.earnings, people)
    in_payment = quotient(pensions, np.array(rules.real("pension_factor", year)))
    fitted = FittedTerms(1.0, USUAL_SURVIVOR_SHARE, retired, rules.real("normal_age", year))
    statute, basis = LawOverTime(rules, fitted), from_rules(Basis, rules, year)
    law = statute.law(year)

    def history(survivor_share: float) -> Outcome:
        """At an accrual rate of 1, for today's people.

        All cohorts are given today's terms, since the ages at which members retire are today's.
        """
        valuer = Valuer(statute, law._replace(survivor_share=survivor_share), survival, basis)
        cohorts, paid = valuer.mature(per_head, valuer.entrants_awards)
        size = quotient(people, valuer.mature_population)
        return Outcome(cohorts.times(size), paid * size)

    def rate_of(past: Outcome, ages: range) -> float:
        """The accrual rate at which these ages get the pensions that they have."""
        return float(quotient(in_payment[:, ages].sum(), past.cohorts.in_payment[:, ages].sum()))

    is_fitted = (
        profile.pensions is not None
        and not rules.setting("survivor_share", year)
        and in_payment[:, oldest].any()
    )
    share = law.survivor_share
    if is_fitted:
        low, high = 0.0, MOST_SURVIVOR_SHARE
        while high - low > 1e-7:
            past = history(share := (low + high) / 2)
            is_too_low = rate_of(past, oldest) > rate_of(past, youngest)
            low, high = (share, high) if is_too_low else (low, share)
    past = history(share)
    is_stated = rules.setting("accrual_rate", year)
    rate = rules.real("accrual_rate", year) if is_stated else rate_of(past, youngest)
    in_payment[:, -1] = 0
    paid = in_payment * quotient(past.pensions, past.cohorts.in_payment, 1.0)
    return Opened(
        cohorts=Cohorts(past.cohorts.accrued * rate, in_payment),
        fitted=fitted._replace(accrual_rate=rate, survivor_share=share),
        paid=float(paid.sum()) * law.pension_factor,
        youngest=youngest,
        oldest=oldest if is_fitted else None,
    )


def _at_the_normal_age(ages: int, rules: RuleSet, year: int) -> Floats:
    """By age, the share that has retired if all do so at the normal age.

    At a normal age of 65.25, three quarters of those who are 65 at a year's end have retired.
    """
    return np.clip(np.arange(ages) + 1 - rules.real("normal_age", year), 0, 1)


def _share_retired(profile: AgeProfile, people: Floats, rules: RuleSet, year: int) -> Floats:
    """Pensioners per head, as a share of their level at the latest age."""
    if profile.pensioners is None:
        return _at_the_normal_age(people.shape[-1], rules, year)
    latest = max(rules.integer("latest_age", year), int(np.ceil(rules.real("normal_age", year))))
    per_head = np.maximum.accumulate(quotient(profile.pensioners, people)[0])
    share = np.minimum(quotient(per_head, per_head[latest : latest + 1]), 1)
    share[latest:] = 1
    share[share > 1 - 1e-9] = 1
    return share
