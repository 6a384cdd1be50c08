"""One person through the years, as a cohort of one under the same rules as a register."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from paygo.actuarial import returns
from paygo.members.economy import Economy
from paygo.members.kronor import LARGEST, check_size
from paygo.members.step import WHOLE, Events, Members, roll_cohort
from paygo.members.terms import Terms, YearTerms
from paygo.rules import RuleSet
from paygo.systems.notional.ages import cohort_age
from paygo.systems.notional.mortality import MortalityRecord

_LAST_AGE = 70
_FINAL_YEARS = 5


class Retirement(NamedTuple):
    """The first year's pensions of a member who draws all of them from 1 January."""

    divisor: Fraction
    income_pension: int
    premium_pension: int
    guarantee_pension: int
    supplement: int
    guarantee_basis: int

    @property
    def total(self) -> int:
        return self.income_pension + self.premium_pension + self.guarantee_pension + self.supplement


class CareerYear(NamedTuple):
    year: int
    amounts: dict[str, int]  # The year's flows and closing balances, if the person does not retire.
    retirement: Retirement | None  # What retiring in this year would give. None if too young.


class MeanReturn(NamedTuple):
    year: int
    line: str
    rate: float | None


def newcomer(married: bool, residence: int) -> Members:
    """A cohort of one member, who has earned nothing yet."""
    nothing: dict[str, Any] = {name: np.zeros(1, np.int64) for name in Members._fields}
    return Members(**nothing)._replace(
        married=np.array([married]), residence=np.array([residence], np.int8)
    )


def guarantee_age(rules: RuleSet, birth_year: int) -> int | None:
    has_guarantee = rules.parameters["guarantee_age"].history
    return cohort_age(rules, "guarantee_age", birth_year) if has_guarantee else None


def last_retirement_year(rules: RuleSet, birth_year: int) -> int:
    """The last year of retirement that a forecast shows, unless the incomes go on for longer."""
    return birth_year + max(_LAST_AGE, (guarantee_age(rules, birth_year) or 0) + 1)


def career(
    member: Members,
    birth_year: int,
    incomes: Mapping[int, int],
    years: range,
    economy: Economy,
    mortality: MortalityRecord,
) -> list[CareerYear]:
    """Follow a member who lives through the years. A year with no income earns nothing."""
    result = []
    for year in years:
        terms = YearTerms(economy, mortality, year).of_one_person(birth_year)
        may_retire = year - birth_year >= economy.rules.integer("earliest_pension_age", year)
        retirement = _retire(member, terms) if may_retire else None
        income = incomes.get(year, 0)
        check_size(income, LARGEST)
        outcome = roll_cohort(member, _events(income, int(member.percent_drawn[0])), terms)
        member = outcome.closing
        amounts = {name: int(flow[0]) for name, flow in outcome.flows().items()} | {
            "income": income,
            "account": int(member.account[0] + member.credit[0]),
            "premium_account": int(member.premium_account[0]),
        }
        result.append(CareerYear(year, amounts, retirement))
    return result


def incomes_following_index(
    salary: int, of_year: int, years: range, economy: Economy
) -> dict[int, int]:
    """Each year's income, for a salary of `of_year` that grows with the income index."""
    index = economy.income_index
    return {year: int(salary * index(year) / index(of_year)) for year in years}


def replacement_rate(
    pension: int, year: int, incomes: Mapping[int, int], economy: Economy
) -> Decimal | None:
    """A first pension over the mean of the last five incomes, each indexed to its year."""
    last = sorted(y for y, income in incomes.items() if income and y < year)[-_FINAL_YEARS:]
    index = economy.income_index
    final = sum((incomes[y] * index(year) / index(y) for y in last), Decimal(0))
    return pension * len(last) / final if last else None


def returns_so_far(years: list[CareerYear], economy: Economy) -> Iterator[MeanReturn]:
    """For each year, the two accounts' mean returns from the first year to the end of that one.

    A year's indexation is the one that falls at its end, by next year's index over its own.
    """
    index, rates, fund_rates = economy.index_in_force, [], []
    credits, premium_credits = [], []
    for year, amounts, _ in years:
        change = index(year + 1) / index(year)
        rates.append(float(change - 1))
        credits.append(amounts["credit"])
        waiting = amounts["credit"] - amounts["credit_balancing"]
        if not economy.rules.flag("credits_wait_a_year", year + 1):
            change = Decimal(1)  # Then a credit earns from the next year on, like the rest.
        indexed = int((amounts["account"] - waiting) * change) + waiting
        yield MeanReturn(year, "time_weighted_return", returns.time_weighted(rates))
        yield MeanReturn(
            year, "capital_weighted_return", returns.capital_weighted(credits, indexed)
        )
        if amounts["premium_account"]:
            fund_rates.append(float(economy.premium_return(year)))
            premium_credits.append(amounts["premium_credit"])
            own = returns.capital_weighted(premium_credits, amounts["premium_account"])
            yield MeanReturn(
                year, "premium_time_weighted_return", returns.time_weighted(fund_rates)
            )
            yield MeanReturn(year, "premium_capital_weighted_return", own)


def _events(income: int, percent_drawn: int) -> Events:
    return Events(
        np.array([income], np.int64), np.array([percent_drawn], np.int8), np.zeros(1, np.int8)
    )


def _retire(member: Members, terms: Terms) -> Retirement:
    outcome = roll_cohort(member, _events(0, WHOLE), terms)
    return Retirement(
        divisor=terms.cohort.divisor,
        income_pension=int(outcome.pension.pension_paid[0]),
        premium_pension=int(outcome.premium.premium_paid[0]),
        guarantee_pension=int(outcome.state.guarantee_paid[0]),
        supplement=int(outcome.state.supplement_paid[0]),
        guarantee_basis=int(outcome.state.guarantee_basis[0]),
    )
