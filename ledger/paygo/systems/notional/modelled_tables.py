"""Modelled cohort tables for one of a book's years."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from paygo.accounting.balancing import full_index, pension_change
from paygo.accounting.book_indexing import BookBalancing
from paygo.accounting.driver import KeptBook
from paygo.accounting.lines import LIABILITY
from paygo.actuarial.life_tables import survivors
from paygo.arithmetic import Floats, decimal
from paygo.errors import InputError, Problem
from paygo.inputs.life_tables import LifeTables
from paygo.studies.calibration import Calibration, PublishedTotals, calibrate, year_end_populations
from paygo.systems.notional.mortality import MortalityRecord
from paygo.systems.notional.settlement import largest_remainder

_MORTALITY_YEARS = 23  # Enough for the divisors of everyone under 78.
_FINE = Decimal("0.001")  # Amounts that are not posted are kept to this share of the unit.

Row = Sequence[int | str | Decimal]


class Modelled(NamedTuple):
    """A calibration, and all that its tables are made from."""

    year: int
    calibration: Calibration
    population: Mapping[int, Floats]  # By year, sex and age.
    record: MortalityRecord
    last_age: int  # The oldest age in the user's table.
    indexed_ahead: bool
    notes: Sequence[str]


def build_model(
    book: KeptBook,
    year: int,
    until: int,
    tables: LifeTables,
    profile: Floats,
    indexed_ahead: bool,
) -> Modelled:
    if not tables.has_counts or tables.first_age > 0:
        remedy = "Give it age, population and deaths, from age 0."
        raise InputError(tables.problem("The table cannot give cohorts' sizes.", remedy))
    # The table's key for each year. A table without years serves for every year.
    keys: dict[int, int | None] = {y: y for y in tables.runs if y is not None and y <= until}
    if None in tables.runs:
        keys = dict.fromkeys(range(year, until + 1))
    known = sorted(keys)
    if missing := sorted(set(range(min([*known, year]), until + 1)) - set(known)):
        cause = f"The table has no rows for {missing[0]}."
        raise InputError(Problem(cause, "Add them, or choose another year.", tables.table.path))
    record, top_age = MortalityRecord(book.system.journal.rules), len(profile) - 1
    recent = known[-until + year - _MORTALITY_YEARS :]
    record.observed.update({y: tables.pooled(keys[y]) for y in recent})
    means = {y: tables.by_sex(keys[y]) for y in known}
    population = year_end_populations(means, top_age)
    last_age = max(mean.population.shape[-1] for mean in means.values()) - 1
    totals, notes = _totals(book, year, indexed_ahead)
    people = {y: by_sex.sum(axis=0) for y, by_sex in population.items() if y <= year}
    result = calibrate(year, totals, people, profile, record)
    notes += [
        f"Before scaling, the model gives {result.unscaled_share:.1%} of the liability of {year}.",
        f"The accounts were scaled by {result.scaling:.4f} to meet it; pensions in payment are "
        f"{result.cohorts.retired.sum() / totals.liability:.1%} of it.",
    ]
    return Modelled(year, result, population, record, last_age, indexed_ahead, notes)


def _balancing(book: KeptBook) -> BookBalancing:
    if not isinstance(book.system.balancing, BookBalancing):
        cause = "Calibration models notional accounts, and this book has none."
        raise InputError(Problem(cause, "Give a defined benefit its members in a table."))
    return book.system.balancing


def _totals(book: KeptBook, year: int, indexed_ahead: bool) -> tuple[PublishedTotals, list[str]]:
    facts, balancing, notes = book.facts.of(year), _balancing(book), []
    liability = book.system.journal.closing(LIABILITY, year)
    contributions = facts.get("contributions") or facts.get("contribution-base")
    pensions = facts["pensions"].value if "pensions" in facts else None
    later = book.facts.of(year + 1).get("pensions")
    if pensions is None and later and {year, year + 1} <= balancing.in_force.keys():
        indices = balancing.in_force[year].value, balancing.in_force[year + 1].value
        pensions = later.value / (1 + pension_change(*indices, book.system.journal.rules, year + 1))
        notes.append(f"{year} states no pensions: those of {year + 1} are used, less indexation.")
    if not (liability and liability.value and contributions and contributions.value and pensions):
        cause = f"The book does not give the liability, contributions and pensions of {year}."
        raise InputError(facts.place.problem(cause, "Choose a year that has them, with --year."))
    now = balancing.indices.get(year)
    brake = now.in_force / full_index(now) if now else 1
    ahead = Decimal(1)
    if indexed_ahead and {year, year + 1} <= balancing.in_force.keys():
        ahead = balancing.in_force[year + 1].value / balancing.in_force[year].value
    totals = PublishedTotals(
        contributions=float(contributions.value),
        pensions=float(pensions),
        liability=float(liability.value),
        brake=float(brake),
        indexed_ahead=float(ahead),
    )
    return totals, notes


def tables_of(
    model: Modelled, book: KeptBook, until: int
) -> dict[str, tuple[Sequence[str], Iterable[Row]]]:
    """The four tables' headings and rows, by the fact that points to each."""
    unit = book.system.journal.rules.number("unit", model.year)
    years = [year for year in range(model.year - 2, until + 1) if year in model.population]
    return {
        "cohort-balances": (
            ("birth_year", "active", "retired", "credits", "undistributed"),
            _balances(model, book, unit),
        ),
        "earnings": (("year", "age", "earnings"), _earnings(model, book, years[1:], unit)),
        "population": (("year", "sex", "age", "population"), _population(model, years)),
        "mortality": (("year", "age", "survivors"), _survivors(model)),
    }


def _balances(model: Modelled, book: KeptBook, unit: Decimal) -> Iterable[Row]:
    active, retired, credits, undistributed = (part[0] for part in model.calibration.cohorts)
    liability = book.system.journal.closing(LIABILITY, model.year)
    assert liability is not None
    in_units = np.array([active, retired]) / float(unit)
    whole = largest_remainder(in_units, round(liability.value / unit))
    ages = np.flatnonzero(whole.sum(axis=0))
    for age in range(ages[-1], ages[0] - 1, -1):
        posted = (int(count) * unit for count in whole[:, age])
        memo = (decimal(part[age], unit * _FINE) for part in (credits, undistributed))
        yield model.year - age, *posted, *memo


def _earnings(
    model: Modelled, book: KeptBook, years: Sequence[int], unit: Decimal
) -> Iterable[Row]:
    """Earnings per head follow the income index from year to year, where it is known."""
    indices, per_head = _balancing(book).indices, model.calibration.earnings_per_head
    ages = np.flatnonzero(per_head)
    for year in sorted({*years, model.year}):
        known = {year, model.year} <= indices.keys()
        level = float(indices[year].income / indices[model.year].income) if known else 1.0
        earnings = model.population[year].sum(axis=0) * per_head * level
        for age in range(ages[0], ages[-1] + 1):
            yield year, age, decimal(earnings[age], unit * _FINE)


def _population(model: Modelled, years: Sequence[int]) -> Iterable[Row]:
    for year in years:
        by_sex = model.population[year]
        sexes = ("female", "male") if len(by_sex) == 2 else ("total",)
        for sex, people in zip(sexes, by_sex, strict=True):
            yield from ((year, sex, age, round(count)) for age, count in enumerate(people))


def _survivors(model: Modelled) -> Iterable[Row]:
    for year, observation in model.record.observed.items():
        alive = 100_000 * survivors(observation.survival)[0, : model.last_age + 2]
        yield from (
            (year, age, decimal(count, Decimal("0.0001"))) for age, count in enumerate(alive)
        )
