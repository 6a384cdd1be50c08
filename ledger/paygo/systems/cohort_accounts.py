"""The liability's account for each birth cohort, which notional and national systems both keep."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import cache
from typing import NamedTuple

import numpy as np

from paygo.accounting.derivation import Derivation, Message
from paygo.accounting.journal import Journal, Leg, PostingInputs
from paygo.accounting.lines import LIABILITY, LINES, Cohort, cohort_account, cohort_of
from paygo.arithmetic import ZERO, Floats
from paygo.errors import InputError

STATUSES = ("Active", "Retired")
_account_name = cache(cohort_account)


class Share(NamedTuple):
    """What a transaction adds to the liability in one account."""

    cohort: Cohort
    amount: Decimal
    inputs: PostingInputs = PostingInputs()


class CohortAccounts:
    """Posts to the cohorts' accounts, and keeps their balances as the ledger has them."""

    def __init__(self, journal: Journal, top_age: int) -> None:
        self._journal, self._top_age = journal, top_age
        self.balances: dict[Cohort, Decimal] = {}  # Positive, as the balance sheet shows them.
        # Every balance is a whole number of the quantum, and so can end at exactly zero. It is
        # the rule set's unit, unless the book states an amount with more decimals.
        self.quantum = journal.unit
        self.basis = "computed"  # No movement is firmer than the balances that it acts on.
        self.indexed_ahead = False  # Whether the accounts have next year's indexation already.
        self._last_use: dict[Cohort, int] = {}

    @property
    def total(self) -> Decimal:
        return sum(self.balances.values(), ZERO)

    def admit(self, amounts: Iterable[Decimal]) -> None:
        """Make the quantum fine enough for amounts that must not be rounded."""
        for amount in amounts:
            if (units := amount / self.quantum) != int(units):
                exponents = (n.normalize().as_tuple().exponent for n in (amount, self.quantum))
                self.quantum = Decimal(1).scaleb(min(map(int, exponents)))

    def by_age(self, year: int, amounts: Mapping[int, Decimal]) -> Floats:
        """Amounts by birth year as one path by age, counted in the quantum."""
        result = np.zeros((1, self._top_age + 1))
        for birth_year, amount in amounts.items():
            if amount:
                result[0, year - birth_year] = amount / self.quantum
        return result

    def of_status(self, status: str) -> dict[int, Decimal]:
        return {born: amount for (kind, born), amount in self.balances.items() if kind == status}

    def is_alive(self, birth_year: int) -> bool:
        """Whether a cohort can have a balance at the end of the journal's year."""
        return 0 <= self._journal.year - birth_year < self._top_age

    def post(
        self,
        line: str,
        shares: Sequence[Share],
        derivation: Derivation,
        what: Message | None = None,
    ) -> None:
        """Post a line of the income statement against the cohorts' accounts."""
        effect = -sum((share.amount for share in shares), ZERO * self.quantum)
        self._journal.post(LINES[line], effect, derivation, what, self._legs(shares))

    def transfer(self, shares: Sequence[Share], derivation: Derivation, what: Message) -> None:
        """Move balances between cohort accounts, and to or from the liability's own account."""
        legs = self._legs(shares)
        if rest := sum((share.amount for share in shares), ZERO):
            legs.insert(0, Leg(LIABILITY.account, rest))
        if legs:
            self._journal.record(what, legs, derivation)

    def set_to(
        self, balances: Mapping[Cohort, Decimal], derivation: Derivation, what: Message
    ) -> None:
        cohorts = sorted({*balances, *self.balances})
        changes = (Share(k, balances.get(k, ZERO) - self.balances.get(k, ZERO)) for k in cohorts)
        self.transfer([change for change in changes if change.amount], derivation, what)

    def take_in_postings_by_hand(self) -> None:
        """Count what the user posted to cohorts, as of the year's end."""
        for account, amount, place in self._journal.by_hand:
            if (cohort := cohort_of(account)) and amount:
                self.admit([amount])
                self._add(cohort, -amount)
                if cohort in self.balances and not self.is_alive(cohort.birth_year):
                    born, year = cohort.birth_year, self._journal.year
                    cause = f"Nobody born in {born} is alive at the end of {year}."
                    raise InputError(place.problem(cause, "Check the account."))

    def close_those_that_died_out(self) -> None:
        """A cohort has died out when it has drawn a pension and has no balance left."""
        for born in sorted(born for status, born in self._last_use if status == "Retired"):
            cohorts = [
                Cohort(status, born) for status in STATUSES if (status, born) in self._last_use
            ]
            if not any(cohort in self.balances for cohort in cohorts):
                year = max(self._last_use[cohort] for cohort in cohorts)
                self._journal.close_together([cohort_account(*cohort) for cohort in cohorts], year)

    def _legs(self, shares: Iterable[Share]) -> list[Leg]:
        legs = []
        for cohort, amount, inputs in shares:
            self._add(cohort, amount)
            legs.append(Leg(_account_name(*cohort), -amount, inputs))
        return legs

    def _add(self, cohort: Cohort, amount: Decimal) -> None:
        self._last_use[cohort] = self._journal.year
        if balance := self.balances.pop(cohort, ZERO) + amount:
            self.balances[cohort] = balance
