"""The years of a national system's book.

A year that names tables is valued by cohort. An "age-profile" sets the cohorts' pensions, and later
years carry them forward with the year-step. A year without tables states its liability in total, as
a projected book does.
"""

from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from paygo.accounting.closing_figures import post_closing_figure, require_facts
from paygo.accounting.contribution_asset import DURATION_UNIT
from paygo.accounting.derivation import Derivation, Term, narration, rule_terms, why
from paygo.accounting.driver import BookSystem
from paygo.accounting.facts import Facts, YearInputs
from paygo.accounting.journal import Journal
from paygo.accounting.key_figures import RATE_UNIT
from paygo.accounting.lines import ASSET, LIABILITY
from paygo.accounting.vocabulary import NOT_VALUED
from paygo.arithmetic import ZERO, Floats, decimal
from paygo.errors import InputError
from paygo.inputs.shelf import TableShelf
from paygo.systems.national import totals
from paygo.systems.national.law import (
    LAGGED_RULES,
    Basis,
    Growth,
    LawOverTime,
    from_rules,
    rises_in,
)
from paygo.systems.national.movements import Valued, Year, advance, movements
from paygo.systems.national.posting import CohortPostings
from paygo.systems.national.revised_years import RevisedYears
from paygo.systems.national.step import Cohorts
from paygo.systems.national.tables import (
    PROFILE,
    Calibrated,
    People,
    TableTerms,
    calibrate,
    people_of,
    per_head,
    supply_payroll,
)
from paygo.systems.national.valuation import Valuer

if TYPE_CHECKING:
    from paygo.studies.projection import Future

_GROWTH_FACTS = {"wage-factor": "long_run_wage_growth", "price-factor": "long_run_inflation"}
_STATED_ASSET = ("turnover-duration", ASSET.closing_fact, "revenue-effect", "duration-effect")
_UNITS = {"accrual_rate": RATE_UNIT, "survivor_share": RATE_UNIT}


class Closing(NamedTuple):
    """The state at a year's end, from which the next year or a projection continues."""

    valued: Valued
    people: People
    earnings_per_head: Floats
    other_benefits_per_head: Floats  # Before pension_factor.
    tables: TableTerms
    accrual_left: float = 1.0  # What the slides since the table by age leave of the accrual rate.

    @property
    def year(self) -> int:
        return self.valued.valuer.law.year


