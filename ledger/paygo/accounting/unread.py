"""Warnings for input that was accepted, but that the run never read."""

from collections.abc import Iterable
from typing import NamedTuple

from paygo.accounting.driver import KeptBook
from paygo.errors import Problem
from paygo.rules import RuleSet


class _Statement(NamedTuple):
    """Where a user's file states a parameter."""

    file: str
    line: int
    name: str


def unread_input(kept: KeptBook) -> list[Problem]:
    """The parameters and facts that nothing has read so far. A projection may yet read more."""
    facts: dict[str, list[Problem]] = {}
    for year in kept.facts.by_year.values():
        for name, fact in year.unread().items():
            facts.setdefault(name, []).append(fact.problem(f'"{name}" has no effect here.', ""))
    if any("cohort-movements" in year.tables for year in kept.facts.by_year.values()):
        _read_as_a_register_would(kept.system.journal.rules, kept.system.journal.year)
    rule_sets = [kept.system.journal.rules, *kept.system.own_parameters()]
    return [
        *([] if _is_projected(kept) else unread_parameters(rule_sets)),
        *(
            first._replace(remedy=f"Nor has it in {len(rest)} more years." if rest else "")
            for first, *rest in facts.values()
        ),
    ]


def _read_as_a_register_would(rules: RuleSet, year: int) -> None:
    """A member register shares its book's rule set, and reads rules that the book does not."""
    for name, parameter in rules.parameters.items():
        if parameter.is_for_members:
            rules.setting(name, year)


def _is_projected(kept: KeptBook) -> bool:
    """Projected years state results. The parameters acted on those when they were projected."""
    last_year = kept.facts.of(kept.system.journal.year)
    return any(fact.basis == "projected" for fact in last_year.values())


def unread_parameters(rule_sets: Iterable[RuleSet]) -> list[Problem]:
    """One warning for each file. A parameter that several rule sets share needs one reader."""
    stated: set[_Statement] = set()
    read: set[_Statement] = set()
    for rules in rule_sets:
        for parameter in rules.parameters.values():
            if where := parameter.stated:
                statement = _Statement(where.file, where.line, parameter.name)
                (read if where.is_read else stated).add(statement)
    by_file: dict[str, dict[str, int]] = {}
    for file, line, name in sorted(stated - read):
        by_file.setdefault(file, {})[f'"{name}"'] = line
    return [
        Problem(
            f"{', '.join(lines)} {'has' if len(lines) == 1 else 'have'} no effect here.",
            file=file,
            line=min(lines.values()),
        )
        for file, lines in by_file.items()
    ]
