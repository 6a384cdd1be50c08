"""What a user can say about a table that does not say it itself, and how much we will read."""

from collections.abc import Mapping
from typing import Any, NamedTuple, Self

from paygo.errors import InputError, Problem, suggest
from paygo.inputs.files import MEBIBYTE

OPTIONS = ("decimal", "encoding", "sheet", "measure", "given_in", "select")
MEASURES = ("population", "deaths", "rate", "probability", "survivors")
# As powers of ten.
SCALES = {"percent": -2, "per-1000": -3, "per-10000": -4, "per-100000": -5, "thousands": 3}


class TableOptions(NamedTuple):
    """What the user says about how to read a table.

    `in_book` is set if the options are a fact's metadata and not flags, so that messages spell them
    in the right way.
    """

    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    measure: str | None = None
    in_book: bool = False
    given_in: str | None = None
    select: str | None = None  # Several labels are parted by semicolons.

    @classmethod
    def stated_in(cls, settings: Mapping[str, Any]) -> Self:
        """From a fact's metadata, or the like."""
        stated = {name.replace("-", "_"): value for name, value in settings.items()}
        return cls(
            in_book=True, **{name: str(stated[name]) for name in OPTIONS if stated.get(name)}
        )

    def for_other_tables(self) -> "TableOptions":
        """Without the flags that are meant for the life table alone."""
        return TableOptions(self.decimal, self.encoding, self.sheet)

    def spell(self, name: str, value: str) -> str:
        """An option as this user would write it."""
        name = name.replace("_", "-")
        if self.in_book:
            return f'`{name}: "{value}"` under the fact'
        return f'`--{name} "{value}"`' if " " in value else f"`--{name} {value}`"

    def unused(self, path: str, reason: str, *names: str) -> list[Problem]:
        """A notice for each of these options that was given."""
        given = ((name, getattr(self, name)) for name in names)
        return [
            Problem(f"{self.spell(name, value)} was not used: {reason}.", "", path)
            for name, value in given
            if value is not None
        ]

    def check(self, path: str) -> None:
        if self.decimal not in (None, ".", ","):
            remedy = f"Use {self.spell('decimal', '.')} or {self.spell('decimal', ',')}."
            raise InputError(Problem("The decimal mark is a point or a comma.", remedy, path))
        if self.measure is not None and self.measure not in MEASURES:
            cause = f'There is no measure "{self.measure}".'
            raise InputError(Problem(cause, suggest(self.measure, MEASURES), path))
        if self.given_in is not None and self.given_in not in SCALES:
            cause = f'There is no scale "{self.given_in}".'
            raise InputError(Problem(cause, suggest(self.given_in, SCALES), path))


class Limits(NamedTuple):
    """The most that is read: bytes in the file, cells, and bytes in a spreadsheet unpacked."""

    size: int = 256 * MEBIBYTE
    cells: int = 16_000_000
    unpacked: int = 512 * MEBIBYTE

    def check_cells(self, cells: int, path: str) -> None:
        if cells > self.cells:
            cause = f"The table spans more than the limit of {self.cells:,} cells."
            remedy = "Delete stray cells far from the figures, or split the table."
            raise InputError(Problem(cause, remedy, path))

    def check_unpacked(self, size: int, path: str) -> None:
        if size > self.unpacked:
            limit = self.unpacked // MEBIBYTE
            cause = f"Unpacked, the file is larger than the limit of {limit} MiB."
            raise InputError(Problem(cause, "Save the one table as CSV.", path))


NO_OPTIONS = TableOptions()
REGISTER_LIMITS = Limits()
MORTALITY_LIMITS = Limits(32 * MEBIBYTE, 2_000_000, 128 * MEBIBYTE)
STATEMENT_LIMITS = Limits(16 * MEBIBYTE, 500_000, 64 * MEBIBYTE)
