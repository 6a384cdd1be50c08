"""From what a user calls a scheme to its plan."""

import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from paygo.accounting.calendar import CALENDAR_YEAR, Calendar
from paygo.errors import InputError, Problem
from paygo.inputs.rule_files import load_rules
from paygo.inputs.shipped import SHIPPED_BOOKS
from paygo.rules import RuleError
from paygo.systems.scheme.plan import Plan
from paygo.systems.scheme.scheme_file import read_scheme_file
from paygo.systems.scheme.tables import SchemeTables
from paygo_plugins.pipeline import PLUGIN
from paygo_reports.loading.locate import yearly_files
from paygo_reports.loading.parsing import parse_book

_FILE_NAME = "scheme.toml"


def open_plan(name: str, settings: Mapping[str, Any]) -> Plan:
    """A file, a folder's scheme.toml, or that of a shipped book, in this order."""
    shipped = {path.parent.name: str(path) for path in SHIPPED_BOOKS.glob(f"*/{_FILE_NAME}")}
    candidates = name, os.path.join(name, _FILE_NAME), shipped.get(name, "")
    path = next(filter(os.path.isfile, candidates), None)
    if path is None or path.endswith(".beancount"):
        cause = "There is no such scheme." if path is None else "This is a book, not a scheme."
        remedy = f"Name a TOML file, a folder with {_FILE_NAME}, or one of: "
        raise InputError(Problem(cause, remedy + ", ".join(sorted(shipped)) + ".", name))
    file = read_scheme_file(os.path.abspath(path), [])
    for setting, value in settings.items():
        key, is_dated, year = setting.strip().partition("@")
        file = file.amended({key.replace("-", "_"): {year: value} if is_dated else value})
    return Plan(file, SchemeTables([], _calendar_beside(Path(path).absolute().parent)))


def _calendar_beside(folder: Path) -> Calendar:
    """The calendar of the book in the scheme's folder, if it has one that can be read."""
    for file in yearly_files(folder)[:1]:
        with suppress(InputError, RuleError):
            for plugin, rule_set in parse_book(str(file), {}).options["plugin"]:
                if plugin == PLUGIN and rule_set:
                    return Calendar.of(load_rules(rule_set, str(folder)))
    return CALENDAR_YEAR
