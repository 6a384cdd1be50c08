"""The explanation of each figure in a report, and of each figure that those lead to."""

from collections.abc import Iterable
from decimal import Decimal

from beancount.core import data

from paygo.accounting.derivation import Term
from paygo_plugins.metadata import DERIVATION
from paygo_reports.annual_report.content.reader import Reader
from paygo_reports.annual_report.model import Explanation, Key, Number, Part
from paygo_reports.figures import explanation as ledger
from paygo_reports.figures.lines import SCHEME_AMOUNTS
from paygo_reports.figures.statements import Figure
from paygo_reports.writing.tables import printable


def explanations(
    reader: Reader, numbers: Iterable[Number], since: int = 0
) -> dict[Key, Explanation]:
    """By year, in the order of the statements, and in the unit of the lines that they quote.

    A figure from before the year `since` is shown where it is an input, but not explained.
    """
    explainer, found = _Explainer(reader.counting_in(reader.units.book)), {}
    waiting = [number.key for number in numbers]
    while waiting:
        key = waiting.pop()
        if key is None or key in found:
            continue
        explained = explainer.explain(key)
        found[key] = explained._replace(parts=tuple(_ending_at(since, p) for p in explained.parts))
        for part in found[key].parts:
            waiting += [part.share.key, *(number.key for _, number in part.inputs)]
    order = {line: place for place, line in enumerate(reader.statements.lines(True))}
    keys = sorted(found, key=lambda key: (key.year, order.get(key.line, len(order)), key.line))
    return {key: found[key] for key in keys}


def _ending_at(year: int, part: Part) -> Part:
    def cut(number: Number) -> Number:
        return number._replace(key=None) if number.key and number.key.year < year else number

    inputs = tuple((label, cut(number)) for label, number in part.inputs)
    return part._replace(share=cut(part.share), inputs=inputs)


class _Explainer:
    def __init__(self, reader: Reader) -> None:
        self._reader, self._statements, self._language = reader, reader.statements, reader.language
        self._sources = ledger.SourceLines(reader.statements.folder)

    def explain(self, key: Key) -> Explanation:
        figure, parts = ledger.explain(self._statements, *key, self._language)
        is_money = figure.is_posted or figure.line in SCHEME_AMOUNTS
        number, unit = self._reader.number_of(figure), self._reader.unit * is_money
        shown = tuple(self._part(figure, part) for part in parts)
        return Explanation(self._label(*key), number, unit, shown)

    def _part(self, figure: Figure, part: ledger.Part) -> Part:
        derivation = part.entry.meta.get(DERIVATION) if part.entry else None
        line = self._line_of(part.entry) if derivation else None
        other = part.figure or (line if line and line.line != figure.line else None)
        label = self._label(other.year, other.line) if other else printable(part.description)
        # A balance points to the lines that moved it, unless the balance itself was given.
        if other and (part.figure or figure.basis != "given"):
            return Part(label, self._reader.share(other, part.amount))
        if derivation and not other and len(figure.entries) == 1:
            label = self._label(figure.year, figure.line)
        share = (
            self._reader.amount(part.amount) if figure.is_posted else self._reader.number_of(figure)
        )
        if derivation and derivation.formula.key == "formula.stated":  # Its input would repeat it.
            part = part._replace(formula=self._language("explanation.stated"), inputs=())
        return Part(
            label,
            share._replace(basis=part.basis, key=None),
            printable(part.formula),
            tuple(self._input(figure, term) for term in part.inputs),
            tuple((place, printable(self._sources.text(place))) for place in part.origins),
            printable(part.source),
        )

    def _line_of(self, entry: data.Directive | None) -> Figure | None:
        """The line of the income statement that an entry posts to."""
        if isinstance(entry, data.Transaction):
            for posting in entry.postings:
                if (placement := self._statements.chart.place(posting.account)).is_result:
                    return self._statements.figure(self._statements.year_of(entry), placement.line)
        return None

    def _input(self, explained: Figure, term: Term) -> tuple[str, Number]:
        """An input leads on where it is itself a figure of the statements."""
        number = Number(self._language.typeset(Decimal(term.value)), Decimal(term.value))
        figure = self._statements.figure(term.year, term.name.replace("-", "_"))
        if figure and figure is not explained and figure.amount == term.value:
            number = self._reader.number_of(figure)
        return self._label(term.year, term.name), number

    def _label(self, year: int, line: str) -> str:
        return self._language.in_year(self._language.name(line), year)
