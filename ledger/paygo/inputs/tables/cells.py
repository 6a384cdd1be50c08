"""Cells that a workbook or a Parquet file stores as something other than text.

Every reader works on text, so such a cell is a string that remembers what else it was.
"""

import re
from decimal import Decimal
from typing import NamedTuple, Self

DIGITS_KEPT = 15  # by a spreadsheet; the rest is the noise of binary sums
# A spreadsheet's errors in English, Swedish and German, and a column too narrow for its number.
ERROR_PATTERN = r"#[A-ZÅÄÖ_/0]+[!?]|#N/A|#NV|#SAKNAS|#{3,}|Err:[0-9]{3}"
FORMULA_PATTERN = r"=.+"
SHORTENED_PATTERN = r"[0-9][.,][0-9]+[eE]\+[0-9]{2}"  # A long number, as 1.23457E+15.
NOT_AVAILABLE = ("#N/A", "#NV", "#SAKNAS", "#SAKNAS!")


class Flaw(NamedTuple):
    """Why a cell's value cannot be trusted. The reason completes "Cannot read the cell: "."""

    reason: str
    remedy: str


ERROR = Flaw("it is a spreadsheet's error", "Mend the formula, or type the value.")
UNCALCULATED = Flaw(
    "it is a formula that was saved without its value",
    "Recalculate the workbook in a spreadsheet program and save it, or type the value.",
)
SHORTENED = Flaw(
    "it was stored as a number, which has lost its last digits",
    f"A spreadsheet keeps {DIGITS_KEPT} digits. Export the column again from its source, as text.",
)


class Stored(str):
    """A number with decimals that a file holds as a number, not as text.

    It is spelt without a decimal mark, 1.016 as 1016e-3. It can then be read in only one way, and
    does not affect which mark is chosen for the text cells. A percentage keeps its sign: 16e-1%.
    """

    __slots__ = ()

    def __str__(self) -> str:
        digits, sign, _ = self.partition("%")
        return f"{Decimal(digits):f}{sign}"


class Shortened(str):
    """A whole number whose last digits the file has lost: good as an amount, but not as an id."""

    __slots__ = ()


class Flawed(str):
    """A cell that is refused wherever its value is wanted."""

    flaw: Flaw

    @classmethod
    def of(cls, text: str, flaw: Flaw) -> Self:
        cell = cls(text)
        cell.flaw = flaw
        return cell


def spell_number(number: Decimal, suffix: str = "") -> str:
    whole, _, fraction = f"{number:f}".partition(".")
    if fraction := fraction.rstrip("0"):
        return Stored(f"{int(whole + fraction)}e-{len(fraction)}{suffix}")
    return f"{int(whole)}{suffix}"


def spell_float(value: float, digits: int = DIGITS_KEPT) -> str:
    if value.is_integer() and abs(value) < 10**digits:
        return str(int(value))
    number = Decimal(f"{value:.{digits}g}")
    if not number.is_finite():
        return "" if number.is_nan() else str(value)
    return Shortened(f"{number:f}") if abs(value) >= 10**digits else spell_number(number)


def flaw_of(cell: str) -> Flaw | None:
    """Why a cell cannot be trusted, if so. A CSV file holds errors and formulas as text."""
    if isinstance(cell, Flawed):
        return cell.flaw
    if re.fullmatch(ERROR_PATTERN, cell.strip()):
        return ERROR
    return UNCALCULATED if re.fullmatch(FORMULA_PATTERN, cell.strip()) else None


def flaw_of_name(cell: str) -> Flaw | None:
    """Like `flaw_of`, for a name or an id, where a lost digit is a flaw too."""
    if isinstance(cell, Shortened) or re.fullmatch(SHORTENED_PATTERN, cell.strip()):
        return SHORTENED
    return flaw_of(cell)


def is_not_available(cell: str) -> bool:
    """Whether a lookup in the spreadsheet found nothing. It counts as no value, and is reported."""
    return cell.strip().upper() in NOT_AVAILABLE
