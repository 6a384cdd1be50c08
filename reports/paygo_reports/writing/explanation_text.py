"""The explanation of a figure as text for a terminal."""

from collections.abc import Iterator
from decimal import Decimal

from beancount.core import data

from paygo.accounting.journal import PostingInputs
from paygo_reports.figures.cohorts import explained_by_cohort
from paygo_reports.figures.explanation import Explanation, Part, SourceLines, term_text
from paygo_reports.figures.lines import BACKGROUND, KEY_FIGURES, RECONCILIATION
from paygo_reports.figures.statements import Statements
from paygo_reports.translations import Language
from paygo_reports.writing.tables import aligned, printable


def explanation_text(statements: Statements, explanation: Explanation, language: Language) -> str:
    figure, sources = explanation.figure, SourceLines(statements.folder)
    is_money = figure.line not in (*KEY_FIGURES, *RECONCILIATION, *BACKGROUND)
    unit = f" {statements.currency}" if is_money else ""

    def heading(label: str, amount: Decimal, basis: str) -> str:
        return f"{label}: {language.number(amount)}{unit} ({language(f'basis.{basis}')})"

    title = language.in_year(language.label(figure.line), figure.year)
    lines = [heading(title, figure.amount, figure.basis)]
    for part in explanation.parts:
        lines.append("")
        if len(explanation.parts) > 1 or is_money:
            lines.append(heading(part.description, part.amount, part.basis))
        lines += aligned(list(_details(statements, part, sources, language)), (0, 1))
    return "\n".join(map(printable, lines)) + "\n"


def _details(
    statements: Statements, part: Part, sources: SourceLines, language: Language
) -> Iterator[tuple[str, str]]:
    fields = {
        "formula": [part.formula] if part.formula else [],
        "inputs": [term_text(term, language) for term in part.inputs],
        "lines": [f"{o.file}:{o.line}  {sources.text(o)}" for o in part.origins],
        "source": [part.source] if part.source else [],
        "cohorts": _cohorts(statements, part, language),
        "see": [f"paygo explain BOOK {part.figure.year} {part.figure.line}"] if part.figure else [],
    }
    for name, values in fields.items():
        for number, value in enumerate(values):
            yield "" if number else "  " + language(f"explanation.{name}").lower(), value


def _cohorts(statements: Statements, part: Part, language: Language) -> list[str]:
    if not isinstance(part.entry, data.Transaction):
        return []
    rows = [
        [
            str(cohort.birth_year),
            language.number(cohort.active),
            language.number(cohort.retired),
            "; ".join(_inputs(inputs, language) for inputs in cohort.inputs),
        ]
        for cohort in explained_by_cohort(statements.chart, part.entry)
    ]
    added = [f"+ {language(f'table.{state}')}" for state in ("active", "retired")]
    heading = [name.lower() for name in (language("explanation.born"), *added)]
    return aligned([heading, *rows], (0, 3)) if rows else []


def _inputs(inputs: PostingInputs, language: Language) -> str:
    """The first input is an amount of money, and the others are factors."""
    amount, *factors = inputs.values
    values = Decimal(amount), *(Decimal(f"{factor:.7g}") for factor in factors)
    pairs = zip(map(language.identifier, inputs.names), map(language.number, values), strict=True)
    return language("joint.comma").join(map(" ".join, pairs))
