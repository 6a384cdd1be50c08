"""How large a difference the rounding of a table's own figures can explain."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple, Self

from paygo.inputs.tables.cells import DIGITS_KEPT
from paygo_reports.importing.cells import Figure
from paygo_reports.importing.units import units_in

COARSE_SCALES = {"B": 10**9, "T": 10**12}
FEW_DIGITS = 10_000  # steps
MOST_ADVISED = 10  # steps


class Precision(NamedTuple):
    """`step` is one unit of the last digit: 0.1 in a table that prints 1,975.3."""

    step: Decimal
    is_coarse: bool  # A step is a billion or more.
    smallest_flow: Decimal | None
    asked: Decimal | None  # The user's own tolerance.

    @classmethod
    def of(cls, amounts: Iterable[Figure], units: str, asked: Decimal | None) -> Self:
        """`units` is the text that names the table's unit."""
        figures = [figure for figure in amounts if figure.value]
        last = min((int(figure.value.as_tuple().exponent) for figure in figures), default=0)
        first = max((figure.value.adjusted() for figure in figures), default=0)
        # The last of a spreadsheet's digits is the noise of its own sums.
        step = Decimal(1).scaleb(min(0, max(last, first + 2 - DIGITS_KEPT)))
        scale = max((COARSE_SCALES.get(name, 1) for name in units_in(units).scales), default=1)
        flows = (abs(f.value) for f in figures if f.is_flow and abs(f.value) > step)
        return cls(step, step * scale >= COARSE_SCALES["B"], min(flows, default=None), asked)

    def tolerance(self, figure: Figure) -> Decimal:
        """Two steps, or only one if the unit is coarse or the figure has few digits."""
        if self.asked is not None:
            return self.asked
        is_short = abs(figure.value) < FEW_DIGITS * self.step
        return self.step if self.is_coarse or is_short else 2 * self.step

    def of_product(self, amount: Figure, factor: Figure) -> Decimal:
        """How far a product may be off, when both figures are rounded as they are printed."""
        factor_step = Decimal(1).scaleb(min(0, int(factor.value.as_tuple().exponent)))
        return (abs(amount.value) * factor_step + abs(factor.value) * self.step + self.step) / 2

    def could_hide_a_row(self, gap: Decimal) -> bool:
        return self.smallest_flow is not None and abs(gap) >= self.smallest_flow

    def may_be_rounding(self, figure: Figure, gap: Decimal) -> bool:
        """Whether a gap is so small that advising --tolerance could hardly hide a missing row."""
        limit = min(MOST_ADVISED * self.step, abs(figure.value) / FEW_DIGITS)
        return abs(gap) <= limit and not self.could_hide_a_row(gap)
