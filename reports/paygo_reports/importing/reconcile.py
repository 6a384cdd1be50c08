"""From a run of years to their facts, with each total and closing balance checked on the way."""

from decimal import Decimal
from typing import NamedTuple

from paygo.accounting.contribution_asset import (
    BaseAndDuration,
    contribution_asset,
    split_at_midpoint,
)
from paygo.accounting.lines import ASSET, DIFFERENCE_ACCOUNT, FUND, LIABILITY, Section
from paygo.inputs.tables.grid import some_of
from paygo_reports.importing.cells import Figure, YearFigures, Years
from paygo_reports.importing.checks import Checks, compared
from paygo_reports.importing.plan import Fact, Transfer, YearPlan
from paygo_reports.importing.sections import EFFECTS, SectionFigures, implied_opening, sections_in
from paygo_reports.importing.sums import Balances, check_sums

ZERO = Decimal(0)
BY_FLOWS, BY_PRODUCT = "last year's balance plus the flows", "base × duration"


class Gap(NamedTuple):
    """A closing balance that is not what the rest of the table makes it."""

    stated: SectionFigures
    closing: Figure
    computed: Decimal
    computed_as: str

    @property
    def effect(self) -> Decimal:
        return (self.closing.value - self.computed) * self.stated.section.sign


