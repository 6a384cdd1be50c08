"""The order of the steps: year by year, since each year's ratio acts on a later year."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from beancount.core import data

from paygo.accounting.indexing import Balancing
from paygo.accounting.revaluation import Factors, post_contribution_asset
from paygo.accounting.vocabulary import SCHEME_FACTS
from paygo.rules import RuleSet
from paygo_plugins.journal import Journal
from paygo_plugins.language.years import Facts, YearFacts
from paygo_plugins.steps.fund import post_fund
from paygo_plugins.steps.key_figures import state_key_figures
from paygo_plugins.steps.liability import post_liability

if TYPE_CHECKING:
    from paygo.systems.notional.keeper import CohortKeeper
    from paygo.systems.outlook.keeper import OutlookKeeper
    from paygo.systems.scheme.keeper import SchemeKeeper


class Bookkeeper:
    """Keeps a book, and is left with its closing state, from which a projection can go on."""

    def __init__(
        self, journal: Journal, facts: Facts, rules: RuleSet, files_read: list[str]
    ) -> None:
        self.journal, self.facts, self.rules = journal, facts, rules
        self.balancing = Balancing(journal, facts, rules)
        self.factors: Factors | None = None
        self.cohorts: CohortKeeper | None = None
        self.scheme: SchemeKeeper | OutlookKeeper | None = None
        self._files_read = files_read

    def keep(self, entries: Sequence[data.Directive]) -> None:
        """Post the sound years. Stops at the first problem, since later years build on it."""
        facts, years = self.facts, self.facts.sound_years
        if not years:
            return
        hand_written: dict[int, list[data.Transaction]] = {}
        for entry in entries:
            if isinstance(entry, data.Transaction):
                hand_written.setdefault(max(entry.date.year, years.start), []).append(entry)

        if is_of_a_scheme(facts):
            self._keep_scheme(hand_written)
            return
        for year in range(min(facts.by_year), years.start):
            self.balancing.apply_ratio(year)
        for year in years:
            self._keep_year(facts.of(year), hand_written.get(year, ()))
        if facts.problems:
            return
        if self.cohorts:
            self.cohorts.accounts.close_those_that_died_out(entries)
        for year in range(years.stop, max(years.stop + self.balancing.lag, max(facts.by_year) + 1)):
            self.balancing.apply_ratio(year)

    def _keep_scheme(self, hand_written: Mapping[int, Sequence[data.Transaction]]) -> None:
        """A defined benefit has no index to balance, so its years follow their own steps."""
        from paygo_plugins.schemes.books import keeper_of  # It brings in numpy.

        self.scheme = keeper_of(self.journal, self.facts, self.rules, self._files_read)
        for year in self.facts.sound_years:
            self.journal.begin_year(hand_written.get(year, ()))
            self.scheme.keep_year(self.facts.of(year))

    def _keep_year(self, facts: YearFacts, hand_written: Sequence[data.Transaction]) -> None:
        journal = self.journal
        journal.begin_year(hand_written)
        self.balancing.apply_ratio(facts.year)
        if facts.tables and self.cohorts is None:
            from paygo.systems.notional.keeper import CohortKeeper  # It brings in numpy.

            self.cohorts = CohortKeeper(journal, self.rules, self.balancing, self._files_read)
        if self.cohorts:
            self.cohorts.supply_facts(facts)

        post_fund(journal, facts)
        unit = self.rules.number("unit", facts.year)
        self.factors = post_contribution_asset(journal, facts, self.factors, unit)
        if self.cohorts:
            self.cohorts.post_liability(facts, hand_written)
        else:
            post_liability(journal, facts)
        journal.close_accounts()
        self.balancing.state_ratio()
        state_key_figures(journal, self.rules)


def is_of_a_scheme(facts: Facts) -> bool:
    return any(SCHEME_FACTS.keys() & {*year, *year.tables} for year in facts.by_year.values())
