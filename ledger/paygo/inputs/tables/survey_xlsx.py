"""The survey of an xlsx workbook."""

from paygo.inputs.tables.cells import UNCALCULATED, Flawed
from paygo.inputs.tables.number_formats import BUILT_IN, NumberFormat, parse_format
from paygo.inputs.tables.survey import Budget, Findings, Reader

TRUE, FALSE = ("1", "true"), ("0", "false")


class Xlsx(Reader):
    def __init__(self, budget: Budget) -> None:
        super().__init__(budget)
        self.string_lengths: list[int] = []
        self.sheet_ids: dict[str, str] = {}
        self.targets: dict[str, str] = {}
        self.codes = {str(number): code for number, code in BUILT_IN.items()}
        self.styles: dict[str, NumberFormat | None] = {}
        self.listing = ""  # The list of the styles part that is being read.
        # A library that cannot calculate stores 0 for each formula, and asks Excel to do it.
        self.awaits_calculation = False
        self.array_ends: dict[int, int] = {}  # By column, the last row that an array formula fills.
        self.cell: dict[str, str] = {}
        self.formula = ""

    def begin_sheet(self, name: str) -> None:
        super().begin_sheet(name)
        self.array_ends = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            row, column = _position(attributes.get("r", ""))
            self.row, self.column = row or self.row, column or self.column + 1
            self.cell, self.formula = attributes, ""
            self.pieces.clear()
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
        elif tag == "f" and attributes.get("t") == "array":
            row, column = _position(attributes.get("ref", "").rpartition(":")[2])
            self.budget.reach(row, column)
            self.array_ends |= dict.fromkeys(range(self.column, column + 1), row)
        elif tag != "v":
            self._start_setting(tag, attributes)

    def _start_setting(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "sheet":
            ids = [value for key, value in attributes.items() if key.endswith(":id")]
            self.sheet_ids[attributes.get("name", "")] = "".join(ids)
        elif tag == "Relationship" and self.sheet.endswith("workbook.xml.rels"):
            target = attributes["Target"].removeprefix("/").removeprefix("xl/")
            self.targets[attributes["Id"]] = f"xl/{target}"
        elif tag == "calcPr":
            self.awaits_calculation = (
                attributes.get("fullCalcOnLoad") in TRUE or attributes.get("calcOnSave") in FALSE
            )
        elif tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            self.listing = tag
        elif tag == "numFmt" and self.listing == "numFmts":
            self.codes[attributes.get("numFmtId", "")] = attributes.get("formatCode", "")
        elif tag == "xf" and self.listing == "cellXfs":
            code = self.codes.get(attributes.get("numFmtId", ""), "")
            self.styles[str(len(self.styles))] = parse_format(code)

    def end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            self._end_cell(self.take_text().strip())
        elif tag == "f":
            self.formula = f"={self.take_text() or '...'}"
        elif tag == "si":
            self.string_lengths.append(len(self.take_text()))

    def _end_cell(self, value: str) -> None:
        kind = self.cell.get("t", "")
        if not (value or kind or self.formula):
            return
        self.budget.reach(self.row, self.column)
        if kind == "s" and value:
            self.budget.add_text(self.string_lengths[int(value)])
        elif kind == "e":
            self.record(self.row, self.column, value)
        elif self._lacks_result(value, kind):
            self.record(self.row, self.column, Flawed.of(self.formula or "=...", UNCALCULATED))
        elif value and (number_format := self.styles.get(self.cell.get("s", "0"))):
            self.record(self.row, self.column, number_format)

    def _lacks_result(self, value: str, kind: str) -> bool:
        if not self.formula and self.row > self.array_ends.get(self.column, 0):
            return False
        return self.awaits_calculation if value == "0" else not value and kind != "str"

    def findings_by_sheet(self) -> dict[str, Findings]:
        parts = {name: self.targets.get(key, "") for name, key in self.sheet_ids.items()}
        return {name: self.findings.get(part, {}) for name, part in parts.items()}


def _position(reference: str) -> tuple[int, int]:
    """The row and column of a reference such as B3, or 0 for what it leaves out."""
    letters = reference.rstrip("0123456789")
    column = 0
    for letter in letters[:10].upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(reference[len(letters) :] or 0), column
