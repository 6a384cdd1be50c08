"""Loading a book as `bean-check` does, and reporting each mistake once."""

import os
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from beancount import loader
from beancount.core import data
from beancount.ops import validation
from beancount.parser import booking

from paygo.accounting.accepted import not_yet_accepted
from paygo.accounting.derivation import Place
from paygo.accounting.driver import KeptBook
from paygo.errors import InputError, Problem
from paygo.inputs.notices import gathering_notices
from paygo.inputs.rule_files import rule_file
from paygo.rules import RuleSet
from paygo_plugins.journal import BookJournal
from paygo_plugins.pipeline import HANDOVER, PLUGIN, BookError, Handover, plugin_line
from paygo_reports.loading.locate import locate_book
from paygo_reports.loading.parsing import parse_book


class Book(NamedTuple):
    """A loaded book with no errors."""

    entries: Sequence[data.Directive]
    options: Mapping[str, Any]
    warnings: Sequence[Problem]
    kept: KeptBook  # Its closing state, for work that carries on from it.

    @property
    def path(self) -> Path:
        return Path(self.options["filename"])

    @property
    def journal(self) -> BookJournal:
        assert isinstance(self.kept.system.journal, BookJournal)
        return self.kept.system.journal

    @property
    def rule_set(self) -> str:
        """The rule set's name or path, as the plugin line gives it."""
        return next(str(config) for name, config in self.options["plugin"] if name == PLUGIN)

    @property
    def rule_file(self) -> Path:
        return Path(rule_file(self.rule_set, str(self.path.parent)))


def load_book(
    name: str,
    unsaved: Mapping[Path, str] | None = None,
    strict: bool = True,
    rules: RuleSet | None = None,
) -> Book:
    """Load a file, a folder or a shipped book. `unsaved` gives texts that stand in for files.

    Unless `strict`, a failed assertion is only a warning, for a caller that will look into it.
    `rules` stand in for those that the book names.
    """
    texts = {os.path.abspath(path): text for path, text in (unsaved or {}).items()}
    path = os.path.abspath(name)
    if path not in texts:
        path = os.path.abspath(locate_book(name))
    entries, options, warnings = parse_book(path, texts)
    if not any(plugin == PLUGIN for plugin, _ in options["plugin"]):
        cause = "The book has no plugin line, so its facts would be neither posted nor checked."
        for plugin, _ in options["plugin"]:
            if plugin.lower().startswith("paygo"):
                line = plugin_line(path, plugin)
                problem = Problem(
                    f'There is no plugin "{plugin}".', f'Write "{PLUGIN}".', path, line
                )
                raise InputError(problem)
        remedy = f'Add plugin "{PLUGIN}" "notional", or your rule set; an included one is ignored.'
        raise InputError(Problem(cause, remedy, path, 1))

    options[HANDOVER] = handover = Handover(rules)
    _refuse_total_costs_of_nothing(entries)
    entries, errors = booking.book(entries, options)
    if not errors:
        search_path, sys.path = sys.path, options["pythonpath"] + sys.path
        try:
            with gathering_notices() as notices:
                entries, errors = loader.run_transformations(entries, errors, options, None)
            warnings += not_yet_accepted(notices, handover.kept.facts) if handover.kept else notices
        finally:
            sys.path = search_path
        errors += _validation_errors(entries, options)
    if not strict and all(map(_is_failed_assertion, errors)):
        warnings += problems_of(errors, path)
    elif errors:
        raise InputError(*problems_of(errors, path))
    if handover.kept is None:
        remedy = "Open it with the closing-* facts of its first year; `paygo init` shows how."
        raise InputError(Problem("The book has no facts.", remedy, path, 1))
    return Book(
        entries, options, [*warnings, *handover.kept.system.journal.warnings], handover.kept
    )


def _validation_errors(entries: data.Directives, options: Mapping[str, Any]) -> list[Any]:
    """What `bean-check` finds wrong with entries that the plugins have finished.

    Beancount would keep `extra_validations` for good, and run them once more at every load.
    """
    errors: list[Any] = validation.validate(entries, options)
    for validate in validation.HARDCORE_VALIDATIONS:
        errors += validate(entries, options)  # type: ignore[no-untyped-call]
    return errors


def _refuse_total_costs_of_nothing(entries: data.Directives) -> None:
    """Beancount divides a total cost by the units, and fails if there are none."""
    for entry in entries:
        for posting in entry.postings if isinstance(entry, data.Transaction) else ():
            if posting.cost and getattr(posting.units, "number", None) == 0:
                cause = f"The posting to {posting.account} has a cost, but no units."
                remedy = "Write only its value, in the book's currency."
                raise InputError(Place.of(posting.meta or entry.meta).problem(cause, remedy))


def _is_failed_assertion(error: Any) -> bool:
    return isinstance(error.entry, data.Balance) and error.message.startswith("Balance failed")


def problems_of(errors: Iterable[Any], main_file: str) -> list[Problem]:
    """Beancount's errors as problems, without those that only follow from another."""
    failures, problems = [], []
    for error in errors:
        if _is_failed_assertion(error):
            failures.append(error)
        else:
            problems.append(_problem(error, main_file))
    asserted = {Place.of(failure.source) for failure in failures}
    hints = {Place(p.file, p.line): p for p in problems if (p.file, p.line) in asserted}
    by_line: dict[object, Problem] = {}
    for problem in problems:
        if (problem.file, problem.line) not in asserted:
            by_line.setdefault((problem.file, problem.line or problem.cause), problem)
    return list(by_line.values()) or list(_first_failure(failures, hints))


def _problem(error: Any, main_file: str) -> Problem:
    if isinstance(error, BookError):
        return error.problem
    place = Place.of(error.source or {})
    if place.file.startswith("<") or not place.file:
        place = Place(main_file, 0)
    message = error.message
    if "Traceback" in message:  # Another plugin failed; its last line says how.
        message = f"{message.partition(':')[0]}: {message.strip().splitlines()[-1].strip()}"
    remedy = "Open it, or correct its name." if "unknown account" in message else ""
    return place.problem(message.rstrip(".") + ".", remedy)


def _first_failure(failures: list[Any], hints: Mapping[Place, Problem]) -> Iterator[Problem]:
    """One problem for the earliest day's failed assertions, since later ones follow from them."""
    if not failures:
        return
    day = min(failure.entry.date for failure in failures)
    first, *rest = (failure for failure in failures if failure.entry.date == day)
    cause = f"{first.message}." + "".join(
        f" Also on line {other.source['lineno']}: {other.message}." for other in rest
    )
    places = [Place.of(failure.source) for failure in (first, *rest)]
    remedy = " ".join(dict.fromkeys(hints[p].message for p in places if p in hints)) or (
        f"Check the facts of the year that ends before {day}; a difference in the "
        "published statement itself is booked against Equity:Difference."
    )
    yield places[0].problem(cause, remedy)
