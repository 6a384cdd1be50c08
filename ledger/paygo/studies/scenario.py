"""A scenario: assumptions year by year, changes to the law, and what is random."""

import copy
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from paygo.accounting.derivation import SCENARIO_SOURCE
from paygo.accounting.facts import TableFact
from paygo.arithmetic import Floats
from paygo.errors import InputError, Problem, suggest
from paygo.rules import RuleError, RuleSet, Value, checked_number
from paygo.studies.assumptions import Assumption
from paygo.studies.randomness import History, Randomness, deviations, disturbed

GROUPS = ("shock", "volatility", "persistence", "correlation")


class Scenario:
    """Starts from the defaults; each setting then overrides those before it."""

    def __init__(
        self, name: str, years: range, assumptions: Mapping[str, Assumption], rules: RuleSet
    ) -> None:
        self.name, self.years, self.assumptions, self.rules = name, years, assumptions, rules
        self.rule_changes: dict[str, dict[int, Value]] = {}
        self.changes: list[str] = []  # What was set on top of its file, for the record.
        self.patterns: dict[str, Floats] = {}  # Shares by age.
        self.tables: dict[str, TableFact] = {}  # The official tables that it names.
        self.baseline: Scenario | None = None  # A copy from when it named a table to align to.
        self.as_filed: Scenario | None = None  # The scenario of its file, before those changes.
        self.history: History | None = None
        self.central = {key: a.defaults(len(years)) for key, a in assumptions.items()}
        self.starts: set[tuple[str, int]] = set()  # The name and first year of each setting.
        self._shocks: dict[tuple[str, int], float] = {}
        self._volatility: dict[str, float] = {}
        self._persistence: dict[str, float] = {}
        self._correlation: dict[frozenset[str], float] = {}

    @property
    def randomness(self) -> Randomness:
        return Randomness(self._volatility, self._persistence, self._correlation, self.history)

    def series(self, seed: int = 0, paths: range | None = None) -> dict[str, Floats]:
        """Every assumption on some random paths, or on the central one. A shock is certain."""
        if seed < 0 or (paths is not None and paths.start < 1):
            raise InputError(Problem("A seed is 0 or more, and a path's number 1 or more."))
        series = {name: values[None].copy() for name, values in self.central.items()}
        if paths is not None:
            random = deviations(self.randomness, self.assumptions, seed, paths, len(self.years))
            series |= {n: disturbed(self.assumptions[n], series[n], x) for n, x in random.items()}
        for (name, year), value in self._shocks.items():
            if year in self.years:
                series[name][:, self.years.index(year)] = value
        return series

    def one_path(self, seed: int, path: int | None) -> dict[str, Floats]:
        """Every assumption on a random path, by its number, or else on the central one."""
        return self.series(seed, None if path is None else range(path, path + 1))

    def is_like(self, other: "Scenario") -> bool:
        """Whether the two come to the same assumptions and law, however they were set."""
        changed = sorted({*self.rule_changes, *other.rule_changes})
        return self._content(changed) == other._content(changed)

    def _content(self, rules: list[str]) -> list[object]:
        history = self.history.series if self.history else {}
        arrays = (self.central, self.patterns, history)
        settings = (self.rules.parameters[name].at(year) for name in rules for year in self.years)
        return [
            [{name: values.tobytes() for name, values in each.items()} for each in arrays],
            [setting and setting.value for setting in settings],
            {(name, year) for name, year in self.starts if year >= self.years.stop},
            (self._shocks, self._volatility, self._persistence, self._correlation),
            self.history and self.history.block_years,
            self.tables,
        ]

    def keep_as_baseline(self) -> None:
        """Alignment is found on the settings so far, and later ones are priced against them."""
        self.baseline = None
        self.baseline = self.copy()

    def copy(self) -> "Scenario":
        """A copy that can be changed freely. It shares only what settings never change in place."""
        shared = (self.rules, self.assumptions, self.baseline, self.as_filed)
        return copy.deepcopy(self, {id(each): each for each in shared})

    def refuse_patterns(self, reason: str) -> None:
        """Refuse patterns by age, in a kind of system that has no births or migration."""
        if self.patterns:
            cause = f"{reason}, not from births and migration."
            raise InputError(Problem(cause, "Remove the patterns by age from the scenario."))

    def refuse_random(self, terms: Collection[str]) -> None:
        """Refuse randomness in a scheme's terms, which are decided and so are certain."""
        for name in (*self._volatility, *(self.history.series if self.history else ())):
            if name in terms:
                cause = f'"{name}" is one of the scheme\'s terms, and cannot be random.'
                raise InputError(Problem(cause, "Make the return, pay or prices random instead."))

    def set(self, keys: tuple[str, ...], value: Any, year: int | None = None) -> None:
        """Apply one setting, from a year on if one is given. A table holds settings or years."""
        name = keys[0]
        if isinstance(value, Mapping) and not value:
            raise RuleError(keys, f'"{name}" is an empty table.', "Give it a value, or remove it.")
        if name in GROUPS:
            self._set_in_group(keys, value, year)
        elif len(keys) > 1 or name not in (*self.assumptions, *self.rules.parameters):
            known = [*self.assumptions, *self.rules.parameters, *GROUPS]
            raise RuleError(keys, f'There is no setting "{".".join(keys)}".', suggest(name, known))
        elif name in self.assumptions:
            self._set_assumption(name, value, year)
        elif isinstance(value, Mapping):
            _refuse_second_year(keys, year)
            for start in sorted(value):
                self._set_rule(name, value[start], self._future_year((name, start), start))
        else:
            self._set_rule(name, value, self._future_year(keys, year))

    def _set_assumption(self, name: str, value: Any, year: int | None) -> None:
        assumption, start = self.assumptions[name], self._future_year((name,), year)
        if isinstance(value, Mapping):
            points = {_year((name, k), k): assumption.checked((name, k), value[k]) for k in value}
        else:
            points = {start: assumption.checked((name,), value)}
        if assumption.is_law:
            start = max(start, min(points))
        self.starts.add((name, start))
        values = assumption.through(points, self.years)
        self.central[name] = np.where(np.array(self.years) >= start, values, self.central[name])

    def _set_rule(self, name: str, value: Any, year: int) -> None:
        parameter = self.rules.parameters[name]
        if parameter.timing != "dated":
            cause = f'A scenario cannot change "{name}".'
            remedy = "Change it in the book's own rule set."
            if parameter.timing == "fixed":
                remedy = "Only the book's rule set can, and then it changes for the past years too."
            if name == "earliest_age":
                remedy += (
                    ' To let people retire later, raise "normal_age" and set '
                    "retirement_follows_normal_age = true."
                )
            raise RuleError((name,), cause, remedy)
        self.starts.add((name, year))
        change = {name: {f"{year:04}": value}}
        self.rules = self.rules.amended(self.rules.name, change, SCENARIO_SOURCE + self.name)
        earlier = {y: v for y, v in self.rule_changes.get(name, {}).items() if y < year}
        self.rule_changes[name] = earlier | {year: self.rules.parameters[name].history[year].value}

    def _set_in_group(self, keys: tuple[str, ...], value: Any, year: int | None) -> None:
        group, *names = keys
        if isinstance(value, Mapping):
            for key, inner in value.items():
                self._set_in_group((*keys, key), inner, year)
            return
        if group == "shock" and len(names) == 2:
            _refuse_second_year(keys, year)
            year = _year(keys, names.pop())
        for name in names:
            if name not in self.assumptions:
                raise RuleError(
                    keys, f'There is no assumption "{name}".', suggest(name, self.assumptions)
                )
        if group == "shock" and len(names) == 1 and year is not None:
            shock = self.assumptions[names[0]].checked((names[0],), value)
            self._shocks[names[0], self._future_year(keys, year)] = shock
            self.starts.add((f"shock.{names[0]}", year))
        elif year is None and self._set_randomness(group, names, value):
            return
        else:
            examples = {
                "shock": "shock.fund_return.2030=-0.3",
                "correlation": "correlation.real_return.inflation=-0.2",
            }
            example = examples.get(group, f"{group}.real_return=0.1")
            raise RuleError(
                keys, f'"{".".join(keys)}" cannot be set so.', f"Write it as {example}."
            )

    def _set_randomness(self, group: str, names: list[str], value: Any) -> bool:
        def number(low: float, high: float) -> float:
            keys = (".".join((group, *names)),)
            return float(checked_number(keys, value, low, high))

        if group == "volatility" and not names and value == 0:
            self._volatility, self.history = {}, None
        elif group == "volatility" and len(names) == 1:
            assumption = self.assumptions[names[0]]
            largest = (
                assumption.high / 10 if assumption.noise == "level" else min(0.5, assumption.high)
            )
            self._volatility[names[0]] = number(0, largest)
        elif group == "persistence" and len(names) == 1:
            self._persistence[names[0]] = number(-1, 1)
        elif group == "correlation" and len(names) == len(set(names)) == 2:
            self._correlation[frozenset(names)] = number(-1, 1)
        else:
            return False
        return True

    def _future_year(self, keys: tuple[str, ...], year: int | str | None) -> int:
        start = self.years.start if year is None else _year(keys, year)
        if start < self.years.start:
            cause = f"{start} is not after the book's last year, {self.years.start - 1}."
            raise RuleError(keys, cause, f"A scenario changes only {self.years.start} and later.")
        return start


def _refuse_second_year(keys: tuple[str, ...], year: int | None) -> None:
    if year is not None:
        raise RuleError(keys, f'"{".".join(keys)}" has years of its own.', f"Remove @{year}.")


def _year(keys: tuple[str, ...], key: int | str) -> int:
    if not (str(key).isascii() and str(key).isdigit() and len(str(key)) <= 4):
        raise RuleError(keys, f'"{key}" is not a year.', "Write values by year: { 2030 = 1.9 }.")
    return int(key)
