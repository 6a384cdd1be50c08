"""One book's yearly files, written in memory and loaded before any is put on disk."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from paygo.accounting.calendar import Calendar
from paygo.accounting.vocabulary import NOT_VALUED
from paygo.errors import InputError, Problem
from paygo.rules import RuleSet
from paygo_reports.figures.statements import Statements
from paygo_reports.importing.cells import Figure
from paygo_reports.importing.plan import YearPlan
from paygo_reports.loading.book import load_book
from paygo_reports.writing.book_text import YearText


class Heading(NamedTuple):
    """What each file of the books begins with."""

    title: str
    rule_set: str
    currency: str
    rules: RuleSet  # What `rule_set` names. Its file may not be written yet.


class Draft:
    def __init__(self, folder: Path, heading: Heading, plans: Sequence[YearPlan]) -> None:
        self.folder, self._rules = folder, heading.rules
        self.files: dict[str, str] = {}
        self._origins: dict[tuple[str, int], Figure] = {}
        include, calendar = None, Calendar.of(heading.rules)
        for plan in plans:
            text = YearText(plan.year, heading.currency, calendar)
            lines = text.header(heading.title, heading.rule_set, include).split("\n")
            if include is None:
                start = calendar.first_day(plan.year)
                lines += [f"{start} open {account}" for account in _own_accounts(plans)]
            for directive, origin in _directives(plan, text):
                if origin:
                    self._origins[text.file_name, len(lines) + 1] = origin
                lines += directive.split("\n")
            self.files[text.file_name] = "\n".join(lines) + "\n"
            include = text.file_name

    def statements(self) -> Statements:
        """Load the book as `bean-check` would. A problem is reported at the table's cell."""
        unsaved = {self.folder / name: text for name, text in self.files.items()}
        try:
            return Statements.of(load_book(str(list(unsaved)[-1]), unsaved, rules=self._rules))
        except InputError as error:
            raise InputError(*map(self._in_table, error.problems)) from None

    def _in_table(self, problem: Problem) -> Problem:
        origin = self._origins.get((os.path.basename(problem.file), problem.line))
        if origin is None:
            return problem
        cause = f"{origin} cannot be booked: {problem.cause}"
        return origin.cell.problem(cause, "Correct the table, or check how its numbers are read.")


def _own_accounts(plans: Sequence[YearPlan]) -> list[str]:
    """The plugins open only the accounts of the chart."""
    transfers = (transfer for plan in plans for transfer in plan.transfers)
    return sorted({one.account for one in transfers if one.account == one.origin.key})


def _directives(plan: YearPlan, text: YearText) -> Iterator[tuple[str, Figure | None]]:
    yield "", None
    for fact in plan.facts:
        meta = {"source": _source(fact.origin)}
        if fact.derived:
            meta = {"source": f"{meta['source']}; {fact.derived}", "basis": "computed"}
        dated = YearText(fact.year or plan.year, text.currency, text.calendar)
        yield dated.fact(fact.name, fact.value, meta), fact.origin
    if plan.is_marked_not_valued:
        yield text.mark(NOT_VALUED), None
    for narration, section, account, effect, origin in plan.transfers:
        legs = {section.account: effect, account: -effect + 0}
        yield "", None
        yield text.transaction(narration, legs, {"source": _source(origin)}), origin
    if plan.assertions:
        yield "", None
    for section, closing in plan.assertions.items():
        yield text.assertion(section.account, closing.value * section.sign + 0), closing


def _source(figure: Figure) -> str:
    return f"{os.path.basename(figure.cell.path)}, {figure.place}: {figure.label.strip()[:200]}"
