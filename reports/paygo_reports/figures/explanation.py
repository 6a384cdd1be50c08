"""What lies behind one figure, read from the metadata of the entries that make it up."""

import os
from decimal import Decimal
from typing import NamedTuple

from beancount.core import data

from paygo.accounting.derivation import Place
from paygo.errors import InputError, Problem, suggest
from paygo.inputs.files import MEBIBYTE, read_bytes
from paygo_plugins.metadata import GENERATED, basis_of, inputs_of, origins_of, relative_path
from paygo_reports.figures.cohorts import CohortAmount, explained_by_cohort
from paygo_reports.figures.lines import BACKGROUND
from paygo_reports.figures.statements import Figure, Statements
from paygo_reports.translations import Language

COLUMNS = ("part", "amount", "basis", "formula", "inputs", "origin", "source")


class Part(NamedTuple):
    """One entry of the ledger, or another figure, and its share in the figure explained."""

    description: str
    amount: Decimal
    basis: str
    formula: str = ""
    inputs: tuple[str, ...] = ()
    origins: tuple[Place, ...] = ()  # Relative to the book's folder.
    source: str = ""
    figure: Figure | None = None  # Set where the part is a figure with its own explanation.
    cohorts: tuple[CohortAmount, ...] = ()

    def row(self) -> tuple[str | Decimal, ...]:
        origins = "; ".join(f"{file}:{line}" for file, line in self.origins)
        inputs = "; ".join(self.inputs)
        return self.description, self.amount, self.basis, self.formula, inputs, origins, self.source


class Explanation(NamedTuple):
    figure: Figure
    parts: tuple[Part, ...]  # They sum to the figure.


def explain(statements: Statements, year: int, line: str) -> Explanation:
    figure = _find(statements, year, line)
    parts = [_figure_part(part, share) for part, share in figure.figures]
    parts += [_entry_part(statements, entry, share) for entry, share in figure.entries]
    return Explanation(figure, tuple(parts))


class SourceLines:
    """The text of the lines that figures came from. Each file is read once."""

    def __init__(self, folder: str) -> None:
        self._folder = folder
        self._files: dict[str, list[bytes]] = {}

    def text(self, origin: Place) -> str:
        """Empty where the file is gone, or is not a book."""
        if origin.file not in self._files:
            try:
                content = read_bytes(os.path.join(self._folder, origin.file), 64 * MEBIBYTE)
            except InputError:
                content = b""
            self._files[origin.file] = [] if b"\0" in content else content.split(b"\n")
        lines = self._files[origin.file][origin.line - 1 : origin.line]
        return " ".join(b"".join(lines).decode("utf-8-sig", "replace").split())


def _find(statements: Statements, year: int, line: str) -> Figure:
    known = [*statements.lines(reconciliation=True), *BACKGROUND]
    if line not in known:
        line = line.strip().lower().replace("-", "_").replace(" ", "_")
    if line not in known:
        raise InputError(Problem(f'There is no line "{line}".', suggest(line, known)))
    if figure := statements.figure(year, line):
        return figure
    statements.check_year(year)
    for omission in statements.omissions:
        if (omission.year, omission.line) == (year, line):
            raise InputError(Problem(Language("en").omission_notes([omission])[0]))
    years = ", ".join(str(y) for y in statements.all_years if statements.figure(y, line))
    remedy = f"It is there in: {years}." if years else "No year of this book has it."
    raise InputError(Problem(f'"{line}" is not known for {year}.', remedy))


def _figure_part(figure: Figure, share: Decimal) -> Part:
    return Part(f"{figure.line} {figure.year}", share, figure.basis, figure=figure)


def _entry_part(
    statements: Statements, entry: data.Transaction | data.Custom, share: Decimal
) -> Part:
    meta = entry.meta
    if isinstance(entry, data.Transaction):
        description = entry.narration or ""
        cohorts = tuple(explained_by_cohort(statements.chart, entry))
    else:
        description, cohorts = f"{entry.values[0].value} {entry.date.year}", ()
    part = Part(description, share, basis_of(meta), source=str(meta.get("source") or ""))
    if meta["filename"] == GENERATED:
        part = part._replace(formula=meta["formula"], inputs=inputs_of(meta))
        return part._replace(origins=origins_of(meta), cohorts=cohorts)
    origin = Place(relative_path(meta["filename"], statements.folder), meta["lineno"])
    return part._replace(formula="written by hand", origins=(origin,), cohorts=cohorts)
