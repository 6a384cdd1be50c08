"""The numbers, sentences, tables and charts that all sections of the outlook report are made of."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import reduce

from paygo.arithmetic import decimal
from paygo_reports.annual_report.content.reader import written
from paygo_reports.annual_report.model import (
    FEWEST_POINTS,
    Band,
    Block,
    LineChart,
    Number,
    Paragraph,
    Row,
    Series,
    Table,
    Value,
)
from paygo_reports.projecting.summary import PERCENT_DECIMALS, MeasureWording, is_not_needed
from paygo_reports.translations import decimals_of

_MOST_YEAR_COLUMNS = 6  # More would turn the page of a PDF on its side.


class Writer:
    def __init__(
        self, wording: MeasureWording, currency: str, unit: Decimal, has_prices: bool
    ) -> None:
        """`currency` and `unit` are the book's: what it counts in, and rounds to."""
        self.wording, self.language, self.years = wording, wording.language, wording.years
        self.columns, self.currency = _columns(self.years), currency
        self.money_unit, shown = wording.unit.name, wording.unit.decimals
        self._decimals = decimals_of(unit.normalize()) if shown is None else shown
        self.real_unit = self.say(
            "real_unit" if has_prices else "nominal_unit",
            unit=self.money_unit,
            year=self.years.start - 1,
        )

    def say(self, key: str, **values: object) -> str:
        """A text of this report. Each whole number is a year of the accounts."""
        worded = {k: self.language.year(v) if isinstance(v, int) else v for k, v in values.items()}
        return self.language(f"future.{key}", **worded)

    def paragraph(self, sentences: Iterable[str], style: str = "body") -> list[Block]:
        """One paragraph, or none where there is nothing to say."""
        if not (said := list(sentences)):
            return []
        text = reduce(lambda a, b: self.language("joint.sentences", first=a, second=b), said)
        return [Paragraph((text,), style)]  # type: ignore[arg-type]

    def number(self, value: Value, decimals: int = 2, percent: bool = False) -> Number:
        exact = value if isinstance(value, Decimal) else decimal(value)
        return written(self.language, exact, decimals, percent)

    def percent(self, value: Value, decimals: int = 1) -> Number:
        return self.number(value, decimals, percent=True)

    def money(self, value: Value) -> Number:
        return self.number(self.wording.unit.of(value), self._decimals)

    def year(self, year: int | Decimal | None) -> Number:
        if year is None:
            return Number(self.language("measure.lasts"), 0, form="word")
        return Number(self.language.column(int(year)), Decimal(year), form="year")

    def measure(self, name: str, amount: Decimal | None) -> Number | None:
        if name == "depletion_year":
            return self.year(amount)
        if amount is None:
            return None
        if name in PERCENT_DECIMALS:
            number = self.percent(amount, PERCENT_DECIMALS[name])
            if is_not_needed(name, amount):
                return number._replace(text=self.wording.amount(name, amount))
            return number
        return self.money(amount)

    def row(
        self, label: str, by_year: Mapping[int, Value], decimals: int | None, percent: bool = False
    ) -> Row:
        """With no `decimals`, it is money."""

        def cell(value: Value) -> Number:
            return self.money(value) if decimals is None else self.number(value, decimals, percent)

        values = (by_year.get(year) for year in self.columns)
        cells = (None if value is None else cell(value) for value in values)
        return Row(label, tuple(cells))

    def table(self, corner: str, rows: Iterable[Row]) -> list[Block]:
        """By year. It leaves out rows with no figures, and is itself left out with none."""
        shown = tuple(row for row in rows if row.style == "heading" or any(row.cells))
        columns = tuple(map(self.language.column, self.columns))
        return [Table(corner, columns, shown)] if shown else []

    def chart(
        self,
        title: str,
        unit: str,
        lines: Mapping[str, Mapping[int, Value]],
        reference: int | None = None,
        percent: bool = False,
        bands: Iterable[Band] = (),
        by_birth: bool = False,
    ) -> list[Block]:
        """One chart, or none where there are too few years to draw.

        A line with no values is not drawn, but takes up its colour. So a scenario keeps its own.
        """
        if max(map(len, lines.values()), default=0) < FEWEST_POINTS:
            return []
        if self.money_unit in unit:
            scale = 10.0**self.wording.unit.power
            lines = {n: {y: float(v) * scale for y, v in each.items()} for n, each in lines.items()}
        numbered = enumerate(lines.items())
        series = tuple(Series(name, tuple(v.items()), look) for look, (name, v) in numbered if v)
        return [LineChart(title, unit, series, tuple(bands), reference, None, percent, by_birth)]


def signed(number: Number) -> Number:
    """A difference, which shows its plus sign too."""
    is_positive = number.value > 0 and any(digit in number.text for digit in "123456789")
    return number._replace(text="+" * is_positive + number.text)


def _columns(years: range) -> list[int]:
    """The first year, the last, and round years that are not too close to either."""
    first, last = years[0], years[-1]
    choices = (
        sorted({first, last, *(y for y in years if not y % step and _apart(y, years) >= step / 4)})
        for step in (1, 2, 5, 10, 20, 25, 50, 100, 200)
    )
    return next(columns for columns in choices if len(columns) <= _MOST_YEAR_COLUMNS)


def _apart(year: int, years: range) -> int:
    return min(year - years[0], years[-1] - year)
