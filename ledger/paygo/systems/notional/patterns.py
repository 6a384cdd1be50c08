"""What a book's tables say of each year: who earned what, and who died."""

from decimal import Decimal

import numpy as np

from paygo.accounting.contribution_asset import DURATION_UNIT
from paygo.accounting.derivation import Derivation, Term, rule_terms, why
from paygo.accounting.facts import TableFact, YearInputs
from paygo.accounting.journal import Factors
from paygo.actuarial.life_tables import life_expectancy
from paygo.arithmetic import Floats, decimal
from paygo.errors import InputError, Problem
from paygo.inputs.shelf import TableShelf, refuse_missing_year
from paygo.rules import RuleSet
from paygo.systems.notional.mortality import MortalityRecord
from paygo.systems.notional.year import Workforce, measured_duration

_HISTORY = 70  # Years of mortality before a book's first that any divisor can draw on.


class Patterns:
    def __init__(self, shelf: TableShelf, rules: RuleSet) -> None:
        self.shelf, self._rules = shelf, rules
        self.record = MortalityRecord(rules)
        self.facts: dict[tuple[str, int], TableFact] = {}
        self._terms: dict[tuple[str, int], Term] = {}

    def observe(self, facts: YearInputs) -> None:
        """Read the year's tables, with any earlier years of mortality that are not yet known."""
        year, tables = facts.year, facts.tables
        self.facts.update({(name, year): fact for name, fact in tables.items()})
        for name in ("earnings", "population"):
            if name in tables:
                self.shelf.of_its_year(tables[name])
        if fact := tables.get("mortality"):
            years = self.shelf.life_tables(fact).runs
            self._draw(fact, year)
            for earlier in range(year - (1 if None in years else _HISTORY), year):
                if earlier not in self.record.observed and (earlier in years or None in years):
                    try:
                        self._draw(fact, earlier)
                    except InputError as fault:
                        if earlier == year - 1:
                            raise
                        self.record.faults[earlier] = fault
        if fact := tables.get("expected-mortality"):
            self._draw(fact, year)

    def require(self, facts: YearInputs, purpose: str) -> None:
        for name in ("earnings", "mortality"):
            if name not in facts.tables:
                cause = f'{facts.year} has no "{name}" table, which {purpose} needs.'
                remedy = "Point to one: tables never carry forward, but years may share a file."
                raise InputError(facts.place.problem(cause, remedy))
        tables = self.shelf.life_tables(facts.tables["mortality"])
        earning_ages = np.flatnonzero(self.shelf.of_its_year(facts.tables["earnings"]).total)
        if earning_ages.size and earning_ages[0] < tables.first_age:
            cause = f"The row for age {earning_ages[0]} is missing, and members earn at that age."
            raise InputError(tables.problem(cause, "Start the table there or earlier."))

    def earnings(self, year: int) -> tuple[Floats, Term]:
        fact = self.facts["earnings", year]
        earnings = self.shelf.of_its_year(fact)
        total = decimal(earnings.values.sum(), self._rules.number("unit", year))
        return earnings.total, fact.term("earnings", total, earnings.line)

    def mortality_terms(self, *years: int) -> list[Term]:
        """The observed years, each summed up by its life expectancy."""
        return [self._terms["mortality", year] for year in years]

    def expectation_terms(self, year: int) -> list[Term]:
        if stated := self._terms.get(("expected-mortality", year)):
            return [stated]
        return self.mortality_terms(*self.record.expected_years(year))

    def workforce(self, year: int, as_of: int) -> Workforce | None:
        earnings = self._by_age("earnings", year, as_of)
        populations = (self._by_age("population", y, as_of) for y in (year, year - 1))
        return None if earnings is None else Workforce(earnings, *populations)

    def duration(self, year: int) -> tuple[Decimal, Derivation]:
        """The year's turnover duration. Its own patterns serve where last year's are not known."""
        measured = year - self._rules.integer("duration_lag", year)
        workforce = self.workforce(measured, year)
        if workforce is None or measured not in self.record.observed:
            measured, workforce = year, self.workforce(year, year)
        assert workforce is not None
        duration = float(measured_duration(measured, workforce, self.record)[0])
        _, earnings = self.earnings(year)
        if not duration > 0:
            cause = (
                f"In {measured} nothing is paid in before it is paid out, so there is no duration."
            )
            remedy = "Check the earnings by age, the mortality and the retirement age."
            raise InputError(Problem(cause, remedy, *earnings.places[-1]))
        terms = [earnings, *self.expectation_terms(measured)]
        if fact := self.facts.get(("population", year)):
            people = self.shelf.of_its_year(fact)
            fact = fact.marked_modelled_if(people.is_modelled)
            terms.append(
                fact.term("population", decimal(people.values.sum(), Decimal(1)), people.line)
            )
        terms += rule_terms(self._rules, measured, "retirement_age", "norm", "cohort_growth")
        return decimal(duration, DURATION_UNIT), why("measured_duration", *terms, year=measured)

    def duration_after(self, year: int, last: Factors | None) -> tuple[Decimal, Derivation]:
        """The year's duration, which the rules may keep at the level of last year's factors."""
        now, derivation = self.duration(year)
        was_measured = all((name, year - 1) in self.facts for name in ("earnings", "mortality"))
        if not (last and was_measured and self._rules.flag("duration_keeps_level", year)):
            return now, derivation
        before, _ = self.duration(year - 1)
        terms = (
            last.duration._replace(places=()),
            derivation.result("measured duration", year, now),
            Term("measured duration", year - 1, before),
        )
        return last.duration.value + now - before, why("duration_by_change", *terms)

    def _by_age(self, name: str, year: int, as_of: int) -> Floats | None:
        """A year's figures, from its own table or else from that of a later year."""
        facts = (self.facts.get((name, stated)) for stated in range(year, as_of + 1))
        found = (self.shelf.by_age(fact, year) for fact in facts if fact)
        return next((by_age.total for by_age in found if by_age), None)

    def _draw(self, fact: TableFact, year: int) -> None:
        tables = self.shelf.life_tables(fact)
        key = None if None in tables.runs else year
        if key not in tables.runs:
            refuse_missing_year(fact)
        observation = tables.pooled(key)
        is_expected = fact.name == "expected-mortality"
        (self.record.expected if is_expected else self.record.observed)[year] = observation
        lifespan = decimal(life_expectancy(observation.survival)[0], Decimal("0.01"))
        fact = fact.marked_modelled_if(tables.is_modelled(key))
        name = f"mean lifespan by {fact.name}"
        term = fact.term(name, lifespan, tables.first_line(key))._replace(year=year)
        self._terms[fact.name, year] = term
