"""One person's forecast, from what the command line or Python was told of them."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from paygo.errors import InputError, Problem
from paygo.inputs.tables import TableOptions
from paygo.members import career
from paygo.members.basis import load_member_rules, load_mortality, mortality_note
from paygo.members.economy import Assumptions, Economy
from paygo.rules import checked_number
from paygo_reports.members import forecast
from paygo_reports.members.ranges import RATES, WHOLE_NUMBERS


class Person(NamedTuple):
    birth_year: int
    incomes: str | None  # The path of a table.
    salary: int | None  # For the years after those of the table.
    start_age: int
    married: bool
    residence: int | None


class Forecast(NamedTuple):
    rows: list[forecast.Row]
    years: list[career.CareerYear]
    economy: Economy
    notes: list[str]
    warnings: list[str]
    idle: Mapping[str, str | bool]  # By option: why it had no effect, or False.


def forecast_of(
    person: Person,
    assumptions: Assumptions,
    rules: str,
    mortality: tuple[str, ...],
    options: TableOptions,
) -> Forecast:
    _check(person, assumptions)
    born, incomes, salary = person.birth_year, person.incomes, person.salary
    rule_set = load_member_rules(rules)
    record, economy = load_mortality(mortality, options, rule_set), Economy(rule_set, assumptions)
    lifetime = range(born, born + rule_set.integer("top_age", born))
    history, notes, warnings = dict[int, int](), list[str](), list[str]()
    if incomes is not None:
        history, notes = forecast.read_incomes(incomes, options.for_other_tables(), lifetime)
        if history:
            highest = max(history, key=lambda year: history[year] / economy.income_index(year))
            what = f"the highest income in {incomes}"
            warnings += forecast.monthly_income_warning(what, history[highest], highest, economy)
    first = min(history, default=born + person.start_age)
    last = max(career.last_retirement_year(rule_set, born), max(history, default=0) + 1)
    last = min(last, lifetime[-1])
    to_come = range(max(history, default=first - 1) + 1, last + 1)
    if salary:
        latest = economy.today or first
        history |= career.incomes_following_index(salary, latest, to_come, economy)
        notes.append(f"The salary is that of {latest}, and follows the income index.")
        warnings += forecast.monthly_income_warning("the salary", salary, latest, economy)
    else:
        notes.append(f"There is no income after {max(history)}; --salary adds one.")

    residence = person.residence
    if residence is None:
        residence = rule_set.integer("full_residence", last)
    member = career.newcomer(person.married, residence)
    years = career.career(member, born, history, range(first, last + 1), economy, record)
    rows = [
        *forecast.account_rows(years, economy),
        *forecast.pension_rows(years, born, history, economy),
    ]
    notes = [
        *record.notes,
        *notes,
        *forecast.assumption_notes(economy, born),
        mortality_note(mortality, record),
    ]
    no_guarantee = not career.guarantee_age(rule_set, born) and "there is no guarantee"
    idle = {
        "start_age": incomes is not None and "the career starts with the first year of --incomes",
        "salary": bool(salary and not to_come) and "--incomes leaves no year for it",
        "premium_return": "premium_return" not in economy.assumed and "the rule set has every year",
        "married": no_guarantee,
        "residence": no_guarantee,
    }
    return Forecast(rows, years, economy, notes, warnings, idle)


def _check(person: Person, assumptions: Assumptions) -> None:
    if person.incomes is None and person.salary is None:
        raise InputError(Problem("Give incomes, a salary or both."))
    given = person._asdict() | assumptions._asdict()
    for name, (low, high) in (WHOLE_NUMBERS | RATES).items():
        if given[name] is not None:
            is_whole = name in WHOLE_NUMBERS
            checked_number((name,), given[name], Decimal(low), Decimal(high), is_whole)