class NationalKeeper(BookSystem):
    def __init__(self, journal: Journal, facts: Facts, files_read: list[str]) -> None:
        self.journal, self.facts, self._rules = journal, facts, journal.rules
        top_age = self._rules.integer("top_age", journal.first_year)
        self.shelf = TableShelf(journal.currency, top_age, files_read)
        self.postings = CohortPostings(journal, top_age)
        self.closing: Closing | None = None
        is_revised = self._rules.flag("yearly_revision", journal.first_year)
        self.revised = RevisedYears(journal, self.growth) if is_revised else None
        self.vocabulary = "national revised" if is_revised else "national"
        self._movements: dict[str, Cohorts] = {}
        self._figures: dict[str, Calibrated] = {}
        self._inputs: dict[
            str, list[Term]
        ] = {}  # By line, what its explanation shows besides tables.

    def step(self, facts: YearInputs) -> None:
        last = self.closing if self.closing and self.closing.year == facts.year - 1 else None
        self.closing, self._movements, self._figures, self._inputs = None, {}, {}, {}
        if not facts.tables:
            if last and not any(name in facts for name in _STATED_ASSET):
                cause = f"{facts.year} names no tables, and those of {last.year} do not carry on."
                remedy = (
                    'Name "population" and "mortality" again; several years may share a file. Or '
                    f'state "turnover-duration" and "{LIABILITY.closing_fact}", or "{NOT_VALUED}".'
                )
                raise InputError(facts.place.problem(cause, remedy))
            return
        facts.refuse(totals.MODELLED_FACTS, "is computed, since the year names tables")
        people = people_of(facts, self.shelf)
        supply_payroll(facts, self._rules, self.journal.unit)
        own_share = float(totals.own_share(self.journal, facts)[0])
        if last:
            self.closing = self._stepped(last, facts, people, own_share)
        if PROFILE in facts.tables:
            self.closing = self._opened(facts, people, own_share)
        if self.closing is None:
            cause = f"The cohorts of {facts.year} are not known, as the year before has none."
            remedy = f'Name a table of earnings and pensions by age, as "{PROFILE}".'
            raise InputError(facts.place.problem(cause, remedy))
        self._supply_figures(facts, self.closing)
        if self.revised:
            self.revised.supply(facts)

    def post_liability(self, facts: YearInputs) -> None:
        journal, closing, accounts = self.journal, self.closing, self.postings.accounts
        if closing is None:
            accounts.set_to({}, why("gathered"), narration("gathered", year=facts.year))
            totals.refuse_closing_beside_movements(facts)
            if not post_closing_figure(journal, facts, LIABILITY):
                totals.post_movements(journal, facts)
                require_facts(journal, facts, LIABILITY, f'its tables, such as "{PROFILE}", or ')
        elif self._movements:
            reasons = {line: self._reason(line, closing) for line in self._movements}
            self.postings.post(self._movements, reasons, closing.valued)
        else:
            reason = self._reason("liability", closing)
            balances = self.postings.balances(closing.valued)
            facts.supply(LIABILITY.closing_fact, sum(balances.values(), ZERO), reason)
            post_closing_figure(journal, facts, LIABILITY)
            self.postings.open(closing.valued, reason)

    def state_figures(self, facts: YearInputs) -> None:
        totals.state_figures(self.journal, facts)
        if self.revised:
            self.revised.close(facts.year)
        for name, (value, derivation) in self._figures.items():
            unit = self.journal.unit if name == "pensions_in_payment" else Decimal("0.01")
            self.journal.state(name, facts.year, decimal(value, _UNITS.get(name, unit)), derivation)

    def future(self) -> "Future":
        from paygo.systems.national.future import NationalFuture  # Most books are only checked.

        last = self.facts.of(self.journal.year)
        if self.closing is None or self.closing.year != last.year:
            raise last.lacks("cohorts", 'Name its "population" and "mortality", to value it.')
        if self.journal.factors is None:
            raise last.lacks("turnover duration and base", "Remove that year's closing figure.")
        return NationalFuture(self, self.closing, last)

    def growth_terms(self, year: int) -> list[Term]:
        """A year's growth of wages and of prices as stated, or else the long-run rates."""
        facts = self.facts.of(year)
        return [
            facts.get(name) or rule_terms(self._rules, year, long_run)[0]
            for name, long_run in _GROWTH_FACTS.items()
        ]

    def growth(self, year: int) -> Growth:
        terms = self.growth_terms(year)
        return Growth(*(float(term.value) - (term.name in _GROWTH_FACTS) for term in terms))

    def _valuer(self, statute: LawOverTime, people: People, year: int) -> Valuer:
        return Valuer(
            statute, statute.law(year), people.survival, from_rules(Basis, self._rules, year)
        )

    def _stepped(self, last: Closing, facts: YearInputs, people: People, share: float) -> Closing:
        """Last year's cohorts, carried through this year."""
        year, statute = facts.year, last.valued.valuer.statute
        valuer = self._valuer(statute, people, year)
        shape = last.earnings_per_head * people.population
        if not shape.any():
            cause = "The population has nobody of the ages that earn."
            raise InputError(people.population_term.problem(cause, "Give it for all ages."))
        earnings = shape * (float(facts["payroll"].value) / shape.sum())
        if self.revised:
            last_payroll = (last.earnings_per_head * last.people.population).sum()
            self.revised.count_insured(year, earnings.sum() / last_payroll)
            rises = self.revised.rises(year, statute)
            accrual_left = last.accrual_left * self.revised.slide(year)
        else:
            rises, accrual_left = rises_in(year, statute, self.growth), 1.0
        happened = Year(earnings * accrual_left, rises, statute.awards_in(year))
        left = Term("share left by slides", year, decimal(accrual_left, RATE_UNIT))
        cohorts = advance(last.valued.cohorts, happened, valuer).cohorts
        valued = Valued(cohorts, valuer, valuer.unit_values(year), share)
        self._movements = movements(last.valued, happened, valued)
        lags = {self._rules.integer(f"{rule}_lag", year) for rule in LAGGED_RULES}
        self._inputs = {
            "indexation": [term for lag in sorted(lags) for term in self.growth_terms(year - lag)],
            "new_credits": [facts["payroll"], *([left] if self.revised else [])],
            "life_expectancy": [last.people.mortality_term],
        }
        others = last.other_benefits_per_head * (1 + self.growth(year).wages)
        tables = TableTerms(last.tables.profile, people.population_term, people.mortality_term)
        return Closing(valued, people, per_head(earnings, people), others, tables, accrual_left)

    def _opened(self, facts: YearInputs, people: People, share: float) -> Closing:
        """Cohorts fitted to the year's table by age. Any gap to the stepped ones is experience."""
        found = calibrate(facts, people, self.shelf, self._rules)
        valuer = self._valuer(LawOverTime(self._rules, found.opened.fitted), people, facts.year)
        valued = Valued(found.opened.cohorts, valuer, valuer.unit_values(facts.year), share)
        if self.closing:
            self._movements["experience"] = valued.liability.less(self.closing.valued.liability)
        self._figures = found.figures
        others = per_head(found.other_benefits, people) / (valuer.law.pension_factor or 1)
        tables = TableTerms(found.term, people.population_term, people.mortality_term)
        return Closing(valued, people, per_head(found.earnings, people), others, tables)

    def _supply_figures(self, facts: YearInputs, closing: Closing) -> None:
        valuer, unit = closing.valued.valuer, self.journal.unit
        if PROFILE not in facts.tables:
            facts.refuse(["pensions-in-payment"], f'acts only beside an "{PROFILE}"')
        others = (closing.other_benefits_per_head * closing.people.population).sum()
        amount = decimal(others * valuer.law.pension_factor, unit)
        facts.supply("other-benefits", amount, self._reason("other_benefits", closing))
        accrued = decimal(totals.accrued_liability(closing.valued)[0], unit)
        facts.supply("accrued-liability", accrued, self._reason("accrued_liability", closing))
        if ASSET.closing_fact in facts or self.journal.stated_movements(facts, ASSET):
            return
        duration = decimal(valuer.turnover_duration(closing.earnings_per_head)[0], DURATION_UNIT)
        facts.supply("turnover-duration", duration, self._reason("duration", closing))
        if paid_in := facts.get("contributions"):
            terms, contributions = [paid_in], paid_in.value
        else:
            terms = [facts["payroll"], *rule_terms(self._rules, facts.year, "contribution_rate")]
            contributions = decimal(float(terms[0].value * terms[1].value), unit)
        base = max(contributions - facts["other-benefits"].value, ZERO)
        derivation = why("national_base", *terms, facts["other-benefits"])
        facts.supply("contribution-base", base, derivation)

    def _reason(self, name: str, closing: Closing) -> Derivation:
        year = closing.year
        terms = [*closing.tables, *self._inputs.get(name, ())]
        if name in ("liability", "pensions_released", "assumption_changes"):
            share = decimal(1 - float(closing.valued.own_share), RATE_UNIT)
            terms += [Term("share met by other income", year, share)] * bool(share)
        terms += totals.parameters_of(name, self._rules, year)
        return why(f"national_{name}", *terms, floor="modelled")
