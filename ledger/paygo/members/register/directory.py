"""Finding members by id among millions.

Whole numbers are sorted and searched, which takes less than half the time and memory of a join.
"""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import polars as pl
from numpy.typing import NDArray

from paygo.members.kronor import Kronor
from paygo.members.register.schedulers import THREADS

UNKNOWN = -1
Positions = NDArray[np.int32]
_BATCH = 2**20


class Directory:
    def __init__(self, ids: pl.Series) -> None:
        self._text = ids.to_frame("id").with_row_index("at") if ids.dtype == pl.String else None
        if self._text is None:
            self._ids, self._order = _sorted(ids)
            self.has_repeats = bool((self._ids[1:] == self._ids[:-1]).any())
        else:
            self.has_repeats = ids.n_unique() < len(ids)

    def find(self, ids: pl.Series) -> Positions:
        """The position of each id among those of the directory, or `UNKNOWN`."""
        if self._text is not None:
            found = ids.to_frame("id").join(self._text, "id", "left", maintain_order="left")
            return found["at"].cast(pl.Int32).fill_null(UNKNOWN).to_numpy()
        if not (len(self._ids) and len(ids)):
            return np.full(len(ids), UNKNOWN, np.int32)
        batches = (ids.slice(start, _BATCH) for start in range(0, len(ids), _BATCH))
        with ThreadPoolExecutor(THREADS) as threads:
            return np.concatenate(list(threads.map(self._search, batches)))

    def _search(self, ids: pl.Series) -> Positions:
        wanted, order = _sorted(ids.fill_null(0))  # In order, the searches share the cache.
        at = np.searchsorted(self._ids, wanted)
        is_known = self._ids.take(at, mode="clip") == wanted
        positions = np.empty(len(ids), np.int32)
        positions[order] = np.where(is_known, self._order.take(at, mode="clip"), UNKNOWN)
        positions[ids.is_null().arg_true().to_numpy()] = UNKNOWN
        return positions


def _sorted(series: pl.Series) -> tuple[Kronor, Positions]:
    """The ids in order, and where each came from."""
    ids = series.to_numpy(writable=True)
    lowest, bits = int(ids.min(initial=0)), len(ids).bit_length()
    if int(ids.max(initial=0)) - lowest >= 2 ** (64 - bits):
        order = np.argsort(ids).astype(np.int32)
        return ids[order], order
    # With its position in its low bits, a plain sort does the work of a far slower argsort.
    ids -= lowest
    packed = ids.view(np.uint64)
    packed <<= bits
    packed |= np.arange(len(ids), dtype=np.uint32)
    packed.sort()
    order = packed.astype(np.int32)
    order &= 2**bits - 1
    packed >>= bits
    ids += lowest
    return ids, order
