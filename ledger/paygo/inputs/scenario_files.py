"""Reading scenarios: by name from a book's folders, or by path, and `--set` on top."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import numpy as np

from paygo.accounting.derivation import Place
from paygo.accounting.facts import TableFact
from paygo.errors import InputError, Problem, suggest
from paygo.inputs.notices import notice
from paygo.inputs.patterns import pattern_path, read_pattern
from paygo.inputs.rows import refuse_rows, runs_of
from paygo.inputs.rule_files import is_generic, shipped_rule_files
from paygo.inputs.shipped_folders import is_users_own
from paygo.inputs.tables import Column, TableOptions, read_table
from paygo.inputs.tables.options import OPTIONS
from paygo.inputs.toml_file import NamedFile, read_lineage
from paygo.rules import RuleError, RuleSet, checked_number
from paygo.studies.assumptions import Assumption
from paygo.studies.randomness import History
from paygo.studies.scenario import GROUPS, Scenario

_PATTERNS = {"fertility_by_age": "fertility", "migration_by_age": "migration"}
_TABLES = ("population", "mortality", "align")
_DEFAULT_BLOCK_YEARS = 5


class Projectable(Protocol):
    """What a scenario needs to know of a book."""

    @property
    def last_year(self) -> int: ...
    @property
    def years_ahead(self) -> int: ...
    @property
    def assumptions(self) -> Mapping[str, Assumption]: ...
    @property
    def rules(self) -> RuleSet: ...
    @property
    def scenario_folders(self) -> Sequence[str]: ...


def scenario_folders(
    book_folder: Path, rules: RuleSet, kind_folder: Path, with_shipped_rules: bool = True
) -> list[str]:
    """The folders to search for a scenario: by the book, by each rule set, and by the kind.

    The folders of generic rule sets are skipped, since their scenarios are for their own kind of
    system. Without `with_shipped_rules`, those of all shipped rule sets are skipped too.
    """
    foreign = () if with_shipped_rules else shipped_rule_files().values()
    beside = (
        Path(path).parent for path in rules.lineage if not (is_generic(path) or path in foreign)
    )
    folders = (folder.resolve() / "scenarios" for folder in (book_folder, *beside, kind_folder))
    return list(dict.fromkeys(map(str, folders)))


class OwnSetting(NamedTuple):
    """A setting that the user gave, on a line of a file or with --set (and then no file)."""

    keys: tuple[str, ...]
    file: str = ""
    line: int = 0


def load_scenario(
    name: str,
    model: Projectable,
    until: int,
    settings: Mapping[str, Any],
    omitted: OwnSetting | None = None,
) -> Scenario:
    """Read a scenario, and apply the settings in order. They are named KEY or KEY@YEAR."""
    years = range(model.last_year + 1, until + model.years_ahead + 1)
    scenario = Scenario(Path(name).stem, years, model.assumptions, model.rules)
    folders = list(map(Path, model.scenario_folders))
    lineage = _lineage(name, folders)
    _notice_missing_base(lineage, folders)
    for _, file in lineage:
        file.content.pop("source", None)
        for keys, value in _settings_in(file.content):
            if not (omitted and (omitted.keys, omitted.file) == (keys, file.path)):
                with file.locating(*keys):
                    _apply(scenario, keys, value, None, Path(file.path).parent)
        if "align" in file.content:
            scenario.keep_as_baseline()
    return with_settings(scenario, settings)


def _notice_missing_base(lineage: Sequence[NamedFile], folders: Sequence[Path]) -> None:
    """A reform that forgets `extends` runs in another economy than the baseline beside it."""
    first = lineage[0].file.path
    if Path(first).stem == "base" or not is_users_own(first):
        return
    stated = {key for _, file in lineage for key in file.content}
    assumed = {key for _, file in _lineage("base", folders) for key in file.content}
    assumed -= {*GROUPS, "source"}
    if len(lacking := sorted(assumed - stated)) > len(assumed) / 2:
        cause = f'The scenario extends no other, so it lacks these of "base": {", ".join(lacking)}.'
        notice(Problem(cause, 'To build on the baseline, add extends = "base".', first, 1))


def with_settings(scenario: Scenario, settings: Mapping[str, Any]) -> Scenario:
    """A copy of the scenario with these settings on top."""
    changed = scenario.copy()
    for setting, value in settings.items():
        apply_setting(changed, setting, value)
        changed.changes.append(f"{setting}={value}")
        changed.as_filed = scenario.as_filed or scenario
    changed.randomness.loadings(list(changed.assumptions))  # Refuses impossible correlations.
    return changed


def without_each_setting(
    name: str, model: Projectable, until: int, settings: Mapping[str, Any]
) -> Iterator[tuple[OwnSetting, Scenario]]:
    """The scenario without each of the user's settings in turn, to find those with no effect.

    A setting is skipped if the scenario cannot be loaded without it.
    """
    for _, file in _lineage(name, list(map(Path, model.scenario_folders))):
        for keys, _ in _settings_in(file.content) if is_users_own(file.path) else ():
            own = OwnSetting(keys, file.path, file.line_of(keys))
            with suppress(InputError):
                yield own, load_scenario(name, model, until, settings, own)
    for setting in settings:
        others = {key: value for key, value in settings.items() if key != setting}
        own = OwnSetting(tuple(setting.strip().partition("@")[0].replace("-", "_").split(".")))
        with suppress(InputError):
            yield own, load_scenario(name, model, until, others)


def _settings_in(
    table: Mapping[str, Any], above: tuple[str, ...] = ()
) -> Iterator[tuple[tuple[str, ...], Any]]:
    """Each setting with its keys. A group such as [volatility] holds one for each of its keys."""
    for key, value in table.items():
        if (above or key in GROUPS) and isinstance(value, Mapping) and value:
            yield from _settings_in(value, (*above, key))
        else:
            yield (*above, key), value


def apply_setting(scenario: Scenario, setting: str, value: Any) -> None:
    key, at, year = setting.strip().partition("@")
    if at and not (year.isascii() and year.isdigit() and len(year) <= 4):
        raise InputError(Problem(f'"{year}" is not a year.', "Write KEY@2030=VALUE.", setting))
    try:
        keys = keys_of(key, scenario)
        _apply(scenario, keys, _with_text_keys(value), int(year) if at else None, Path())
    except RuleError as error:
        raise InputError(Problem(error.cause, error.remedy, setting)) from None
    if keys == ("align",):
        scenario.keep_as_baseline()


def keys_of(key: str, scenario: Scenario) -> tuple[str, ...]:
    """A setting's name split at its dots, unless it is one name such as retirement.accrual."""
    keys = tuple(key.strip().replace("-", "_").split("."))
    return ("_".join(keys),) if "_".join(keys) in scenario.assumptions else keys


