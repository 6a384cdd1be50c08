"""Number formats that make a spreadsheet show another figure than the one it stores."""

import re
from decimal import Decimal
from typing import NamedTuple

from paygo.inputs.tables.cells import DIGITS_KEPT, Flaw, Flawed, spell_float, spell_number
from paygo.inputs.tables.grid import quote

BUILT_IN = {9: "0%", 10: "0.00%"}  # Of the formats that files name by number, those that matter.
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_DIVIDING_COMMAS = re.compile(r"[0#?](,++)(?![0#?])")


class NumberFormat(NamedTuple):
    """The sheet shows the stored number times 10 to the `power`."""

    code: str
    power: int
    is_percent: bool

    def show(self, value: float) -> str:
        """The cell's text. A percentage is read as shown, and a scaled number is refused."""
        shown = Decimal(f"{value:.{DIGITS_KEPT}g}").scaleb(self.power)
        if self.is_percent:
            return spell_number(shown, "%")
        flaw = Flaw(
            f"its format {quote(self.code)} shows it divided by {10**-self.power:,}",
            "Give the cells a plain number format, and make them agree with the table's unit.",
        )
        return Flawed.of(str(spell_float(value)), flaw)


def parse_format(code: str) -> NumberFormat | None:
    """None for a format that only rounds or decorates."""
    symbols = _LITERALS.sub("", code)
    if commas := _DIVIDING_COMMAS.search(symbols):
        return NumberFormat(code, -3 * len(commas[1][:5]), is_percent=False)
    if "%" in symbols:
        return NumberFormat(code, 2, is_percent=True)
    if re.search(r'"\s*[%％]\s*"|\\%', code):  # The sign is only text, as in 0.0"%".
        return NumberFormat(code, 0, is_percent=True)
    return None
