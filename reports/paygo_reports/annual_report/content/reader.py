"""A book's figures as a report shows them: as numbers in tables, and inside sentences."""

import copy
from collections.abc import Iterable, Sequence
from decimal import Decimal
from string import Formatter

from paygo.accounting.lines import FUND, SECTIONS
from paygo_plugins.metadata import YEAR_BLANKS
from paygo_reports.annual_report.model import Key, Number, Paragraph, Spans
from paygo_reports.figures.layout import official_layout
from paygo_reports.figures.lines import SCHEME_AMOUNTS
from paygo_reports.figures.money_units import MoneyUnit, MoneyUnits
from paygo_reports.figures.statements import Figure, Statements
from paygo_reports.translations import Language, decimals_of, precision
from paygo_reports.writing.statement_text import money_decimals


class Reader:
    def __init__(self, statements: Statements, lang: str, years: Sequence[int]) -> None:
        self.statements = statements
        self.language = statements.language(lang)
        self.units = MoneyUnits.of(statements, self.language)
        self.money_unit = self.units.accounts
        self._decimals = money_decimals(statements, years)

    @property
    def unit(self) -> str:
        return self.money_unit.name

    def counting_in(self, unit: MoneyUnit) -> "Reader":
        """The same reader, with money in another unit."""
        other = copy.copy(self)
        other.money_unit = unit
        return other

    def number(self, year: int, line: str) -> Number | None:
        figure = self.statements.figure(year, line)
        return None if figure is None else self.number_of(figure)

    def number_of(self, figure: Figure) -> Number:
        if figure.is_posted:
            number = self.amount(figure.amount)._replace(terms=self._terms(figure))
        elif figure.line in SCHEME_AMOUNTS:
            number = self.amount(figure.amount)
        else:
            number = written(self.language, figure.amount, *precision(figure))
        return number._replace(basis=figure.basis, key=Key(figure.year, figure.line))

    def amount(self, amount: Decimal) -> Number:
        """Money. In the book's own unit it is never rounded, and its value never is."""
        decimals = self.money_unit.decimals
        if decimals is None:
            decimals = max(self._decimals, decimals_of(amount.normalize()))
        return written(self.language, self.money_unit.of(amount), decimals)

    def share(self, figure: Figure, amount: Decimal) -> Number:
        """An amount that leads to a figure, though it has another sign or is only a part."""
        return self.amount(amount)._replace(basis=figure.basis, key=Key(figure.year, figure.line))

    def spoken(self, figure: Figure) -> Number:
        """A figure inside a sentence, whose words give its direction."""
        number = self.number_of(figure)
        if figure.is_posted:
            return number._replace(text=self.spoken_amount(figure.amount))
        return number._replace(text=number.text.removeprefix("−"))

    def spoken_amount(self, amount: Decimal) -> str:
        return self.language.money(abs(amount), self.statements.currency)

    def say(self, key: str, **values: str | int | Number | Spans) -> Spans:
        """A sentence whose figures stay figures."""
        spans: list[str | Number] = []
        for literal, name, _, _ in Formatter().parse(self.language.pattern(key)):
            value = values[name] if name else ()
            if isinstance(value, int):
                value = self.language.year(value) if name in YEAR_BLANKS else str(value)
            spans += [literal, value] if isinstance(value, str | Number) else [literal, *value]
        return tuple(span for span in spans if span)

    def joined(self, joint: str, phrases: Iterable[Spans]) -> Spans:
        """Phrases set one after another, by a text such as "{first} and {second}"."""
        spans: Spans = ()
        for phrase in phrases:
            spans = self.say(joint, first=spans, second=phrase) if spans else phrase
        return spans

    def paragraph(self, sentences: Iterable[Spans]) -> list[Paragraph]:
        """One paragraph, or none where there is nothing to say."""
        spans = self.joined("joint.sentences", sentences)
        return [Paragraph(spans)] if spans else []

    def bottom_line(self, year: int) -> str:
        """Net income, or the change in the fund where no valuations measure the rest."""
        return "net_income" if self.statements.figure(year, "net_income") else FUND.change

    def results(self, year: int) -> list[Figure]:
        """The lines that sum to the year's bottom line, in the order of the statement."""
        placed, groups = self.statements.placements, official_layout(self.statements, [year])
        if self.bottom_line(year) == FUND.change:
            groups = [group for group in groups if group.heading == FUND.key]
        lines = (line for group in groups for line in group.lines)
        results = (line for line in lines if line in placed and placed[line].is_result)
        return [figure for line in results if (figure := self.statements.figure(year, line))]

    def not_itemised(self, year: int) -> list[str]:
        """The sections of which only the closing figure is known."""
        return [s.key for s in SECTIONS if self.statements.figure(year, s.not_itemised)]

    def projected_from(self, last_year: int) -> int | None:
        """The first year, up to the given one, whose balance sheet is a projection."""
        for year in range(self.statements.years.start, last_year + 1):
            figures = (self.statements.figure(year, line) for line in ("surplus", "fund"))
            if any(figure and figure.basis == "projected" for figure in figures):
                return year
        return None

    def _terms(self, figure: Figure) -> tuple[tuple[str, int], ...]:
        if figure.entries or figure.line in self.statements.placements:
            return ()
        placed = self.statements.placements.items()
        owed = {line for line, placement in placed if placement.root == "Liabilities"}
        return tuple((part.line, -1 if part.line in owed else 1) for part, _ in figure.figures)


def written(language: Language, value: Decimal, decimals: int, percent: bool = False) -> Number:
    return Number(language.typeset(value, decimals, percent), value, decimals, percent)


def direction(amount: Decimal) -> str:
    """The ending of the name of a text that has three forms."""
    return "up" if amount > 0 else "down" if amount < 0 else "level"
