"""Cohort tables whose amounts are given: closing balances, and a year's movements."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from paygo.accounting.derivation import Term, narration, why
from paygo.accounting.facts import TableFact
from paygo.accounting.lines import LIABILITY, LINES, MOVEMENTS, Cohort
from paygo.accounting.vocabulary import AMOUNT_LIMIT, AMOUNT_LIMIT_REMEDY
from paygo.arithmetic import ZERO
from paygo.errors import InputError, Problem, suggest
from paygo.inputs.rows import numbers, runs_of
from paygo.inputs.shelf import TableShelf, exact
from paygo.rules import RuleSet
from paygo.systems.cohort_accounts import STATUSES, CohortAccounts, Share
from paygo.systems.notional.settlement import largest_remainder

INDEXED_AHEAD = "indexed-ahead"
_LARGEST_SCALING = Decimal("0.05")
_TRANSFER = "retirement"
_MOVEMENT_LINES = (*(line.key for line in MOVEMENTS if line.section == LIABILITY), _TRANSFER)


class Balances(NamedTuple):
    """A year's closing state by birth year, in the book's currency."""

    accounts: dict[Cohort, Decimal]
    credits: dict[int, Decimal]
    undistributed: dict[int, Decimal]
    term: Term  # Their total, and where it came from.


class GivenMovement(NamedTuple):
    """One line of a table of movements."""

    shares: list[Share]  # What it adds to each cohort's liability.
    total: Term


def read_balances(
    fact: TableFact, shelf: TableShelf, accounts: CohortAccounts, rules: RuleSet
) -> Balances:
    table, rows = shelf.table(fact), shelf.rows_of_its_year(fact)
    runs_of(table, "birth_year", same_span=False)
    births = [table["birth_year"][row] for row in rows]
    columns = {}
    for name in ("active", "retired", "credits", "undistributed"):
        if name in table:
            numbers(table, name, may_be_empty=True)
        amounts = exact(table, name, rows)
        for row, born, amount in zip(rows, births, amounts, strict=True):
            if amount and not accounts.is_alive(born):
                raise InputError(table.problem(row, *_not_alive(born, fact.year)))
        columns[name] = {born: a for born, a in zip(births, amounts, strict=True) if a}
    unit, youngest = (
        rules.number("unit", fact.year),
        rules.integer("retirement_age", fact.year) // 2,
    )
    for row, born in zip(rows, births, strict=True):
        if columns["credits"].get(born, 0) > columns["active"].get(born, 0) + unit:
            cause = '"credits" is more than "active", of which it is a part.'
            raise InputError(table.problem(row, cause, "Correct one of them."))
        if born in columns["retired"] and fact.year - born < youngest:
            cause = f"The cohort draws a pension at the age of {fact.year - born}."
            raise InputError(table.problem(row, cause, "Check the columns and the birth year."))
    balances = {Cohort(s, born): a for s in STATUSES for born, a in columns[s.lower()].items()}
    term = fact.term("the table's total", sum(balances.values(), ZERO), table.lines[rows[0]])
    return Balances(balances, columns["credits"], columns["undistributed"], term)


def is_indexed_ahead(fact: TableFact) -> bool:
    """Some balance sheets show the accounts with the next year's indexation in them."""
    value = fact.meta.get(INDEXED_AHEAD, False)
    if not isinstance(value, bool):
        raise InputError(fact.problem(f'"{INDEXED_AHEAD}" is {value!r}.', "Write TRUE or FALSE."))
    return value


def scaled_to(balances: Balances, liability: Decimal, quantum: Decimal, strict: bool) -> Balances:
    """The balances in the same proportions, with exactly this total."""
    total = balances.term.value
    if total == liability:
        return balances
    if not total or (strict and abs(total - liability) > _LARGEST_SCALING * liability):
        cause = f"The cohorts sum to {total:,f}, but the liability is {liability:,f}."
        remedy = "Check the table's unit and year: it is scaled by at most 5 %."
        raise InputError(Problem(cause, remedy, *balances.term.places[-1]))
    factor = liability / total
    units = np.array([amount * factor / quantum for amount in balances.accounts.values()], float)
    whole = largest_remainder(units, float(liability / quantum)).tolist()

    def scaled(amounts: Mapping[int, Decimal]) -> dict[int, Decimal]:
        return {born: amount * factor for born, amount in amounts.items()}

    accounts = {key: int(n) * quantum for key, n in zip(balances.accounts, whole, strict=True)}
    return Balances(
        accounts, scaled(balances.credits), scaled(balances.undistributed), balances.term
    )