def _with_text_keys(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _with_text_keys(inner) for key, inner in value.items()}
    return value.item() if isinstance(value, np.generic) else value


def _lineage(name: str, folders: Sequence[Path]) -> list[NamedFile]:
    """The scenario's file and those that it extends.

    A file looks for the name that it extends in its own folder and the later ones, skipping itself.
    So a book's "base" can extend its rule set's "base".
    """
    named = [file for folder in folders for file in sorted(folder.glob("*.toml"))]

    def find(name: str, heir: str | None) -> str:
        offered = named
        if heir and (own := Path(heir).parent.resolve() / Path(heir).name) in named:
            later = folders[folders.index(own.parent) :]
            offered = [file for file in named if file.parent in later and file != own]
        by_path = os.path.join(os.path.dirname(heir or ""), name)
        return next((str(file) for file in offered if file.stem == name), by_path)

    def missing(name: str) -> InputError:
        names = ", ".join(sorted({file.stem for file in named}))
        remedy = f"Name a TOML file, or one of this book's scenarios: {names}."
        if meant := [file for file in named if file.name == name]:
            remedy = f'With its ending, it is a path. For {meant[0]}, write "{meant[0].stem}".'
        return InputError(Problem(f'There is no scenario "{name}".', remedy))

    return read_lineage(name, find, missing)


def _apply(
    scenario: Scenario, keys: tuple[str, ...], value: Any, year: int | None, folder: Path
) -> None:
    if keys[0] not in (*_PATTERNS, *_TABLES, "history", "block_years"):
        scenario.set(keys, value, year)
    elif year is not None or len(keys) > 1:
        raise RuleError(keys, f'"{keys[0]}" holds for all years.', "Give it one value.")
    elif keys[0] in _TABLES:
        _name_table(scenario, keys[0], value, folder)
    elif kind := _PATTERNS.get(keys[0]):
        top_age = scenario.rules.integer("top_age", scenario.years.start)
        path = pattern_path(str(value), kind, folder)
        scenario.patterns[kind] = read_pattern(path, kind, top_age, TableOptions())
    elif keys[0] == "history":
        scenario.history = _history(folder / str(value), scenario)
    elif scenario.history is None:
        raise RuleError(keys, '"block_years" comes before any "history".', "Set history first.")
    else:
        years = checked_number(keys, value, 1, 100, is_whole=True)
        scenario.history = scenario.history._replace(block_years=int(years))


def _name_table(scenario: Scenario, name: str, value: Any, folder: Path) -> None:
    """As in a scheme file, mortality and population may have several files, and options."""
    if value is False:
        scenario.tables.pop(name, None)
        return
    is_by_age = name != "align"
    options = dict(value) if isinstance(value, Mapping) and is_by_age else {"file": value}
    given = options.pop("file", None)
    files = given if given and isinstance(given, list) and is_by_age else [given]
    for file in files:
        if not (isinstance(file, str) and os.path.isfile(folder / file)):
            remedy = "Give its path from the folder of the scenario, or false for none."
            raise RuleError((name,), f'There is no table "{file}".', remedy)
    for option in {key.replace("-", "_") for key in options} - set(OPTIONS):
        raise RuleError((name,), f'There is no option "{option}".', suggest(option, OPTIONS))
    path, *more = (os.path.abspath(folder / str(file)) for file in files)
    year, nowhere = scenario.years.start, (Place("", 0),)
    scenario.tables[name] = TableFact(name, year, path, options, nowhere, "", "given", tuple(more))


def _history(path: Path, scenario: Scenario) -> History:
    columns = [Column(name, required=False) for name in scenario.assumptions]
    table = read_table(str(path), [Column("year", "year"), *columns])
    runs_of(table, "year")
    order, series = np.argsort(table["year"]), {}
    for name, assumption in scenario.assumptions.items():
        if name in table:
            values = np.array(table.floats(name), float)
            is_valid = (assumption.low <= values) & (values <= assumption.high)
            is_valid &= (values > 0) | (assumption.noise != "factor")
            cause = f'"{name}" is empty, or outside {assumption.low} to {assumption.high}.'
            refuse_rows(table, ~is_valid, cause, "Give every year a value; rates are fractions.")
            series[name] = values[order]
    if not series or len(table) < 2:
        remedy = f"Give it two years or more, of any of: {', '.join(scenario.assumptions)}."
        raise InputError(table.problem(0, "The history has nothing to resample.", remedy))
    return History(series, _DEFAULT_BLOCK_YEARS)
