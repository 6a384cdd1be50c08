"""The state of automatic balancing: the ratios and indices of all years so far.

Each balance sheet gives a ratio, which acts on the index `balancing_lag` years later. The formulas
are in `balancing`. A book, which may lack an input, uses the subclass in `book_indexing`.
"""

from decimal import Decimal
from math import prod
from typing import NamedTuple

from paygo.accounting import balancing
from paygo.accounting.balancing import RATIO_UNIT, Indices
from paygo.accounting.derivation import Term
from paygo.accounting.facts import YearInputs
from paygo.accounting.journal import Journal, MissingInput
from paygo.arithmetic import Quantity, on_any_path, rounded
from paygo.errors import Problem

_ADJUST_ONCE_REMEDY = (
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
        self.ratios: dict[
            int, Term | MissingInput
        ] = {}  # Undamped, by the year in which they apply.
        self.indices: dict[int, Indices[Quantity]] = {}
        self.in_force: dict[int, Term] = {}
        self.anticipated_in_book: dict[int, Quantity] = {}  # Fixed before a projection began.
        self.adjustments: dict[int, Quantity] = {}  # What balancing did to each year's index.

    def copy_for(self, journal: Journal) -> "Balancing":
        """The same ratios and indices, to go on with in another journal."""
        copy = Balancing(journal)
        copy.ratios, copy.indices = dict(self.ratios), dict(self.indices)
        copy.in_force, copy.anticipated_in_book = dict(self.in_force), self.anticipated_in_book
        copy.adjustments = dict(self.adjustments)
        return copy

    def schedule_ratio(self, ratio: Term | MissingInput) -> None:
        """Schedule the ratio of the year just closed, unless the book states one in its place."""
        self.ratios.setdefault(self._journal.year + self.lag, ratio)

    def ratio_in(self, year: int) -> Term | MissingInput | None:
        """The undamped ratio that acts in a year.

        With `balancing_adjusts_once`, a ratio from an earlier balance sheet is first divided by the
        adjustments made since. A ratio that the book states for this year is used as it is.
        """
        ratio, once = self.ratios.get(year), self._rules.setting("balancing_adjusts_once", year)
        if isinstance(ratio, Term) and ratio.year < year and once and once.value:
            return ratio._replace(
                value=rounded(ratio.value / self.adjustments_under_way(year), RATIO_UNIT)
            )
        return ratio

    def adjustments_under_way(self, year: int) -> Quantity:
        """The product of the adjustments since the balance sheet whose ratio acts in `year`."""
        return prod(self.adjustments.get(y, 1) for y in range(year - self.lag + 1, year))

    def _record_indices(
        self, year: int, last: Indices[Quantity], now: Indices[Quantity], ratio: Term
    ) -> None:
        applied = balancing.applied_ratio(ratio.value, self._rules, year)
        self.indices[year], self.adjustments[year] = now, balancing.adjustment(last, now, applied)
        self._warn_if_adjusted_twice(year, last, now)

    def _warn_if_adjusted_twice(
        self, year: int, last: Indices[Quantity], now: Indices[Quantity]
    ) -> None:
        is_chosen = self._rules.setting("balancing_adjusts_once", year) is not None
        if (
            is_chosen
            or self._journal.has_warned(_ADJUST_ONCE_REMEDY)
            or self._rules.number("damping", year) != 1
        ):
            return
        moved, earlier = self.adjustments[year], self.adjustments_under_way(year)
        if on_any_path(
            ((moved < 1) & (earlier < 1))
            | ((now.lasting_factor > last.lasting_factor) & (earlier > 1))
        ):
            cause = (
                f"Balancing acts twice on one deficit or surplus: the ratio that applies in {year} "
                "does not yet hold the adjustment before it."
            )
            self._journal.warn(Problem(cause, _ADJUST_ONCE_REMEDY))

    def apply_ratio(self, facts: YearInputs) -> None:
        """State the indices of a year, and what they do to pensions."""
        year, rules, ratio = facts.year, self._rules, self.ratio_in(facts.year)
        assert isinstance(ratio, Term)
        last = self.indices[year - 1]
        now = balancing.next_indices(last, facts["income-index"].value, ratio.value, rules, year)
        self._record_indices(year, last, now, ratio)
        self.in_force[year] = Term("balance_index", year, now.in_force)
        is_braking, is_cut = balancing.is_braking(now), now.lasting_factor < last.lasting_factor
        self._journal.figures.update(
            damped_ratio=balancing.applied_ratio(ratio.value, rules, year),
            income_index=now.income,
            balance_index=now.in_force,
            pension_change=balancing.pension_change(last.in_force, now.in_force, rules, year),
            balancing=is_braking | is_cut,
            balancing_starts=(is_braking & ~balancing.is_braking(last)) | is_cut,
        )

    def indexing(self, year: int) -> Indexing | None:
        """The year's factors, or None if this year's index or last year's is not known."""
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
        if year in self.anticipated_in_book:
            return self.anticipated_in_book[year]
        ratio = self.ratios.get(year + 1)
        if year not in self.indices or not isinstance(ratio, Term):
            return Decimal(1)
        return balancing.anticipated(self.indices[year], ratio.value, self._rules, year)
