"""The auditor's test: add up the members afresh, and hold each sum against its control account."""

from decimal import Decimal
from typing import NamedTuple

from paygo.accounting.lines import LIABILITY, cohort_account
from paygo.errors import InputError, Problem
from paygo.members.control import Totals
from paygo.members.register.manifest import Register
from paygo.members.register.storage import members_of
from paygo_reports.figures.cohorts import liability_by_cohort
from paygo_reports.figures.statements import Statements
from paygo_reports.members.indices import index_in_force


class Difference(NamedTuple):
    """A sum on which the register and the book disagree, in kronor.

    `birth_year` is None for what the book keeps outside the cohorts.
    """

    birth_year: int | None
    account: str
    register: int
    book: Decimal
    difference: Decimal


def differences(register: Register, statements: Statements) -> list[Difference]:
    year, basis = register.year, register.basis
    if year not in statements.years:
        span = f"{statements.years[0]} to {statements.years[-1]}"
        cause = f"The register stands at the end of {year}, and the book has the years {span}."
        raise InputError(Problem(cause, "Bring the book up to date, or give --year."))
    if statements.currency != basis.currency:
        cause = f"The book is in {statements.currency}, and the register's in {basis.currency}."
        raise InputError(Problem(cause, "Name the book that the register belongs to."))

    sums: dict[tuple[int | None, str], int] = {}
    for born, cohort in register.cohorts.items():
        totals = Totals.of(members_of(register.members(born)))
        sums[born, cohort_account("Active", born)] = totals.active
        sums[born, cohort_account("Retired", born)] = cohort.valuation.liability(totals.pension)
    booked: dict[tuple[int | None, str], Decimal] = {}
    for born, active, retired, _ in liability_by_cohort(statements, year):
        booked[born, cohort_account("Active", born)] = active
        booked[born, cohort_account("Retired", born)] = retired
    whole = statements.amount(year, LIABILITY.key) or Decimal(0)
    booked[None, LIABILITY.account] = whole - sum(booked.values())

    found = []
    for key in sorted({*sums, *booked}, key=lambda key: (key[0] or 0, key[1])):
        ours, theirs = sums.get(key, 0), (booked.get(key, Decimal(0)) * basis.scale).normalize()
        if ours != theirs:
            found.append(Difference(*key, ours, theirs, ours - theirs))
    return found


def index_warning(register: Register, statements: Statements) -> str | None:
    """A warning if the members were indexed differently from the book."""
    in_force = index_in_force(statements, register.year)
    if not register.indices:
        return None
    _, rolled_on = register.indices
    if in_force in (None, rolled_on):
        return None
    return (
        f"Warning: {register.year} was rolled on the index {rolled_on}, and the book's "
        f"index in force is {in_force}. Roll with --book to follow it."
    )
