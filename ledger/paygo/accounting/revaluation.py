"""The contribution asset is revalued each year to contribution base × turnover duration.

That product is the liability which the present flow of contributions could carry for ever. Its
change is computed, not typed in, and is split between the two factors at the midpoint.
"""

from decimal import Decimal

from paygo.accounting.closing_figures import assertion_remedy, post_closing_figure, refuse_negative
from paygo.accounting.contribution_asset import (
    DURATION_UNIT,
    BaseAndDuration,
    contribution_asset,
    split_at_midpoint,
)
from paygo.accounting.derivation import Term, why
from paygo.accounting.facts import YearInputs
from paygo.accounting.journal import Factors, Journal
from paygo.accounting.lines import ASSET, LINES
from paygo.accounting.vocabulary import NOT_VALUED
from paygo.arithmetic import Quantity
from paygo.errors import InputError

# A smoothed base, such as Sweden's, lies a few percent from the year's contributions.
_LARGEST_SMOOTHING = Decimal("0.1")
_STATE_THE_BASE = (
    'Check the three figures. If the asset has another base, state "contribution-base".'
)


def post_contribution_asset(journal: Journal, facts: YearInputs) -> Factors | None:
    """Revalue the asset. Returns the year's base and duration where both are known."""
    base, duration = facts.get("contribution-base"), facts.get("turnover-duration")
    if duration:
        derivation = facts.derivation(duration.name)
        journal.state("turnover_duration", facts.year, duration.value, derivation, DURATION_UNIT)
    stated = Factors(base, duration) if base and duration else None
    closing = facts.get(ASSET.closing_fact)
    effects = [each.fact for each in journal.stated_movements(facts, ASSET)]
    if stated and effects:
        cause = f'"{effects[0].name}" is computed, since base and duration are stated.'
        raise InputError(effects[0].problem(cause, "Remove it."))
    if stated and closing:
        _check_agreement(journal, stated, closing)
    elif closing or effects:
        if closing and duration and (contributions := facts.get("contributions")):
            _warn_if_far_apart(journal, Factors(contributions, duration), closing)
        if not post_closing_figure(journal, facts, ASSET):
            _post_effects(journal, facts, effects)
        return None

    base = base or facts.get("contributions")
    if base and duration:
        factors = Factors(base, duration)
        _revalue(journal, factors)
        return factors
    if journal.starts_valuation and journal.has_moved(ASSET):
        return None
    missing = "turnover-duration" if duration is None else "contribution-base"
    cause = f'{facts.year} has no "{missing}", and it never carries forward from an earlier year.'
    remedy = f'State it, or else "{ASSET.closing_fact}".'
    if not journal.starts_valuation:
        remedy += f' A year with no valuation at all says "{NOT_VALUED}".'
    raise InputError(facts.place.problem(cause, remedy))


def _check_agreement(journal: Journal, factors: Factors, closing: Term) -> None:
    product = contribution_asset(_values(factors), journal.unit)
    if product != closing.value:
        cause = f'"{closing.name}" is {closing.value:,f}, but base × duration is {product:,f}.'
        raise InputError(closing.problem(cause, assertion_remedy(journal, ASSET, closing)))


def _warn_if_far_apart(journal: Journal, factors: Factors, closing: Term) -> None:
    """With no stated base, the contributions can only show whether the asset is plausible."""
    product = contribution_asset(_values(factors), journal.unit)
    is_far = abs(closing.value - product) > product * _LARGEST_SMOOTHING
    if is_far and not journal.has_warned(_STATE_THE_BASE):
        cause = (
            f'"{closing.name}" is {closing.value:,f}, but contributions × duration is {product:,f}.'
        )
        journal.warn(closing.problem(cause, _STATE_THE_BASE))


def _post_effects(journal: Journal, facts: YearInputs, effects: list[Term]) -> None:
    if len(effects) == 1:
        cause = f'"{effects[0].name}" is only a part of the revaluation.'
        remedy = 'State both "revenue-effect" and "duration-effect", even if one is 0.'
        raise InputError(effects[0].problem(cause, remedy))
    journal.post_movements(facts, ASSET)
    refuse_negative(journal, ASSET)


def _revalue(journal: Journal, now: Factors) -> None:
    value, last_year = contribution_asset(_values(now), journal.unit), journal.factors
    if journal.starts_valuation:
        journal.open_section(ASSET, value, why("contribution_asset", *now))
        return
    opening = journal.opening(ASSET)
    change = value - opening.value
    if last_year is None:
        journal.post(LINES[ASSET.not_itemised], change, why("asset_not_split", *now, opening))
        return
    effects = split_at_midpoint(change, _values(last_year), _values(now), journal.unit)
    rest = Term("duration_effect", journal.year, effects.duration_effect)
    derivation = why("revenue_effect", *now, *last_year, opening, rest)
    journal.post(LINES["revenue_effect"], effects.revenue_effect, derivation)
    journal.post(LINES["duration_effect"], rest.value, why("duration_effect", *now, *last_year))


def _values(factors: Factors) -> BaseAndDuration[Quantity]:
    return BaseAndDuration(factors.base.value, factors.duration.value)