def read_movements(fact: TableFact, shelf: TableShelf, top_age: int) -> dict[str, GivenMovement]:
    """The year's movements, by their line of the income statement."""
    table, rows = shelf.table(fact), shelf.rows_of_its_year(fact)
    shares: dict[str, list[Share]] = {}
    first_line: dict[str, int] = {}
    seen: dict[tuple[str, int], int] = {}
    sides = zip(exact(table, "active", rows), exact(table, "retired", rows), strict=True)
    for row, amounts in zip(rows, sides, strict=True):
        line, born = (table["line"][row] or "").lower().replace("-", "_"), table["birth_year"][row]
        if flaw := _flaw(line, born, amounts, fact.year, top_age):
            raise InputError(table.problem(row, *flaw))
        if (earlier := seen.setdefault((line, born), row)) != row:
            cause = f"The row for {line} of {born} repeats line {table.lines[earlier]}."
            raise InputError(table.problem(row, cause, "Remove one of them."))
        first_line.setdefault(line, table.lines[row])
        pairs = zip(STATUSES, amounts, strict=True)
        shares.setdefault(line, []).extend(Share(Cohort(s, born), a) for s, a in pairs if a)

    def total(line: str) -> Term:
        amount = sum((share.amount for share in shares[line]), ZERO)
        as_fact = -amount * LINES[line].sign if line in LINES else amount
        return fact.term("the table's movements", as_fact, first_line[line])

    return {key: GivenMovement(shares[key], total(key)) for key in _MOVEMENT_LINES if key in shares}


def post_movements(
    movements: Mapping[str, GivenMovement],
    stated: Mapping[str, Term],
    accounts: CohortAccounts,
) -> None:
    """Where a fact also states a line's total, the table must agree with it."""
    for line, fact in stated.items():
        total = movements[line].total.value if line in movements else ZERO
        if fact.name == LINES[line].fact and fact.value != total:
            cause = (
                f'"{fact.name}" is {fact.value:,f}, but the cohorts\' movements give {total:,f}.'
            )
            raise InputError(fact.problem(cause, "Remove it, or correct the table."))
    for line, (shares, term) in movements.items():
        accounts.admit(share.amount for share in shares)
        derivation = why("cohort_movements", term, floor="given")
        if line == _TRANSFER:
            what = narration("in_year", what=narration(line), year=term.year)
            accounts.transfer(shares, derivation, what)
        else:
            accounts.post(line, shares, derivation)


def _flaw(
    line: str, born: int | None, amounts: tuple[Decimal, Decimal], year: int, top_age: int
) -> tuple[str, str] | None:
    if line not in _MOVEMENT_LINES:
        return f'There is no movement "{line}".', suggest(line, _MOVEMENT_LINES)
    if born is None or not 0 <= year - born <= top_age:
        return _not_alive(born, year)
    if max(map(abs, amounts)) >= AMOUNT_LIMIT:
        return "The amount is too large.", AMOUNT_LIMIT_REMEDY
    if line == _TRANSFER:
        remedy = "What leaves the active account, as a negative amount, enters the retired one."
        return ("A retirement does not sum to zero.", remedy) if sum(amounts) else None
    if not LINES[line].may_be_negative and sum(amounts) * LINES[line].sign > 0:
        return f"{line} has the wrong sign.", "Write what it adds to the liability."
    return None


def _not_alive(born: int | None, year: int) -> tuple[str, str]:
    return f"Nobody born in {born} is alive in {year}.", "Check the birth year, or top_age."
