"""Gathering a book's facts by year, with the checks that compare lines."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from beancount.core import amount, data

from paygo.accounting.derivation import Term
from paygo.accounting.facts import Facts, TableFact, YearInputs
from paygo.errors import InputError, Problem
from paygo_plugins.language.facts import Grammar, is_meant_as_fact, read_fact


def gather_facts(
    entries: Sequence[data.Directive], options: Mapping[str, Any], grammar: Grammar
) -> Facts:
    customs = [e for e in entries if isinstance(e, data.Custom) and is_meant_as_fact(e, grammar)]
    currency = _currency(customs, options)
    by_year: dict[int, YearInputs] = {}
    problems: list[tuple[int, Problem]] = []
    for entry in customs:
        year = grammar.calendar.year_of(entry.date)
        if year not in by_year:
            by_year[year] = YearInputs(year)
        try:
            _add(by_year[year], read_fact(entry, currency, grammar))
        except InputError as error:
            problems.append((year, error.problems[0]))

    years = sorted(year for year, facts in by_year.items() if facts.has_accounts)
    if not problems:  # A refused line may be the very one that a year lacks.
        problems = [_gap(a, by_year[b]) for a, b in pairwise(years) if b > a + 1]
    end = min([year for year, _ in problems] + [year + 1 for year in years[-1:]], default=0)
    sound_years = range(years[0] if years else end, end)
    return Facts(currency, by_year, sound_years, _without_repeats(problems))


def _currency(customs: Sequence[data.Custom], options: Mapping[str, Any]) -> str:
    """The book's first operating currency, or else the one that most facts are in."""
    if options["operating_currency"]:
        return str(options["operating_currency"][0])
    values = (value.value for entry in customs for value in entry.values)
    used = [value.currency for value in values if isinstance(value, amount.Amount)]
    return max(sorted(set(used)), key=used.count, default="MSEK")


def _add(facts: YearInputs, fact: Term | TableFact) -> None:
    if first := facts.get(fact.name) or facts.tables.get(fact.name):
        # A copied file whose dates were left as they were comes first in Beancount's order or
        # last, by its line numbers. Blame the later file in either case.
        earlier, later = sorted(first.places + fact.places)
        cause = f'"{fact.name}" is stated twice for {fact.year}: also at {earlier}.'
        raise InputError(later.problem(cause, "Remove one, or correct its date."))
    if isinstance(fact, TableFact):
        facts.tables[fact.name] = fact
    else:
        facts[fact.name] = fact


def _gap(before: int, after: YearInputs) -> tuple[int, Problem]:
    missing = before + 1
    span = f"year {missing} is"
    if after.year > missing + 1:
        span = f"years {missing} to {after.year - 1} are"
    cause = f"The {span} missing: the facts go from {before} to {after.year}."
    remedy = "Correct the date, or include each year; closing-* facts are enough for one."
    return missing, after.place.problem(cause, remedy)


def _without_repeats(problems: list[tuple[int, Problem]]) -> list[Problem]:
    """A wrong date or currency repeats down a file. Say it once, with the count."""
    by_remedy: dict[tuple[str, int, str], list[Problem]] = {}
    for year, problem in problems:
        by_remedy.setdefault((problem.file, year, problem.remedy), []).append(problem)
    return [
        first._replace(remedy=f"{first.remedy} Likewise on {_lines(rest)}.") if rest else first
        for first, *rest in by_remedy.values()
    ]


def _lines(problems: list[Problem]) -> str:
    numbers = ", ".join(str(problem.line) for problem in problems[:20])
    return f"line{'s' * (len(problems) > 1)} {numbers}{' and more' * (len(problems) > 20)}"
