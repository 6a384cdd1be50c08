"""A valuation and its movements, posted to the account of each birth cohort."""

from collections.abc import Mapping
from decimal import Decimal

import numpy as np

from paygo.accounting.derivation import Derivation, narration, why
from paygo.accounting.journal import Journal, PostingInputs
from paygo.accounting.lines import Cohort
from paygo.arithmetic import ZERO, decimal
from paygo.systems.cohort_accounts import STATUSES, CohortAccounts, Share
from paygo.systems.national.movements import ROUNDING_LINE, Valued
from paygo.systems.national.step import Cohorts

_POSTED_ONLY_IF_ANY = ("plan_changes", "assumption_changes")


class CohortPostings:
    def __init__(self, journal: Journal, top_age: int) -> None:
        self._journal, self.accounts = journal, CohortAccounts(journal, top_age)

    def balances(self, valued: Valued) -> dict[Cohort, Decimal]:
        return self._by_account(valued.liability)

    def open(self, valued: Valued, reason: Derivation) -> None:
        """Spread the liability, which is posted in total, over the cohorts."""
        self._set_to(valued, reason, "spread")

    def post(
        self, movements: Mapping[str, Cohorts], reasons: Mapping[str, Derivation], valued: Valued
    ) -> None:
        """Post the year's movements, and then move the newly retired to their own account."""
        amounts = {line: self._by_account(movement) for line, movement in movements.items()}
        interest = amounts[ROUNDING_LINE]
        for born, rest in self._rounding(list(amounts.values()), self.balances(valued)).items():
            both = [Cohort(status, born) for status in STATUSES]
            cohort = next((each for each in both if each in interest), both[0])
            interest[cohort] = interest.get(cohort, ZERO) + rest
        for line, by_account in amounts.items():
            if by_account or line not in _POSTED_ONLY_IF_ANY:
                shares = [Share(cohort, amount) for cohort, amount in by_account.items()]
                self.accounts.post(line, shares, reasons[line])
        self._set_to(valued, why("national_awards", floor="modelled"), "national_awards")

    def _set_to(self, valued: Valued, reason: Derivation, what: str) -> None:
        """Transfer between accounts until each holds its valuation.

        Each posting shows the cohort's yearly pension, and what a pension of 1 is worth.
        """
        year, balances, held = self._journal.year, self.balances(valued), self.accounts.balances
        shares = []
        for cohort in sorted({*balances, *held}):
            part, age = STATUSES.index(cohort.status), year - cohort.birth_year
            if change := balances.get(cohort, ZERO) - held.get(cohort, ZERO):
                pension = decimal(valued.cohorts[part][0, age], self._journal.unit)
                value = float(np.ravel(valued.values[part] * valued.own_share)[age])
                shares.append(
                    Share(
                        cohort, change, PostingInputs(("pension", "value of 1"), (pension, value))
                    )
                )
        self.accounts.transfer(shares, reason, narration(what, year=year))

    def _rounding(
        self, movements: list[dict[Cohort, Decimal]], closing: dict[Cohort, Decimal]
    ) -> dict[int, Decimal]:
        """By birth year: the closing balance, less the opening one and the rounded movements."""
        rests: dict[int, Decimal] = {}
        for sign, amounts in (
            (1, closing),
            *((-1, a) for a in (self.accounts.balances, *movements)),
        ):
            for (_, born), amount in amounts.items():
                rests[born] = rests.get(born, ZERO) + sign * amount
        return {born: rest for born, rest in rests.items() if rest}

    def _by_account(self, amounts: Cohorts) -> dict[Cohort, Decimal]:
        unit, year = self._journal.unit, self._journal.year
        return {
            Cohort(status, year - age): int(units) * unit
            for status, part in zip(STATUSES, amounts, strict=True)
            for age, units in reversed(list(enumerate(np.rint(part[0] / float(unit)))))
            if units
        }
