"""The law's ages, which may rise with the calendar year, and those that a birth cohort meets."""

from math import inf

from paygo.rules import RuleSet

# Each age that moves with the target age, and the parameter that says how far below it lies.
_FOLLOWERS = {
    "guarantee_age": None,
    "final_divisor_age": None,
    "earliest_pension_age": "early_pension_years",
    "preliminary_divisor_age": "early_pension_years",
    "expected_inheritance_age": "early_inheritance_years",
}


def cohort_age(rules: RuleSet, name: str, birth_year: int) -> int:
    """The age at which a cohort first reaches the limit that is in force in that same year.

    Sweden's target age became 67 in 2026. Those born in 1959 had reached 66 by then, and keep it.
    """
    history = rules.parameters[name].history
    starts = sorted(history)
    ages = (
        (max(rules.integer(name, start), start - birth_year), end - birth_year)
        for start, end in zip(starts, [*starts[1:], inf], strict=True)
    )
    return next(age for age, replaced_at in ages if age < replaced_at)


def following_target_age(rules: RuleSet) -> RuleSet:
    """The rule set with five other ages moved in step with `target_age`, from its first year.

    An age that a rule set states after the target age was stated, by extending it, is kept.
    """
    targets, changes = rules.parameters["target_age"].history, {}
    for name, distance in _FOLLOWERS.items():
        stated_from = rules.restated_from(name, after="target_age")
        own = rules.parameters[name].history
        ages = {
            year: rules.integer("target_age", year)
            - (rules.integer(distance, year) if distance else 0)
            for year in targets
            if year < stated_from
        }
        if ages:
            ages |= {year: rules.integer(name, year) for year in own if year >= stated_from}
            changes[name] = {f"{year:04}": age for year, age in ages.items()}
    return rules.amended(rules.name, changes, "It follows the target age")
