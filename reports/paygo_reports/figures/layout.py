"""How the statements' lines are grouped for people, on a terminal or in a report."""

from collections.abc import Iterable
from typing import NamedTuple

from paygo.accounting.lines import SECTIONS, Section
from paygo_reports.figures.lines import KEY_FIGURES, RECONCILIATION, SCHEME_AMOUNTS
from paygo_reports.figures.statements import Statements


class Group(NamedTuple):
    """Lines under one heading, for every layout that people read."""

    statement: str  # income_statement, balance_sheet, key_figures or reconciliation
    heading: str | None
    lines: tuple[str, ...]
    total: str | None = None


def official_layout(statements: Statements, years: Iterable[int]) -> list[Group]:
    """The lines in the groups of the official statements, without those that these years lack."""
    present = {line for year in years for line in statements.figures(year)}
    results = statements.result_lines()

    def of_section(section: Section | None) -> tuple[str, ...]:
        posted = (line for line in results if line in statements.placements)
        return tuple(line for line in posted if statements.placements[line].section == section)

    groups = [
        *(Group("income_statement", s.key, of_section(s), s.change) for s in SECTIONS),
        Group("income_statement", None, of_section(None), "net_income"),
        Group("income_statement", None, ("difference", *statements.added_lines("Equity"))),
        Group("balance_sheet", None, tuple(statements.balance_sheet_lines()), "surplus"),
        Group("key_figures", None, (*KEY_FIGURES, *SCHEME_AMOUNTS)),
        Group("reconciliation", None, RECONCILIATION[:-1], RECONCILIATION[-1]),
    ]
    if RECONCILIATION[-1] not in present:  # A scheme has a rate of return, but no indexation.
        groups.pop()
    shown = (
        group._replace(
            lines=tuple(line for line in group.lines if line in present),
            total=group.total if group.total in present else None,
        )
        for group in groups
    )
    return [group for group in shown if group.lines or group.total]
