"""Finding members by id among millions.

Whole numbers are sorted and searched, which takes less than half the time and memory of a join.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from paygo.members.kronor import Kronor
from paygo.members.register.arrow import Mask
from paygo.members.register.frame import Frame, Values
from paygo.members.register.schedulers import THREADS
from paygo.members.register.text import UNKNOWN, Positions, Text

_BATCH = 2**20


class Directory:
    """The positions of some ids. Those that it is asked for must be of the same type."""

    def __init__(self, ids: Values) -> None:
        self._known = ids if isinstance(ids, Text) else _Sorted.of(ids)

    @property
    def has_repeats(self) -> bool:
        if isinstance(self._known, Text):
            return bool(is_repeat(self._known).any())
        return bool((self._known.ids[1:] == self._known.ids[:-1]).any())

    def find(self, ids: Values) -> Positions:
        """The position of each id among those of the directory, or `UNKNOWN`."""
        if isinstance(self._known, Text):
            assert isinstance(ids, Text)
            return ids.positions_in(self._known)
        assert not isinstance(ids, Text)
        if len(ids) <= _BATCH:
            return self._known.search(ids)
        batches = (ids[start : start + _BATCH] for start in range(0, len(ids), _BATCH))
        with ThreadPoolExecutor(THREADS) as threads:
            return np.concatenate(list(threads.map(self._known.search, batches)))


class _Sorted(NamedTuple):
    """Ids in order, and the position that each came from."""

    ids: Kronor
    origins: Positions

    @classmethod
    def of(cls, ids: Kronor) -> "_Sorted":
        lowest, bits = int(ids.min(initial=0)), len(ids).bit_length()
        if int(ids.max(initial=0)) - lowest >= 2 ** (64 - bits):
            origins = np.argsort(ids).astype(np.int32)
            return cls(ids[origins], origins)
        # With its position in its low bits, a plain sort does the work of a far slower argsort.
        ids = ids - lowest
        packed = ids.view(np.uint64)
        packed <<= bits
        packed |= np.arange(len(ids), dtype=np.uint32)
        packed.sort()
        origins = packed.astype(np.int32)
        origins &= 2**bits - 1
        packed >>= bits
        ids += lowest
        return cls(ids, origins)

    def search(self, ids: Kronor) -> Positions:
        positions = np.full(len(ids), UNKNOWN, np.int32)
        if len(self.ids):
            wanted = _Sorted.of(ids)  # In order, the searches share the processor's cache.
            at = np.searchsorted(self.ids, wanted.ids)
            is_known = self.ids.take(at, mode="clip") == wanted.ids
            found = self.origins.take(at, mode="clip")
            positions[wanted.origins] = np.where(is_known, found, UNKNOWN)
        return positions


def first_positions(ids: Values) -> Kronor:
    """For each id, the position at which it first occurs."""
    if isinstance(ids, Text):
        return ids.positions_in(ids).astype(np.int64)
    _, firsts, which = np.unique(ids, return_index=True, return_inverse=True)
    return firsts[which]


def is_repeat(ids: Values) -> Mask:
    """Whether each id has occurred before."""
    return np.asarray(first_positions(ids) != np.arange(len(ids)))


def is_among(ids: Values, others: Values) -> Mask:
    return np.asarray(Directory(others).find(ids) != UNKNOWN)


def has_id(frame: Frame, member_id: str) -> Mask:
    """The rows of the member whose id is spelt exactly so."""
    if isinstance(frame["id"], Text):
        return Text.is_in(frame["id"], [member_id])
    typed = Text.of([member_id]).integers()
    return np.asarray((frame["id"] == typed.values[0]) & typed.is_integer[0])


def sums_by_id(frame: Frame, names: Sequence[str], ids: Values) -> dict[str, Kronor]:
    """For each of the ids, the sums of the named columns over its rows. With no row, they are 0."""
    at = Directory(ids).find(frame["id"])
    is_wanted = at != UNKNOWN
    sums = {name: np.zeros(len(ids), np.int64) for name in names}
    for name, column in sums.items():
        np.add.at(column, at[is_wanted], frame[name][is_wanted].astype(np.int64))
    return sums
