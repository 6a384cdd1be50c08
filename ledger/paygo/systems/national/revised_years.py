"""The yearly revision in a book: its history, and the key figures that it gives."""

from collections.abc import Callable
from decimal import Decimal

import numpy as np

from paygo.accounting.derivation import Term, rule_terms, why
from paygo.accounting.facts import YearInputs
from paygo.accounting.journal import Journal
from paygo.accounting.vocabulary import REVISION_FACTS
from paygo.arithmetic import Floats, decimal
from paygo.systems.national.law import Growth, LawOverTime, Rises
from paygo.systems.national.revision import (
    OLDER,
    PUBLISHED_INPUTS,
    YOUNGER,
    Economy,
    Revision,
    basic_pensions,
    revisions_until,
)
from paygo.systems.national.tiers import TiersOpening, tier_shares
from paygo.systems.national.totals import revision_figures

_GROUP_SHOWN = {"revision-factor": YOUNGER, "slide-carry-over": OLDER}


class RevisedYears:
    def __init__(self, journal: Journal, growth: Callable[[int], Growth]) -> None:
        self._journal, self._rules, self._growth = journal, journal.rules, growth
        self.insured_growth: dict[int, Floats] = {}
        self.shares = tier_shares(journal)  # Each tier's share of the last closed year's pensions.

    def until(self, year: int) -> dict[int, Revision]:
        economy = Economy(self._growth, self.insured_growth)
        return dict(revisions_until(year, self._rules, len(self.shares), economy))

    def count_insured(self, year: int, payroll_growth: float) -> None:
        """As in a projection, the number insured is measured by the payroll at constant wages."""
        self.insured_growth[year] = np.ravel(payroll_growth / (1 + self._growth(year).wages))

    def slide(self, year: int) -> float:
        """The slide that the younger had in a year, as the mean over the tiers."""
        return float(self.until(year)[year].slid[:, 0] @ self.shares)

    def tiers_at(self, year: int, payroll: float, accrual_left: float) -> TiersOpening:
        revision = self.until(year)[year]
        return TiersOpening(self.shares, revision, accrual_left, payroll, self.insured_growth)

    def rises(self, year: int, statute: LawOverTime) -> Rises:
        """The year's rises, as the mean over the tiers, since a book's cohorts hold both as one."""
        by_tier = self.until(year)[year].rises(statute, year)
        return Rises(*((rise * self.shares[:, None, None]).sum(axis=0) for rise in by_tier))

    def supply(self, facts: YearInputs) -> None:
        self._growth(facts.year)  # Marks the year's factors as read: later revisions use them.
        year, revisions = facts.year, self.until(facts.year)
        for name, value in revision_figures(revisions[year]).items():
            unit, terms = REVISION_FACTS[name].unit, self._terms(year)
            if name in _GROUP_SHOWN and (last := revisions.get(year - 1)):
                carried = decimal(last.carried[_GROUP_SHOWN[name], -1, 0], unit)
                terms.append(Term("slide_carry_over", year - 1, carried, basis="computed"))
            facts.supply(name, decimal(value[0], unit), why("national_revision", *terms))

    def close(self, year: int) -> None:
        """State the full basic pension, in years for which its factors are published."""
        journal, rules = self._journal, self._rules
        self.shares = tier_shares(journal)
        if not rules.setting(PUBLISHED_INPUTS[0], year):
            return
        for each, amounts in basic_pensions(self.until(year), rules).items():
            if each == year or journal.is_first_year:
                reason = why("national_basic_pension", *self._terms(each, "basic_pension_amount"))
                for group, amount in amounts._asdict().items():
                    journal.state(f"basic_pension_{group}", each, Decimal(amount), reason)

    def _terms(self, year: int, *parameters: str) -> list[Term]:
        return rule_terms(self._rules, year, *parameters, *PUBLISHED_INPUTS, "slide_factor")
