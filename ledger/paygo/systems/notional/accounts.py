"""The cohorts' accounts under the liability, and their balances as the ledger has them."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import cache
from typing import NamedTuple

import numpy as np

from paygo.accounting.derivation import Derivation, Message
from paygo.accounting.journal import Journal, Leg, PostingInputs
from paygo.accounting.lines import LIABILITY, LINES, cohort_account, cohort_of
from paygo.arithmetic import ZERO, Floats
from paygo.errors import InputError

STATUSES = ("Active", "Retired")
Key = tuple[str, int]  # A status and a birth year.
_account_name = cache(cohort_account)


class Share(NamedTuple):
    """What a transaction adds to the liability in one account."""

    key: Key
    amount: Decimal
    inputs: PostingInputs = PostingInputs()


class CohortAccounts:
    def __init__(self, journal: Journal, top_age: int) -> None:
        self._journal, self._top_age = journal, top_age
        self.balances: dict[Key, Decimal] = {}  # Positive, as the balance sheet shows them.
        # The step counts in this. It is the rule set's unit, unless an amount that was given
        # is finer: every balance is a whole number of it, and so can end at exactly zero.
        self.quantum = journal.unit
        self.basis = "computed"  # No movement is firmer than the balances that it acts on.
        self.indexed_ahead = False  # Whether the accounts have next year's indexation already.
        self._last_use: dict[Key, int] = {}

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
        self, balances: Mapping[Key, Decimal], derivation: Derivation, what: Message
    ) -> None:
        keys = sorted({*balances, *self.balances})
        changes = (Share(k, balances.get(k, ZERO) - self.balances.get(k, ZERO)) for k in keys)
        self.transfer([change for change in changes if change.amount], derivation, what)

    def take_in_postings_by_hand(self) -> None:
        """Count what the user posted to cohorts, as of the year's end."""
        for account, amount, place in self._journal.by_hand:
            if (key := cohort_of(account)) and amount:
                self.admit([amount])
                self._add(key, -amount)
                if key in self.balances and not self.is_alive(key[1]):
                    cause = f"Nobody born in {key[1]} is alive at the end of {self._journal.year}."
                    raise InputError(place.problem(cause, "Check the account."))

    def close_those_that_died_out(self) -> None:
        """A cohort has died out when it has drawn a pension and has no balance left."""
        for born in sorted(born for status, born in self._last_use if status == "Retired"):
            keys = [(status, born) for status in STATUSES if (status, born) in self._last_use]
            if not any(key in self.balances for key in keys):
                year = max(self._last_use[key] for key in keys)
                self._journal.close_together([cohort_account(*key) for key in keys], year)

    def _legs(self, shares: Iterable[Share]) -> list[Leg]:
        legs = []
        for key, amount, inputs in shares:
            self._add(key, amount)
            legs.append(Leg(_account_name(*key), -amount, inputs))
        return legs

    def _add(self, key: Key, amount: Decimal) -> None:
        self._last_use[key] = self._journal.year
        if balance := self.balances.pop(key, ZERO) + amount:
            self.balances[key] = balance
