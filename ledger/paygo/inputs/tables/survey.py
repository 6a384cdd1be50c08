"""A pass over a zipped workbook before it is loaded.

Calamine lays out every cell from A1 to the last in memory, so a small file can ask for gigabytes.
It also gives an error such as #REF!, and a formula that was never worked out, as an empty cell.
"""

import io
import zipfile
from abc import ABC, abstractmethod
from collections.abc import Iterator
from xml.parsers import expat

from paygo.errors import InputError, Problem
from paygo.inputs.files import MEBIBYTE
from paygo.inputs.tables.options import Limits

Faults = dict[tuple[int, int], str]  # What stands in place of a value, by row and column from 1.


def survey(path: str, content: bytes, limits: Limits) -> dict[str, Faults]:
    """Refuse a workbook past the limits, and find each sheet's faults."""
    budget = Budget(path, limits)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
        budget.check_bytes(sum(part.file_size for part in parts))
        if any(part.filename.endswith("workbook.bin") for part in parts):
            raise InputError(Problem("This is an xlsb workbook.", "Save it as xlsx.", path))
        reader = Ods(budget) if "content.xml" in archive.namelist() else Xlsx(budget)
        # The shared strings come first, since cells refer to them.
        for part in sorted(parts, key=lambda part: "sharedstrings" not in part.filename.lower()):
            if part.filename.lower().endswith((".xml", ".rels")):
                reader.read(part.filename, _chunks(archive, part))
    return reader.faults_by_sheet()


def _chunks(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> Iterator[bytes]:
    with archive.open(part) as stream:  # It fails if the part is longer than it claims.
        while chunk := stream.read(MEBIBYTE):
            yield chunk


class Budget:
    """What the workbook will take: the cells that its sheets span, and their text."""

    def __init__(self, path: str, limits: Limits) -> None:
        self.path, self.limits = path, limits
        self.earlier_cells = self.height = self.width = self.letters = 0

    def next_sheet(self) -> None:
        self.earlier_cells += self.height * self.width
        self.height = self.width = 0

    def reach(self, row: int, column: int) -> None:
        if row > self.height or column > self.width:
            self.height, self.width = max(row, self.height), max(column, self.width)
            self.limits.check_cells(self.earlier_cells + self.height * self.width, self.path)

    def add_text(self, letters: int) -> None:
        self.letters += letters
        self.check_bytes(self.letters)

    def check_bytes(self, size: int) -> None:
        if size > self.limits.unpacked:
            limit = self.limits.unpacked // MEBIBYTE
            cause = f"Unpacked, the workbook is larger than the limit of {limit} MiB."
            raise InputError(Problem(cause, "Save the one sheet as CSV.", self.path))


class Reader(ABC):
    """Follows the rows and cells of a workbook's XML."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.row = self.column = 0
        self.faults: dict[str, Faults] = {}
        self.sheet = ""
        self.pieces: list[str] = []

    def read(self, name: str, chunks: Iterator[bytes]) -> None:
        self.begin_sheet(name)
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self.start, self.end
        parser.CharacterDataHandler = self.pieces.append
        for chunk in chunks:
            parser.Parse(chunk)

    def begin_sheet(self, name: str) -> None:
        self.budget.next_sheet()
        self.sheet, self.row = name, 0

    def fault(self, text: str) -> None:
        self.faults.setdefault(self.sheet, {})[self.row, self.column] = text

    @abstractmethod
    def start(self, tag: str, attributes: dict[str, str]) -> None: ...

    @abstractmethod
    def end(self, tag: str) -> None: ...

    def take_text(self) -> str:
        """The text since it was last taken."""
        text = "".join(self.pieces)
        self.pieces.clear()
        return text

    def faults_by_sheet(self) -> dict[str, Faults]:
        return self.faults


class Xlsx(Reader):
    def __init__(self, budget: Budget) -> None:
        super().__init__(budget)
        self.string_lengths: list[int] = []
        self.sheet_ids: dict[str, str] = {}
        self.targets: dict[str, str] = {}
        self.type = self.formula = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            self._move_to(attributes.get("r", ""))
            self.type, self.formula = attributes.get("t", ""), ""
            self.pieces.clear()
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
        elif tag == "sheet":
            ids = [value for key, value in attributes.items() if key.endswith(":id")]
            self.sheet_ids[attributes.get("name", "")] = "".join(ids)
        elif tag == "Relationship" and self.sheet.endswith("workbook.xml.rels"):
            target = attributes["Target"].removeprefix("/").removeprefix("xl/")
            self.targets[attributes["Id"]] = f"xl/{target}"

    def _move_to(self, reference: str) -> None:
        letters = reference.rstrip("0123456789")
        column = 0
        for letter in letters[:10].upper():
            column = 26 * column + ord(letter) - ord("A") + 1
        self.column = column or self.column + 1
        self.row = int(reference[len(letters) :] or self.row)

    def end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            self._end_cell(self.take_text().strip())
        elif tag == "f":
            self.formula = f"={self.take_text()}"
        elif tag == "si":
            self.string_lengths.append(len(self.take_text()))

    def _end_cell(self, value: str) -> None:
        if value or self.type or self.formula:
            self.budget.reach(self.row, self.column)
        if self.type == "s" and value:
            self.budget.add_text(self.string_lengths[int(value)])
        elif self.type == "e":
            self.fault(value)
        elif self.formula and not value and self.type != "str":
            self.fault(self.formula)

    def faults_by_sheet(self) -> dict[str, Faults]:
        parts = {name: self.targets.get(key, "") for name, key in self.sheet_ids.items()}
        return {name: self.faults.get(part, {}) for name, part in parts.items()}


class Ods(Reader):
    CELLS = ("table:table-cell", "table:covered-table-cell")

    def __init__(self, budget: Budget) -> None:
        super().__init__(budget)
        self.rows = self.columns = 1  # How often the row and the cell are repeated.
        self.cell: dict[str, str] = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in self.CELLS:
            self.columns = max(1, int(attributes.get("table:number-columns-repeated", 1)))
            self.column += self.columns
            self.cell = attributes
        elif tag == "table:table-row":
            self.rows = max(1, int(attributes.get("table:number-rows-repeated", 1)))
            self.row, self.column = self.row + self.rows, 0
        elif tag == "table:table":
            self.begin_sheet(attributes.get("table:name", ""))
        elif tag == "text:s":
            self.budget.add_text(abs(int(attributes.get("text:c", 1))) * self.rows * self.columns)

    def end(self, tag: str) -> None:
        if tag not in self.CELLS:
            return
        values = [value for key, value in self.cell.items() if key.startswith("office:")]
        formula, text = self.cell.get("table:formula", ""), self.take_text()
        if values or formula:
            self.budget.reach(self.row, self.column)
            letters = len(text) + sum(map(len, values))
            self.budget.add_text(letters * self.rows * self.columns)
        if self.cell.get("calcext:value-type") == "error" or (formula and not values):
            self.fault(text.strip() or formula)
