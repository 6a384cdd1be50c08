"""What lies behind one figure, read from the metadata of the entries that make it up."""

import os
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from beancount.core import data

from paygo.accounting.derivation import SCENARIO_SOURCE, Place, Term
from paygo.errors import InputError, Problem, suggest
from paygo.inputs.files import MEBIBYTE, read_bytes
from paygo_plugins.metadata import DERIVATION, NARRATION, basis_of, relative_path
from paygo_reports.figures.lines import BACKGROUND
from paygo_reports.figures.statements import Figure, Statements
from paygo_reports.translations import Language

COLUMNS = ("part", "amount", "basis", "formula", "inputs", "origin", "source")
_FROM_VALUATION = ("contribution_asset", "liability", "surplus", "net_income")


class Part(NamedTuple):
    """One entry of the ledger, or another figure, and its share in the figure explained."""

    description: str
    amount: Decimal
    basis: str
    formula: str = ""
    inputs: tuple[Term, ...] = ()
    origins: tuple[Place, ...] = ()  # Relative to the book's folder.
    source: str = ""
    figure: Figure | None = None  # Set where the part is a figure with its own explanation.
    entry: data.Transaction | data.Custom | None = None  # Set where it is an entry.

    def row(self, language: Language) -> tuple[str | Decimal, ...]:
        origins = "; ".join(f"{file}:{line}" for file, line in self.origins)
        inputs = "; ".join(term_text(term, language) for term in self.inputs)
        return self.description, self.amount, self.basis, self.formula, inputs, origins, self.source


class Explanation(NamedTuple):
    figure: Figure
    parts: tuple[Part, ...]  # They sum to the figure.


def explain(statements: Statements, year: int, line: str, language: Language) -> Explanation:
    figure = _find(statements, year, line)
    parts = [
        Part(_named(other.line, other.year, language), share, other.basis, figure=other)
        for other, share in figure.figures
    ]
    for entry, share in figure.entries:
        part = Part(_description(figure, entry, language), share, basis_of(entry.meta), entry=entry)
        parts.append(_with_derivation(part, entry.meta, statements.folder, language))
    return Explanation(figure, tuple(parts))


def term_text(term: Term, language: Language) -> str:
    return f"{_named(term.name, term.year, language)} = {language.number(Decimal(term.value))}"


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
    # What needs a valuation is missing for the same reason as the ratio.
    missing = (
        "balance_ratio" if line in _FROM_VALUATION and not statements.is_valued(year) else line
    )
    for omission in statements.omissions:
        if (omission.year, omission.line) == (year, missing):
            (note,) = statements.language("en").omission_notes([omission._replace(line=line)])
            raise InputError(Problem(note))
    years = ", ".join(str(y) for y in statements.all_years if statements.figure(y, line))
    remedy = f"It is there in: {years}." if years else "No year of this book has it."
    raise InputError(Problem(f'"{line}" is not known for {year}.', remedy))


def _named(name: str, year: int, language: Language) -> str:
    return f"{language.identifier(name)} {language.year(year)}"


def _description(figure: Figure, entry: data.Transaction | data.Custom, language: Language) -> str:
    if isinstance(entry, data.Custom):
        return _named(figure.line, figure.year, language)
    generated = entry.meta.get(NARRATION)
    return language.message(generated) if generated else entry.narration or ""


def _with_derivation(part: Part, meta: Mapping[str, Any], folder: str, language: Language) -> Part:
    if derivation := meta.get(DERIVATION):
        part = part._replace(formula=language.message(derivation.formula), inputs=derivation.terms)
        places, sources = derivation.places, [term.source for term in derivation.terms]
    else:
        part, places = part._replace(formula=language("explanation.by-hand")), [Place.of(meta)]
        sources = [str(meta.get("source") or "")]
    origins = tuple(Place(relative_path(file, folder), line) for file, line in places)
    cited = dict.fromkeys(_cited(source, language) for source in sources if source)
    return part._replace(origins=origins, source="; ".join(cited))


def _cited(source: str, language: Language) -> str:
    """A projection cites its scenario, in words that are paygo's and not the book's."""
    if source.startswith(SCENARIO_SOURCE):
        name = language.own(source.removeprefix(SCENARIO_SOURCE))
        return language("explanation.scenario", name=name)
    return language.own(source)
