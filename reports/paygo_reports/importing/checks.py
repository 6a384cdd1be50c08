"""Comparing a printed total with its parts, and saying where a misprint may be."""

from collections.abc import Sequence
from decimal import Decimal

from paygo.inputs.tables.grid import Problems
from paygo_reports.importing.cells import Cell, Figure
from paygo_reports.importing.precision import Precision


class Checks:
    def __init__(self, path: str, precision: Precision) -> None:
        self.precision = precision
        self.problems = Problems(path)
        self.notices: list[str] = []
        self.seen: set[Cell] = set()  # The figures that have been compared with something.

    def allows(self, printed: Figure, computed: Decimal) -> bool:
        return abs(printed.value - computed) <= self.precision.tolerance(printed)

    def accept(self, printed: Figure, computed: Decimal, computed_as: str, outcome: str) -> None:
        self.notices.append(f"{compared(printed, computed, computed_as)} {outcome}")
        gap = printed.value - computed
        if self.precision.asked and self.precision.could_hide_a_row(gap):
            self.notices.append("Warning: that is as much as a whole row. A line may be missing.")

    def refuse(self, figure: Figure, cause: str, remedy: str) -> None:
        self.problems.add(figure.cell.line, cause, remedy)

    def agree(
        self,
        printed: Figure | None,
        computed: Decimal,
        computed_as: str,
        parts: Sequence[Figure] = (),
    ) -> bool:
        """Whether the printed figure, if any, is within the tolerance. Any difference is noted."""
        if printed is None:
            return True
        self.seen.add(printed.cell)
        if printed.value == computed:
            return True
        if self.allows(printed, computed):
            self.accept(printed, computed, computed_as, "The books have the latter.")
            return True
        self.fail(printed, computed, computed_as, parts)
        return False

    def fail(
        self,
        printed: Figure,
        computed: Decimal,
        computed_as: str,
        parts: Sequence[Figure],
        sign: int = 1,
    ) -> None:
        """Refuse a printed figure, and name the parts in which one slip would explain the gap.

        `sign` is the direction in which the parts move the printed figure.
        """
        gap = printed.value - computed
        suspects = [
            f"{part} ({part.value + gap * sign:,f} for {part.value:,f})"
            for part in parts
            if _is_slip(part.value, part.value + gap * sign)
        ]
        hint = f"A slip would explain it in {' or '.join(suspects)}. " if suspects else ""
        remedy = f"{hint}Correct the table, or add the line that it lacks."
        if self.precision.may_be_rounding(printed, gap):
            option = f"`--tolerance {abs(gap):f}`"
            remedy = f"{hint}Correct the table, or use {option} if its source has this difference."
        self.refuse(printed, compared(printed, computed, computed_as), remedy)


def compared(printed: Figure, computed: Decimal, computed_as: str) -> str:
    gap = printed.value - computed
    return f"{printed} is {printed.value:,f}, {gap:+,f} from {computed_as}, {computed:,f}."


def _is_slip(typed: Decimal, meant: Decimal) -> bool:
    """Whether they differ by their sign, by one digit, or by two neighbours swapped."""
    one, other = f"{typed:f}", f"{meant:f}"
    if len(one) != len(other):
        return typed == -meant
    places = [at for at, (a, b) in enumerate(zip(one, other, strict=True)) if a != b]
    swapped = len(places) == 2 and places[1] == places[0] + 1 and sorted(one) == sorted(other)
    return len(places) == 1 or swapped
