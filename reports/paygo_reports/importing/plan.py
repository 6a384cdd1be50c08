"""What each year's file will say."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from paygo.accounting.lines import Section
from paygo_reports.importing.cells import Cell, Figure


class Fact(NamedTuple):
    """`derived` says how a fact that the table does not give follows from `origin`."""

    name: str
    value: Decimal
    origin: Figure
    derived: str = ""
    year: int | None = None  # An index may apply outside the years of the accounts.


class Transfer(NamedTuple):
    """A transaction between a section and another account. `effect` is that on the surplus."""

    narration: str
    section: Section
    account: str
    effect: Decimal
    origin: Figure


@dataclass
class YearPlan:
    year: int
    is_marked_not_valued: bool = False
    facts: list[Fact] = field(default_factory=list)
    transfers: list[Transfer] = field(default_factory=list)
    assertions: dict[Section, Figure] = field(default_factory=dict)

    @property
    def cells(self) -> set[Cell]:
        """Where its figures came from."""
        origins = [*(f.origin for f in self.facts), *(t.origin for t in self.transfers)]
        return {figure.cell for figure in (*origins, *self.assertions.values())}

    def state(self, figure: Figure, sign: int = 1) -> None:
        self.facts.append(Fact(figure.key.replace("_", "-"), figure.value * sign + 0, figure))
