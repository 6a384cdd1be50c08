"""The contribution asset is revalued each year to contribution base × turnover duration.

That product is the liability which the present flow of contributions could carry for ever. Its
change is computed, not typed in, and is split between the two factors at the midpoint.
"""

from decimal import Decimal
from typing import NamedTuple

from paygo.accounting.closing_figures import assertion_remedy, post_closing_figure, stated_movements
from paygo.accounting.contribution_asset import (
    DURATION_UNIT,
    Valuation,
    contribution_asset,
    split_at_midpoint,
)
from paygo.accounting.derivation import Derivation, Term
from paygo.accounting.lines import ASSET, LINES
from paygo.arithmetic import rounded
from paygo.errors import InputError
from paygo_plugins.journal import Journal
from paygo_plugins.language.years import YearFacts

_PRODUCT = "base × duration"


class Factors(NamedTuple):
    base: Term
    duration: Term

    @property
    def valuation(self) -> Valuation[Decimal]:
        return Valuation(self.base.value, self.duration.value)


def post_contribution_asset(
    journal: Journal, facts: YearFacts, last_year: Factors | None, unit: Decimal
) -> Factors | None:
    """Revalue the asset. Returns the year's base and duration where both are known."""
    base, duration = facts.get("contribution-base"), facts.get("turnover-duration")
    if duration:
        shown = rounded(duration.value, DURATION_UNIT)
        journal.state("turnover_duration", facts.year, shown, facts.derivation(duration.name))
    stated = Factors(base, duration) if base and duration else None
    closing, effects = facts.get(ASSET.closing_fact), stated_movements(facts, ASSET)
    if stated and effects:
        cause = f'"{effects[0].name}" is computed, since base and duration are stated.'
        raise InputError(effects[0].problem(cause, "Remove it."))
    if stated and closing:
        _check_agreement(journal, stated, closing, unit)
    elif closing or effects:
        if not post_closing_figure(journal, facts, ASSET):
            _post_effects(journal, facts, effects)
        return None

    base = base or facts.get("contributions")
    if base and duration:
        factors = Factors(base, duration)
        _revalue(journal, factors, last_year, unit)
        return factors
    if journal.is_first_year and journal.has_moved(ASSET):
        return None
    missing = "turnover-duration" if duration is None else "contribution-base"
    cause = f'{facts.year} has no "{missing}", and it never carries forward from an earlier year.'
    remedy = f'State it, or else "{ASSET.closing_fact}".'
    raise InputError(facts.place.problem(cause, remedy))


def _check_agreement(journal: Journal, factors: Factors, closing: Term, unit: Decimal) -> None:
    product = contribution_asset(factors.valuation, unit)
    if product != closing.value:
        cause = f'"{closing.name}" is {closing.value:,f}, but {_PRODUCT} is {product:,f}.'
        raise InputError(closing.problem(cause, assertion_remedy(journal, ASSET, closing)))


def _post_effects(journal: Journal, facts: YearFacts, effects: list[Term]) -> None:
    if len(effects) == 1:
        cause = f'"{effects[0].name}" is only a part of the revaluation.'
        remedy = 'State both "revenue-effect" and "duration-effect", even if one is 0.'
        raise InputError(effects[0].problem(cause, remedy))
    for effect in effects:
        journal.post_fact(facts, effect.name)


def _revalue(journal: Journal, now: Factors, last_year: Factors | None, unit: Decimal) -> None:
    value = contribution_asset(now.valuation, unit)
    if journal.is_first_year:
        journal.open_section(ASSET, value, Derivation(_PRODUCT, now))
        return
    opening = journal.opening(ASSET)
    change = value - opening.value
    if last_year is None:
        formula = f"{_PRODUCT} − the opening asset; last year's base and duration are unknown"
        journal.post(LINES[ASSET.not_itemised], change, Derivation(formula, (*now, opening)))
        return
    revenue, duration = split_at_midpoint(change, last_year.valuation, now.valuation, unit)
    terms = (*now, *last_year)
    formula = (
        "(base − last year's base) × the mean of the two durations, "
        f"taken as {_PRODUCT} − the opening asset − the duration effect"
    )
    rest = Term("duration_effect", journal.year, duration)
    journal.post(LINES["revenue_effect"], revenue, Derivation(formula, (*terms, opening, rest)))
    formula = "(duration − last year's duration) × the mean of the two bases"
    journal.post(LINES["duration_effect"], duration, Derivation(formula, terms))
