"""An engine's yearly lines: gathered by path and year, or as the amounts of a book."""

from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal

import numpy as np

from paygo.accounting.vocabulary import AMOUNT_LIMIT
from paygo.arithmetic import Floats, decimal
from paygo.errors import InputError, Problem
from paygo.studies.projection import Series


def by_path_and_year(
    years: Iterable[Mapping[str, Floats]],
    series: Series,
    count: int,
    wanted: Collection[str] | None,
) -> dict[str, Floats]:
    """A line that only some years have, such as a change of terms, is 0 in the others."""
    shape = max(map(len, series.values())), count
    result: dict[str, Floats] = {}
    with np.errstate(all="ignore"):  # A system that has dwindled to nothing has no ratios.
        for offset, lines in enumerate(years):
            for line in lines.keys() & (lines if wanted is None else wanted):
                if line not in result:
                    result[line] = np.zeros(shape)
                result[line][:, offset] = lines[line]
    return result


def amount(year: int, line: str, lines: Mapping[str, Floats], unit: Decimal) -> Decimal:
    value = float(np.ravel(lines[line])[0])
    if not abs(value) < AMOUNT_LIMIT:
        cause = f"In {year} the projected {line.replace('_', ' ')} is beyond what a book can hold."
        raise InputError(Problem(cause, "Project fewer years, or assume less growth or decline."))
    return decimal(value, unit)
