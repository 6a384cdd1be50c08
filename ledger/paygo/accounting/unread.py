"""Warnings for input that was accepted, but that the run never read."""

from collections.abc import Iterable

from paygo.accounting.driver import KeptBook
from paygo.errors import Problem
from paygo.rules import RuleSet


def unread_input(kept: KeptBook) -> list[Problem]:
    """The parameters and facts that nothing has read so far. A projection may yet read more."""
    facts: dict[str, list[Problem]] = {}
    for year in kept.facts.by_year.values():
        for name, fact in year.unread().items():
            facts.setdefault(name, []).append(fact.problem(f'"{name}" has no effect here.', ""))
    return [
        *unread_parameters([kept.system.journal.rules, *kept.system.own_parameters()]),
        *(
            first._replace(remedy=f"Nor has it in {len(rest)} more years." if rest else "")
            for first, *rest in facts.values()
        ),
    ]


def unread_parameters(rule_sets: Iterable[RuleSet]) -> list[Problem]:
    """One warning for each file. A line counts as read if any rule set that has it read it."""
    parameters = (p for rules in rule_sets for p in rules.parameters.values())
    stated = [(p.stated.file, p.stated.line, p.name, p.stated) for p in parameters if p.stated]
    read = {(file, line, name) for file, line, name, each in stated if each.is_read}
    by_file: dict[str, dict[str, int]] = {}
    for file, line, name in sorted({each[:3] for each in stated} - read):
        by_file.setdefault(file, {})[f'"{name}"'] = line
    return [
        Problem(
            f"{', '.join(lines)} {'has' if len(lines) == 1 else 'have'} no effect here.",
            file=file,
            line=min(lines.values()),
        )
        for file, lines in by_file.items()
    ]
