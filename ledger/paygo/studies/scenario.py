"""A scenario: assumptions year by year, changes to the law, and what is random."""

import copy
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from paygo.arithmetic import Floats
from paygo.errors import InputError, Problem, suggest
from paygo.rules import RuleError, RuleSet, Value, checked_number
from paygo.studies.assumptions import Assumption
from paygo.studies.randomness import History, Randomness, deviations, disturbed

_GROUPS = ("shock", "volatility", "persistence", "correlation")


class Scenario:
    """Starts from the defaults; each setting then overrides those before it."""

    def __init__(
        self, name: str, years: range, assumptions: Mapping[str, Assumption], rules: RuleSet
    ) -> None:
        self.name, self.years, self.assumptions, self.rules = name, years, assumptions, rules
        self.rule_changes: dict[str, dict[int, Value]] = {}
        self.changes: list[str] = []  # What was set on top of its file, for the record.
        self.patterns: dict[str, Floats] = {}  # Shares by age.
        self.tables: dict[str, str] = {}  # The paths of the official tables that it names.
        self.baseline: Scenario | None = None  # Itself, as it was when it was aligned.
        self.history: History | None = None
        self.central = {key: a.defaults(len(years)) for key, a in assumptions.items()}
        self._law_starts: dict[str, int] = {}  # The first year in which each law is changed.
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

    def idle_settings(self, until: int) -> list[str]:
        """A sentence for each setting that is accepted, but has no effect."""
        span, series = slice(until + 1 - self.years.start), self.series()
        late = {name for name, year in (*self._shocks, *self._law_starts.items()) if year > until}
        late |= {name for name, changes in self.rule_changes.items() if min(changes) > until}
        notes = [f'"{name}" is set only for years after {until}.' for name in sorted(late)]
        if "birth_growth" in series:
            overridden = ~np.isnan(series["fertility"][0, span])
            if series["birth_growth"][0, span][overridden].any():
                notes.append('"birth_growth" has no effect where "fertility" is set.')
        shocked = [y for name, y in self._shocks if name == "real_return" and y <= until]
        if any(not np.isnan(series["fund_return"][0, self.years.index(y)]) for y in shocked):
            notes.append('A shock to "real_return" has no effect where "fund_return" is set.')
        return notes

    def keep_as_baseline(self) -> None:
        """Alignment is found on the settings so far, and later ones are priced against them."""
        self.baseline = None
        self.baseline = copy.deepcopy(self, {id(self.rules): self.rules})

    def refuse_patterns(self, reason: str) -> None:
        """For a kind of system that has no births or migration."""
        if self.patterns:
            cause = f"{reason}, not from births and migration."
            raise InputError(Problem(cause, "Remove the patterns by age from the scenario."))

    def refuse_random(self, terms: Collection[str]) -> None:
        """For what is decided, and so is the same on every path."""
        for name in (*self._volatility, *(self.history.series if self.history else ())):
            if name in terms:
                cause = f'"{name}" is one of the scheme\'s terms, and cannot be random.'
                raise InputError(Problem(cause, "Make the return, pay or prices random instead."))

    def set(self, keys: tuple[str, ...], value: Any, year: int | None = None) -> None:
        """Apply one setting, from a year on if one is given. A table holds settings or years."""
        name = keys[0]
        if name in _GROUPS:
            self._set_in_group(keys, value, year)
        elif len(keys) > 1 or name not in (*self.assumptions, *self.rules.parameters):
            known = [*self.assumptions, *self.rules.parameters, *_GROUPS]
            raise RuleError(keys, f'There is no setting "{".".join(keys)}".', suggest(name, known))
        elif name in self.assumptions:
            self._set_assumption(name, value, year)
        elif isinstance(value, Mapping):
            for start in sorted(value):
                self._set_rule(name, value[start], self._future_year((name, start), start))
        else:
            self._set_rule(name, value, self._future_year(keys, year))

    def _set_assumption(self, name: str, value: Any, year: int | None) -> None:
        assumption, start = self.assumptions[name], self._future_year((name,), year)
        if isinstance(value, Mapping) and value:
            points = {_year((name, k), k): assumption.checked((name, k), value[k]) for k in value}
        else:
            points = {start: assumption.checked((name,), value)}
        if assumption.is_law:
            start = max(start, min(points))
            self._law_starts[name] = min(start, self._law_starts.get(name, start))
        values = assumption.through(points, self.years)
        self.central[name] = np.where(np.array(self.years) >= start, values, self.central[name])

    def _set_rule(self, name: str, value: Any, year: int) -> None:
        parameter = self.rules.parameters[name]
        if parameter.timing != "dated":
            cause = f'A scenario cannot change "{name}".'
            raise RuleError((name,), cause, "Change it in the book's own rule set.")
        change = {name: {f"{year:04}": value}}
        self.rules = self.rules.amended(self.rules.name, change, f"Scenario {self.name}")
        earlier = {y: v for y, v in self.rule_changes.get(name, {}).items() if y < year}
        self.rule_changes[name] = earlier | {year: self.rules.parameters[name].history[year].value}

    def _set_in_group(self, keys: tuple[str, ...], value: Any, year: int | None) -> None:
        group, *names = keys
        if isinstance(value, Mapping):
            for key, inner in value.items():
                self._set_in_group((*keys, key), inner, year)
            return
        if group == "shock" and len(names) == 2:
            year = _year(keys, names.pop())
        for name in names:
            if name not in self.assumptions:
                raise RuleError(
                    keys, f'There is no assumption "{name}".', suggest(name, self.assumptions)
                )
        if group == "shock" and len(names) == 1 and year is not None:
            shock = self.assumptions[names[0]].checked((names[0],), value)
            self._shocks[names[0], self._future_year(keys, year)] = shock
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


def _year(keys: tuple[str, ...], key: int | str) -> int:
    if not (str(key).isascii() and str(key).isdigit() and len(str(key)) <= 4):
        raise RuleError(keys, f'"{key}" is not a year.', "Write values by year: { 2030 = 1.9 }.")
    return int(key)
