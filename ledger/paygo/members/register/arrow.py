"""Between PyArrow's arrays and numpy's.

These functions work on the arrays' buffers. PyArrow's own conversions import pandas, which takes
longer than rolling half a million members.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

ArrowArray: TypeAlias = Any  # PyArrow has no type annotations.
Mask: TypeAlias = NDArray[np.bool_]


def in_one_piece(chunked: Any) -> ArrowArray:
    """A table's column as one array."""
    if chunked.num_chunks == 1:
        return chunked.chunk(0)
    return pa.concat_arrays(chunked.chunks) if chunked.num_chunks else pa.nulls(0, chunked.type)


def to_numpy(array: ArrowArray) -> NDArray[Any]:
    """The numbers or truth values of an array, with 0 or False in the place of a null."""
    content = array.buffers()[1] or b""
    if pa.types.is_boolean(array.type):
        values: NDArray[Any] = _bits(content, array)
    else:
        is_float, is_signed = (
            test(array.type) for test in (pa.types.is_floating, pa.types.is_signed_integer)
        )
        size = array.type.byte_width
        kind = f"{'f' if is_float else 'i' if is_signed else 'u'}{size}"
        values = np.frombuffer(content, kind, len(array), array.offset * size)
    return np.where(nulls_of(array), values.dtype.type(0), values) if array.null_count else values


def nulls_of(array: ArrowArray) -> Mask:
    return ~_bits(array.buffers()[0], array) if array.null_count else np.zeros(len(array), bool)


def _bits(buffer: Any, array: ArrowArray) -> Mask:
    end = array.offset + len(array)
    bits = np.unpackbits(np.frombuffer(buffer, np.uint8), count=end, bitorder="little")
    return bits[array.offset :].view(bool)


def from_numpy(values: NDArray[Any]) -> ArrowArray:
    content = np.packbits(values, bitorder="little") if values.dtype == bool else values
    buffers = [None, pa.py_buffer(np.ascontiguousarray(content))]
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), buffers)


def from_strings(strings: Sequence[str]) -> ArrowArray:
    encoded = [string.encode() for string in strings]
    starts = np.cumsum([0, *map(len, encoded)], dtype=np.int64)
    buffers = [None, pa.py_buffer(starts), pa.py_buffer(b"".join(encoded))]
    return pa.Array.from_buffers(pa.large_string(), len(strings), buffers)
