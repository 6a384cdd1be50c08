"""The survey of an ods workbook."""

from bisect import bisect_left
from decimal import Decimal
from itertools import product

from paygo.inputs.tables.cells import UNCALCULATED, Flawed
from paygo.inputs.tables.number_formats import NumberFormat, parse_format
from paygo.inputs.tables.survey import Budget, Reader

CELLS = ("table:table-cell", "table:covered-table-cell")
PERCENT = NumberFormat("0%", 2, is_percent=True)
DEFAULT_STYLE = "table:default-cell-style-name"


class Ods(Reader):
    def __init__(self, budget: Budget) -> None:
        super().__init__(budget)
        self.rows = self.columns = 1  # How often the row and the cell are repeated.
        self.cell: dict[str, str] = {}
        self.formats: dict[str, NumberFormat | None] = {}  # By the name of a style of any kind.
        self.number_style = self.row_style = ""
        self.column_ends: list[int] = []
        self.column_styles: list[str] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in CELLS:
            self.columns = _repeats(attributes, "columns")
            self.column += self.columns
            self.cell = attributes
        elif tag == "table:table-row":
            self.rows, self.row_style = (
                _repeats(attributes, "rows"),
                attributes.get(DEFAULT_STYLE, ""),
            )
            self.row, self.column = self.row + self.rows, 0
        elif tag == "table:table-column":
            self.column_ends.append(sum(self.column_ends[-1:]) + _repeats(attributes, "columns"))
            self.column_styles.append(attributes.get(DEFAULT_STYLE, ""))
        elif tag == "table:table":
            self.begin_sheet(attributes.get("table:name", ""))
            self.column_ends, self.column_styles = [], []
        elif tag == "text:s":
            self.budget.add_text(abs(int(attributes.get("text:c", 1))) * self.rows * self.columns)
        else:
            self._start_style(tag, attributes)

    def _start_style(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "style:style":
            source = attributes.get("style:data-style-name") or attributes.get(
                "style:parent-style-name", ""
            )
            self.formats[attributes.get("style:name", "")] = self.formats.get(source)
        elif tag.startswith("number:") and tag.endswith("-style"):
            self.number_style = attributes.get("style:name", "")
        elif factor := attributes.get("number:display-factor"):
            commas = "," * min(Decimal(factor).adjusted() // 3, 5)
            self.formats[self.number_style] = parse_format(f"#,##0{commas}")

    def end(self, tag: str) -> None:
        if tag not in CELLS:
            return
        values = [value for key, value in self.cell.items() if key.startswith("office:")]
        formula, text = self.cell.get("table:formula", ""), self.take_text()
        if not values and not formula:
            return
        self.budget.reach(self.row, self.column)
        self.budget.add_text((len(text) + sum(map(len, values))) * self.rows * self.columns)
        finding: str | NumberFormat | None = None
        if self.cell.get("calcext:value-type") == "error":
            finding = text.strip() or "#VALUE!"
        elif formula and not text.strip() and values in ([], ["float"]):
            finding = Flawed.of(formula.removeprefix("of:"), UNCALCULATED)
        elif self.cell.get("office:value-type") == "percentage":
            finding = PERCENT
        for up, left in product(range(self.rows), range(self.columns)):
            if found := finding or self._format_in(self.column - left):
                self.record(self.row - up, self.column - left, found)

    def _format_in(self, column: int) -> NumberFormat | None:
        """A cell without a style of its own has that of its row, or else of its column."""
        style = self.cell.get("table:style-name") or self.row_style
        if not style and (at := bisect_left(self.column_ends, column)) < len(self.column_ends):
            style = self.column_styles[at]
        return self.formats.get(style)


def _repeats(attributes: dict[str, str], what: str) -> int:
    return max(1, int(attributes.get(f"table:number-{what}-repeated", 1)))
