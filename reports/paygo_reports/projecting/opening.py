"""Where a notional projection starts: a book's closing state, as the engine's arrays."""

from collections.abc import Iterable
from decimal import Decimal

import numpy as np

from paygo.accounting.balancing import Indices, is_braking, unbalanced
from paygo.accounting.contribution_asset import Valuation
from paygo.accounting.derivation import Term
from paygo.accounting.lines import ASSET, FUND, LIABILITY
from paygo.actuarial.life_tables import quotient
from paygo.actuarial.population import Population, stationary
from paygo.arithmetic import Floats
from paygo.errors import InputError, Problem
from paygo.studies.totals import Totals
from paygo.systems.notional.keeper import CohortKeeper
from paygo.systems.notional.projection import Opening
from paygo.systems.notional.step import Cohorts
from paygo.systems.notional.year import Workforce, measured_duration
from paygo_plugins.bookkeeper import Bookkeeper
from paygo_reports.loading.book import Book, load_book
from paygo_reports.loading.state import closing_state
from paygo_reports.writing.book_copy import is_shipped

INDEX_BASE = Decimal(100)  # For a book that has no income index.


def state_with_cohorts(book: Book) -> tuple[Bookkeeper, CohortKeeper]:
    """The book's own cohorts, or else those that `paygo calibrate` wrote beside it."""
    keeper = closing_state(book)
    year = keeper.journal.year
    beside = book.path.parent / f"cohorts-{year}" / f"{year}.beancount"
    if not (keeper.cohorts and keeper.cohorts.has_joined) and beside.is_file():
        calibrated = load_book(str(beside))
        if str(book.path) in calibrated.options["include"]:
            keeper = closing_state(calibrated, keeper.rules)
    if not (keeper.cohorts and keeper.cohorts.has_joined):
        cause = f"A projection starts from cohorts, and the book has none for {year}."
        remedy = (
            f"Model them from a statistics office's population and deaths by age, to {year}: "
            f"paygo calibrate BOOK TABLE -o {'DIR' if is_shipped(book) else beside.parent}"
        )
        raise InputError(Problem(cause, remedy, str(book.path)))
    keeper.cohorts.patterns.require(keeper.facts.of(year), "a projection")
    return keeper, keeper.cohorts


def opening_of(keeper: Bookkeeper, cohorts: CohortKeeper) -> Opening:
    year, patterns = keeper.journal.year, cohorts.patterns
    totals, population = _totals(keeper), _population(cohorts, year)
    workforce = patterns.workforce(year, year)
    assert workforce is not None
    if workforce.population is None:  # Measure as the projection will, on its own population.
        workforce = Workforce(workforce.earnings, population.total, population.total)
        booked = measured_duration(year, workforce, patterns.record)
    else:
        booked = _one(patterns.duration(year)[0])
    # Contributions go on from the book's own, whatever the level of the table's earnings.
    known = keeper.facts.of(year).get("contributions")
    paid_in = float(known.value) if known else totals.valuation.base.item()
    by_table = workforce.earnings.sum() * patterns.record.law(year).contribution_rate
    if not (paid_in > 0 and by_table > 0):
        raise _lacks(keeper, "contributions", "Choose a book whose members pay in.")
    return Opening(
        year=year,
        totals=totals,
        cohorts=Cohorts(*(part * float(cohorts.accounts.quantum) for part in cohorts.state(year))),
        indexed_ahead=_next_change(keeper) if cohorts.accounts.indexed_ahead else 1.0,
        population=population,
        earnings_per_head=quotient(workforce.earnings, population.total) * (paid_in / by_table),
        durations=(booked, measured_duration(year, workforce, patterns.record)),
        known_indices={y: float(i.value) for y, i in keeper.balancing.incomes.items() if y > year},
    )


def _next_change(keeper: Bookkeeper) -> float:
    year, in_force = keeper.journal.year, keeper.balancing.in_force
    if not {year, year + 1} <= in_force.keys():
        remedy = f'State "income-index" for {year} and {year + 1}.'
        raise _lacks(keeper, "indexation that is held in the accounts", remedy)
    return float(in_force[year + 1].value / in_force[year].value)


def _one(value: Decimal) -> Floats:
    return np.array([float(value)])


def _ones(values: Iterable[Decimal]) -> tuple[Floats, ...]:
    return tuple(map(_one, values))


def _lacks(keeper: Bookkeeper, what: str, remedy: str) -> InputError:
    year = keeper.journal.year
    cause = f"A projection needs the {what} of {year}, which the book does not give."
    return InputError(keeper.facts.of(year).place.problem(cause, remedy))


def _totals(keeper: Bookkeeper) -> Totals:
    journal, balancing, year = keeper.journal, keeper.balancing, keeper.journal.year
    if keeper.factors is None:
        raise _lacks(
            keeper, "turnover duration and base", "State them in place of a closing figure."
        )
    if balancing.is_lost(year):
        raise _lacks(keeper, "index in force", "`paygo statements` says what is missing.")
    indices = balancing.indices.get(year) or unbalanced(INDEX_BASE)
    ratios = []
    for later in range(year + 1, year + 1 + balancing.lag):
        ratio = balancing.ratio(later)
        if not isinstance(ratio, Term) and (ratio or is_braking(indices)):
            raise _lacks(
                keeper, f"ratio for {later} at the end", f'State "balance-ratio" for {later}.'
            )
        ratios.append(ratio.value if isinstance(ratio, Term) else Decimal(1))
    _refuse_later_balancing(keeper, year)
    funds = (journal.closing(FUND, y) for y in keeper.facts.sound_years)
    return Totals(
        funds=_ones(fund.value for fund in funds if fund),
        contribution_asset=_one(journal.balance(ASSET).value),
        liability=_one(journal.balance(LIABILITY).value),
        valuation=Valuation(*_ones(keeper.factors.valuation)),
        indices=Indices(*_ones(indices)),
        anticipated=_one(balancing.anticipated(year)),
        ratios=_ones(ratios),
    )


def _refuse_later_balancing(keeper: Bookkeeper, year: int) -> None:
    for later, facts in keeper.facts.by_year.items():
        for name, known_until in (
            ("balance-index", year),
            ("balance-ratio", year + keeper.balancing.lag),
        ):
            if later > known_until and name in facts:
                cause = f'A projection computes the "{name}" of {later} itself.'
                raise InputError(facts[name].problem(cause, "Remove the fact."))


def _population(cohorts: CohortKeeper, year: int) -> Population:
    """With no table, a stationary population of one birth a year."""
    survival = cohorts.patterns.record.annuities(year).survival
    if fact := cohorts.patterns.facts.get(("population", year)):
        people = cohorts.patterns.shelf.of_its_year(fact).values
    else:
        people = stationary(survival)
    women, men = (people[:1], people[1:]) if len(people) == 2 else (people / 2, people / 2)
    return Population(women, men, quotient((women + men)[:, :1], stationary(survival)[:, :1]))
