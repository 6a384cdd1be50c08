"""A first pass over a workbook, to learn what the library calamine does not tell.

Calamine lays out every cell from A1 to the last in memory, so a small file can need gigabytes. It
also gives an error such as #REF! as an empty cell, a formula that was never calculated as whatever
its writer left there, and a number without its format, which may scale it.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from xml.parsers import expat

from paygo.inputs.tables.number_formats import NumberFormat
from paygo.inputs.tables.options import Limits

# By row and column from 1: the text that stands in place of a value, or the value's format.
Findings = dict[tuple[int, int], str | NumberFormat]


class Budget:
    """Counts the cells that the sheets span and their text, and refuses a workbook too large."""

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
        self.limits.check_unpacked(self.letters, self.path)


class Reader(ABC):
    """Follows the rows and cells of a workbook's XML."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.row = self.column = 0
        self.findings: dict[str, Findings] = {}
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

    def record(self, row: int, column: int, finding: str | NumberFormat) -> None:
        self.findings.setdefault(self.sheet, {})[row, column] = finding

    @abstractmethod
    def start(self, tag: str, attributes: dict[str, str]) -> None: ...

    @abstractmethod
    def end(self, tag: str) -> None: ...

    def take_text(self) -> str:
        """The text since it was last taken."""
        text = "".join(self.pieces)
        self.pieces.clear()
        return text

    def findings_by_sheet(self) -> dict[str, Findings]:
        return self.findings
