"""One year of the liability, computed by the year-step and posted cohort by cohort."""

from collections.abc import Mapping
from decimal import Decimal

import numpy as np

from paygo.accounting.derivation import Derivation, Term, narration, why
from paygo.accounting.facts import YearInputs
from paygo.accounting.indexing import Balancing, Indexing
from paygo.accounting.journal import PostingInputs
from paygo.accounting.lines import LIABILITY, LINES, MOVEMENTS, Cohort
from paygo.arithmetic import Floats, decimal, one_path
from paygo.errors import InputError
from paygo.systems.cohort_accounts import STATUSES, CohortAccounts, Share
from paygo.systems.notional.patterns import Patterns
from paygo.systems.notional.settlement import Settlement
from paygo.systems.notional.step import Cohorts, Movement, index_at_once, year_step
from paygo.systems.notional.wording import Wording
from paygo.systems.notional.year import year_of

_EXACT_IN_FLOATS = 2**50


def stated_lines(facts: YearInputs) -> dict[str, Term]:
    """The lines of the liability that facts decide, which beat the computed ones."""
    if "income-corrections" in facts:
        cause = '"income-corrections" cannot be shared out among computed cohorts.'
        remedy = "Write a transaction on the account of the cohort that it belongs to."
        raise InputError(facts["income-corrections"].problem(cause, remedy))
    lines = (line for line in MOVEMENTS if line.section == LIABILITY)
    stated = {line.key: facts[line.fact] for line in lines if line.fact in facts}
    if "pensions" in facts:
        stated.setdefault("pensions_released", facts["pensions"])
    return stated


