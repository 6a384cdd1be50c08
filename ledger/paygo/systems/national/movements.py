"""Why the liability moved in a year. Each line is computed on its own, and none is a remainder."""

from typing import NamedTuple

import numpy as np

from paygo.arithmetic import Floats
from paygo.systems.national.law import Awards, Basis, Rises
from paygo.systems.national.step import Cohorts, Outcome, year_step
from paygo.systems.national.valuation import UnitValues, Valuer

ROUNDING_LINE = (
    "liability_interest"  # It takes the rounding, so that movements sum to the valuation.
)


class Valued(NamedTuple):
    """The system at a year's end."""

    cohorts: Cohorts
    valuer: Valuer
    values: UnitValues
    own_share: Floats | float  # The share of pensions that no subsidy pays: see `totals.own_share`.

    @property
    def liability(self) -> Cohorts:
        return self.values.of(self.cohorts).times(self.own_share)


class Year(NamedTuple):
    """What happened between two valuations."""

    earnings: Floats
    rises: Rises
    awards: Awards


def advance(last: Cohorts, year: Year, valuer: Valuer) -> Outcome:
    return year_step(last, year.earnings, year.rises, valuer.kept, year.awards, valuer.law)


def movements(last: Valued, year: Year, now: Valued) -> dict[str, Cohorts]:
    """What each line adds to the liability, by age at the year's end.

    The new law, life table and basis revalue the opening pensions, in that order. The year then
    runs on all three.
    """
    old, new = last.valuer, now.valuer

    def values_on(survival: Floats, basis: Basis) -> UnitValues:
        return Valuer(new.statute, new.law, survival, basis).unit_values(old.law.year)

    on_new_law = last.values if new.has_the_law_of(old) else values_on(old.survival, old.basis)
    is_same_table = np.array_equal(old.survival, new.survival)
    on_new_table = on_new_law if is_same_table else values_on(new.survival, old.basis)
    on_new_basis = on_new_table if new.basis == old.basis else values_on(new.survival, new.basis)
    new_law = on_new_law.of(last.cohorts).times(last.own_share).a_year_older()
    new_table = on_new_table.of(last.cohorts).times(last.own_share).a_year_older()
    opening = on_new_basis.of(last.cohorts).times(now.own_share).a_year_older()

    rate = new.basis.discount_rate
    to_year_end = (1 + rate) ** 0.5 * now.own_share

    def worth(outcome: Outcome) -> Cohorts:
        """At the year's end: the pensions that are left, and those paid, with interest."""
        left = now.values.of(outcome.cohorts).times(now.own_share)
        return left._replace(in_payment=left.in_payment + outcome.pensions * to_year_end)

    idle = year._replace(earnings=np.zeros_like(year.earnings))
    as_expected = advance(last.cohorts, idle._replace(rises=new.rises), new)
    as_indexed = advance(last.cohorts, idle, new)
    earned = advance(last.cohorts.times(0), year, new)
    paid = as_indexed.pensions + earned.pensions
    none = np.zeros_like(paid)
    interest_forgone = Cohorts(none, paid * (to_year_end - now.own_share))
    return {
        "new_credits": worth(earned),
        "pensions_released": Cohorts(none, -paid * now.own_share),
        "indexation": worth(as_indexed).less(worth(as_expected)),
        "life_expectancy": new_table.less(new_law),
        "liability_interest": opening.times(rate).less(interest_forgone),
        "plan_changes": new_law.less(last.liability.a_year_older()),
        "assumption_changes": opening.less(new_table),
    }
