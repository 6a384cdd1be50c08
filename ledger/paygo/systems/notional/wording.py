"""What each computed movement says of itself: its formula's key, and its inputs."""

from decimal import Decimal

from paygo.accounting.derivation import (
    Derivation,
    Message,
    Term,
    least_firm,
    narration,
    rule_terms,
    why,
)
from paygo.accounting.facts import YearInputs
from paygo.accounting.indexing import Balancing, Indexing
from paygo.actuarial.life_tables import next_age
from paygo.arithmetic import Floats, Quantity, decimal, one_path
from paygo.systems.notional.patterns import Patterns
from paygo.systems.notional.step import Year

# For each movement, the groups of terms and the parameters that its formula takes.
_INPUTS = {
    "indexation": ("indices", "cohort_growth"),
    "retirement": ("retirement_age",),
    "conversion": ("opening expectation", "norm"),
    "pensions_released": ("opening expectation", "norm", "payments_per_year"),
    "pensioner_deaths": ("mortality", "opening expectation"),
    "inheritance_arising": ("mortality", "balance_of_the_dead"),
    "inheritance_distributed": ("opening expectation", "expected_inheritance_age"),
    "administration_deduction": ("administration_factor",),
    "new_credits": ("earnings", "brake", "credited_share"),
    "new_divisors": ("opening expectation", "closing expectation", "norm"),
    "plan_changes": ("closing expectation", "norm", "payments_per_year"),
    "anticipated_balancing": ("next year",),
    "indexation_at_once": ("at once",),
}
_NARRATIONS = {"new_divisors": "life_expectancy", "pensioner_deaths": "unexpected_deaths"}


class Wording:
    def __init__(
        self,
        facts: YearInputs,
        inputs: Year,
        indexing: Indexing,
        patterns: Patterns,
        balancing: Balancing,
        basis: str,
    ) -> None:
        year = self._year = facts.year
        self._inputs, self._rules = inputs, patterns.record.rules
        self._earnings, self._earnings_term = patterns.earnings(year)
        self._basis = least_firm([basis, self._earnings_term.basis])

        def factor(name: str, value: Quantity) -> Term:
            return Term(name, year, decimal(one_path(value).item()))

        indices = [balancing.in_force[y] for y in (year, year - 1) if y in balancing.in_force]
        indices = [index._replace(places=index.places[:1]) for index in indices]
        indices.append(factor("index change", inputs.index_change))
        if inputs.indexed_ahead != 1:
            indices.append(factor("of which booked last year, for accounts", indexing.change))
        if indexing.anticipated_before != 1:
            indices.append(
                factor("of which booked last year, for pensions", indexing.anticipated_before)
            )
        self._terms = {
            "indices": indices,
            "mortality": patterns.mortality_terms(year),
            "opening expectation": patterns.expectation_terms(year - 1),
            "closing expectation": patterns.expectation_terms(year),
            "earnings": [self._earnings_term, *filter(None, [facts.get("contributions")])],
            "brake": [factor("brake", indexing.brake)],
            "next year": [factor("next year's balancing", indexing.anticipated)],
        }

    def at_once(self, assets: Decimal, liability: Decimal) -> None:
        before = Term("liability before indexation", self._year, liability)
        self._terms["at once"] = [Term("assets", self._year, assets), before]

    def narration(self, movement: str) -> Message:
        return narration(_NARRATIONS.get(movement, movement))

    def derivation(self, movement: str) -> Derivation:
        names = _INPUTS[movement]
        groups = (self._terms.get(n) or rule_terms(self._rules, self._year, n) for n in names)
        terms = dict.fromkeys(term for group in groups for term in group)
        return why(f"cohort_{movement}", *terms, floor=self._basis)

    def by_age(self, movement: str) -> dict[str, Floats]:
        """The inputs that differ between cohorts."""
        inputs = self._inputs
        opening, closing = inputs.opening_annuities, inputs.closing_annuities
        between = next_age((inputs.on_old_terms or closing).values)
        legal = inputs.conversion.divisors if inputs.conversion else opening.values
        columns: dict[str, Floats] = {
            "retirement": {"share retiring": inputs.law.retiring, "divisor": legal},
            "conversion": {"legal divisor": legal, "economic divisor": opening.values},
            "pensions_released": {"divisor": opening.values, "payments": opening.first_year},
            "pensioner_deaths": {"survival": inputs.survival, "expected": opening.survival},
            "inheritance_arising": {"survival": inputs.survival},
            "inheritance_distributed": {"expected survival": opening.survival},
            "new_credits": {"earnings": self._earnings},
            "new_divisors": {"old": next_age(opening.values), "new": between},
            "plan_changes": {"old": between, "new": next_age(closing.values)},
        }.get(movement, {})
        return {name: values.ravel() for name, values in columns.items()}
