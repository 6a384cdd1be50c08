"""From what a user calls a scheme to its plan."""

import os
import tomllib
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from paygo.errors import InputError, Problem
from paygo_plugins.schemes.plan import Plan
from paygo_plugins.schemes.scheme_file import read_scheme_file
from paygo_plugins.schemes.tables import SchemeTables
from paygo_reports.loading.locate import SHIPPED_BOOKS

_FILE_NAME = "scheme.toml"


def open_plan(name: str, settings: Iterable[str] = ()) -> Plan:
    """A file, a folder's scheme.toml, or that of a shipped book, in this order."""
    shipped = {path.parent.name: str(path) for path in SHIPPED_BOOKS.glob(f"*/{_FILE_NAME}")}
    candidates = name, os.path.join(name, _FILE_NAME), shipped.get(name, "")
    path = next(filter(os.path.isfile, candidates), None)
    if path is None or path.endswith(".beancount"):
        cause = "There is no such scheme." if path is None else "This is a book, not a scheme."
        remedy = f"Name a TOML file, a folder with {_FILE_NAME}, or one of: "
        raise InputError(Problem(cause, remedy + ", ".join(sorted(shipped)) + ".", name))
    file = read_scheme_file(os.path.abspath(path), [])
    for setting in settings:
        file = file.amended(_change(setting), "--set")
    return Plan(file, SchemeTables([]))


def _change(setting: str) -> dict[str, Any]:
    key, _, text = setting.partition("=")
    try:
        return {key: tomllib.loads(f"v = {text}", parse_float=Decimal)["v"]}
    except ValueError:
        return {key: text}
