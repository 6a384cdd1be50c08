"""When assets fall short of the liability, indexation brakes by itself.

Each balance sheet gives a ratio, which applies some years later.
"""

from decimal import Decimal
from math import prod
from typing import NamedTuple

from paygo.accounting import balancing
from paygo.accounting.balancing import RATIO_UNIT, Indices
from paygo.accounting.derivation import Term
from paygo.accounting.facts import YearInputs
from paygo.accounting.journal import Journal, Lack
from paygo.arithmetic import Quantity, on_any_path, rounded
from paygo.errors import Problem

_TWICE = (
    'Use the rule set "notional-once", or set balancing_adjusts_once = true. '
    "If this is the law, set it to false."
)


class Indexing(NamedTuple):
    """A year's indices, as the factors that act on accounts and pensions."""

    change: Quantity = 1  # The index in force, over last year's.
    brake: Quantity = 1  # The index in force, over what it would be with no balancing.
    anticipated_before: Quantity = 1  # The part of this year's balancing that was booked last year.
    anticipated: Quantity = 1  # The part of next year's that is booked now.


class Balancing:
    """The ratios so far and the indices that follow from them, where every input is known."""

    def __init__(self, journal: Journal) -> None:
        self._journal, self._rules = journal, journal.rules
        self.lag = self._rules.integer("balancing_lag", journal.first_year)
        self.ratios: dict[int, Term | Lack] = {}  # Undamped, by the year in which they apply.
        self.indices: dict[int, Indices[Quantity]] = {}
        self.in_force: dict[int, Term] = {}
        self.booked_ahead: dict[int, Quantity] = {}  # See `anticipated`.
        self.adjustments: dict[int, Quantity] = {}  # What balancing did to each year's index.

    def copy_for(self, journal: Journal) -> "Balancing":
        """The same ratios and indices, to go on with in another journal."""
        copy = Balancing(journal)
        copy.ratios, copy.indices = dict(self.ratios), dict(self.indices)
        copy.in_force, copy.booked_ahead = dict(self.in_force), self.booked_ahead
        copy.adjustments = dict(self.adjustments)
        return copy

    def decide(self, ratio: Term | Lack) -> None:
        """Take the ratio of the balance sheet that was just closed. A stated one beats it."""
        self.ratios.setdefault(self._journal.year + self.lag, ratio)

    def ratio_in(self, year: int) -> Term | Lack | None:
        """The undamped ratio that acts in a year. One that is stated for the year is final."""
        ratio, once = self.ratios.get(year), self._rules.setting("balancing_adjusts_once", year)
        if isinstance(ratio, Term) and ratio.year < year and once and once.value:
            return ratio._replace(value=rounded(ratio.value / self.under_way(year), RATIO_UNIT))
        return ratio

    def under_way(self, year: int) -> Quantity:
        """The adjustments between a year and the balance sheet whose ratio applies in it."""
        return prod(self.adjustments.get(y, 1) for y in range(year - self.lag + 1, year))

    def _take(
        self, year: int, last: Indices[Quantity], now: Indices[Quantity], ratio: Term
    ) -> None:
        applied = balancing.applied_ratio(ratio.value, self._rules, year)
        self.indices[year], self.adjustments[year] = now, balancing.adjustment(last, now, applied)
        is_chosen = self._rules.setting("balancing_adjusts_once", year) is not None
        if (
            is_chosen
            or self._journal.has_warned(_TWICE)
            or self._rules.number("damping", year) != 1
        ):
            return
        moved, under_way = self.adjustments[year], self.under_way(year)
        if on_any_path(
            ((moved < 1) & (under_way < 1)) | ((now.uplift > last.uplift) & (under_way > 1))
        ):
            cause = (
                f"Balancing acts twice on one deficit or surplus: the ratio that applies in {year} "
                "does not yet hold the adjustment before it."
            )
            self._journal.warn(Problem(cause, _TWICE))

    def apply_ratio(self, facts: YearInputs) -> None:
        """State the indices of a year, and what they do to pensions."""
        year, rules, ratio = facts.year, self._rules, self.ratio_in(facts.year)
        assert isinstance(ratio, Term)
        last = self.indices[year - 1]
        now = balancing.next_indices(last, facts["income-index"].value, ratio.value, rules, year)
        self._take(year, last, now, ratio)
        self.in_force[year] = Term("balance_index", year, now.in_force)
        is_braking, is_cut = balancing.is_braking(now), now.uplift < last.uplift
        self._journal.figures.update(
            damped_ratio=balancing.applied_ratio(ratio.value, rules, year),
            income_index=now.income,
            balance_index=now.in_force,
            pension_change=balancing.pension_change(last.in_force, now.in_force, rules, year),
            balancing=is_braking | is_cut,
            balancing_starts=(is_braking & ~balancing.is_braking(last)) | is_cut,
        )

    def indexing(self, year: int) -> Indexing | None:
        """None where this year's index or last year's is not known."""
        if year not in self.indices or year - 1 not in self.in_force:
            return None
        now = self.indices[year]
        return Indexing(
            now.in_force / self.in_force[year - 1].value,
            now.in_force / balancing.full_index(now),
            self.anticipated(year - 1),
            self.anticipated(year),
        )

    def anticipated(self, year: int) -> Quantity:
        """The part of next year's balancing that a year's closing liability shows."""
        if year in self.booked_ahead:
            return self.booked_ahead[year]
        ratio = self.ratios.get(year + 1)
        if year not in self.indices or not isinstance(ratio, Term):
            return Decimal(1)
        return balancing.anticipated(self.indices[year], ratio.value, self._rules, year)