class ComputedYear:
    """Steps the cohorts when it is made. Posting comes later, once the assets are known."""

    def __init__(
        self,
        facts: YearInputs,
        opening: Cohorts,
        contributions: Floats,
        patterns: Patterns,
        balancing: Balancing,
        accounts: CohortAccounts,
    ) -> None:
        """Amounts are counted in the accounts' quantum."""
        self._facts, self._accounts, year = facts, accounts, facts.year
        self._stated = stated_lines(facts)
        if max(opening.liability[0], contributions.sum()) > _EXACT_IN_FLOATS:
            cause = f"In units of {accounts.quantum:f}, the liability is too large to keep exactly."
            remedy = "Write amounts with fewer decimals, or choose a larger unit in the rule set."
            raise InputError(facts.place.problem(cause, remedy))
        if year - 1 not in patterns.record.observed:
            cause = (
                f"The mortality of {year - 1} is not known, and the opening pensions rest on it."
            )
            raise InputError(
                facts.tables["mortality"].problem(cause, "Add that year to the table.")
            )
        totals = {
            key: float(-fact.value * LINES[key].sign / accounts.quantum)
            for key, fact in self._stated.items()
        }
        self._settle = Settlement(totals)
        indexing = self._indexing(balancing, patterns, opening, totals)
        ahead = float(one_path(indexing.change)[0]) if accounts.indexed_ahead else 1.0
        self._year = year_of(year, contributions, indexing, patterns.record, ahead)
        self.outcome = year_step(opening, self._year, self._settle)
        self._wording = Wording(facts, self._year, indexing, patterns, balancing, accounts.basis)

    def pensions(self) -> tuple[Decimal, Derivation]:
        amount = int(self.outcome.pensions_paid.sum()) * self._accounts.quantum
        if fact := self._stated.get("pensions_released"):
            return amount, why("default", fact, flow=fact.name, fact="pensions")
        return amount, self._wording.derivation("pensions_released")

    def post(self, assets: Decimal) -> None:
        """Post every movement. `assets` is what the cohorts share if indexation is at once."""
        if self._year.law.indexes_at_once and "indexation" not in self._stated:
            in_units = np.array([float(assets / self._accounts.quantum)])
            self._wording.at_once(assets, self._liability())
            self.outcome = index_at_once(self.outcome, in_units, self._settle)
        by_line: dict[str, list[Movement]] = {}
        for movement in self.outcome.movements:
            by_line.setdefault(self._settle.line_of(movement), []).append(movement)
        for line in sorted(self._stated.keys() - by_line.keys()):
            fact = self._stated[line]
            cause = f'"{fact.name}" cannot be shared out, for the rules give no such movement.'
            raise InputError(fact.problem(cause, "Write a transaction on the cohorts' accounts."))
        for movement in self.outcome.movements:
            line = self._settle.line_of(movement)
            parts = by_line[line]
            if line in self._stated:
                if movement is parts[-1]:
                    self._post_stated(line, parts)
            elif (shares := self._shares([movement])) or self._is_shown_as_zero(movement, parts):
                what = self._wording.narration(movement.name)
                derivation = self._wording.derivation(movement.name)
                if movement.line:
                    self._accounts.post(movement.line, shares, derivation, what)
                else:
                    what = narration("in_year", what=what, year=self._facts.year)
                    self._accounts.transfer(shares, derivation, what)

    def by_birth_year(self, by_age: Floats) -> dict[int, Decimal]:
        ages = np.flatnonzero(by_age[0]).tolist()
        return {self._facts.year - a: int(by_age[0, a]) * self._accounts.quantum for a in ages}

    def _liability(self) -> Decimal:
        return int(self.outcome.cohorts.liability[0]) * self._accounts.quantum

    def _is_shown_as_zero(self, movement: Movement, parts: list[Movement]) -> bool:
        """A line that was computed is shown even as 0, by one transaction."""
        is_main = movement.name in (movement.line, "new_divisors")
        return is_main and not any(np.any(side) for part in parts for side in part.parts)

    def _post_stated(self, line: str, parts: list[Movement]) -> None:
        fact, shares = self._stated[line], self._shares(parts)
        if sum(share.amount for share in shares) != -fact.value * LINES[line].sign:
            cause = f'"{fact.name}" cannot be shared out, for no cohort has a balance.'
            raise InputError(fact.problem(cause, "Remove it, or check the cohort tables."))
        computed = decimal(self._settle.computed[line], Decimal(1)) * self._accounts.quantum
        alone = Term("by the tables alone", fact.year, -computed * LINES[line].sign)
        floor = "given" if fact.name == LINES[line].fact else "computed"
        derivation = why("shared_as_computed", fact, alone, floor=floor, fact=fact.name)
        self._accounts.post(line, shares, derivation)

    def _shares(self, parts: list[Movement]) -> list[Share]:
        year, shares = self._facts.year, []
        balances, quantum = self._accounts.balances, self._accounts.quantum
        columns = self._wording.by_age(parts[0].name) if len(parts) == 1 else {}
        for side, status in enumerate(STATUSES):
            sides = [amounts[0] for m in parts if (amounts := m.parts[side]) is not None]
            if not sides:
                continue
            units = np.sum(sides, axis=0)
            ages = np.flatnonzero(units)[::-1]
            names = f"{status.lower()} balance", *columns
            inputs = (values[ages].tolist() for values in columns.values())
            for born, count, *own in zip(
                (year - ages).tolist(), units[ages].tolist(), *inputs, strict=True
            ):
                key = Cohort(status, born)
                own.insert(0, balances.get(key, 0))
                shares.append(Share(key, int(count) * quantum, PostingInputs(names, own)))
        return shares

    def _indexing(
        self,
        balancing: Balancing,
        patterns: Patterns,
        opening: Cohorts,
        totals: Mapping[str, float],
    ) -> Indexing:
        year = self._facts.year
        if patterns.record.law(year).indexes_at_once:
            return Indexing()
        if indexing := balancing.indexing(year):
            return indexing
        if "indexation" in totals:
            implied = 1 + totals["indexation"] / np.maximum(opening.liability, 1)
            return Indexing(change=implied)
        lacking = year if year not in balancing.indices else year - 1
        cause = f"The index in force in {lacking} is not known, so {year} cannot be indexed."
        remedy = f'State "income-index" for {lacking} (during balancing also "balance-index").'
        raise InputError(self._facts.place.problem(cause, remedy))
