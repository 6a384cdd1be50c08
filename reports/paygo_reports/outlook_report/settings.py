"""What the scenarios assume, and each setting in which one differs from another, in words."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import takewhile
from math import isnan
from pathlib import Path
from typing import Any

import numpy as np

from paygo.studies.scenario import Scenario
from paygo_reports.annual_report.model import Block, Row
from paygo_reports.outlook_report.view import View
from paygo_reports.outlook_report.writer import Writer
from paygo_reports.translations import Language, decimals_of
from paygo_reports.writing.tables import printable

_MOST_DECIMALS = 2
_AGES = ("retirement_age", "normal_age")


def setting_name(key: str, language: Language) -> str:
    return language.get(f"projection.{key}") or language.get(f"setting.{key}") or language.name(key)


def setting_value(scenario: Scenario, key: str, value: Any, writer: Writer) -> str:
    if value is None:
        return writer.say("not_set")
    if isinstance(value, bool):
        return writer.say("yes" if value else "no")
    if isinstance(value, tuple | list):
        return writer.language.listed([setting_value(scenario, key, v, writer) for v in value])
    if not isinstance(value, Decimal | float | int):
        return printable(str(value))
    if key.endswith("_last_year"):
        return writer.language.year(int(value))
    percent = _is_rate(scenario, key)
    scaled = float(value) * 100**percent
    shown = Decimal(f"{scaled:.6g}" if abs(scaled) < 1000 else round(scaled))
    decimals = min(decimals_of(shown), _MOST_DECIMALS if abs(shown) >= 1 else _MOST_DECIMALS + 2)
    return writer.language.typeset(shown / 100**percent, decimals, percent)


def differing_settings(base: Scenario, other: Scenario, writer: Writer) -> Iterator[str]:
    """A sentence for each."""
    theirs = _by_year(base, other, writer.years)
    for key, values in _by_year(other, base, writer.years).items():
        if years := [year for year in writer.years if values[year] != theirs[key][year]]:
            yield _difference(other, key, years, values, theirs[key], writer)
    for key in sorted({*base.tables, *other.tables}):
        paths = [scenario.tables.get(key) for scenario in (other, base)]
        if paths[0] != paths[1]:
            value, before = (
                setting_value(base, key, p and Path(p.path).name, writer) for p in paths
            )
            yield writer.say("instead", name=writer.say(f"table_{key}"), value=value, before=before)
    for key in sorted({*base.patterns, *other.patterns}):
        if not np.array_equal(base.patterns.get(key, ()), other.patterns.get(key, ())):
            yield writer.say(f"other_{key}_pattern")
    yield from _differing_randomness(base, other, writer)


def moving_ages(scenario: Scenario, writer: Writer) -> Iterator[str]:
    """A pension age that moves explains much of what happens to a new pension."""
    language, ends = writer.language, (writer.years[0], writer.years[-1])
    for key in _AGES:
        ages = _rule_by_year(scenario, key, writer.years)
        if len({ages[year] for year in ends} - {None}) > 1:
            label = language.listed(
                [
                    f"{setting_value(scenario, key, ages[year], writer)} ({language.year(year)})"
                    for year in ends
                ]
            )
            yield writer.say("means", name=setting_name(key, language), label=label)


def assumptions(views: Sequence[View], writer: Writer) -> list[Block]:
    first, blocks = views[0], list[Block]()
    for view in views[1:]:
        sentences = list(differing_settings(first.scenario, view.scenario, writer))
        key = "differs" if sentences else "is_alike"
        blocks += writer.paragraph([writer.say(key, name=view.name, first=first.name), *sentences])
    blocks += writer.table("", _assumption_rows(views, writer))
    aligned = [line for line in first.lines if line.endswith("_alignment")]
    if factors := {writer.language.name(line): first.line(line) for line in sorted(aligned)}:
        every = [factor for by_year in factors.values() for factor in by_year.values()]
        low, high = (writer.number(factor, 3).text for factor in (min(every), max(every)))
        blocks += writer.paragraph([writer.say("aligned", name=first.name, low=low, high=high)])
        blocks += writer.table("", (writer.row(name, each, 3) for name, each in factors.items()))
    return blocks


def _assumption_rows(views: Sequence[View], writer: Writer) -> Iterator[Row]:
    """What all scenarios share comes first, in a row each."""
    scenario, differing = views[0].scenario, list[Row]()
    assumed = {
        view.name: _by_year(view.scenario, view.scenario, writer.years)
        | {key: _rule_by_year(view.scenario, key, writer.years) for key in _AGES}
        for view in views
    }
    moving = [k for k in _AGES if any(len({*each[k].values()}) > 1 for each in assumed.values())]
    for key in (*scenario.assumptions, *moving):
        values = {
            name: {year: value for year, value in each[key].items() if value is not None}
            for name, each in assumed.items()
        }
        if not (
            largest := max((abs(v) for each in values.values() for v in each.values()), default=0)
        ):
            continue
        is_whole = key in _AGES and not any(v % 1 for e in values.values() for v in e.values())
        label = setting_name(key, writer.language)
        form = 0 if is_whole or largest >= 1000 else 2, _is_rate(scenario, key) or largest < 0.1
        if all(each == values[views[0].name] for each in values.values()):
            yield writer.row(label, values[views[0].name], *form)
        else:
            differing.append(Row(label, style="heading"))
            differing += (writer.row(name, each, *form) for name, each in values.items())
    yield from differing


def _by_year(scenario: Scenario, other: Scenario, years: range) -> dict[str, dict[int, Any]]:
    """Every assumption, and the rules that either scenario changes. None is not set."""
    values: dict[str, dict[int, Any]] = {
        key: {y: None if isnan(v) else v for y, v in zip(years, path[0].tolist(), strict=False)}
        for key, path in scenario.series().items()
    }
    for key in sorted({*scenario.rule_changes, *other.rule_changes}):
        values[key] = _rule_by_year(scenario, key, years)
    return values


def _rule_by_year(scenario: Scenario, key: str, years: range) -> dict[int, Any]:
    """None where it is not set, or where this kind of system has no such rule."""
    if key not in scenario.rules.parameters:
        return dict.fromkeys(years)
    settings = ((year, scenario.rules.parameters[key].at(year)) for year in years)
    return {year: setting and setting.value for year, setting in settings}


def _difference(
    scenario: Scenario,
    key: str,
    years: Sequence[int],
    values: Mapping[int, Any],
    theirs: Mapping[int, Any],
    writer: Writer,
) -> str:
    """It names the first year that differs and, if the values move on, the year they settle in."""

    def pair(year: int) -> tuple[str, str]:
        value, before = (setting_value(scenario, key, v[year], writer) for v in (values, theirs))
        return value, before

    first, last, name = years[0], years[-1], setting_name(key, writer.language)
    final = pair(last)
    settled = min(takewhile(lambda year: pair(year) == final, reversed(years)))
    value, before = pair(first)
    if settled > first:
        then, instead = pair(settled)
        later = {"last": settled, "then": then, "instead": instead}
        return writer.say("moves", name=name, value=value, before=before, first=first, **later)
    if last == writer.years[-1]:
        return writer.say("instead_from", name=name, value=value, before=before, year=first)
    span = writer.language.year(first, last)
    return writer.say("instead_in", name=name, value=value, before=before, years=span)


def _differing_randomness(base: Scenario, other: Scenario, writer: Writer) -> Iterator[str]:
    for group in ("volatility", "persistence", "correlation"):
        theirs, own = (getattr(scenario.randomness, group) for scenario in (base, other))
        for key in (key for key in {**theirs, **own} if theirs.get(key) != own.get(key)):
            keys = [key] if isinstance(key, str) else sorted(key)
            names = writer.language.listed([setting_name(k, writer.language) for k in keys])
            value, before = (
                setting_value(base, group, v.get(key, 0), writer) for v in (own, theirs)
            )
            yield writer.say(
                "instead", name=writer.say(group, name=names), value=value, before=before
            )
    histories = [h and (repr(h.series), h.block_years) for h in (base.history, other.history)]
    if histories[0] != histories[1]:
        yield writer.say("other_history")


def _is_rate(scenario: Scenario, key: str) -> bool:
    if assumption := scenario.assumptions.get(key):
        return assumption.high <= 1 or key == "collection"  # A share, though it may pass 1.
    parameter = scenario.rules.parameters.get(key)
    return bool(parameter and parameter.range and parameter.range[1] <= 1)
