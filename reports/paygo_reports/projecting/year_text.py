"""A projected year as the directives of a book, for any kind of system."""

import os
import posixpath
from collections.abc import Iterator, Mapping
from decimal import Decimal
from pathlib import Path

import numpy as np

from paygo.accounting.derivation import Term
from paygo.accounting.facts import TableFact
from paygo.accounting.lines import ASSET
from paygo.accounting.vocabulary import AMOUNT_LIMIT, VOCABULARY, Measure
from paygo.arithmetic import ZERO, decimal
from paygo.errors import InputError, Problem
from paygo.studies.projection import ProjectedSystem, ProjectedYear
from paygo_reports.loading.book import Book
from paygo_reports.writing.book_copy import Reference
from paygo_reports.writing.book_text import YearText
from paygo_reports.writing.toml_text import toml_value


class ProjectedText:
    def __init__(
        self, book: Book, copy: Reference, system: ProjectedSystem, meta: Mapping[str, str]
    ) -> None:
        """`copy` is where the projected years find the real book, and `meta` marks each fact."""
        self._book, self._copy, self._system, self._meta = book, copy, system, meta
        self._journal = book.kept.system.journal

    def of(self, projected: ProjectedYear) -> list[str]:
        facts = projected.facts
        directives = [self._table(facts.year, table) for table in facts.tables.values()]
        directives += map(self._fact, facts.projected)
        if self._system.rounds_as_a_book:
            directives += ["", *self._assertions(projected)]
        return directives

    def _text(self, year: int) -> YearText:
        return YearText(year, self._journal.currency, self._journal.calendar)

    def _table(self, year: int, table: TableFact) -> str:
        relative = Path(os.path.relpath(table.path, self._book.path.parent)).as_posix()
        path = posixpath.normpath(posixpath.join(posixpath.dirname(self._copy.main_file), relative))
        changes = table.meta.get("set", {})
        written = ", ".join(f"{name} = {toml_value(value)}" for name, value in changes.items())
        meta = {**self._meta, "set": written} if written else self._meta
        return self._text(year).fact(table.name, path, meta)

    def _fact(self, fact: Term) -> str:
        kind = VOCABULARY.get(fact.name)
        value = _amount(fact, kind.unit if isinstance(kind, Measure) else self._journal.unit)
        return self._text(fact.year).fact(fact.name, value, self._meta)

    def _assertions(self, projected: ProjectedYear) -> Iterator[str]:
        """The projection's own balance sheet, which the plugins must arrive at from the facts."""
        journal, year = self._journal, projected.facts.year
        for section in self._system.sections:
            # An opening figure may be finer than the unit, and the movements leave that part be.
            opening = journal.balance(section).value
            change = Term(section.key, year, projected.lines[section.key] - float(opening))
            if section == ASSET:  # It is valued afresh each year.
                opening, change = ZERO, change._replace(value=projected.lines[section.key])
            balance = opening + _amount(change, journal.unit)
            account = journal.account(section.account)
            yield self._text(year).assertion(account, balance * section.sign + 0)


def _amount(term: Term, unit: Decimal) -> Decimal:
    value = float(np.ravel(term.value)[0])
    if not abs(value) < AMOUNT_LIMIT:
        name = term.name.replace("_", " ").replace("-", " ")
        cause = f"In {term.year} the projected {name} is beyond what a book can hold."
        raise InputError(Problem(cause, "Project fewer years, or assume less growth or decline."))
    return decimal(value, unit) + 0
