"""What a table says of one section in one year."""

from decimal import Decimal
from typing import NamedTuple

from paygo.accounting.derivation import narration
from paygo.accounting.lines import ASSET, LIABILITY, LINES, MOVEMENTS, Section
from paygo.systems.totals import DEFAULTS
from paygo_plugins.metadata import english
from paygo_reports.importing.cells import Figure, YearFigures
from paygo_reports.importing.naming import section_of
from paygo_reports.importing.plan import Fact, Transfer, YearPlan

EFFECTS = ("revenue_effect", "duration_effect")


class Stated(NamedTuple):
    section: Section
    movements: list[Figure]
    defaults: list[Figure]  # What the plugins will add to the movements.
    accounts: list[Figure]  # Lines on accounts of the user's own.
    rest: Figure | None  # Not itemised.
    total: Figure | None
    closing: Figure | None

    @classmethod
    def of(cls, figures: YearFigures, section: Section) -> "Stated":
        keys = [line.key for line in MOVEMENTS if line.section == section]
        stated = cls(
            section,
            movements=[figures[key] for key in keys if key in figures],
            defaults=[],
            accounts=[f for key, f in figures.items() if ":" in key and section_of(key) == section],
            rest=figures.get(section.not_itemised),
            total=figures.get(section.change),
            closing=figures.get(section.key),
        )
        if section == LIABILITY and stated.is_itemised:
            stated.defaults.extend(
                figures[flow]._replace(key=key, value=-figures[flow].value)
                for key, flow in DEFAULTS.items()
                if key not in figures and flow in figures
            )
        return stated

    @property
    def is_itemised(self) -> bool:
        return bool(self.movements or (self.accounts and not self.rest))

    @property
    def parts(self) -> list[Figure]:
        return [*self.movements, *self.defaults, *self.accounts, *filter(None, [self.rest])]

    @property
    def change(self) -> Decimal | None:
        """The effect on the surplus, where the income statement gives it."""
        if self.parts:
            return sum((part.value for part in self.parts), Decimal(0))
        return self.total.value if self.total else None

    def plan_movements(self, plan: YearPlan) -> None:
        for movement in self.movements:
            plan.state(movement, LINES[movement.key].sign)
        if self.section == ASSET and len(self.movements) == 1:
            (given,) = self.movements
            other = next(LINES[key] for key in EFFECTS if key != given.key)
            plan.facts.append(Fact(other.fact, Decimal(0), given, "only the other effect is given"))
        if self.rest:
            line = LINES[self.rest.key]
            what = english(narration(line.key)).rstrip(",")
            plan.transfers.append(
                Transfer(what, self.section, line.account, self.rest.value, self.rest)
            )

    def plan_accounts(self, plan: YearPlan) -> None:
        plan.transfers += [
            Transfer(figure.label.strip(), self.section, figure.key, figure.value, figure)
            for figure in self.accounts
        ]
