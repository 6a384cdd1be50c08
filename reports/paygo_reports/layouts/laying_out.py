"""What all layouts share: which years they can show, their labels and their notes."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from importlib import import_module
from typing import NamedTuple

from paygo.accounting.derivation import BASES
from paygo.errors import InputError, Problem
from paygo_reports.figures.statements import Statements
from paygo_reports.translations import Language
from paygo_reports.writing.tables import runs, year_spans


class LayoutRow(NamedTuple):
    line: str
    amount: Decimal
    basis: str
    depth: int = 1  # How far its label is indented.


class LaidOut(NamedTuple):
    name: str
    language: Language
    by_year: Mapping[int, Sequence[LayoutRow]]
    left_out: set[int]

    @property
    def title(self) -> str:
        return self.language(f"{self.name}.title")

    def label(self, row: LayoutRow) -> str:
        return self.language(f"{self.name}.{row.line}")

    def rows(self) -> Iterator[tuple[int, LayoutRow]]:
        return ((year, row) for year, rows in self.by_year.items() for row in rows)

    @property
    def notes(self) -> list[str]:
        """Which years are left out and why, and which rest on more than given figures."""
        language, notes = self.language, []
        if self.left_out:
            years, needs = ", ".join(year_spans(self.left_out)), language(f"{self.name}.needs")
            notes.append(language("layout.left_out", years=years, needs=needs))
        for basis in BASES[BASES.index("computed") + 1 :]:
            if marked := {year for year, row in self.rows() if row.basis == basis}:
                name = language(f"basis.{basis}").capitalize()
                notes.append(f"{name}: {', '.join(language.year(*run) for run in runs(marked))}")
        return notes


def lay_out(name: str, statements: Statements, year: int | None, language: Language) -> LaidOut:
    """One year, or every year that the layout can show."""
    rows_of = import_module(f"{__package__}.{name.replace('-', '_')}").rows
    by_year = {each: rows for each in statements.years if (rows := rows_of(statements, each))}
    if not by_year or year not in (None, *by_year):
        needs = statements.language("en")(f"{name}.needs")
        cause = f"The layout {name} needs {needs}, which {year or 'the book'} does not have."
        possible = ", ".join(year_spans(set(by_year)))
        remedy = f"Choose a year of {possible}." if by_year else "Leave out --layout."
        raise InputError(Problem(cause, remedy))
    if year is not None:
        return LaidOut(name, language, {year: by_year[year]}, set())
    return LaidOut(name, language, by_year, set(statements.years[1:]) - set(by_year))
