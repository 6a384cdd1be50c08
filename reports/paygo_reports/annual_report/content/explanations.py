"""The explanation of each figure in a report, and of each figure that those lead to."""

import re
from collections.abc import Iterable
from decimal import Decimal

from beancount.core import data

from paygo_plugins.metadata import GENERATED
from paygo_reports.annual_report.content.reader import Reader, is_money
from paygo_reports.annual_report.model import Explanation, Key, Number, Part
from paygo_reports.figures import explanation as ledger
from paygo_reports.figures.statements import Figure
from paygo_reports.writing.tables import printable

AS_STATED = ", as stated"  # How the formula of a plain fact ends.
_VARIABLE_NUMBER = re.compile(r"\d{2,}|[2-9]")
_INPUT = re.compile(r"(.+) (\d+) = (-?[\d,]+(?:\.\d+)?)")


def explanations(reader: Reader, numbers: Iterable[Number]) -> dict[Key, Explanation]:
    """By year, in the order of the statements."""
    explainer, found = _Explainer(reader), {}
    waiting = [number.key for number in numbers]
    while waiting:
        key = waiting.pop()
        if key is None or key in found:
            continue
        found[key] = explainer.explain(key)
        for part in found[key].parts:
            waiting += [part.share.key, *(number.key for _, number in part.inputs if number)]
    order = {line: place for place, line in enumerate(reader.statements.lines(True))}
    keys = sorted(found, key=lambda key: (key.year, order.get(key.line, len(order)), key.line))
    return {key: found[key] for key in keys}


class _Explainer:
    def __init__(self, reader: Reader) -> None:
        self._reader, self._statements, self._language = reader, reader.statements, reader.language
        self._sources = ledger.SourceLines(reader.statements.folder)

    def explain(self, key: Key) -> Explanation:
        figure, parts = ledger.explain(self._statements, *key)
        entries = [None] * len(figure.figures) + [entry for entry, _ in figure.entries]
        shown = (self._part(figure, *pair) for pair in zip(parts, entries, strict=True))
        number, unit = self._reader.number_of(figure), self._reader.unit * is_money(figure)
        return Explanation(self._label(*key), number, unit, tuple(shown))

    def _part(self, figure: Figure, part: ledger.Part, entry: data.Directive | None) -> Part:
        generated = entry is not None and entry.meta["filename"] == GENERATED
        line = self._line_of(entry) if generated else None
        other = part.figure or (line if line and line.line != figure.line else None)
        label = self._label(other.year, other.line) if other else printable(part.description)
        # A balance points to the lines that moved it, unless the balance itself was given.
        if other and (part.figure or figure.basis != "given"):
            return Part(label, self._reader.share(other, part.amount))
        if generated and not other:
            is_whole = len(figure.entries) == 1
            label = self._label(figure.year, figure.line) if is_whole else self._translated(label)
        share = self._reader.amount(part.amount)
        if not is_money(figure):
            share = self._reader.number_of(figure)
        inputs = () if part.formula.endswith(AS_STATED) else part.inputs  # They would repeat it.
        return Part(
            label,
            share._replace(basis=part.basis, key=None),
            self._translated(part.formula),
            tuple(self._input(figure, text) for text in inputs),
            tuple((place, printable(self._sources.text(place))) for place in part.origins),
            printable(part.source),
        )

    def _line_of(self, entry: data.Directive | None) -> Figure | None:
        """The line of the income statement that an entry posts to."""
        if isinstance(entry, data.Transaction):
            for posting in entry.postings:
                if (placement := self._statements.chart.place(posting.account)).is_result:
                    return self._statements.figure(entry.date.year, placement.line)
        return None

    def _input(self, explained: Figure, text: str) -> tuple[str, Number | None]:
        """An input leads on where it is itself a figure of the statements."""
        found = _INPUT.fullmatch(text)
        if found is None:
            return printable(text), None
        name, year, value = found[1], int(found[2]), Decimal(found[3].replace(",", ""))
        number = Number(self._language.typeset(value), value)
        figure = self._statements.figure(year, name.replace("-", "_"))
        if figure and figure is not explained and figure.amount == value:
            number = self._reader.number_of(figure)
        return self._label(year, name), number

    def _translated(self, english: str) -> str:
        """A formula or narration that the plugins wrote. With no translation it stays English."""
        if english.endswith(AS_STATED):
            return self._language("explanation.stated")
        translation = self._language.get("formula." + _VARIABLE_NUMBER.sub("{}", english))
        return translation.format(*_VARIABLE_NUMBER.findall(english)) if translation else english

    def _label(self, year: int, line: str) -> str:
        return self._language("explanation.figure", label=self._language.name(line), year=year)
