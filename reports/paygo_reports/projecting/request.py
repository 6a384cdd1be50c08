"""A call for a projection, checked in full before any work starts."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from paygo.accounting.lines import LINES
from paygo.accounting.unread import unread_input
from paygo.errors import InputError, Problem
from paygo.inputs.notices import gathering_notices
from paygo.inputs.scenario_files import load_scenario, scenario_folders, without_each_setting
from paygo.inputs.shipped import SYSTEMS
from paygo.rules import RuleSet
from paygo.studies.paths import check_paths
from paygo.studies.projection import Model
from paygo.studies.scenario import Scenario
from paygo.studies.trials import Trial
from paygo_plugins.hand_written import after_the_book
from paygo_reports.figures.money_units import MoneyUnit, MoneyUnits
from paygo_reports.figures.statements import Statements
from paygo_reports.figures.system import Description
from paygo_reports.loading.about import about, horizon_error
from paygo_reports.loading.book import Book, load_book
from paygo_reports.projecting.cautions import replaced_law
from paygo_reports.projecting.idle import idle_settings
from paygo_reports.translations import Language

_USUAL_YEARS, _MOST_YEARS = 75, 500


def _how_to_carry_on(flow: str, rules: RuleSet) -> str:
    if flow in rules.lines:
        return (
            f"To carry it on, write under [lines.{flow}] what it follows, as in follows = "
            '"payroll". It can also follow "contributions", "pensions" or "prices".'
        )
    if flow == "administration":
        return (
            "With notional accounts, the fund pays what the accounts are charged. To charge them "
            "0.03 % a year, write administration_factor = 0.9997 in the rule set."
        )
    if flow in LINES:  # A rule set cannot declare a line that paygo has already.
        return ""
    return 'To carry it on, declare it under [lines] in the rule set, with what it "follows".'


class BookModel(Model):
    """A model, and the book that its projected years follow."""

    def __init__(self, book: Book) -> None:
        for late in after_the_book(book.entries, book.journal.calendar, book.journal.year):
            cause = f"This is dated after {book.journal.year}, in a year that would be projected."
            raise InputError(late._replace(cause=cause))
        start = _start_of(book)
        try:
            super().__init__(start.kept)
        except InputError as error:
            located = (p if p.file else p._replace(file=str(book.path)) for p in error.problems)
            raise InputError(*located) from None
        self.scenario_folders = scenario_folders(
            book.path.parent,
            book.kept.system.journal.rules,
            SYSTEMS / self.future.package,
            self.future.takes_shipped_scenarios,
        )
        is_earlier = self.last_year < book.kept.system.journal.year
        self.book = start if is_earlier else book
        self.fullest = book.kept if is_earlier else start.kept


def _start_of(book: Book) -> Book:
    """The book to project. A system may name another, with more tables or an earlier last year."""
    system = book.kept.system
    if (name := system.projects_from()) and (path := book.path.parent / name).is_file():
        other = load_book(str(path), rules=system.journal.rules)
        if str(book.path) in other.options["include"] or str(path) in book.options["include"]:
            return other
    return book


class Request(NamedTuple):
    model: BookModel
    scenarios: list[Scenario]
    until: int

    @property
    def warnings(self) -> list[Problem]:
        warnings = []
        for flow in dict.fromkeys(f for s in self.scenarios for f in self.model.dropped_flows(s)):
            cause = f'{self.model.last_year} has "{flow}", but the projected years do not.'
            warnings.append(Problem(cause, _how_to_carry_on(flow, self.model.book.journal.rules)))
        return warnings

    @property
    def years(self) -> range:
        return range(self.model.last_year + 1, self.until + 1)

    def language(self, code: str) -> Language:
        return Description.of_book(self.model.book.entries).language(code)

    def money_unit(self, language: Language) -> MoneyUnit:
        """The one in which an outlook's tables are shown."""
        return MoneyUnits.of(Statements.of(self.model.book), language).overview


class _Choice(NamedTuple):
    """A scenario as it was asked for: a file, and the settings on top of it."""

    file: str
    settings: Mapping[str, Any]
    name: str | None = None  # In place of the file's.

    @classmethod
    def of(
        cls, scenario: str | Mapping[str, Any], number: int, settings: Mapping[str, Any]
    ) -> "_Choice":
        """A dict has a file's keys, and perhaps a `name`. It extends "base" unless it says."""
        if isinstance(scenario, str):
            return cls(scenario, settings)
        own = {key: value for key, value in scenario.items() if key not in ("format", "source")}
        file, name = own.pop("extends", "base"), own.pop("name", f"scenario-{number}")
        return cls(str(file), {**own, **settings}, str(name))

    def load(self, model: BookModel, until: int) -> Scenario:
        scenario = load_scenario(self.file, model, until, self.settings)
        scenario.name = self.name or scenario.name
        return scenario


def prepare(
    book: Book,
    scenarios: Sequence[str | Mapping[str, Any]],
    until: int | None,
    settings: Mapping[str, Any],
    paths: int | None = None,
    is_random: bool = False,
    warn: Callable[[Iterable[Problem]], None] | None = None,
) -> Request:
    """`warn` is told of all input that changes nothing, in the scenarios and in the book."""
    model = BookModel(book)
    last = model.last_year
    own = None
    if until is None:
        own = about(book.path.parent).outlook_until
        until = own if own and own > last else last + _USUAL_YEARS
    if not last < until <= last + _MOST_YEARS:
        remedy = f"Choose a year from {last + 1} to {last + _MOST_YEARS}."
        cause = f"A book that ends in {last} cannot be projected to {until}."
        if own:
            raise horizon_error(book.path.parent, cause, remedy)
        raise InputError(Problem(cause, remedy))
    if paths is not None:
        check_paths(paths, until - last)
    choices = [_Choice.of(each, n, settings) for n, each in enumerate(scenarios or ["base"], 1)]
    with gathering_notices() as notices:
        loaded = [choice.load(model, until) for choice in choices]
        names = [scenario.name for scenario in loaded]
        if len(set(names)) < len(names):
            cause = "Two scenarios have the same name."
            raise InputError(Problem(cause, "Rename one of them."))
        for scenario in loaded:
            model.keep(scenario)  # It reads the tables that the scenario names.
    request = Request(model, loaded, until)
    if warn:
        warn([*notices, *request.warnings])
        warn([problem for s in loaded for problem in replaced_law(s, model.rules, until)])
        trials = [
            (choice, Trial(model, s, until)) for choice, s in zip(choices, loaded, strict=True)
        ]
        warn(_idle_input(model, trials, is_random or paths is not None))
    return request


def _idle_input(
    model: BookModel, trials: Sequence[tuple[_Choice, Trial]], is_random: bool
) -> list[Problem]:
    idle: list[Problem] = []
    for choice, trial in trials:
        variants = without_each_setting(choice.file, model, trial.until, choice.settings)
        which = f"That is in the scenario {trial.scenario.name}." * (len(trials) > 1)
        idle += (p._replace(remedy=which) for p in idle_settings(trial, variants, is_random))
        idle += (w for w in trial.warnings() if not model.book.journal.has_warned(w.remedy))
    # Last, since the trials have read parameters that the book alone did not.
    return idle + unread_input(model.fullest)
