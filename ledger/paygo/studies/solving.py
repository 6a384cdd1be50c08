"""The value of one setting at which a projected line, or a measure, meets a target."""

import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import cache
from math import ceil, floor, isfinite, nan
from typing import NamedTuple

import numpy as np

from paygo.errors import InputError, Problem, suggest
from paygo.inputs.scenario_files import apply_setting, keys_of
from paygo.studies.projection import Model
from paygo.studies.scenario import Scenario
from paygo.studies.summary import MEASURES, Cash

_STEPS = 12  # Outwards from the present value, each twice the last, to each end of the range.
_TARGET = re.compile(r"\s*([\w-]+)\s*(?:@\s*([0-9]{1,4})\s*)?=\s*(-?[0-9_]*\.?[0-9]+)\s*")


class Target(NamedTuple):
    line: str  # Or a measure of sustainability.
    year: int | None  # For a measure, the last that it covers. Without one, all the scenario's.
    value: float

    @classmethod
    def parse(cls, text: str) -> "Target":
        if found := _TARGET.fullmatch(text):
            name, year = found[1].replace("-", "_"), int(found[2]) if found[2] else None
            if year is not None or name in MEASURES:
                return cls(name, year, float(found[3].replace("_", "")))
        remedy = (
            "Write LINE@YEAR=VALUE with a plain number, as in fund_strength@2060=4. "
            "A measure of --summary needs no year, as in actuarial_balance=0."
        )
        raise InputError(Problem(f'"{text}" is not a target.', remedy))


class Solution(NamedTuple):
    key: str
    value: Decimal
    line: str
    year: int
    target: float
    reached: float  # Books round, and ages are whole, so it may differ a little from the target.


class _Range(NamedTuple):
    low: float
    high: float
    present: float
    is_whole: bool


def solve(model: Model, scenario: Scenario, vary: str, target: Target) -> Solution:
    """Of several solutions, the one nearest to the scenario's own value."""
    valid = _range_of(vary, scenario)
    year = scenario.years[-1] - model.years_ahead if target.year is None else target.year
    target = target._replace(year=year)
    if target.line not in MEASURES:
        lines = model.engine(scenario).lines(scenario.series(), year, None)
        if target.line not in lines:
            remedy = suggest(target.line, [*sorted(lines), *MEASURES])
            raise InputError(Problem(f'There is no line "{target.line}".', remedy))
    tried: dict[float, float] = {}
    refused: list[str] = []

    @cache
    def gap(value: float) -> float:
        trial = scenario.copy()
        setting = round(value) if valid.is_whole else value
        apply_setting(trial, vary, setting)
        try:
            reached = _figure(model, trial, target.line, year)
        except InputError as error:  # Within its own range, but the rest of the system refuses it.
            refused.append(f"{setting:g} could not be tried: {error.problems[0].cause}")
            return nan
        if isfinite(reached):
            tried[value] = reached
        return reached - target.value

    for ends in _brackets(valid, gap):
        root = _root(gap, ends, valid)
        # A ratio also changes sign where its denominator does, and there the gap only grows.
        if isfinite(root) and abs(gap(root)) <= min(abs(gap(end)) for end in ends):
            reached = round(gap(root) + target.value, 6) + 0.0  # So that -0.0 is 0.0.
            return Solution(vary, Decimal(f"{root:.8g}"), target.line, year, target.value, reached)
    raise _unreachable(vary, valid, target, list(tried.values()), refused)


def _figure(model: Model, scenario: Scenario, name: str, year: int) -> float:
    """A line in that year, or a measure of the years up to it. NaN if it has no value."""
    engine, series = model.engine(scenario), scenario.series()
    if name not in MEASURES:
        return float(engine.lines(series, year, [name])[name][0, -1])
    cash = Cash.of(engine, engine.system(series))
    return float(cash.measures(engine.lines(series, year, cash.lines))[name][0])


def _root(gap: Callable[[float], float], ends: tuple[float, float], valid: _Range) -> float:
    from scipy.optimize import brentq

    if gap(ends[0]) == 0:
        return round(ends[0]) if valid.is_whole else ends[0]
    try:
        root = brentq(gap, *ends, xtol=0.25 if valid.is_whole else 1e-10 * (valid.high - valid.low))
    except ValueError:  # The line has no value somewhere between the ends.
        return nan
    if valid.is_whole:
        return min((floor(root), ceil(root)), key=lambda whole: abs(gap(whole)))
    return float(f"{root:.8g}")


def _brackets(valid: _Range, gap: Callable[[float], float]) -> Iterator[tuple[float, float]]:
    last = dict.fromkeys((valid.low, valid.high), valid.present)
    for step in range(_STEPS, -1, -1):
        for end, inner in last.items():
            outer = end if step == 0 else valid.present + (end - valid.present) / 2**step
            if gap(inner) * gap(outer) <= 0:
                yield inner, outer
            if isfinite(gap(outer)):
                last[end] = outer


def _range_of(vary: str, scenario: Scenario) -> _Range:
    key = ".".join(keys_of(vary.partition("@")[0], scenario))
    name = key.split(".")[1] if key.startswith("shock.") else key
    if assumption := scenario.assumptions.get(name):
        present = float(
            np.nan_to_num(scenario.central[name][0], nan=(assumption.low + assumption.high) / 2)
        )
        return _Range(assumption.low, assumption.high, present, assumption.is_whole)
    numeric = {
        name: parameter
        for name, parameter in scenario.rules.parameters.items()
        if parameter.type in ("number", "integer") and parameter.timing == "dated"
    }
    if key not in numeric or not (bounds := numeric[key].range):
        remedy = suggest(key, [*scenario.assumptions, *numeric])
        raise InputError(Problem(f'"{key}" is not a number that can be varied.', remedy))
    present = scenario.rules.real(key, scenario.years.start)
    return _Range(float(bounds[0]), float(bounds[1]), present, numeric[key].type == "integer")


def _unreachable(
    vary: str, valid: _Range, target: Target, reached: list[float], refused: list[str]
) -> InputError:
    when = "over the years to" if target.line in MEASURES else "in"
    cause = (
        f"No {vary} from {valid.low:g} to {valid.high:g} gives "
        f"{target.line} = {target.value:g} {when} {target.year}."
    )
    span = f"Those tried gave {min(reached):g} to {max(reached):g}. " if reached else ""
    span += "" if reached or refused else "The projection has no such figure. "
    span += f"{refused[0]} " if refused else ""
    return InputError(Problem(cause, f"{span}Choose another target, or vary something else."))
