"""From what a user calls a scheme to its plan."""

import os
from collections.abc import Mapping
from typing import Any

from paygo.errors import InputError, Problem
from paygo.inputs.shipped import SHIPPED_BOOKS
from paygo.systems.scheme.plan import Plan
from paygo.systems.scheme.scheme_file import read_scheme_file
from paygo.systems.scheme.tables import SchemeTables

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
    return Plan(file, SchemeTables([]))
