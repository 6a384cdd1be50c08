"""The liability of a book with cohorts: how each year is posted, and what it hands to the next.

A year is computed where it has earnings, read from a table where it has cohort movements, and
otherwise kept as one total. Cohort balances, last of all, spread that total over the cohorts.
"""

from collections.abc import Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from paygo.accounting.derivation import Term, narration, rule_terms, why
from paygo.accounting.facts import Facts, YearInputs
from paygo.accounting.journal import Journal
from paygo.accounting.lines import ASSET, FUND, LIABILITY, Cohort
from paygo.accounting.vocabulary import STEADY_STATE
from paygo.arithmetic import ZERO, Floats, decimal, rounded
from paygo.errors import InputError, Problem
from paygo.inputs.shelf import TableShelf
from paygo.systems.cohort_accounts import STATUSES, CohortAccounts, Share
from paygo.systems.notional import given
from paygo.systems.notional.computed import ComputedYear, stated_lines
from paygo.systems.notional.patterns import Patterns
from paygo.systems.notional.step import Cohorts
from paygo.systems.notional.year import steady_state
from paygo.systems.totals import Totals

if TYPE_CHECKING:
    from paygo.studies.projection import Future

# If earnings give contributions that are this many times too large or small, their unit is wrong.
_LARGEST_GAP = 5


