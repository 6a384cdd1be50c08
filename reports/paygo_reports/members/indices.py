"""A book's indices, for a register that follows the book's own balancing."""

from collections.abc import Iterable
from decimal import Decimal

from paygo.errors import InputError, Problem
from paygo.members.basis import with_yearly_values
from paygo.rules import RuleSet
from paygo_reports.figures.statements import Statements


def index_in_force(statements: Statements, year: int) -> Decimal | None:
    if any((o.year, o.line) == (year, "balance_index") for o in statements.omissions):
        return None
    return statements.amount(year, "balance_index") or statements.amount(year, "income_index")


def with_indices_of(statements: Statements, rules: RuleSet, needed: Iterable[int]) -> RuleSet:
    """The rule set with a book's income index and index in force, in place of its own."""
    years = range(statements.years.start, statements.all_years[-1] + 3)
    income = {y: index for y in years if (index := statements.amount(y, "income_index"))}
    in_force = {y: index for y in income if (index := index_in_force(statements, y))}
    for year in needed:
        if year not in in_force:
            cause = f"The book does not say what index is in force in {year}."
            raise InputError(
                Problem(cause, "Bring it up to date; `paygo statements` says what it lacks.")
            )
    return with_yearly_values(rules, {"income_index": income, "balance_index": in_force})
