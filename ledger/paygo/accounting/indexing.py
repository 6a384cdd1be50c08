"""When assets fall short of the liability, indexation brakes by itself.

Each balance sheet gives a ratio, which applies some years later.
"""

from decimal import Decimal
from typing import NamedTuple

from paygo.accounting import balancing
from paygo.accounting.balancing import Indices
from paygo.accounting.derivation import Term
from paygo.accounting.facts import YearInputs
from paygo.accounting.journal import Journal, Lack
from paygo.arithmetic import Quantity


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

    def copy_for(self, journal: Journal) -> "Balancing":
        """The same ratios and indices, to go on with in another journal."""
        copy = Balancing(journal)
        copy.ratios, copy.indices = dict(self.ratios), dict(self.indices)
        copy.in_force, copy.booked_ahead = dict(self.in_force), self.booked_ahead
        return copy

    def decide(self, ratio: Term | Lack) -> None:
        """Take the ratio of the balance sheet that was just closed. A stated one beats it."""
        self.ratios.setdefault(self._journal.year + self.lag, ratio)

    def apply_ratio(self, facts: YearInputs) -> None:
        """State the indices of a year, and what they do to pensions."""
        year, rules, ratio = facts.year, self._rules, self.ratios[facts.year]
        assert isinstance(ratio, Term)
        last = self.indices[year - 1]
        now = balancing.next_indices(last, facts["income-index"].value, ratio.value, rules, year)
        self.indices[year], self.in_force[year] = now, Term("balance_index", year, now.in_force)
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
