"""A column of text, which takes far less memory in PyArrow than as Python's strings."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from paygo.members.register.arrow import (
    ArrowArray,
    Mask,
    from_numpy,
    from_strings,
    nulls_of,
    to_numpy,
)

UNKNOWN = -1  # The position of what is not found.
Positions = NDArray[np.int32]


class Integers(NamedTuple):
    values: NDArray[np.int64]
    is_integer: Mask  # Where it is False, the value means nothing.


class Text:
    """It has no nulls: an empty cell is "". Like a numpy array, it is indexed by rows."""

    def __init__(self, array: ArrowArray) -> None:
        array = array.cast(pa.large_string())
        self.array = pc.coalesce(array, from_strings([""])[0]) if array.null_count else array

    @classmethod
    def of(cls, strings: Sequence[str]) -> "Text":
        return cls(from_strings(strings))

    @classmethod
    def spelling(cls, numbers: NDArray[Any]) -> "Text":
        return cls(from_numpy(numbers))

    @classmethod
    def joined(cls, parts: Sequence["Text"]) -> "Text":
        return cls(pa.concat_arrays([part.array for part in parts]))

    def __len__(self) -> int:
        return len(self.array)

    def __getitem__(self, rows: NDArray[Any]) -> "Text":
        """By a mask, or by positions."""
        pick = self.array.filter if rows.dtype == bool else self.array.take
        return Text(pick(from_numpy(rows)))

    def tolist(self) -> list[str]:
        strings: list[str] = self.array.to_pylist()
        return strings

    def contains(self, pattern: str) -> Mask:
        return to_numpy(pc.match_substring_regex(self.array, pattern))

    def is_blank(self) -> Mask:
        return np.asarray(to_numpy(pc.binary_length(self.array)) == 0)

    def is_ascii(self) -> bool:
        return bool(to_numpy(pc.string_is_ascii(self.array)).all())

    def is_in(self, strings: Sequence[str]) -> Mask:
        return to_numpy(pc.is_in(self.array, from_strings(strings)))

    def stripped(self) -> "Text":
        return Text(pc.utf8_trim_whitespace(self.array))

    def lowered(self) -> "Text":
        return Text(pc.utf8_lower(self.array))

    def replaced(self, pattern: str, replacement: str) -> "Text":
        if not self.contains(pattern).any():  # Searching is much quicker than replacing.
            return self
        return Text(pc.replace_substring_regex(self.array, pattern, replacement))

    def integers(self) -> Integers:
        """The cells that spell a 64-bit integer in the usual way. So 007 is not the number 7."""
        is_integer = self.contains("^(0|-?[1-9][0-9]{0,18})$")
        is_negative = to_numpy(pc.starts_with(self.array, "-"))
        sizes = np.zeros(len(self), np.uint64)
        sizes[is_integer] = to_numpy(pc.ascii_ltrim(self[is_integer].array, "-").cast(pa.uint64()))
        is_integer &= sizes - is_negative < 2**63
        values = sizes.view(np.int64)
        return Integers(np.where(is_negative, -values, values), is_integer)

    def positions_in(self, other: "Text") -> Positions:
        """Where each cell first occurs in the other column, or `UNKNOWN`."""
        found = pc.index_in(self.array, other.array)
        return np.where(nulls_of(found), np.int32(UNKNOWN), to_numpy(found))

    def sorting_order(self) -> NDArray[Any]:
        """Equal cells keep their order."""
        return to_numpy(pc.sort_indices(self.array))
