"""The present value of active members' benefits, year of exit by year of exit.

Unit credit counts only the part that service so far has earned: on the pay at exit (projected), or
on today's pay (traditional).
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from paygo.arithmetic import Floats
from paygo.systems.scheme.careers import Careers
from paygo.systems.scheme.scheme import Scheme, staying

# By form of benefit and age: the present value of 1 that is awarded at the year's end.
AwardValues = Mapping[str, Floats]


class _Exit(NamedTuple):
    """Those who leave at the end of one coming year."""

    careers: Careers
    years_before: int
    values: dict[str, Floats]  # By cause: the chance × the present value of a benefit of 1.


def all_benefits(careers: Careers, scheme: Scheme, award_values: AwardValues) -> Floats:
    """The present value of benefits for past and future service, by age, in units of mean pay."""
    total = np.zeros_like(careers.pay)
    for leaving in _exits(careers, scheme, award_values):
        growth = (1 + scheme.pay_growth) ** leaving.years_before
        total += _value(leaving.careers, leaving, scheme) * growth
    return careers.by_age(total, len(scheme.ages))


def earned_benefits(
    careers: Careers,
    scheme: Scheme,
    award_values: AwardValues,
    is_projected: bool,
    a_year_on: bool = False,
) -> Floats:
    """The present value of the benefits earned so far, by age, in units of mean pay.

    With `a_year_on`, the coming year's service counts as earned too.
    """
    so_far, total = careers.worked() if a_year_on else careers, np.zeros_like(careers.pay)
    pay, growth = careers.pay, 1.0
    for leaving in _exits(careers, scheme, award_values):
        if is_projected or leaving.years_before <= a_year_on:
            pay, growth = leaving.careers.pay, (1 + scheme.pay_growth) ** leaving.years_before
        total += _value(so_far._replace(pay=pay), leaving, scheme) * growth
    return careers.by_age(total, len(scheme.ages))


def _value(so_far: Careers, leaving: _Exit, scheme: Scheme) -> Floats | float:
    return sum(
        value * so_far.earned(scheme.benefits[cause], leaving.careers.service)
        for cause, value in leaving.values.items()
    )


def _exits(careers: Careers, scheme: Scheme, award_values: AwardValues) -> Iterator[_Exit]:
    costs = {
        cause: scheme.service_table[cause] * award_values[benefit.form]
        for cause, benefit in scheme.benefits.items()
        if cause in scheme.service_table
    }
    carried = staying(scheme.service_table) / (1 + scheme.interest)
    still_there = np.ones_like(careers.pay)  # The chance of it, discounted.
    youngest = careers.age.min(initial=scheme.retirement_age - 1)
    for years_before in range(scheme.retirement_age - youngest):
        careers = careers.worked()
        values = {cause: still_there * cost[careers.age] for cause, cost in costs.items()}
        yield _Exit(careers, years_before, values)
        still_there = still_there * carried[careers.age]
        careers = careers.a_year_older(scheme.promotion)
