"""The yearly revision in a book: its history, and the key figures that it gives."""

from collections.abc import Callable
from decimal import Decimal

from paygo.accounting.derivation import Derivation, rule_terms, why
from paygo.accounting.facts import YearInputs
from paygo.accounting.journal import Journal
from paygo.accounting.vocabulary import REVISION_FACTS
from paygo.arithmetic import decimal
from paygo.systems.national.law import Growth, LawOverTime, Rises
from paygo.systems.national.revision import (
    PUBLISHED_INPUTS,
    Revision,
    basic_pensions,
    revisions_until,
)
from paygo.systems.national.tiers import tier_shares
from paygo.systems.national.totals import revision_figures


class RevisedYears:
    def __init__(self, journal: Journal, growth: Callable[[int], Growth]) -> None:
        self._journal, self._rules, self._growth = journal, journal.rules, growth
        self.shares = tier_shares(journal)  # Each tier's share of the last closed year's pensions.

    def until(self, year: int) -> dict[int, Revision]:
        return dict(revisions_until(year, self._rules, len(self.shares), self._growth))

    def rises(self, year: int, statute: LawOverTime) -> Rises:
        """The year's rises, as the mean over the tiers, since a book's cohorts hold both as one."""
        by_tier = self.until(year)[year].rises(statute, year)
        return Rises(*((rise * self.shares[:, None, None]).sum(axis=0) for rise in by_tier))

    def supply(self, facts: YearInputs) -> None:
        self._growth(facts.year)  # Marks the year's factors as read: later revisions use them.
        figures = revision_figures(self.until(facts.year)[facts.year])
        for name, value in figures.items():
            amount = decimal(value[0], REVISION_FACTS[name].unit)
            facts.supply(name, amount, self._reason("revision", facts.year))

    def close(self, year: int) -> None:
        """State the full basic pension, in years for which its factors are published."""
        journal, rules = self._journal, self._rules
        self.shares = tier_shares(journal)
        if not rules.setting(PUBLISHED_INPUTS[0], year):
            return
        for each, amounts in basic_pensions(self.until(year), rules).items():
            if each == year or journal.is_first_year:
                reason = self._reason("basic_pension", each, "basic_pension_amount")
                for group, amount in amounts._asdict().items():
                    journal.state(f"basic_pension_{group}", each, Decimal(amount), reason)

    def _reason(self, formula: str, year: int, *parameters: str) -> Derivation:
        terms = rule_terms(self._rules, year, *parameters, *PUBLISHED_INPUTS, "slide_factor")
        return why(f"national_{formula}", *terms)
