"""A report as plain data. Every text is final and unescaped: each format escapes it its own way."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from paygo.accounting.derivation import BASES, Place
from paygo_reports.translations import Language

Value = Decimal | float
# Of a chart's series, in order: Okabe and Ito's, which the colour-blind can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")

FEWEST_POINTS = 3  # Of a line chart. Two make a straight line, which says no more than a table.


class Key(NamedTuple):
    """A figure of the statements."""

    year: int
    line: str

    @property
    def anchor(self) -> str:
        return f"{self.line}-{self.year}"


class Number(NamedTuple):
    """A number, and how people read it."""

    text: str
    value: Value
    decimals: int = 0
    percent: bool = False
    basis: str = ""
    key: Key | None = None  # The figure that it leads to.
    # For a total: the rows of its table that it sums, by name, each with its sign.
    terms: tuple[tuple[str, int], ...] = ()
    form: Literal["amount", "year", "word"] = "amount"  # A word stands where there is no value.


Spans = tuple[str | Number, ...]


class Paragraph(NamedTuple):
    spans: Spans
    style: Literal["body", "notice", "small"] = "body"

    @property
    def text(self) -> str:
        return "".join(span if isinstance(span, str) else span.text for span in self.spans)


class Highlight(NamedTuple):
    label: str
    number: Number
    unit: str = ""


class Highlights(NamedTuple):
    items: tuple[Highlight, ...]


class Row(NamedTuple):
    label: str
    cells: tuple[Number | None, ...] = ()  # None is unknown, which is not zero.
    style: Literal["line", "heading", "total"] = "line"
    name: str = ""


class Table(NamedTuple):
    corner: str  # Above the labels: as a rule, the unit.
    columns: tuple[str, ...]
    rows: tuple[Row, ...]

    @property
    def numbers(self) -> list[Number]:
        return [cell for row in self.rows for cell in row.cells if cell]

    @property
    def bases(self) -> list[str]:
        """Those that its figures have, firmest first."""
        used = {number.basis for number in self.numbers}
        return [basis for basis in BASES if basis in used]


class Series(NamedTuple):
    name: str
    points: tuple[tuple[int, Value], ...]  # Years, and their values.
    look: int | None = None  # Its colour and dashes, where not those of its place in the chart.


class Band(NamedTuple):
    """A shaded range. Bands that overlap make a fan."""

    name: str
    points: tuple[tuple[int, Value, Value], ...]  # Years, and their low and high values.
    series: int = 0  # The series whose colour it takes.


class LineChart(NamedTuple):
    title: str
    unit: str
    series: tuple[Series, ...]
    bands: tuple[Band, ...] = ()
    reference: Value | None = None  # A level that is ruled, and always in view.
    projected_from: int | None = None
    percent: bool = False
    by_birth: bool = False  # Its years are those of birth, and not those of the accounts.


class BarChart(NamedTuple):
    """Series stacked on one another."""

    title: str
    unit: str
    series: tuple[Series, ...]


class Waterfall(NamedTuple):
    title: str
    unit: str
    steps: tuple[tuple[str, Number], ...]
    total: tuple[str, Number]


Chart = LineChart | BarChart | Waterfall
Block = Paragraph | Highlights | Table | Chart


class Section(NamedTuple):
    title: str
    blocks: tuple[Block, ...]

    def numbers(self) -> Iterator[Number]:
        for block in self.blocks:
            if isinstance(block, Table):
                yield from block.numbers
            elif isinstance(block, Highlights):
                yield from (item.number for item in block.items)
            elif isinstance(block, Paragraph):
                yield from (span for span in block.spans if isinstance(span, Number))


def sections_of(contents: Mapping[str, Sequence[Block]]) -> list[Section]:
    """A section for each title that has something to show."""
    return [Section(title, tuple(blocks)) for title, blocks in contents.items() if blocks]


class Part(NamedTuple):
    """An entry of the ledger, or another figure, and its share in the figure explained."""

    label: str
    share: Number
    formula: str = ""
    inputs: tuple[tuple[str, Number], ...] = ()
    lines: tuple[tuple[Place, str], ...] = ()  # Of the book, each with its text.
    source: str = ""

    @property
    def places(self) -> str:
        """The lines in short: 2006.beancount:9, 11; 2005.beancount:24."""
        files: dict[str, list[str]] = {}
        for place, _ in self.lines:
            files.setdefault(place.file, []).append(str(place.line))
        return "; ".join(f"{file}:{', '.join(lines)}" for file, lines in files.items())


class Explanation(NamedTuple):
    label: str
    number: Number
    unit: str
    parts: tuple[Part, ...]

    def names(self, part: Part) -> bool:
        """Whether a part needs a heading, which one that is the whole figure does not."""
        return len(self.parts) > 1 or part.label != self.label


class Report(NamedTuple):
    title: str
    subtitle: str
    year: int
    language: Language
    sections: tuple[Section, ...]
    explanations: Mapping[Key, Explanation]  # Of every figure that a reader can reach.
    is_outlook: bool = False  # Its pages then run on, and paper does without the explanations.

    @property
    def appendix(self) -> dict[Key, Explanation]:
        """What is explained on paper. Earlier years have their own reports."""
        if self.is_outlook:
            return {}
        return {key: found for key, found in self.explanations.items() if key.year >= self.year}
