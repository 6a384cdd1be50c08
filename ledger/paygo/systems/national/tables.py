"""A valued year's tables, checked against its cash accounts and brought to the book's unit."""

from collections.abc import Iterator
from decimal import Decimal
from math import log10
from typing import NamedTuple

import numpy as np

from paygo.accounting.derivation import Derivation, Term, rule_terms, why
from paygo.accounting.facts import YearInputs
from paygo.accounting.own_lines import basic_tier
from paygo.actuarial.life_tables import life_expectancy, quotient
from paygo.arithmetic import Floats, decimal
from paygo.errors import InputError, Problem
from paygo.inputs.age_profile import AgeProfile, age_profile
from paygo.inputs.notices import notice
from paygo.inputs.shelf import TableShelf, refuse_missing_year
from paygo.rules import RuleSet
from paygo.systems.national.opening import (
    USUAL_SURVIVOR_SHARE,
    Opened,
    open_cohorts,
    spread_pensions,
)

PROFILE = "age-profile"
_NOTABLE_SCALING = 0.15  # Ceilings and evasion explain less; more may be a wrong rate.
_LARGEST_GAP = 2  # A table whose total is off from the accounts by a larger factor is refused.


class People(NamedTuple):
    """A year's population and life table, each with a term that sums it up."""

    population: Floats
    by_sex: Floats
    survival: Floats
    population_term: Term
    mortality_term: Term


class TableTerms(NamedTuple):
    """A figure from each table that the cohorts rest on, for explanations."""

    profile: Term
    population: Term
    mortality: Term


class Calibrated(NamedTuple):
    value: float
    derivation: Derivation


class Calibration(NamedTuple):
    """What a table by age gives, in the book's unit."""

    opened: Opened
    earnings: Floats
    other_benefits: Floats
    figures: dict[str, Calibrated]
    term: Term  # The table itself.


def people_of(facts: YearInputs, shelf: TableShelf) -> People:
    for name in ("population", "mortality"):
        if name not in facts.tables:
            cause = f'{facts.year} has no "{name}" table, which its valuation needs.'
            remedy = "Name the tables again in every valued year. Several years may share a file."
            raise InputError(facts.place.problem(cause, remedy))
    counted, mortality = facts.tables["population"], facts.tables["mortality"]
    people, tables = shelf.of_its_year(counted), shelf.life_tables(mortality)
    key = None if None in tables.runs else facts.year
    if key not in tables.runs:
        refuse_missing_year(mortality)
    survival = tables.pooled(key).survival
    lifespan = decimal(life_expectancy(survival)[0], Decimal("0.01"))
    counted, mortality = (
        counted.marked_modelled_if(people.is_modelled),
        mortality.marked_modelled_if(tables.is_modelled(key)),
    )
    return People(
        people.total,
        people.values,
        survival,
        counted.term("population", decimal(people.values.sum(), Decimal(1)), people.line),
        mortality.term("mean lifespan by mortality", lifespan, tables.first_line(key)),
    )


def supply_payroll(facts: YearInputs, rules: RuleSet, unit: Decimal) -> None:
    """The payroll that the contributions imply, unless it is stated."""
    (rate,) = rule_terms(rules, facts.year, "contribution_rate")
    paid_in = facts.get("contributions") or facts.get("contribution-base")
    if paid_in and paid_in.value and rate.value:
        implied = decimal(float(paid_in.value / rate.value), unit)
        facts.supply("payroll", implied, why("national_payroll", paid_in, rate))
    if "payroll" not in facts or not facts["payroll"].value:
        cause = f"The valuation of {facts.year} needs the year's payroll."
        remedy = 'State "contributions", with a contribution_rate above 0, or else "payroll".'
        raise InputError(facts.place.problem(cause, remedy))


