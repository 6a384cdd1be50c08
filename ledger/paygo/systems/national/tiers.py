"""Pensions in one or two tiers under a yearly revision, each tier with its own slide and line."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from paygo.accounting.journal import Journal
from paygo.accounting.lines import Line
from paygo.accounting.own_lines import basic_tier
from paygo.actuarial.life_tables import quotient
from paygo.arithmetic import Floats
from paygo.systems.national.law import Growth, Rises
from paygo.systems.national.movements import Year, advance
from paygo.systems.national.revision import Economy, Revision, revise
from paygo.systems.national.step import Cohorts, Outcome

if TYPE_CHECKING:  # A book loads without the modules of projections.
    from paygo.systems.national.course import PreparedYear


class TiersOpening(NamedTuple):
    """What the book's years leave to a projection."""

    shares: Floats  # Of the pensions, by tier.
    revision: Revision
    accrual_left: float  # The share of the accrual rate that the book's slides have left.
    payroll: float
    insured_growth: Mapping[int, Floats]


class TieredYear(NamedTuple):
    as_one: Year  # The earnings and rises that give the same result for the tiers' sum.
    outcome: Outcome  # Of that sum.
    pensions: Floats  # By tier and path.


def tier_shares(journal: Journal) -> Floats:
    """Each tier's share of all pensions: as paid in the open year, or else as declared."""
    line = basic_tier(journal.rules)
    if line is None:
        return np.ones(1)
    share = _paid_share(journal, line) or line.share or 0.0
    return np.array([1 - share, share])


def _paid_share(journal: Journal, line: Line) -> float:
    basic, other = (float(journal.lines.get(key, 0)) for key in (line.key, "pensions"))
    return basic / (basic + other) if basic else 0.0


class Tiers:
    """The cohorts of each tier.

    The tiers start a projection with the same shape by age, and then differ by their slides.
    """

    def __init__(self, cohorts: Cohorts, opening: TiersOpening) -> None:
        self.revision, shares = opening.revision, opening.shares
        self._cohorts = cohorts.times(shares[:, None, None])
        # A slide also lowers what is earned later, or it would wear off as cohorts are replaced.
        self._accrual = shares[:, None] * opening.accrual_left
        self._insured_growth = dict(opening.insured_growth)
        self._insured = np.array([opening.payroll])  # Measured by the payroll at constant wages.

    def step(
        self,
        now: "PreparedYear",
        earnings: Floats,
        insured: Floats,
        growth: Callable[[int], Growth],
    ) -> TieredYear:
        statute, year = now.valuer.statute, now.valuer.law.year
        self._insured_growth[year] = quotient(insured, self._insured, 1.0)
        self._insured = insured
        economy = Economy(growth, self._insured_growth)
        self.revision = revise(self.revision, statute.rules, year, economy)
        self._accrual = self._accrual * self.revision.slid
        credited, rises = earnings * self._accrual[..., None], self.revision.rises(statute, year)
        opening = self._cohorts.a_year_older()
        self._cohorts, paid = advance(self._cohorts, Year(credited, rises, now.awards), now.valuer)
        mean_rises = Rises(*(_mean(*pair) for pair in zip(rises, opening, strict=True)))
        together = Cohorts(*(part.sum(axis=0) for part in self._cohorts))
        return TieredYear(
            Year(credited.sum(axis=0), mean_rises, now.awards),
            Outcome(together, paid.sum(axis=0)),
            paid.sum(axis=-1),
        )


def _mean(rises: Floats, pensions: Floats) -> Floats:
    """The mean rise over the tiers, weighted by their pensions, or else the first tier's."""
    beyond_first = ((rises - rises[0]) * pensions).sum(axis=0)
    mean: Floats = rises[0] + quotient(beyond_first, pensions.sum(axis=0))
    return mean
