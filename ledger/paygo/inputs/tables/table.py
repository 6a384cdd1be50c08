"""A table that has been read: named columns of values, and the line of each row."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from paygo.errors import Problem
from paygo.inputs.tables.grid import quote, some_of
from paygo.inputs.tables.words import parse_age, parse_sex, parse_year

Kind = Literal["number", "integer", "percent", "year", "age", "sex", "text"]


class Column(NamedTuple):
    """A column to look for. `required` is about the column: its cells may still be empty.

    A `percent` is a whole number of percent, written as 50 or as 50%.
    """

    name: str
    kind: Kind = "number"
    required: bool = True
    aliases: Sequence[str] = ()


class Key(NamedTuple):
    """How to read a kind of cell that says what a figure is about."""

    parse: Callable[[str], int | str | None]
    noun: str
    remedy: str


KEYS = {
    "year": Key(parse_year, "a year", "Write one year, such as 2015, 2015-12-31 or 平成27年."),
    "age": Key(parse_age, "an age", "Write one year of age, such as 65 or 100+, not a group."),
    "sex": Key(parse_sex, "a sex", "Write female, male or total."),
}


def unused_columns(path: str, headings: Sequence[str]) -> list[Problem]:
    """One of them may be an optional column under another name, whose default now applies."""
    names = [quote(heading)[1:-1] for heading in headings]
    listed = some_of(names, most=30)  # A full life table has a dozen.
    return [Problem(f"These columns were not used: {listed}.", "", path)] if names else []


class Table:
    """Columns by name, with None for no value. `skipped` has the lines of notes among the rows.

    `notices` tell the user of every column, row, cell and option that was given and not used.
    """

    def __init__(
        self,
        path: str,
        lines: list[int],
        values: dict[str, list[Any]],
        numbers: dict[str, list[str]],
        skipped: Sequence[int] = (),
        unused: Sequence[str] = (),
        notices: Sequence[Problem] = (),
    ) -> None:
        self.path, self.lines, self.skipped = path, lines, skipped
        self.unused = unused  # The headings of the columns that nobody asked for.
        self.notices = [*notices, *unused_columns(path, unused)]
        self._values = values
        self._numbers = numbers  # Kept as text: most callers want floats, and Decimals are dear.

    def __len__(self) -> int:
        return len(self.lines)

    def __contains__(self, name: str) -> bool:
        return name in self._values or name in self._numbers

    def __getitem__(self, name: str) -> list[Any]:
        if name not in self._values:
            self._values[name] = [Decimal(text) if text else None for text in self._numbers[name]]
        return self._values[name]

    def _remarks(self) -> list[Problem]:
        """Its notices, apart from the one about unused columns."""
        of_columns = unused_columns(self.path, self.unused)
        return [notice for notice in self.notices if notice not in of_columns]

    def pass_over(self, headings: Sequence[str]) -> None:
        """Say nothing of these unused columns."""
        remarks = self._remarks()
        self.unused = [name for name in self.unused if name not in headings]
        self.notices = [*remarks, *unused_columns(self.path, self.unused)]

    def notices_with(self, others: Sequence["Table"]) -> list[Problem]:
        """The notices of a file that was read again, perhaps for other columns."""
        unused = [name for name in self.unused if all(name in other.unused for other in others)]
        remarks = (notice for table in (self, *others) for notice in table._remarks())
        return [*dict.fromkeys(remarks), *unused_columns(self.path, unused)]

    def floats(self, name: str) -> list[float | None]:
        if name in self._numbers:
            return [float(text) if text else None for text in self._numbers[name]]
        return [None if value is None else float(value) for value in self._values[name]]

    def problem(self, row_index: int, cause: str, remedy: str = "") -> Problem:
        return Problem(cause, remedy, self.path, self.lines[row_index])