class Reconciler:
    """Turns one book's figures into facts, keeping the balances as the plugin will."""

    def __init__(self, checks: Checks, unit: Decimal) -> None:
        self.checks, self.unit = checks, unit
        self.plans: list[YearPlan] = []
        self.balances: dict[Section, Decimal] = {}
        self._last_valued: int | None = None
        self._valuation: BaseAndDuration[Decimal] | None = None
        self._gaps: list[Gap] = []
        self._refused: dict[tuple[Section, int], Decimal] = {}

    def run(self, years: Years) -> list[YearPlan]:
        for year, figures in years.items():
            if not self.plans:
                self._open(year, figures)
            self._close_year(year, figures)
            if any(section not in self.balances for section in sections_in(figures)):
                break  # It has no opening, and that has been said.
        if cash_only := [year for year in years if LIABILITY not in sections_in(years[year])]:
            notice = f"These years have no valuation, and show only the fund: {some_of(cash_only)}."
            self.checks.notices.append(notice)
        return self.plans

    def _open(self, year: int, figures: YearFigures) -> None:
        if facts := implied_opening(year, figures, self.checks.notices):
            self.plans.append(YearPlan(year - 1, facts=list(facts.values())))
            self.balances = {section: fact.value for section, fact in facts.items()}
            self._last_valued = year - 1 if LIABILITY in facts else None

    def _close_year(self, year: int, figures: YearFigures) -> None:
        opening, problems = dict(self.balances), self.checks.problems.count
        sections, goes_on = sections_in(figures), self._last_valued == year - 1
        self.plans.append(plan := YearPlan(year))
        self._gaps = []
        for section in sections:
            stated = SectionFigures.of(figures, section)
            if section != FUND and opening and not goes_on:
                stated = stated.without_movements()
            self._close_section(plan, figures, stated, opening.get(section))
        if LIABILITY not in sections:
            plan.is_marked_not_valued = self._last_valued is not None
            self._valuation = None
        else:
            self._last_valued = year
            if duration := figures.get("turnover_duration"):
                plan.state(duration)
        self._settle_gaps(plan, figures.get("difference"))
        if self.checks.problems.count == problems:
            differences = sum((gap.effect for gap in self._gaps), ZERO)
            closing = {section: self.balances[section] for section in sections}
            check_sums(self.checks, figures, Balances(opening, closing, differences, goes_on))

    def _close_section(
        self, plan: YearPlan, figures: YearFigures, stated: SectionFigures, opening: Decimal | None
    ) -> None:
        section, closing, change = stated.section, stated.closing, stated.change
        if opening is not None:
            stated.plan_accounts(plan)
        if section == ASSET and self._revalue(plan, figures, stated, opening):
            return
        adds_up = change is None or self.checks.agree(
            stated.total, change, "the sum of its lines", stated.parts
        )
        if opening is None or change is None:
            if closing is None:
                self._refuse_missing_section(plan.year, figures, section)
                return
            plan.facts.append(Fact(section.closing_fact, closing.value, closing))
            self.balances[section] = closing.value
            return
        if stated.total and not adds_up:
            change = stated.total.value
        self._set_balance(stated, opening + change * section.sign, BY_FLOWS, adds_up)
        if stated.is_itemised:
            stated.plan_movements(plan)
            plan.assertions |= {section: closing} if closing else {}
        else:
            self.checks.seen |= {part.cell for part in stated.parts}
            origin = closing or stated.total or stated.parts[0]
            derived = "" if closing else "added to last year's balance"
            plan.facts.append(Fact(section.closing_fact, self.balances[section], origin, derived))

    def _set_balance(
        self, stated: SectionFigures, computed: Decimal, computed_as: str, check: bool = True
    ) -> None:
        closing = stated.closing
        self.balances[stated.section] = closing.value if closing else computed
        if check and closing and closing.value != computed:
            self._gaps.append(Gap(stated, closing, computed, computed_as))

    def _refuse_missing_section(self, year: int, figures: YearFigures, section: Section) -> None:
        goes_on = FUND in self.balances if section == FUND else self._last_valued == year - 1
        wanted = "its flows or its closing balance" if goes_on else "its closing balance"
        cause = f"The table does not give the {section.name} of {year}."
        self.checks.refuse(next(iter(figures.values())), cause, f"Add {wanted}.")

    def _revalue(
        self, plan: YearPlan, figures: YearFigures, stated: SectionFigures, opening: Decimal | None
    ) -> bool:
        """Let the book compute the asset as base × duration, and return whether it can.

        It cannot if that would lose a figure that the table gives.
        """
        before, self._valuation = self._valuation, None
        given, duration = figures.get("contribution_base"), figures.get("turnover_duration")
        base = given or figures.get("contributions")
        if base is None or duration is None:
            return False
        now = BaseAndDuration(base.value, duration.value)
        product = contribution_asset(now, self.unit)
        fits = not stated.closing or self.checks.allows(stated.closing, product)
        if not given and (stated.parts or not fits):
            return False
        slack = self.checks.precision.of_product(base, duration)
        if stated.closing and not fits and abs(stated.closing.value - product) <= slack:
            self.checks.seen.add(base.cell)
            outcome = "Their rounding explains that, and the books have the former."
            self.checks.notices.append(f"{compared(stated.closing, product, BY_PRODUCT)} {outcome}")
            return False
        if stated.movements and opening is not None and before is None:
            self.checks.agree(stated.closing, product, BY_PRODUCT)
            return False
        self._valuation = now
        plan.state(base._replace(key="contribution_base"))
        own = ZERO
        if opening is not None:
            own = sum((figure.value for figure in stated.accounts), ZERO)
            computed_as = "what base and duration give"
            self.checks.agree(stated.total, product + own - opening, computed_as)
            if before:
                effects = split_at_midpoint(product - opening, before, now, self.unit)
                for key, effect in zip(EFFECTS, effects, strict=True):
                    self.checks.agree(figures.get(key), effect, computed_as)
        self._set_balance(stated, product + own, BY_PRODUCT)
        plan.assertions |= {ASSET: stated.closing} if stated.closing else {}
        return True

    def _settle_gaps(self, plan: YearPlan, printed: Figure | None) -> None:
        """Book the gaps that are within the tolerance, or that the table states as a difference."""
        total = sum((gap.effect for gap in self._gaps), ZERO)
        is_declared = printed is not None and printed.value == total
        for gap in self._gaps:
            section, closing = gap.stated.section, gap.closing
            if is_declared or self.checks.allows(closing, gap.computed):
                narration = f"The table's {section.name} differs from {gap.computed_as}"
                transfer = Transfer(narration, section, DIFFERENCE_ACCOUNT, gap.effect, closing)
                plan.transfers.append(transfer)
                outcome = f"Booked against {DIFFERENCE_ACCOUNT}."
                self.checks.accept(closing, gap.computed, gap.computed_as, outcome)
            # One wrong balance would fail the next year too, by as much the other way.
            elif self._refused.get((section, plan.year - 1)) != -gap.effect:
                self._refused[section, plan.year] = gap.effect
                parts = [] if gap.stated.total else gap.stated.parts
                self.checks.fail(closing, gap.computed, gap.computed_as, parts, section.sign)
        if printed and is_declared and not self._gaps:  # A stated 0 is shown, like any other line.
            plan.transfers.append(
                Transfer("No difference", FUND, DIFFERENCE_ACCOUNT, ZERO, printed)
            )
        self.checks.agree(printed, total, "the differences in the closing balances")
