"""The steps of an import, in order. Nothing is written until every book has been loaded."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from paygo.accounting.calendar import Calendar
from paygo.accounting.lines import LINES
from paygo.errors import InputError, Problem
from paygo.inputs.rule_files import load_rules
from paygo.inputs.tables import TableOptions
from paygo.rules import RuleSet
from paygo_reports.figures.statements import Statements
from paygo_reports.importing.cells import Figure, Years
from paygo_reports.importing.checks import Checks
from paygo_reports.importing.drafts import Draft, Heading
from paygo_reports.importing.key_figures import (
    COMPUTED,
    INDICES,
    as_fact,
    differs,
    is_money,
    warnings,
)
from paygo_reports.importing.naming import Names
from paygo_reports.importing.plan import YearPlan
from paygo_reports.importing.precision import Precision
from paygo_reports.importing.reconcile import Reconciler
from paygo_reports.importing.remarks import stand_ins, unused_figures
from paygo_reports.importing.rule_choice import book_rules
from paygo_reports.importing.signs import Signs, likely_signs, with_signs
from paygo_reports.importing.source import read_source
from paygo_reports.importing.units import choose_currency


class Request(NamedTuple):
    table: str
    folder: Path
    rule_set: str
    currency: str | None
    tolerance: Decimal | None
    mapped: Mapping[str, str]
    options: TableOptions
    title: str | None = None


class Imported(NamedTuple):
    files: dict[str, str]
    books: list[range]
    remarks: list[str]  # What was read as what, and what was made of it.


class _Reconciled(NamedTuple):
    books: list[list[YearPlan]]
    notices: list[str]


class _Attempt(NamedTuple):
    """The books under one reading of the table's signs."""

    checks: Checks
    books: list[list[YearPlan]]
    signs: Signs


class _Loaded(NamedTuple):
    draft: Draft
    statements: Statements
    remarks: list[str]


def import_table(request: Request) -> Imported:
    rules = load_rules(request.rule_set)
    names = Names(request.mapped, rules)
    source = read_source(request.table, request.options, names, Calendar.of(rules))
    chosen = book_rules(rules, request.rule_set, request.folder, source.calendar)
    currency, unit_notice = choose_currency(source.captions, request.currency)
    books, notices = _reconciled(source.years, request, rules, unit_notice)
    title = request.title or Path(request.table).stem
    heading = Heading(title, chosen.name, currency, chosen.rules)
    imported = Imported(chosen.files, [], [*source.remarks, *chosen.notices, unit_notice, *notices])
    loaded = []
    for plans, figures in zip(books, _by_book(source.years, books), strict=True):
        draft, statements, remarks = _draft(request.folder, heading, plans, figures)
        loaded.append(statements)
        imported.files.update(draft.files)
        imported.books.append(range(plans[0].year, plans[-1].year + 1))
        imported.remarks.extend(remarks)
    imported.remarks.extend(stand_ins(source.unavailable, loaded))
    return imported


def _runs(years: Years) -> list[Years]:
    """The years that have accounts, split at each gap."""
    runs: list[Years] = []
    for year, figures in years.items():
        if figures.keys() - {*INDICES, *COMPUTED}:
            if not runs or year - 1 not in runs[-1]:
                runs.append({})
            runs[-1][year] = figures
    return runs


def _reconciled(years: Years, request: Request, rules: RuleSet, units: str) -> _Reconciled:
    """Try each likely reading of the signs, and keep the one that fails the fewest checks."""
    runs = _runs(years)
    if not runs:
        remedy = "Add the income statements and balance sheets."
        raise InputError(Problem("The table has no amounts to book.", remedy, request.table))
    amounts = [f for figures in years.values() for f in figures.values() if is_money(f.key)]
    precision = Precision.of(amounts, units, request.tolerance)
    attempts, unit = [], rules.number("unit", min(years))
    for signs in likely_signs(years):
        checks = Checks(request.table, precision)
        books = [Reconciler(checks, unit).run(run) for run in _runs(with_signs(years, signs))]
        attempts.append(_Attempt(checks, books, signs))
        if not checks.problems.count:
            break
    checks, books, signs = min(attempts, key=lambda attempt: attempt.checks.problems.count)
    if checks.problems.count:  # A line that was left out may be the cause.
        for figure in {f.key: f for f in amounts if f.key in LINES and not f.line}.values():
            cause = f"{figure} cannot be booked: only a scheme's own valuation gives this line."
            checks.refuse(figure, cause, "Use --map to put it on an account of your own.")
    checks.problems.raise_any()
    gaps = [
        f"A gap in the years starts a new book: the table goes from {max(before)} to {min(after)}."
        for before, after in pairwise(runs)
    ]
    used = checks.seen.union(*(plan.cells for plans in books for plan in plans))
    return _Reconciled(books, [str(signs), *gaps, *checks.notices, *unused_figures(amounts, used)])


def _by_book(years: Years, books: list[list[YearPlan]]) -> list[list[Figure]]:
    """The key figures, each with the last book that has begun by its year."""
    starts = {plans[0].year for plans in books[1:]}
    shares: list[list[Figure]] = [[]]
    for year in sorted({*years, *starts}):
        if year in starts:
            shares.append([])
        shares[-1] += [f for f in years.get(year, {}).values() if f.key in (*INDICES, *COMPUTED)]
    return shares


def _draft(folder: Path, heading: Heading, plans: list[YearPlan], figures: list[Figure]) -> _Loaded:
    """Write and load one book. An index that it cannot compute is stated as the table has it."""

    def state(figure: Figure) -> bool:
        fact = as_fact(figure, heading.rules)
        if fact:
            plans[max(0, min(figure.year - plans[0].year, len(plans) - 1))].facts.append(fact)
        return fact is not None

    for figure in figures:
        if figure.key == "income_index":
            state(figure)
    draft = Draft(folder, heading, plans)
    statements, remarks = draft.statements(), []
    for key in ("damped_ratio", "balance_index"):
        given = [f for f in figures if f.key == key and differs(f, statements) and state(f)]
        if given:
            years = ", ".join(str(figure.year) for figure in given)
            remarks.append(f"{key} is stated as given for {years}: the books alone do not give it.")
            draft = Draft(folder, heading, plans)
            statements = draft.statements()
    return _Loaded(draft, statements, [*remarks, *warnings(figures, statements, heading.rules)])
