"""Balancing in a book, whose facts may state a ratio or an index, or lack one.

Where an input is lacking, the figures that need it are left out with the reason: a guess here
would spread to every later index.
"""

from decimal import Decimal

from paygo.accounting import balancing
from paygo.accounting.balancing import INDEX_UNIT, Indices
from paygo.accounting.derivation import Derivation, Term, rule_terms, why
from paygo.accounting.facts import Facts, YearInputs
from paygo.accounting.indexing import Balancing
from paygo.accounting.journal import Journal, MissingInput, as_path
from paygo.accounting.key_figures import RATE_UNIT
from paygo.arithmetic import one_path
from paygo.errors import InputError

_LARGEST_STEP = 20  # A dropped decimal comma multiplies an index by 1,000.
INDEX_BASE = Decimal(100)  # A projection starts from this if the book has no income index.


class BookBalancing(Balancing):
    """Balancing that takes stated ratios and indices, and writes its figures into the ledger."""

    def __init__(self, journal: Journal, facts: Facts) -> None:
        super().__init__(journal)
        self._facts = facts
        stated = (year.get("balance-ratio") for year in facts.by_year.values())
        self.ratios.update({ratio.year: ratio for ratio in stated if ratio})
        self.income_indices: dict[int, Term] = {}
        self._missing: MissingInput | None = None  # Set while it is unknown what index is in force.
        self._years_without_index: set[int] = set()
        for year in range(min(facts.by_year), journal.first_year):
            self.apply_ratio(facts.of(year))

    def finish(self) -> None:
        """State the indices of the years after the book's last, in which its last ratios apply."""
        last = self._journal.year
        for year in range(last + 1, max(last + self.lag, *self._facts.by_year) + 1):
            self.apply_ratio(self._facts.of(year))

    def apply_ratio(self, facts: YearInputs) -> None:
        year = facts.year
        ratio, income = self.ratio_in(year), self._income_index(year)
        if "balance-ratio" in facts and not self._rules.flag("balancing", year):
            facts.read.discard("balance-ratio")  # It was only collected, and acts on nothing.
        self._state_damped_ratio(year, ratio)
        self._settle_index(year, ratio, income)
        if self._missing:
            self._years_without_index.add(year)
        if income:
            self.income_indices[year] = income
            self._journal.state("income_index", year, income.value, Derivation.stated(income))
        if year in self.in_force and year - 1 in self.in_force:
            self._state_pension_change(year)

    def on_paths(self, journal: Journal) -> Balancing:
        """The ratios and indices that a projection starts from. A missing one is an error."""
        year, paths = journal.year, Balancing(journal)
        last = self._facts.of(year)
        if year in self._years_without_index:
            raise last.lacks("index in force", "`paygo statements` says what is missing.")
        indices = self.indices.get(year) or balancing.unbalanced(INDEX_BASE)
        for later in range(year + 1, year + 1 + self.lag):
            ratio = self.ratios.get(later)
            if isinstance(ratio, MissingInput) or (ratio is None and balancing.is_braking(indices)):
                remedy = f'State "balance-ratio" for {later}.'
                raise last.lacks(f"ratio for {later} at the end", remedy)
            paths.ratios[later] = as_path(ratio or Term("balance_ratio", year, 1))
        for later, facts in self._facts.by_year.items():
            computed = ["balance-index"] * (later > year)
            computed += ["balance-ratio"] * (later > year + self.lag)
            facts.refuse(computed, f"of {later} is one that a projection computes itself")
        paths.indices[year] = Indices(*map(one_path, indices))
        paths.in_force[year] = Term("balance_index", year, one_path(indices.in_force))
        paths.adjustments = {y: one_path(f) for y, f in self.adjustments.items() if y <= year}
        paths.anticipated_in_book[year] = one_path(self.anticipated(year))
        return paths

    def _state_pension_change(self, year: int) -> None:
        before, now = self.in_force[year - 1], self.in_force[year]
        change = balancing.pension_change(before.value, now.value, self._rules, year)
        terms = (now, before._replace(places=()), *rule_terms(self._rules, year, "norm"))
        self._journal.state(
            "pension_change", year, change, why("pension_change", *terms), RATE_UNIT
        )

    def _settle_index(
        self, year: int, ratio: Term | MissingInput | None, income: Term | None
    ) -> None:
        """Find the year's index in force: as stated, as the income index, or by balancing."""
        if given := self._facts.of(year).get("balance-index"):
            self._take_given_index(given, income)
            return
        previous = self.indices.get(year - 1)
        indices_differ = previous is not None and previous.in_force != previous.income
        if not self._missing and not indices_differ and not self._may_act(ratio, year):
            if income:
                self.indices[year], self.in_force[year] = balancing.unbalanced(income.value), income
            return
        if not self._missing and isinstance(ratio, Term) and income:
            self._advance(year, previous or balancing.unbalanced(income.value), income, ratio)
            return
        missing = MissingInput("income-index" if ratio else "balance-ratio", year)
        self._missing = self._missing or (ratio if isinstance(ratio, MissingInput) else missing)
        self._journal.leave_out("balance_index", year, self._missing)

    def _income_index(self, year: int) -> Term | None:
        stated = self._facts.of(year).get("income-index")
        from_rules = next(iter(rule_terms(self._rules, year, "income_index")), None)
        if stated and (previous := self.indices.get(year - 1)):
            _check_step(stated, previous.income, "last year's")
        elif stated and from_rules:
            _check_step(stated, from_rules.value, "the rule set's")
        return stated or from_rules

    def _may_act(self, ratio: Term | MissingInput | None, year: int) -> bool:
        """Whether the ratio could start balancing. One that is unknown could."""
        if ratio is None or not self._rules.flag("balancing", year):
            return False
        if isinstance(ratio, MissingInput):
            return True
        brakes = balancing.applied_ratio(ratio.value, self._rules, year) < 1
        return bool(brakes or balancing.lasting_change(ratio.value, self._rules, year) > 1)

    def _state_damped_ratio(self, year: int, ratio: Term | MissingInput | None) -> None:
        if not self._rules.flag("balancing", year) or self._rules.number("damping", year) == 1:
            return
        if isinstance(ratio, MissingInput):
            self._journal.leave_out("damped_ratio", year, ratio)
        elif ratio:
            damped = balancing.applied_ratio(ratio.value, self._rules, year)
            terms = (ratio, *rule_terms(self._rules, year, "damping"))
            self._journal.state("damped_ratio", year, damped, why("damped_ratio", *terms))

    def _take_given_index(self, given: Term, income: Term | None) -> None:
        year = given.year
        self._journal.state(
            "balance_index", year, given.value, Derivation.stated(given), INDEX_UNIT
        )
        self.in_force[year] = given
        self._missing = None if income else MissingInput("income-index", year)
        if income is None:
            return
        _check_step(given, income.value, "the income index of")
        if given.value > income.value and not self._rules.flag("surplus_distribution", year):
            cause = f'"balance-index" is {given.value}, above the income index of {income.value}.'
            remedy = "Balancing ends when it reaches the income index: correct or remove it."
            raise InputError(given.problem(cause, remedy))
        lasting_factor = given.value / income.value
        if self._rules.flag("balancing_catches_up", year):
            lasting_factor = max(lasting_factor, Decimal(1))
        self.indices[year] = Indices(income.value, given.value, lasting_factor)

    def _advance(self, year: int, previous: Indices[Decimal], income: Term, ratio: Term) -> None:
        indices = balancing.next_indices(previous, income.value, ratio.value, self._rules, year)
        if indices.in_force <= 0:
            self._missing = MissingInput("balance-ratio", year)
            self._journal.leave_out("balance_index", year, self._missing)
            return
        applied = balancing.applied_ratio(ratio.value, self._rules, year)
        terms = [income, ratio._replace(name="ratio applied in", year=year, value=applied)]
        formula = "balancing_starts"
        if previous.in_force != previous.income:
            formula = "balancing_goes_on"
            last_year = self.in_force[year - 1]._replace(places=())
            terms += [last_year, Term("income_index", year - 1, previous.income)]
        if indices.in_force == income.value and not self._rules.flag("balancing", year):
            formula, terms = "balancing_off", [income]
        elif indices.in_force == income.value:
            formula = f"{formula}_and_ends"
        elif not balancing.is_braking(indices):
            formula = "lasting_change"
            terms += [Term("factor", year, round(indices.lasting_factor, 6))]
        if (own := self.ratios[year]) != ratio:
            assert isinstance(own, Term)
            terms += [
                own,
                Term("adjustments under way", year, round(self.adjustments_under_way(year), 6)),
            ]
        self._record_indices(year, previous, indices, ratio)
        derivation = why(formula, *terms)
        stated = self._journal.state(
            "balance_index", year, indices.in_force, derivation, INDEX_UNIT
        )
        self.in_force[year] = stated._replace(value=indices.in_force)


def _check_step(index: Term, neighbour: Decimal, whose: str) -> None:
    if not neighbour / _LARGEST_STEP <= index.value <= neighbour * _LARGEST_STEP:
        cause = f'"{index.name}" is {index.value}, far from {whose} {neighbour}.'
        remedy = "Beancount drops a decimal comma: write a decimal point, and keep one base year."
        raise InputError(index.problem(cause, remedy))
