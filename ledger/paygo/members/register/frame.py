"""A table in memory: named columns of equal length, each a numpy array or `Text`."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from paygo.members.register.text import Text

# By column, its numpy type or `Text`.
Schema: TypeAlias = Mapping[str, type]
Values: TypeAlias = NDArray[Any] | Text


class Frame:
    """No method changes a frame: each returns a new one, which may share its columns."""

    def __init__(self, columns: Mapping[str, Values]) -> None:
        self.columns = columns

    @classmethod
    def empty(cls, schema: Schema) -> "Frame":
        return cls({n: Text.of([]) if t is Text else np.zeros(0, t) for n, t in schema.items()})

    @classmethod
    def joined(cls, frames: Iterable["Frame"]) -> "Frame":
        """One below the other, in the columns of the first."""
        parts = list(frames)
        parts = [part for part in parts if len(part)] or parts[:1]
        if len(parts) == 1:
            return parts[0]
        return cls({name: _joined([part[name] for part in parts]) for name in parts[0].columns})

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def __getitem__(self, name: str) -> Any:
        return self.columns[name]

    @property
    def schema(self) -> Schema:
        return {n: Text if isinstance(c, Text) else c.dtype.type for n, c in self.columns.items()}

    def cast(self, schema: Schema) -> "Frame":
        """The columns of the schema, in its order and of its types."""
        return Frame(
            {n: self[n] if t is Text else self[n].astype(t, copy=False) for n, t in schema.items()}
        )

    def select(self, *names: str) -> "Frame":
        return Frame({name: self[name] for name in names})

    def without(self, *names: str) -> "Frame":
        return self.select(*(name for name in self.columns if name not in names))

    def with_columns(self, **columns: Values) -> "Frame":
        """With these columns added, or in the place of those that have their names."""
        return Frame({**self.columns, **columns})

    def with_zeros(self, schema: Schema) -> "Frame":
        """With zeros for each column of the schema that it lacks, and in the schema's order."""
        return Frame(
            {n: self[n] if n in self.columns else np.zeros(len(self), t) for n, t in schema.items()}
        )

    def take(self, rows: NDArray[Any]) -> "Frame":
        """The rows that a mask or an array of positions picks."""
        if rows.dtype == bool:
            if rows.all():
                return self
            rows = np.flatnonzero(rows)
        return Frame({name: column[rows] for name, column in self.columns.items()})

    def where(self, name: str, value: int) -> "Frame":
        return self.take(self[name] == value)

    def groups(self, name: str) -> Iterator[tuple[int, "Frame"]]:
        """Each value of a column of integers, from the lowest, with the rows that have it."""
        order = _sorting_order(self[name])
        values, starts = np.unique(self[name][order], return_index=True)
        for value, rows in zip(values.tolist(), np.split(order, starts)[1:], strict=True):
            yield value, self.take(rows)

    def sorted_by(self, *names: str) -> "Frame":
        frame = self
        for name in reversed(names):
            frame = frame.take(_sorting_order(frame[name]))
        return frame

    def records(self) -> list[dict[str, Any]]:
        """The rows, with Python's own numbers and strings."""
        rows = zip(*(column.tolist() for column in self.columns.values()), strict=True)
        return [dict(zip(self.columns, row, strict=True)) for row in rows]


def _joined(parts: Sequence[Any]) -> Values:
    return Text.joined(parts) if isinstance(parts[0], Text) else np.concatenate(parts)


def _sorting_order(values: Values) -> NDArray[Any]:
    return values.sorting_order() if isinstance(values, Text) else values.argsort(kind="stable")
