"""From a year's earnings, indices and mortality to the year-step's inputs.

Books and projections both come this way, so that each reading of the law is written once.
"""

from typing import NamedTuple

import numpy as np

from paygo.accounting.indexing import Indexing
from paygo.actuarial import turnover
from paygo.actuarial.formulas import quotient
from paygo.arithmetic import Floats, one_path
from paygo.systems.notional.law import Law
from paygo.systems.notional.mortality import MortalityRecord
from paygo.systems.notional.step import Cohorts, Year, year_step


class Workforce(NamedTuple):
    """One year's earnings by age and, where it is known, who earned them."""

    earnings: Floats
    population: Floats | None = None
    population_last_year: Floats | None = None


class IndexFactors(NamedTuple):
    """What a year's indices multiply by, with the shape (paths, 1). See `Year` for each."""

    credited: Floats  # Of contributions. While the index is braked, so are the credits they buy.
    index_change: Floats
    anticipated_before: Floats
    anticipated: Floats

    @classmethod
    def of(cls, law: Law, indexing: Indexing) -> "IndexFactors":
        change, brake, before, anticipated = (one_path(each)[:, None] for each in indexing)
        change = np.ones_like(change) if law.indexes_at_once else change * (1 + law.cohort_growth)
        return cls(law.credited_share * brake, change, before, anticipated)


def year_of(
    year: int,
    contributions: Floats,
    indexing: Indexing,
    record: MortalityRecord,
    indexed_ahead: float = 1.0,
) -> Year:
    """The step's inputs, from the year's contributions by age."""
    law = record.law(year)
    factors = IndexFactors.of(law, indexing)
    return Year(
        law=law,
        credits=contributions * factors.credited,
        survival=record.observed[year].survival,
        opening_annuities=record.annuities(year - 1),
        closing_annuities=record.annuities(year),
        conversion=record.conversion(year),
        index_change=factors.index_change,
        anticipated_before=factors.anticipated_before,
        anticipated=factors.anticipated,
        indexed_ahead=indexed_ahead,
        on_old_terms=record.on_old_terms(year),
    )


def measured_duration(year: int, workforce: Workforce, record: MortalityRecord) -> Floats:
    """The turnover duration on the patterns that are known at a year's end."""
    law, annuities = record.law(year), record.annuities(year)
    earnings, population, last_year = workforce
    paid_in = earnings  # With no population, the cohorts are taken to be in the steady state.
    if population is not None:
        if law.counts_migration and last_year is not None:
            alive = turnover.observed_survivors(population, last_year)
        else:
            alive = annuities.survivors
        per_head = quotient(earnings, population)
        paid_in = turnover.steady_contributions(per_head, alive, law.cohort_growth)
    paid_out = turnover.steady_pensions(law.share_retired, annuities)
    return turnover.turnover_duration(paid_in, paid_out)


def steady_state(year: int, contributions: Floats, record: MortalityRecord) -> Cohorts:
    """The cohorts of a system that has always had this year's contributions and expectations.

    Measured in this year's index nothing grows, so the state is found by stepping an empty
    system through one lifetime.
    """
    law, annuities, one = record.law(year), record.annuities(year), np.ones((1, 1))
    credits = contributions * law.credited_share
    same = Year(
        law=law,
        credits=credits,
        survival=annuities.survival,
        opening_annuities=annuities,
        closing_annuities=annuities,
        conversion=None,
        index_change=one,
        anticipated_before=one,
        anticipated=one,
    )
    nothing = np.zeros_like(credits)
    cohorts = Cohorts(active=nothing, retired=nothing, credits=nothing, undistributed=nothing)
    for _ in range(credits.shape[-1]):
        cohorts = year_step(cohorts, same).cohorts
    return cohorts
