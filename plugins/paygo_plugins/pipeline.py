"""The steps of loading a book: entries and options in, entries and errors out."""

import datetime
import os
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from beancount.core import data

from paygo.accounting.calendar import Calendar
from paygo.accounting.driver import KeptBook, keep
from paygo.accounting.facts import Facts
from paygo.accounting.lines import FUND
from paygo.errors import InputError, Problem
from paygo.inputs.rule_files import load_rules, shipped_names
from paygo.rules import RuleSet
from paygo.systems import system_of
from paygo_plugins import hand_written
from paygo_plugins.accounts import with_accounts_open, with_renamed_assertions
from paygo_plugins.assertions import explain_failed_assertions
from paygo_plugins.chart import Chart
from paygo_plugins.journal import BookJournal
from paygo_plugins.language.facts import Grammar
from paygo_plugins.language.years import gather_facts
from paygo_plugins.leaves import post_to_leaves
from paygo_plugins.metadata import CLOSED, GENERATED

PLUGIN = "paygo_plugins"
HANDOVER = "paygo_handover"


class Handover:
    """How a caller gets the book's closing state, for example to project it.

    The entries hold the balances, but not the life tables. So the caller puts a `Handover` in the
    options, under HANDOVER, and the plugin fills in `kept`. Beancount's own loader puts none
    there, which keeps the closing state out of its cache.
    """

    def __init__(self, rules: RuleSet | None = None) -> None:
        self.rules = rules  # In place of those that the plugin line names.
        self.kept: KeptBook | None = None


class BookError(NamedTuple):
    """A problem in the shape of Beancount's errors. It can be pickled, for the cache."""

    source: dict[str, Any]
    message: str
    entry: None
    problem: Problem


def book_folder(options: Mapping[str, Any]) -> str:
    """The folder that a book's relative paths start from."""
    return os.path.dirname(os.path.abspath(options["filename"] or "."))


def keep_books(
    entries: data.Directives, options: dict[str, Any], rule_set: str = ""
) -> tuple[data.Directives, list[BookError]]:
    """Turn facts into transactions and key figures, under the named rule set."""
    if any(entry.meta.get("filename") == GENERATED for entry in entries):
        problem = Problem("The plugin is named twice.", "Remove one of the plugin lines.")
        return entries, [_error(problem, options)]

    handover: Handover = options.get(HANDOVER) or Handover()
    files_read: list[str] = []
    problems: list[Problem] = []
    chart, journal = Chart(options), None
    entries = with_renamed_assertions(entries, chart)
    try:
        rules = handover.rules or _rules(rule_set, book_folder(options), files_read)
        facts = gather_facts(entries, options, Grammar.of(rules))
        chart = Chart(options, rules.lines.values())
        problems += facts.problems
        if flaws := list(hand_written.flaws_of(entries, facts.currency)):
            raise InputError(*flaws)
        if years := facts.sound_years:
            calendar = Calendar.of(rules)
            if early := list(hand_written.before_the_book(entries, calendar, years[0])):
                raise InputError(*early)
            entries = hand_written.with_rounding_shown(entries, chart)
            journal = BookJournal(rules, facts, chart, book_folder(options), entries)
            handover.kept = keep(system_of(journal, facts, files_read), facts)
            journal.describe(handover.kept.system)
            journal.warnings += hand_written.after_the_book(entries, calendar, years[-1])
    except InputError as error:
        problems += error.problems
    # Beancount's cache and Fava watch these files, so that an edit is never missed.
    options["include"] = sorted({*options["include"], *files_read})
    if problems:
        entries = _without_assertions_on_unposted_years(entries, journal)
    if journal:
        problems += explain_failed_assertions(entries, options, journal, facts)
        _register_precision(journal, options)
        post_to_leaves(journal, entries, options)
    entries, late_openings = with_accounts_open(
        entries, chart, journal.first_use if journal else {}
    )
    entries += journal.entries if journal else []
    if journal and handover.kept and not facts.problems:
        problems += _changes_to_closed_years(entries, journal, facts)
        _audit_later_plugins(entries, journal, options)
    return entries, [_error(problem, options) for problem in problems + late_openings]


def _changes_to_closed_years(
    entries: data.Directives, journal: BookJournal, facts: Facts
) -> list[Problem]:
    """Like the audit, this check is imported only for a book that needs it."""
    if not any(isinstance(entry, data.Custom) and entry.type == CLOSED for entry in entries):
        return []
    from paygo_plugins.closed_years import changes_to_closed_years

    return changes_to_closed_years(entries, journal, facts)


def _audit_later_plugins(
    entries: data.Directives, journal: BookJournal, options: dict[str, Any]
) -> None:
    names = [name for name, _ in options["plugin"]]
    if PLUGIN in names and (later := names[names.index(PLUGIN) + 1 :]):
        from paygo_plugins.audit import Audit, run_last

        audit = Audit(entries, journal, later)
        run_last(lambda final: [_error(p, options) for p in audit.problems(final)], options)


def _rules(name: str, folder: str, files_read: list[str]) -> RuleSet:
    if not name.strip():
        remedy = f'Write: plugin "{PLUGIN}" "NAME", with a TOML file or one of: '
        cause = "The plugin line names no rule set."
        raise InputError(Problem(cause, remedy + ", ".join(shipped_names()) + "."))
    return load_rules(name, folder, files_read)


def _without_assertions_on_unposted_years(
    entries: data.Directives, journal: BookJournal | None
) -> data.Directives:
    """After an error, these assertions would all fail, and bury the one real error."""
    last_day = datetime.date.min
    if journal and journal.closing(FUND, journal.first_year):
        unposted = journal.year + 1 if journal.closing(FUND, journal.year) else journal.year
        last_day = journal.calendar.first_day(unposted)
    checks = (data.Balance, data.Pad)
    return [e for e in entries if not (isinstance(e, checks) and e.date > last_day)]


def _register_precision(journal: BookJournal, options: Mapping[str, Any]) -> None:
    """Beancount learns how many decimals to show from parsed amounts only, so tell it ours."""
    for entry in journal.entries:
        if isinstance(entry, data.Transaction) and (units := entry.postings[0].units):
            options["dcontext"].update(units.number, units.currency)


def _error(problem: Problem, options: Mapping[str, Any]) -> BookError:
    if not problem.file:
        problem = problem._replace(file=options["filename"], line=plugin_line(options["filename"]))
    return BookError(data.new_metadata(problem.file, problem.line), problem.message, None, problem)


def plugin_line(path: str, plugin: str = PLUGIN) -> int:
    """The number of the line that names a plugin. Beancount does not keep it."""
    pattern = re.compile(rf'(?:\ufeff)?plugin\s+"{re.escape(plugin)}"')
    try:
        with open(path, encoding="utf-8", errors="replace") as file:
            return max((n for n, text in enumerate(file, 1) if pattern.match(text)), default=1)
    except OSError:
        return 1
