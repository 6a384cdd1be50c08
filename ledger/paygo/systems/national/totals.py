"""What a book's year and a projected year have in common: facts in total, and key figures."""

import numpy as np

from paygo.accounting.derivation import Term, rule_terms, why
from paygo.accounting.facts import YearInputs
from paygo.accounting.journal import Journal
from paygo.accounting.lines import FUND, LIABILITY, MOVEMENTS
from paygo.accounting.own_lines import basic_tier, pension_lines
from paygo.accounting.vocabulary import REVISION_FACTS, VALUATION_LINES
from paygo.actuarial.life_tables import quotient
from paygo.arithmetic import Floats, one_path
from paygo.rules import RuleSet
from paygo.systems.national.law import Basis, CohortTerms, Indexing, is_in_force
from paygo.systems.national.movements import Valued
from paygo.systems.national.revision import OLDER, YOUNGER, Revision

FIGURES = ("payroll", "gdp", "other-benefits", "accrued-liability")
_REVISION_FIGURES = ("revision_rate", "slide_carry_over", "replacement_rate")
_MOVEMENT_FACTS = [
    line.fact for line in (*MOVEMENTS, *VALUATION_LINES) if line.section == LIABILITY
]
ITEMISED = (*(fact.replace("-", "_") for fact in _MOVEMENT_FACTS), "rate_of_return")
MODELLED_FACTS = (LIABILITY.closing_fact, *_MOVEMENT_FACTS)

_PLAN = (*Indexing._fields, *CohortTerms._fields, "survivor_share", "pension_factor")
# The parameters that each figure's explanation shows.
_PARAMETERS = {
    "liability": (*Basis._fields, *_PLAN),
    "duration": (*Basis._fields, "normal_age"),
    "accrued_liability": ("accrued_discount_rate", "long_run_wage_growth", "long_run_inflation"),
    "new_credits": ("accrual_rate", "accrual_factor"),
    "pensions_released": ("pension_factor",),
    "indexation": (*Indexing._fields, "revaluation_lag", "indexation_lag"),
    "liability_interest": ("long_run_wage_growth", "cohort_growth", "discount_margin"),
    "plan_changes": _PLAN,
    "assumption_changes": Basis._fields,
}


def parameters_of(figure: str, rules: RuleSet, year: int) -> list[Term]:
    """The parameters that explain a figure. For a change, the old and new values that differ."""
    names = [name for name in _PARAMETERS.get(figure, ()) if is_in_force(name, rules, year)]
    if not figure.endswith("_changes"):
        return rule_terms(rules, year, *names)
    changed = [name for name in names if rules.setting(name, year - 1) != rules.setting(name, year)]
    return [
        term for name in changed for y in (year - 1, year) for term in rule_terms(rules, y, name)
    ]


def own_share(journal: Journal, facts: YearInputs) -> Floats:
    """The share of the year's pensions that the system pays itself.

    The rest is met by income that follows pensions, such as a state subsidy.
    """
    tiers = {line.key: line for line in pension_lines(journal.rules)}
    if "pensions" not in facts:
        basic = basic_tier(journal.rules)
        shares = {basic.key: basic.share or 0.0} if basic else {}
        shares["pensions"] = 1 - sum(shares.values())
        income = (line for line in journal.movements if line.sign > 0)
        declared = sum((line.share or 0) * shares.get(line.follows, 0) for line in income)
        return np.array([max(1.0 - declared, 0.0)])
    flows = journal.stated_movements(facts, FUND)
    following = sum(f.value for line, f in flows if line.follows in tiers and line.sign > 0)
    met = quotient(
        one_path(following), one_path(sum(f.value for line, f in flows if line.key in tiers))
    )
    return np.clip(1 - met, 0, 1)


def accrued_liability(valued: Valued) -> Floats:
    """What the pensions earned so far are worth at the rule set's rate, whoever pays for them."""
    valuer, year = valued.valuer, valued.valuer.law.year
    rate = valuer.statute.rules.real("accrued_discount_rate", year)
    return valuer.unit_values(year, rate).total_of(valued.cohorts)


def refuse_closing_beside_movements(facts: YearInputs) -> None:
    if any(line.fact in facts for line in VALUATION_LINES):
        remedy = "Check the figure with a balance assertion."
        facts.refuse([LIABILITY.closing_fact], "stands beside movements, and is no plug", remedy)


def post_movements(journal: Journal, facts: YearInputs) -> None:
    journal.post_movements(facts, LIABILITY)
    for line in VALUATION_LINES:
        if line.fact in facts:
            journal.post(line, facts[line.fact].value * line.sign, facts.derivation(line.fact))


def revision_figures(revision: Revision) -> dict[str, Floats]:
    """By fact: the last tier's revision for the younger, and its carry-over for the older."""
    factors = revision.factors[YOUNGER, -1], revision.carried[OLDER, -1]
    values = *factors, revision.replacement_rates.sum(axis=0)
    return {n: v for n, v in zip(REVISION_FACTS, values, strict=True) if not np.isnan(v).any()}


def state_figures(journal: Journal, facts: YearInputs) -> None:
    for name in FIGURES:
        if name in facts:
            key = name.replace("-", "_")
            journal.state(key, facts.year, facts[name].value, facts.derivation(name))
    for name, key in zip(REVISION_FACTS, _REVISION_FIGURES, strict=True):
        if fact := facts.get(name):
            if key == "revision_rate":
                journal.state(
                    key,
                    facts.year,
                    fact.value - 1,
                    why("national_revision_rate", *facts.derivation(name).terms or (fact,)),
                )
            else:
                journal.state(key, facts.year, fact.value, facts.derivation(name))
