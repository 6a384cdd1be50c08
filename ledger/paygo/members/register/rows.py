"""The rows of a user's table about people, and the checks that turn their cells into values.

Faults are gathered by kind, with their rows and a count. No message shows what a cell holds.
"""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from paygo.errors import InputError, Problem
from paygo.inputs.tables import cells
from paygo.inputs.tables.grid import some_of
from paygo.members.kronor import Kronor
from paygo.members.register.arrow import Mask
from paygo.members.register.directory import Directory, is_repeat
from paygo.members.register.frame import Frame, Values
from paygo.members.register.text import UNKNOWN, Positions, Text

CLAMP = 2**62  # Larger numbers are cut to this, which is outside every range and within 64 bits.
_FLAWED_IDS = {
    cells.ERROR_PATTERN: cells.ERROR,
    cells.FORMULA_PATTERN: cells.UNCALCULATED,
    cells.SHORTENED_PATTERN: cells.SHORTENED,
}
_YES, _NO = ["true", "yes", "1", "ja", "sant"], ["false", "no", "0", "nej", "falskt"]


class Cells(NamedTuple):
    """Some rows of a table, as its file holds them."""

    row_numbers: NDArray[np.uint32]  # A text file's lines, or counted from 1.
    values: Frame  # An empty cell is 0, or "".
    is_empty: Frame

    @classmethod
    def joined(cls, parts: Sequence["Cells"]) -> "Cells":
        row_numbers, values, is_empty = zip(*parts, strict=True)
        return cls(np.concatenate(row_numbers), Frame.joined(values), Frame.joined(is_empty))

    def take(self, mask: Mask) -> "Cells":
        return Cells(self.row_numbers[mask], self.values.take(mask), self.is_empty.take(mask))


class Ids(NamedTuple):
    """The ids of a table's rows."""

    values: Values
    is_usable: Mask  # False for an empty id, and for text where an integer is needed.

    def positions_in(self, directory: Directory) -> Positions:
        positions = directory.find(self.values)
        positions[~self.is_usable] = UNKNOWN
        return positions

    def is_repeat(self) -> Mask:
        repeats = np.zeros(len(self.values), bool)
        repeats[self.is_usable] = is_repeat(self.values[self.is_usable])
        return repeats


class Faults:
    def __init__(self) -> None:
        self._problems: list[Problem] = []

    def add(self, path: str, rows: NDArray[Any], cause: str, remedy: str) -> None:
        if len(rows):
            where = f"{len(rows):,} row{'s' * (len(rows) > 1)}: {some_of(rows[:100].tolist())}"
            self._problems.append(Problem(f"{cause} ({where}).", remedy, path, int(rows[0])))

    def raise_any(self) -> None:
        if self._problems:
            raise InputError(*sorted(self._problems, key=lambda p: (p.file, p.line)))


class Rows:
    """Some rows of a table. A faulty cell is reported, and read as a harmless value."""

    def __init__(self, path: str, stored: Cells, faults: Faults) -> None:
        self._path, self._faults = path, faults
        self._row_numbers, self._values, self.is_empty = stored

    def __len__(self) -> int:
        return len(self._row_numbers)

    def has_column(self, name: str) -> bool:
        return name in self._values.columns

    def refuse(self, is_wrong: Mask, cause: str, remedy: str) -> None:
        if is_wrong.any():
            self._faults.add(self._path, self._row_numbers[is_wrong], cause, remedy)

    def ids(self, as_integers: bool | None = None) -> Ids:
        """As integers or as text, as asked. If it is left open, as integers if all are such."""
        ids, is_empty = self._values["id"], self.is_empty["id"]
        if isinstance(ids, Text):
            ids = self._cleaned_ids(ids)
            is_empty = ids.is_blank()
        elif ids.dtype.kind == "f":
            exact_below = 2 ** (np.finfo(ids.dtype).nmant + 1)
            self._refuse_ids(abs(ids) >= exact_below, cells.SHORTENED)
            ids, is_empty = self._whole_numbers("id"), is_empty | np.isnan(ids)
        elif ids.max(initial=0) > np.iinfo(np.int64).max:
            ids = Text.spelling(ids)
        self.refuse(is_empty, '"id" is empty', "Fill it.")

        if not isinstance(ids, Text):
            ids = Text.spelling(ids) if as_integers is False else ids.astype(np.int64, copy=False)
        elif as_integers is not False:
            integers = ids.integers()
            if as_integers or (integers.is_integer | is_empty).all():
                return Ids(integers.values, integers.is_integer & ~is_empty)
        return Ids(ids, ~is_empty)

    def _cleaned_ids(self, ids: Text) -> Text:
        """As the table reader would give them. 7004.0 is 7004, but 1.000 may be a thousand."""
        if not ids.is_ascii():
            composed = (unicodedata.normalize("NFC", each) for each in ids.tolist())
            ids = Text.of([each.replace("\xa0", " ") for each in composed])
        ids = ids.stripped()
        is_suspect = ids.contains("[#=+:]")
        suspects = ids[is_suspect].tolist()
        for pattern, flaw in _FLAWED_IDS.items():
            is_flawed = is_suspect.copy()
            is_flawed[is_suspect] = [bool(re.fullmatch(pattern, each)) for each in suspects]
            self._refuse_ids(is_flawed, flaw)
        return ids.replaced("^(-?[0-9]+)[.,]0$", r"\1")

    def _refuse_ids(self, is_wrong: Mask, flaw: cells.Flaw) -> None:
        self.refuse(is_wrong, f'Cannot read "id": {flaw.reason}', flaw.remedy)

    def integers(self, name: str, low: int, high: int, default: int | None = None) -> Kronor:
        """A column that is left out has the default. An empty cell is always a fault."""
        if not self.has_column(name):
            return np.full(len(self), default, np.int64)
        self.refuse(self.is_empty[name], f'"{name}" is missing', "Fill it in.")
        values = self._whole_numbers(name, harmless=low)
        if len(values) and not low <= values.min() <= values.max() <= high:
            remedy = f"It can be from {low} to {high}."
            below = "negative" if low == 0 else "too low"
            self.refuse(values < low, f'"{name}" is {below}', remedy)
            self.refuse(values > high, f'"{name}" is too high', remedy)
            return values.clip(low, high)
        return values

    def flags(self, name: str) -> Mask:
        """A column of yes and no. One that is left out is no."""
        if not self.has_column(name):
            return np.zeros(len(self), bool)
        column = self._values[name]
        words = column if isinstance(column, Text) else Text.spelling(column)
        words = words.lowered().stripped().replaced("^([01])[.,]0+$", r"\1")
        is_wrong = ~words.is_in(_YES + _NO) | self.is_empty[name]
        self.refuse(is_wrong, f'"{name}" is not yes or no', "Write one of them.")
        return words.is_in(_YES)

    def _whole_numbers(self, name: str, harmless: int = 0) -> Kronor:
        """An empty cell, or one that is not a number, gives the harmless value."""
        numbers, is_absent = self._values[name], self.is_empty[name]
        if not np.can_cast(numbers.dtype, np.int64):
            numbers = numbers.astype(np.float64)
            self.refuse(
                numbers != np.floor(numbers), f'"{name}" is not a whole number', "Round it."
            )
            is_absent = is_absent | np.isnan(numbers)
            numbers = np.nan_to_num(numbers).clip(-CLAMP, CLAMP)
        whole: Kronor = numbers.astype(np.int64, copy=False)
        return np.where(is_absent, harmless, whole) if is_absent.any() else whole
