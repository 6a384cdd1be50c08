"""What each computed movement says of itself: narration, formula and inputs."""

from decimal import Decimal
from typing import NamedTuple

from paygo.accounting.derivation import Derivation, Term, least_firm, rule_terms
from paygo.accounting.indexing import Balancing
from paygo.actuarial.life_tables import next_age
from paygo.arithmetic import Floats, decimal
from paygo.systems.notional.patterns import Patterns
from paygo.systems.notional.step import Year
from paygo.systems.notional.year import Indexing
from paygo_plugins.language.years import YearFacts


class _Text(NamedTuple):
    narration: str  # Empty for that of the statement's line.
    formula: str  # For each cohort.
    inputs: tuple[str, ...]  # Names of groups of terms, or of the rule set's parameters.


_TEXTS = {
    "indexation": _Text(
        "",
        "opening balance, less credits that wait a year, × (index change − 1)",
        ("indices", "cohort_growth"),
    ),
    "retirement": _Text(
        "Accounts turned into pensions", "account × share retiring", ("retirement_age",)
    ),
    "conversion": _Text(
        "New and recalculated pensions valued at economic divisors",
        "account converted × (economic divisor / legal divisor − 1), and the recalculation of "
        "early pensions at the final divisor",
        ("opening expectation", "norm"),
    ),
    "pensions_released": _Text(
        "",
        "retired balance / divisor × the year's payments of a pension of 1",
        ("opening expectation", "norm", "payments_per_year"),
    ),
    "pensioner_deaths": _Text(
        "Pensions revalued for more or fewer deaths than expected",
        "retired balance × (survival / expected survival − 1)",
        ("mortality", "opening expectation"),
    ),
    "inheritance_arising": _Text(
        "",
        "account × the share of it that belonged to those who died",
        ("mortality", "balance_of_the_dead"),
    ),
    "inheritance_distributed": _Text(
        "",
        "from expected_inheritance_age, account × (1 / expected survival − 1); "
        "below it, what the cohort's dead left last year",
        ("opening expectation", "expected_inheritance_age"),
    ),
    "administration_deduction": _Text(
        "", "account × (1 − administration_factor)", ("administration_factor",)
    ),
    "new_credits": _Text(
        "",
        "the cohort's share of contributions, by earnings, × credited_share × the brake",
        ("earnings", "brake", "credited_share"),
    ),
    "new_divisors": _Text(
        "",
        "retired balance × (new divisor / old divisor − 1), at the cohort's age at the year's end",
        ("opening expectation", "closing expectation", "norm"),
    ),
    "anticipated_balancing": _Text(
        "Next year's balancing of pensions, booked",
        "retired balance × (next year's balancing − 1)",
        ("next year",),
    ),
    "indexation_at_once": _Text(
        "All available indexation handed out",
        "closing balance × (assets / liability − 1)",
        ("at once",),
    ),
}


class Wording:
    def __init__(
        self,
        facts: YearFacts,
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

        def factor(name: str, value: Floats) -> Term:
            return Term(name, year, decimal(value.item()))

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

    def narration(self, movement: str) -> str:
        return _TEXTS[movement].narration

    def derivation(self, movement: str) -> Derivation:
        _, formula, inputs = _TEXTS[movement]
        groups = (self._terms.get(n) or rule_terms(self._rules, self._year, n) for n in inputs)
        terms = tuple(dict.fromkeys(term for group in groups for term in group))
        return Derivation(f"for each cohort: {formula}", terms, self._basis)

    def by_age(self, movement: str) -> dict[str, Floats]:
        """The inputs that differ between cohorts."""
        inputs = self._inputs
        opening, closing = inputs.opening_annuities, inputs.closing_annuities
        legal = inputs.conversion.divisors if inputs.conversion else opening.values
        columns: dict[str, Floats] = {
            "retirement": {"share retiring": inputs.law.retiring, "divisor": legal},
            "conversion": {"legal divisor": legal, "economic divisor": opening.values},
            "pensions_released": {"divisor": opening.values, "payments": opening.first_year},
            "pensioner_deaths": {"survival": inputs.survival, "expected": opening.survival},
            "inheritance_arising": {"survival": inputs.survival},
            "inheritance_distributed": {"expected survival": opening.survival},
            "new_credits": {"earnings": self._earnings},
            "new_divisors": {"old": next_age(opening.values), "new": next_age(closing.values)},
        }.get(movement, {})
        return {name: values.ravel() for name, values in columns.items()}
