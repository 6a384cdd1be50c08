"""What the projections of a scheme and of a published outlook share."""

import os
import posixpath
from collections.abc import Collection
from pathlib import Path

from paygo.errors import InputError, Problem
from paygo.rules import RuleSet
from paygo.studies.scenario import Scenario
from paygo_plugins.language.facts import TableFact
from paygo_reports.loading.book import Book
from paygo_reports.writing.book_copy import copy_of


def scenario_rules(rules: RuleSet) -> RuleSet:
    """No notional rule acts here, so a scenario is offered none."""
    return RuleSet(rules.name, {name: rules.parameters[name] for name in ("unit", "top_age")})


def refuse_ineffective(scenario: Scenario, decided: Collection[str]) -> None:
    """Settings that would be passed over in silence. `decided` are terms, which are not random."""
    if scenario.patterns:
        cause = "A scheme's members come from its entrants, not from births and migration."
        raise InputError(Problem(cause, "Remove the patterns by age from the scenario."))
    history = scenario.history.series if scenario.history else ()
    for name in (*scenario.randomness.volatility, *history):
        if name in decided:
            cause = f'"{name}" is one of the scheme\'s terms, and cannot be random.'
            raise InputError(Problem(cause, "Make the return, pay or prices random instead."))


def copied_path(book: Book, fact: TableFact) -> str:
    """Where projected books find a file, in their copy of the real book."""
    folder = posixpath.dirname(copy_of(book, "book").main_file)
    relative = Path(os.path.relpath(fact.path, book.path.parent)).as_posix()
    return posixpath.normpath(posixpath.join(folder, relative))
