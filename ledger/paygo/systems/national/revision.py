"""A yearly revision of pensions with a slide, as in Japan's macro-economic slide.

Younger members' pensions follow wages, and older members' follow the lower of wages and prices. The
slide is a factor under 1 that reduces this rise, but not to below a floor. The part of the slide
that the floor prevents is carried over to later years.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from paygo.arithmetic import Floats
from paygo.rules import RuleSet
from paygo.systems.national.law import Growth, Indexing, LawOverTime, Rises, from_rules

PUBLISHED_INPUTS = ("revision_price_factor", "revision_real_wage_factor", "disposable_share_factor")
_LAGS = (2, 3, 4)  # Real wages and the insured are averaged over these years before.
YOUNGER, OLDER = 0, 1  # The two groups of members.
_GROUPS = 2
# For each tier, the parameters of its slide's last year and of its published replacement rate.
LAST_YEARS = ("slide_last_year", "basic_slide_last_year")
_REPLACEMENT_RATES = ("standard_replacement_rate", "basic_replacement_rate")


class Revision(NamedTuple):
    """One year's revision.

    `factors` and `carried` run over group (younger, older), tier and path. The other two run over
    tier and path.
    """

    factors: Floats
    carried: Floats  # The slide that is still to be applied, as a factor.
    slid: Floats  # The slide that the younger had this year.
    replacement_rates: Floats  # Not a number, until one is published.

    @classmethod
    def none(cls, tiers: int) -> "Revision":
        """The revision that changes nothing, for the year before the first."""
        ones = np.ones((_GROUPS, tiers, 1))
        return cls(ones, ones, ones[0], ones[0] * np.nan)

    def rises(self, statute: LawOverTime, year: int) -> Rises:
        """The revision as rises of pensions, by tier, path and age."""
        younger, older = (Growth(rate, rate) for rate in self.factors[..., None] - 1)
        return from_rules(Indexing, statute.rules, year).rises(statute.ages, younger, older)


class Economy(NamedTuple):
    """What the revision rests on, in a year for which no factors are published."""

    growth: Callable[[int], Growth]
    insured_growth: Mapping[int, Floats]  # As factors, for the years that are known.

    def prices_and_wages(self, year: int) -> tuple[Floats, Floats]:
        prices = np.ravel(1 + self.growth(year - 1).prices)
        past = (self.growth(year - lag) for lag in _LAGS)
        return prices, prices * _mean([np.ravel((1 + g.wages) / (1 + g.prices)) for g in past])

    def insured(self, year: int) -> Floats:
        """The mean yearly change in the number insured, or none where no year is known."""
        known = self.insured_growth
        return _mean([known[year - lag] for lag in _LAGS if year - lag in known] or [np.ones(1)])


class BasicPension(NamedTuple):
    """The full yearly amount, for each of the two groups."""

    younger: int
    older: int


def revise(last: Revision, rules: RuleSet, year: int, economy: Economy) -> Revision:
    """The year's revision. From published factors it is rounded as the law rounds it."""
    is_published = any(rules.setting(name, year) for name in PUBLISHED_INPUTS)
    settle = _to_three_decimals if is_published else np.asarray
    if is_published:
        price, real_wage, disposable = (rules.real(name, year) for name in PUBLISHED_INPUTS)
        prices, wages = np.array([price]), settle(np.array([price * real_wage * disposable]))
    else:
        prices, wages = economy.prices_and_wages(year)
    if not rules.flag("revision_follows_falling_wages", year):
        wages = np.where((wages < 1) & (wages < prices), np.minimum(prices, 1), wages)
    unslid = np.stack([wages, np.minimum(wages, prices)])[:, None]

    tiers = len(last.slid)
    slides = np.array([[_is_sliding(rules, name, year)] for name in LAST_YEARS[:tiers]])
    due = np.where(slides, _slide(rules, year, economy) * last.carried, 1)
    in_full = settle(unslid * due)
    factors = np.maximum(in_full, np.minimum(unslid, 1 + rules.real("slide_floor", year)))
    carried = np.where(factors > in_full, settle(unslid * due / factors), 1)
    if not rules.flag("slide_carries_over", year):
        carried = np.ones_like(carried)

    slid = (factors / unslid)[YOUNGER]
    rates = last.replacement_rates * slid
    for tier, name in enumerate(_REPLACEMENT_RATES[:tiers]):
        if rules.setting(name, year):
            rates[tier] = rules.real(name, year)
    return Revision(factors, carried, slid, rates)


def revisions_until(
    until: int, rules: RuleSet, tiers: int, economy: Economy
) -> Iterator[tuple[int, Revision]]:
    """Each year's revision, from the first year that has published factors."""
    first = min([until, *rules.parameters[PUBLISHED_INPUTS[0]].history])
    revision = Revision.none(tiers)
    for year in range(first, until + 1):
        revision = revise(revision, rules, year, economy)
        yield year, revision


def basic_pensions(revisions: Mapping[int, Revision], rules: RuleSet) -> dict[int, BasicPension]:
    """The amount in the law × the running product of the last tier's revisions."""
    level, amounts = np.ones(_GROUPS), {}
    for year, revision in revisions.items():
        level = _to_three_decimals(level * revision.factors[:, -1, 0])
        if rules.setting("basic_pension_amount", year):
            hundreds = np.floor(rules.real("basic_pension_amount", year) * level / 100 + 0.5)
            amounts[year] = BasicPension(*(int(each) * 100 for each in hundreds))
    return amounts


def _is_sliding(rules: RuleSet, last_year: str, year: int) -> bool:
    has_begun = rules.flag("slide", year)
    return has_begun and not (rules.setting(last_year, year) and year > rules.real(last_year, year))


def _slide(rules: RuleSet, year: int, economy: Economy) -> Floats:
    """The year's slide, as published or from the number of insured. It is at most 1."""
    longevity = rules.real("slide_longevity_factor", year)  # Read always, as projections use it.
    if rules.setting("slide_factor", year):
        return np.array([rules.real("slide_factor", year)])
    return np.minimum(economy.insured(year) * longevity, 1)


def _mean(factors: list[Floats]) -> Floats:
    """The geometric mean."""
    mean: Floats = np.prod(np.broadcast_arrays(*factors), axis=0) ** (1 / len(factors))
    return mean


def _to_three_decimals(factors: Floats) -> Floats:
    """Round halves up, even those that a float holds as slightly less than a half."""
    return np.floor(factors * 1000 + 0.5 + 1e-9) / 1000