def calibrate(facts: YearInputs, people: People, shelf: TableShelf, rules: RuleSet) -> Calibration:
    """Fit the cohorts to the table's shapes by age, and to the cash accounts' totals."""
    fact, year, payroll = facts.tables[PROFILE], facts.year, facts["payroll"]
    table, rows = shelf.table(fact), shelf.rows_of_its_year(fact)
    profile = age_profile(table, rows, people.population)
    in_table = float(profile.earnings.sum())
    term = fact.term("earnings in the table", decimal(in_table, Decimal(1)), table.lines[rows[0]])
    # The book may be kept in thousands or millions of the table's unit.
    unit = 1000.0 ** round(log10(float(payroll.value) / in_table) / 3)
    remedy = "Write yearly amounts, and check contribution_rate in the rule set."
    _check_gap("earnings", in_table * unit, payroll, term, remedy)
    if abs((scaling := float(payroll.value) / (in_table * unit)) - 1) > _NOTABLE_SCALING:
        cause = f"The table's earnings were scaled by {scaling:.2f}, to meet the payroll of {year}."
        notice(fact.problem(cause, 'Check contribution_rate, or state "payroll".'))
    earnings = profile.earnings * (float(payroll.value) / in_table)
    profile = _young_as_other_benefits(profile, unit, rules.integer("earliest_age", year))
    assert profile.other_benefits is not None
    pensions, others = profile.pensions, profile.other_benefits

    def opened(pensions: Floats) -> Opened:
        known = profile._replace(earnings=earnings)
        return open_cohorts(known, pensions, people.population, people.survival, rules, year)

    cash, stock = facts.get("pensions"), facts.get("pensions-in-payment")
    if cash and (basic := basic_tier(rules)) and basic.fact in facts:
        cash = cash._replace(value=cash.value + facts[basic.fact].value)
    if pensions is None:
        pensions = spread_pensions(people.population, rules, year)
        if not (cash or stock):
            cause = f"The table by age has no pensions, and {year} has no total of them."
            raise InputError(fact.problem(cause, 'State "pensions", or "pensions-in-payment".'))
    scale, total = 1.0, stock or cash
    if total and pensions.any():
        modelled = float(pensions.sum()) if stock else opened(pensions).paid
        known = 0.0 if stock else float(others.sum())
        if profile.pensions is None:
            scale = (float(total.value) - known) / modelled
        else:
            _check_gap("pensions", modelled + known, total, term, "Write yearly amounts.")
            scale = float(total.value) / (modelled + known)
            others = others * scale
    result = opened(pensions * scale)
    if not (result.fitted.accrual_rate > 0 and scale > 0):
        ages = result.youngest
        cause = f"Nobody aged {ages[0]} to {ages[-1]} has both past earnings and a pension."
        remedy = "Check the table, and earliest_age, normal_age and latest_age in the rule set."
        raise InputError(Problem(cause, remedy, *term.places[-1]))
    for cause in _defaults_taken(profile, result, rules, year):
        notice(Problem(cause, "", *term.places[-1]))
    terms = TableTerms(term, people.population_term, people.mortality_term)
    figures = _figures(result, profile, scale, total, terms, rules)
    return Calibration(result, earnings, others, figures, term)


def _young_as_other_benefits(profile: AgeProfile, unit: float, earliest_age: int) -> AgeProfile:
    """The profile in the book's unit, with pensions under the earliest age as other benefits."""
    earnings, pensioners, pensions, others = profile
    is_old = np.arange(earnings.shape[-1]) >= earliest_age
    others = np.zeros_like(earnings) if others is None else others * unit
    if pensions is not None:
        pensions, others = pensions * is_old * unit, others + pensions * ~is_old * unit
    return AgeProfile(
        earnings, None if pensioners is None else pensioners * is_old, pensions, others
    )


def _check_gap(what: str, in_table: float, stated: Term, table: Term, remedy: str) -> None:
    if not in_table / _LARGEST_GAP <= stated.value <= in_table * _LARGEST_GAP:
        cause = f"The table's {what} come to {in_table:,.0f} in the book's unit, but {stated}."
        raise InputError(Problem(cause, remedy, *table.places[-1]))


def _defaults_taken(
    profile: AgeProfile, opened: Opened, rules: RuleSet, year: int
) -> Iterator[str]:
    if profile.pensioners is None:
        yield "The table counts no pensioners, so all are taken to retire at the normal age."
    if profile.pensions is None:
        yield "The table has no pensions, so everyone from the normal age is given the same one."
    if not (opened.oldest or rules.setting("survivor_share", year)):
        yield f'Nothing tells the "survivor_share", so it is taken to be {USUAL_SURVIVOR_SHARE}.'


def _figures(
    opened: Opened,
    profile: AgeProfile,
    scale: float,
    total: Term | None,
    tables: TableTerms,
    rules: RuleSet,
) -> dict[str, Calibrated]:
    """Each calibrated value with what it was fitted on, or with the default that stands in."""
    year, fitted = tables.profile.year, opened.fitted

    def modelled(formula: str, *terms: Term, **values: object) -> Derivation:
        return why(f"national_{formula}", *terms, floor="modelled", **values)

    def stated_or(name: str, otherwise: Derivation) -> Derivation:
        stated = rule_terms(rules, year, name)
        return why("national_in_the_law", *stated, floor="given") if stated else otherwise

    youngest, oldest = opened.youngest, opened.oldest
    accrual = modelled("fitted_accrual", *tables, first=youngest[0], last=youngest[-1])
    survivors = modelled("usual_survivors")
    if oldest:
        survivors = modelled("fitted_survivors", *tables, first=oldest[0])
    retirement = modelled("at_the_normal_age", *rule_terms(rules, year, "normal_age"))
    if profile.pensioners is not None:
        retirement = modelled("pensioners_per_head", tables.profile, tables.population)
    totals = [total] if total else []
    pensions = modelled("spread_pensions", *totals, tables.population)
    if profile.pensions is not None:
        pensions = modelled("table_pensions", tables.profile, *totals, scale=f"{scale:.4f}")
    in_payment = float(opened.cohorts.in_payment.sum()) * rules.real("pension_factor", year)
    return {
        "pensions_in_payment": Calibrated(in_payment, pensions),
        "accrual_rate": Calibrated(fitted.accrual_rate, stated_or("accrual_rate", accrual)),
        "survivor_share": Calibrated(fitted.survivor_share, stated_or("survivor_share", survivors)),
        "mean_retirement_age": Calibrated(float((1 - fitted.share_retired).sum()), retirement),
    }


def per_head(amounts: Floats, people: People) -> Floats:
    return quotient(amounts, people.population)
