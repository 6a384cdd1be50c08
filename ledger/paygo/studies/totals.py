"""A projected system's totals, kept in the book's unit and by the same rules as the plugins."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from paygo.accounting import balancing, key_figures
from paygo.accounting.balancing import Indices
from paygo.accounting.contribution_asset import Valuation, contribution_asset, split_at_midpoint
from paygo.arithmetic import Floats, rounded
from paygo.rules import RuleSet
from paygo.systems.notional.year import Indexing

_LONGEST_MEAN = 20  # The upper bound of fund_mean_years.


class Totals(NamedTuple):
    """A year's balance sheet, and what balancing carries forward from it."""

    funds: tuple[Floats, ...]  # The latest last.
    contribution_asset: Floats
    liability: Floats
    valuation: Valuation[Floats]
    indices: Indices[Floats]
    anticipated: Floats
    ratios: tuple[Floats, ...]  # Undamped, for next year and on.


def next_indexing(
    last: Totals, income_index: Floats, rules: RuleSet, year: int
) -> tuple[Indices[Floats], Indexing]:
    indices = balancing.next_indices(last.indices, income_index, last.ratios[0], rules, year)
    indexing = Indexing(
        change=indices.in_force / last.indices.in_force,
        brake=indices.in_force / balancing.full_index(indices),
        anticipated_before=last.anticipated,
        anticipated=balancing.anticipated(indices, last.ratios[1], rules, year),
    )
    return indices, indexing


def revalued(last: Totals, valuation: Valuation[Floats], unit: Decimal) -> dict[str, Floats]:
    change = contribution_asset(valuation, unit) - last.contribution_asset
    return split_at_midpoint(change, last.valuation, valuation, unit)._asdict()


def close_year(
    last: Totals,
    sections: Mapping[str, Mapping[str, Floats]],
    valuation: Valuation[Floats],
    indices: Indices[Floats],
    anticipated: Floats,
    rules: RuleSet,
    year: int,
) -> tuple[Totals, dict[str, Floats]]:
    """The closing totals and every line of the statements, from each section's movements."""
    movements = {line: amount for lines in sections.values() for line, amount in lines.items()}
    changes = {name: sum(lines.values(), start=np.zeros(1)) for name, lines in sections.items()}
    fund = last.funds[-1] + changes["fund"]
    asset = last.contribution_asset + changes["contribution_asset"]
    liability = last.liability - changes["liability"]
    funds = (*last.funds[-_LONGEST_MEAN:], fund)
    in_the_mean = funds[-rules.integer("fund_mean_years", year) :]
    ratio = balancing.balance_ratio(in_the_mean, asset, liability)
    paid = -movements["pensions"]
    held = fund if rules.choice("fund_strength", year) == "closing" else last.funds[-1]
    was_braking, is_braking = balancing.is_braking(last.indices), balancing.is_braking(indices)
    lines = {
        **movements,
        **{f"{name}_change": change for name, change in changes.items()},
        "net_income": sum(changes.values(), start=np.zeros(1)),
        "fund": fund,
        "contribution_asset": asset,
        "liability": liability,
        "surplus": fund + asset - liability,
        "turnover_duration": valuation.duration,
        "balance_ratio": ratio,
        "damped_ratio": balancing.applied_ratio(last.ratios[0], rules, year),
        "income_index": indices.income,
        "balance_index": indices.in_force,
        "fund_strength": key_figures.fund_strength(held, paid),
        "net_contribution": key_figures.net_contribution(movements["contributions"], paid),
        "rate_of_return": key_figures.reconcile(movements, last.liability).rate_of_return,
        "pension_change": balancing.pension_change(
            last.indices.in_force, indices.in_force, rules, year
        ),
        "balancing": is_braking | (indices.uplift < last.indices.uplift),
        "balancing_starts": (is_braking & ~was_braking) | (indices.uplift < last.indices.uplift),
    }
    ratios = (*last.ratios[1:], ratio)
    return Totals(funds, asset, liability, valuation, indices, anticipated, ratios), lines


def income_indices(opening: Floats, wage_growth: Floats, known: Mapping[int, float]) -> Floats:
    """The index by path and year. From the last that is known, it follows earnings per head."""
    level, result = opening, []
    for offset, growth in enumerate(wage_growth.T):
        if offset in known:
            level = np.full_like(growth, known[offset])
            result.append(level)
        else:
            level = level * (1 + growth)
            result.append(rounded(level, balancing.INDEX_UNIT))
    return np.array(result).T
