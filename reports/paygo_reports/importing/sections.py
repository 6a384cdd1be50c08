"""What a table says of one section in one year."""

from decimal import Decimal
from typing import NamedTuple

from paygo.accounting.derivation import narration
from paygo.accounting.lines import ASSET, FUND, LIABILITY, LINES, SECTIONS, Section
from paygo.systems.totals import CASH_COUNTERPARTS
from paygo_plugins.metadata import english
from paygo_reports.importing.cells import Figure, YearFigures
from paygo_reports.importing.naming import section_of
from paygo_reports.importing.plan import Fact, Transfer, YearPlan

EFFECTS = ("revenue_effect", "duration_effect")


class SectionFigures(NamedTuple):
    section: Section
    movements: list[Figure]
    defaults: list[Figure]  # What the plugins will add to the movements.
    accounts: list[Figure]  # Lines on accounts of the user's own.
    rest: Figure | None  # Not itemised.
    total: Figure | None
    closing: Figure | None

    @classmethod
    def of(cls, figures: YearFigures, section: Section) -> "SectionFigures":
        lines = [f for f in figures.values() if f.line and f.line.section == section]
        stated = cls(
            section,
            movements=[figure for figure in lines if figure.key != section.not_itemised],
            defaults=[],
            accounts=[f for key, f in figures.items() if ":" in key and section_of(key) == section],
            rest=figures.get(section.not_itemised),
            total=figures.get(section.change),
            closing=figures.get(section.key),
        )
        if section == LIABILITY and stated.is_itemised:
            stated.defaults.extend(
                figures[flow]._replace(key=key, value=-figures[flow].value)
                for key, flow in CASH_COUNTERPARTS.items()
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

    @property
    def is_given(self) -> bool:
        return bool(self.closing or self.total or self.parts)

    def without_movements(self) -> "SectionFigures":
        """For a year after one with no valuation, where movements have no opening to add to."""
        if self.rest and not self.movements and not self.accounts:
            return self
        return self._replace(movements=[], defaults=[], accounts=[], rest=None, total=None)

    def plan_movements(self, plan: YearPlan) -> None:
        for movement in self.movements:
            plan.state(movement, movement.line.sign if movement.line else 1)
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


def sections_in(figures: YearFigures) -> tuple[Section, ...]:
    """A year that says nothing of the contribution asset or the liability has no valuation."""
    is_valued = any(SectionFigures.of(figures, section).is_given for section in (ASSET, LIABILITY))
    return SECTIONS if is_valued else (FUND,)


def implied_opening(year: int, figures: YearFigures, notices: list[str]) -> dict[Section, Fact]:
    """The opening figures, as the first year's closing figures less its flows, if it has any."""
    sections = [SectionFigures.of(figures, section) for section in sections_in(figures)]
    known = [stated.change for stated in sections if stated.change is not None]
    if not known:
        return {}
    income = figures.get("net_income") if len(known) == len(SECTIONS) - 1 else None
    rest = income.value - sum(known) if income else None
    facts = {}
    for stated in sections:
        section, change = stated.section, rest if stated.change is None else stated.change
        if change is not None and stated.closing is not None:
            opening = stated.closing.value - change * section.sign
            derived = f"less the change in {year}"
            facts[section] = Fact(section.closing_fact, opening, stated.closing, derived)
    if FUND not in facts:
        notices.append(
            f"The flows of {year} are left out: the table gives neither the fund of {year - 1} "
            "nor enough to work it out."
        )
        return {}
    is_whole = len(facts) == len(SECTIONS)
    what = "balance sheet" if is_whole else "fund"
    notices.append(f"The {what} of {year - 1} is implied: that of {year} less its changes.")
    return facts if is_whole else {FUND: facts[FUND]}
