"""A birth cohort's annuity divisors, from the years of mortality that the law names."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from paygo.arithmetic import decimal
from paygo.errors import InputError, Problem
from paygo.inputs.life_tables import LifeTables
from paygo.rules import RuleSet
from paygo.systems.notional.mortality import DivisorAges, MortalityRecord, divisor_window

_YEARS_PAST_FINAL = 25


class Divisors(NamedTuple):
    by_age: dict[int, Decimal]
    interest_rates: list[float]  # The preliminary and the final divisors may have different ones.
    notes: list[str]  # On the ages that the table does not cover.


def cohort_divisors(tables: LifeTables, rules: RuleSet, birth_year: int) -> Divisors:
    """Only whole windows count: a divisor from fewer years would not be the law's."""
    record, result = MortalityRecord(rules), Divisors({}, [], [])
    for kind, fixed_in, ages in _stages(rules, birth_year):
        window = divisor_window(rules, fixed_in)
        keys = [None if None in tables.runs else year for year in window]
        if missing := [year for year in keys if year not in tables.runs]:
            result.notes.append(
                f"The {kind} divisors of those born in {birth_year} need the years "
                f"{window[0]} to {window[-1]}, and the table lacks {missing[0]}."
            )
            continue
        if ages.start < tables.first_age:
            cause = f"The table starts at age {tables.first_age}, after {ages.start}."
            raise InputError(tables.problem(cause, "Add the younger ages."))
        record.observed.update(zip(window, map(tables.pooled, keys), strict=True))
        result.interest_rates.append(record.law(fixed_in).interest)
        values = record.fixed_divisors(fixed_in)[0]
        result.by_age.update({age: decimal(values[age], Decimal("0.001")) for age in ages})
    if not result.by_age:
        one_year = tables.table.options.spell("select", str(max(filter(None, tables.runs))))
        remedy = f"Choose another birth year, add those years, or use one for all with {one_year}."
        raise InputError(Problem(" ".join(result.notes), remedy, tables.table.path))
    return result


def youngest_age_used(rules: RuleSet, birth_year: int) -> int:
    return min(ages.start for _, _, ages in _stages(rules, birth_year))


def _stages(rules: RuleSet, birth_year: int) -> Iterator[tuple[str, int, range]]:
    ages = DivisorAges.of(rules, birth_year)
    last = min(ages.final + _YEARS_PAST_FINAL, rules.integer("top_age", birth_year))
    if ages.final > last:
        cause = f"The rule set's final_divisor_age is above its top_age of {last}."
        raise InputError(Problem(cause, "Choose another rule set."))
    if ages.preliminary < ages.final:
        yield "preliminary", birth_year + ages.preliminary, range(ages.preliminary, ages.final)
    yield "final", birth_year + ages.final, range(ages.final, last + 1)