class CohortKeeper(Totals):
    """The years before the book's first table are kept as totals."""

    def __init__(self, journal: Journal, facts: Facts, files_read: list[str]) -> None:
        super().__init__(journal, facts)
        self._rules, self._facts = journal.rules, facts
        self._top_age = journal.rules.integer("top_age", journal.first_year)
        self._first_table = min(year for year, each in facts.by_year.items() if each.tables)
        self.patterns = Patterns(
            TableShelf(journal.currency, self._top_age, files_read), self._rules
        )
        self.accounts = CohortAccounts(journal, self._top_age)
        self.has_cohort_balances = False
        # What the next step needs and no account shows, by birth year.
        self._credits: dict[int, Decimal] = {}
        self._undistributed: dict[int, Decimal] = {}
        self._contributions: Term | None = None  # The latest known.
        self._computed: ComputedYear | None = None
        self._balances: given.Balances | None = None

    def state(self, year: int) -> Cohorts:
        """The cohorts at the end of the last posted year, counted in the accounts' quantum."""
        parts = *map(self.accounts.of_status, STATUSES), self._credits, self._undistributed
        return Cohorts(*(self.accounts.by_age(year, part) for part in parts))

    def step(self, facts: YearInputs) -> None:
        """Compute, from the year's tables, the facts that the other steps need and lack."""
        if facts.year < self._first_table:
            return
        self.patterns.observe(facts)
        self._computed = self._balances = None
        if "earnings" in facts.tables:
            self._supply_contributions(facts)
            if self._values_the_asset(facts) and "turnover-duration" not in facts:
                self.patterns.require(facts, "the turnover duration")
                facts.supply(
                    "turnover-duration",
                    *self.patterns.duration_after(facts.year, self.journal.factors),
                )
        if self._is_computed(facts):
            self.patterns.require(facts, "the liability")
            self.accounts.admit(fact.value for fact in stated_lines(facts).values())
            contributions = self._contributions_by_age(facts) / float(self.accounts.quantum)
            opening = self.state(facts.year - 1)
            self._computed = ComputedYear(
                facts, opening, contributions, self.patterns, self.balancing, self.accounts
            )
            if FUND.closing_fact not in facts:
                facts.supply("pensions", *self._computed.pensions())
        if facts.is_supplied("contributions") and "pensions" not in facts:
            cause = f"The pensions of {facts.year} cannot be computed, as its liability is given."
            raise InputError(facts.place.problem(cause, 'State "pensions", or "closing-fund".'))
        if "cohort-balances" in facts.tables:
            self._read_balances(facts)

    def post_liability(self, facts: YearInputs) -> None:
        journal = self.journal
        if computed := self._computed:
            assets = journal.balance(FUND).value + journal.balance(ASSET).value
            computed.post(assets - (journal.balance(LIABILITY).value - self.accounts.total))
            self._credits = computed.by_birth_year(computed.outcome.cohorts.credits)
            self._undistributed = computed.by_birth_year(computed.outcome.cohorts.undistributed)
        elif "cohort-movements" in facts.tables:
            self._post_movements(facts)
        else:
            self._gather(facts)
            super().post_liability(facts)
        self.accounts.take_in_postings_by_hand()
        table = facts.tables.get("cohort-balances")
        self.accounts.indexed_ahead = table is not None and given.is_indexed_ahead(table)
        if self._balances:
            self._spread(facts, self._balances)

    def finish(self) -> None:
        self.accounts.close_those_that_died_out()
        super().finish()

    def projects_from(self) -> str | None:
        return None if self.has_cohort_balances else super().projects_from()

    def future(self) -> "Future":
        from paygo.systems.notional.future import NotionalFuture  # Most books are only checked.

        if not self.has_cohort_balances:
            return super().future()
        return NotionalFuture(self, self._facts.of(self.journal.year))

    def _values_the_asset(self, facts: YearInputs) -> bool:
        return ASSET.closing_fact not in facts and not self.journal.stated_movements(facts, ASSET)

    def _is_computed(self, facts: YearInputs) -> bool:
        tables = facts.tables
        if (
            self.journal.starts_valuation
            or LIABILITY.closing_fact in facts
            or "cohort-movements" in tables
        ):
            return False
        if self.has_cohort_balances:
            return "earnings" in tables or "indexation" not in facts
        if "indexation" not in facts and "cohort-balances" not in tables:
            raise self._lacks_balances(facts)
        return False

    def _lacks_balances(self, facts: YearInputs) -> InputError:
        cause = f"The cohorts' opening balances for {facts.year} are not known."
        remedy = f'State "cohort-balances" for {facts.year - 1}; `paygo calibrate` makes a table.'
        return InputError(facts.place.problem(cause, remedy))

    def _supply_contributions(self, facts: YearInputs) -> None:
        by_age, earnings = self.patterns.earnings(facts.year)
        (rate,) = rule_terms(self._rules, facts.year, "contribution_rate")
        amount = rounded(decimal(by_age.sum(), Decimal("1e-9")) * rate.value, self.journal.unit)
        derivation = why("contributions_on_earnings", earnings, rate)
        stated = facts.get("contributions") or facts.get("contribution-base")
        known = stated or self._contributions
        if (
            known
            and known.value
            and not amount / _LARGEST_GAP <= known.value <= amount * _LARGEST_GAP
        ):
            cause = (
                f"These earnings give contributions of {amount:,f} in {facts.year}, but {known}."
            )
            remedy = f"Write each age's total earnings, in {self.journal.currency}."
            raise InputError(Problem(cause, remedy, *earnings.places[-1]))
        self._contributions = stated or derivation.result("contributions", facts.year, amount)
        if not self.journal.is_first_year and FUND.closing_fact not in facts:
            facts.supply("contributions", amount, derivation)
        if not self._values_the_asset(facts):
            return
        if final := rule_terms(self._rules, facts.year, "asset_contribution_rate"):
            base = rounded(
                decimal(by_age.sum(), Decimal("1e-9")) * final[0].value, self.journal.unit
            )
            facts.supply("contribution-base", base, why("base_at_final_rate", earnings, *final))
        elif self.journal.is_first_year or FUND.closing_fact in facts:
            facts.supply("contribution-base", amount, derivation)

    def _contributions_by_age(self, facts: YearInputs) -> Floats:
        earnings, _ = self.patterns.earnings(facts.year)
        if "contributions" in facts and earnings.any():
            in_proportion: Floats = earnings * (
                float(facts["contributions"].value) / earnings.sum()
            )
            return in_proportion
        return earnings * self._rules.real("contribution_rate", facts.year)

    def _read_balances(self, facts: YearInputs) -> None:
        fact = facts.tables["cohort-balances"]
        if fact.written == STEADY_STATE:
            self._balances = self._steady_balances(facts)
            derivation = why("steady_state", self._balances.term)
            total = rounded(self._balances.term.value, self.journal.unit)
        else:
            self._balances = given.read_balances(
                fact, self.patterns.shelf, self.accounts, self._rules
            )
            total = self._balances.term.value
            derivation = why("sum_of_cohorts", self._balances.term, floor="given")
        if self.journal.starts_valuation:
            facts.supply(LIABILITY.closing_fact, total, derivation)
            if fact.written == STEADY_STATE and self.journal.is_first_year:
                facts.supply(FUND.closing_fact, ZERO, why("steady_fund"))

    def _steady_balances(self, facts: YearInputs) -> given.Balances:
        self.patterns.require(facts, "the steady state")
        cohorts = steady_state(facts.year, self._contributions_by_age(facts), self.patterns.record)
        active, retired, credits, undistributed = (
            {facts.year - age: Decimal(amount) for age, amount in enumerate(part[0]) if amount}
            for part in cohorts
        )
        by_status = zip(STATUSES, (active, retired), strict=True)
        accounts = {
            Cohort(s, born): amount for s, part in by_status for born, amount in part.items()
        }
        terms = (
            self.patterns.earnings(facts.year)[1],
            *self.patterns.expectation_terms(facts.year),
        )
        total = decimal(cohorts.liability[0], Decimal("1e-9"))
        term = why("", *terms).result("steady-state liability", facts.year, total)
        term = term._replace(places=facts.tables["cohort-balances"].places + term.places)
        return given.Balances(accounts, credits, undistributed, term)

    def _spread(self, facts: YearInputs, balances: given.Balances) -> None:
        liability = self.journal.balance(LIABILITY)
        is_table = facts.tables["cohort-balances"].written != STEADY_STATE
        self.accounts.admit([liability.value])
        balances = given.scaled_to(balances, liability.value, self.accounts.quantum, is_table)
        self.accounts.admit(balances.accounts.values())
        derivation = why("spread", balances.term, liability._replace(places=()))
        self.accounts.set_to(balances.accounts, derivation, narration("spread", year=facts.year))
        self._credits, self._undistributed = balances.credits, balances.undistributed
        self.accounts.basis = derivation.basis
        self.has_cohort_balances = True

    def _gather(self, facts: YearInputs) -> None:
        if self.has_cohort_balances:
            self.accounts.set_to({}, why("gathered"), narration("gathered", year=facts.year))
        self.has_cohort_balances = False

    def _post_movements(self, facts: YearInputs) -> None:
        fact = facts.tables["cohort-movements"]
        if not self.has_cohort_balances:
            raise self._lacks_balances(facts)
        if closing := facts.get(LIABILITY.closing_fact):
            cause = f'"{closing.name}" stands beside the cohorts\' movements, and is never a plug.'
            raise InputError(closing.problem(cause, "Check the figure with a balance assertion."))
        movements = given.read_movements(fact, self.patterns.shelf, self._top_age)
        given.post_movements(movements, stated_lines(facts), self.accounts)
        for status, born in self.accounts.balances:
            if not self.accounts.is_alive(born):
                cause = f"The {status.lower()} born in {born} pass top_age with a balance left."
                raise InputError(fact.problem(cause, "Raise top_age in the rule set."))

        def of_line(line: str) -> Sequence[Share]:
            shares = movements[line].shares if line in movements else ()
            return [share for share in shares if self.accounts.is_alive(share.cohort[1])]

        delayed_to = self._rules.integer("expected_inheritance_age", facts.year)
        self._credits = {born: amount for (_, born), amount, _ in of_line("new_credits")}
        self._undistributed = {
            born: -amount
            for (_, born), amount, _ in of_line("inheritance_arising")
            if facts.year - born < delayed_to
        }
