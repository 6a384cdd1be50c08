"""Reading scenarios: the shipped ones by name, a user's own by path, and `--set` on top."""

import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np

from paygo.errors import InputError, Problem
from paygo.inputs.patterns import pattern_path, read_pattern
from paygo.inputs.rows import refuse_rows, runs_of
from paygo.inputs.tables import Column, TableOptions, read_table
from paygo.inputs.toml_file import TomlFile
from paygo.rules import RuleError, checked_number
from paygo.studies.projection import Model
from paygo.studies.randomness import History
from paygo.studies.scenario import Scenario

# A folder for each rule set. A book finds those of its own rule set and of all that it extends.
_SHIPPED = Path(__file__).with_name("scenarios")
_PATTERNS = {"fertility_by_age": "fertility", "migration_by_age": "migration"}
_DEFAULT_BLOCK_YEARS = 5


def load_scenario(name: str, model: Model, until: int, settings: Mapping[str, Any]) -> Scenario:
    """Settings are by KEY or KEY@YEAR, and are applied in their order."""
    years = range(model.last_year + 1, until + model.years_ahead + 1)
    scenario = Scenario(Path(name).stem, years, model.assumptions, model.rules)
    _read(scenario, name, Path(), ())
    for setting, value in settings.items():
        apply_setting(scenario, setting, value)
        scenario.changes.append(f"{setting}={value}")
    scenario.randomness.loadings(list(scenario.assumptions))  # Refuses impossible correlations.
    return scenario


def apply_setting(scenario: Scenario, setting: str, value: Any) -> None:
    key, at, year = setting.strip().partition("@")
    if at and not (year.isascii() and year.isdigit() and len(year) <= 4):
        raise InputError(Problem(f'"{year}" is not a year.', "Write KEY@2030=VALUE.", setting))
    try:
        keys = keys_of(key, scenario)
        _apply(scenario, keys, _with_text_keys(value), int(year) if at else None, Path())
    except RuleError as error:
        raise InputError(Problem(error.cause, error.remedy, setting)) from None


def keys_of(key: str, scenario: Scenario) -> tuple[str, ...]:
    """A scheme's retirement.accrual is one name; other dots lead into a group."""
    keys = tuple(key.strip().replace("-", "_").split("."))
    return ("_".join(keys),) if "_".join(keys) in scenario.assumptions else keys


def parse_value(text: str) -> Any:
    """A value as TOML reads it. A bare word needs no quotes."""
    try:
        return tomllib.loads(f"value = {text}", parse_float=Decimal)["value"]
    except (ValueError, ArithmeticError, RecursionError):
        return text.strip()


def _with_text_keys(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _with_text_keys(inner) for key, inner in value.items()}
    return value.item() if isinstance(value, np.generic) else value


def _locate(name: str, folder: Path, scenario: Scenario) -> Path:
    folders = (
        _SHIPPED / rules for rules in reversed(scenario.rules.lineage) if rules[:1].isalpha()
    )
    shipped = {file.stem: file for each in folders for file in each.glob("*.toml")}
    if name in shipped:
        return shipped[name]
    if not (folder / name).is_file():
        remedy = f"Name a TOML file, or one that ships for this book: {', '.join(sorted(shipped))}."
        raise InputError(Problem(f'There is no scenario "{name}".', remedy))
    return folder / name


def _read(scenario: Scenario, name: str, folder: Path, heirs: tuple[Path, ...]) -> None:
    path = _locate(name, folder, scenario)
    if path.resolve() in heirs:
        raise InputError(Problem(f'"{name}" extends itself.', "Extend another scenario."))
    file = TomlFile(str(path))
    if (parent := file.content.pop("extends", None)) is not None:
        with _located(file, "extends"):
            _read(scenario, str(parent), path.parent, (*heirs, path.resolve()))
    file.content.pop("source", None)
    for key, value in file.content.items():
        with _located(file, key):
            _apply(scenario, (key,), value, None, path.parent)


@contextmanager
def _located(file: TomlFile, key: str) -> Iterator[None]:
    """Give a problem that has no place the line of a key."""
    try:
        yield
    except InputError as error:
        problem = error.problems[0]
        if problem.file:
            raise
        inner = error.keys if isinstance(error, RuleError) else ()
        keys = dict.fromkeys([key, *(part for each in inner for part in each.split("."))])
        raise file.error(list(keys), problem.cause, problem.remedy) from None


def _apply(
    scenario: Scenario, keys: tuple[str, ...], value: Any, year: int | None, folder: Path
) -> None:
    if keys[0] not in (*_PATTERNS, "history", "block_years"):
        scenario.set(keys, value, year)
    elif year is not None or len(keys) > 1:
        raise RuleError(keys, f'"{keys[0]}" holds for all years.', "Give it one value.")
    elif kind := _PATTERNS.get(keys[0]):
        top_age = scenario.rules.integer("top_age", scenario.years.start)
        path = pattern_path(str(value), kind, folder)
        scenario.patterns[kind] = read_pattern(path, kind, top_age, TableOptions())
    elif keys[0] == "history":
        scenario.history = _history(folder / str(value), scenario)
    elif scenario.history is None:
        raise RuleError(keys, '"block_years" comes before any "history".', "Set history first.")
    else:
        years = checked_number(keys, value, Decimal(1), Decimal(100))
        scenario.history = scenario.history._replace(block_years=int(years))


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
