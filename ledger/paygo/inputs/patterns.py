"""Age patterns: the smooth curves that ship with a book, or a user's own table."""

from pathlib import Path

import numpy as np

from paygo.arithmetic import Floats
from paygo.errors import InputError
from paygo.inputs.rows import numbers, runs_of
from paygo.inputs.shipped import SHIPPED_BOOKS
from paygo.inputs.tables import Column, TableOptions, read_table

_ALIASES = ("share", "labour_income", "income", "wage", "net_migrants", "share_of_births")


def pattern_path(name: str, kind: str, folder: Path) -> Path:
    """A shipped book's pattern by that book's name, or a table by its path from the folder."""
    shipped = {file.parts[-3]: file for file in SHIPPED_BOOKS.glob(f"*/patterns/{kind}.csv")}
    return shipped.get(name, folder / name)


def read_pattern(path: Path, kind: str, top_age: int, options: TableOptions) -> Floats:
    """Shares by age that sum to 1. Only net migration may be negative at some ages."""
    table = read_table(str(path), [Column("age", "age"), Column(kind, aliases=_ALIASES)], options)
    first, rows = runs_of(table)[None]["total"]
    values = np.array(table.floats(kind), float) if kind == "migration" else numbers(table, kind)
    by_age = np.zeros(max(top_age + 1, first + len(rows)))
    by_age[first : first + len(rows)] = values[rows]
    by_age = by_age[: top_age + 1]
    if not 0 < by_age.sum() < np.inf:
        cause = f'"{kind}" lacks a value, or does not sum to more than 0.'
        raise InputError(table.problem(0, cause, "Give each age its relative size."))
    shares: Floats = by_age / by_age.sum()
    return shares
