"""A scheme file: TOML with dated parameters, as in a rule set, and the tables that it names."""

import os
from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from paygo.accounting.derivation import Place
from paygo.errors import InputError, Problem, suggest
from paygo.inputs.shipped_folders import is_users_own
from paygo.inputs.tables.options import OPTIONS
from paygo.inputs.toml_file import TomlFile, read_lineage
from paygo.rules import RuleError, RuleSet
from paygo.systems.scheme.tables import CAUSES, TableSource

_TABLES = ("salary", "exits", "mortality", "entrants", "members")


class SchemeFile(NamedTuple):
    """What a file says, with all that it extends."""

    path: str
    title: str
    rules: RuleSet
    tables: Mapping[str, TableSource]
    places: Mapping[str, Place]  # Of the parameters that a file states.

    def amended(self, changes: Mapping[str, Any], place: Place | None = None) -> "SchemeFile":
        """This file with other values. `place` is the line that states them, if there is one."""
        changes = flattened(changes)
        try:
            rules = self.rules.amended(self.title, changes, source="")
        except RuleError as error:
            raise InputError((place or Place("", 0)).problem(error.cause, error.remedy)) from None
        for key in changes:
            if place and is_users_own(place.file):
                rules = rules.watching(key, *place)
        places = {key: at for key, at in self.places.items() if key not in changes}
        return self._replace(
            rules=rules, places=places | (dict.fromkeys(changes, place) if place else {})
        )

    def error(self, key: str, cause: str, remedy: str) -> InputError:
        return InputError(self.places.get(key, Place(self.path, 1)).problem(cause, remedy))


def read_scheme_file(path: str, files_read: list[str]) -> SchemeFile:
    """Read a scheme file and those that it extends.

    Each is added to `files_read` before it is opened, so that Beancount's cache watches it.
    """

    def find(name: str, heir: str | None) -> str:
        return os.path.abspath(os.path.join(os.path.dirname(heir or ""), name))

    def missing(name: str) -> InputError:
        remedy = "Give its path from the folder of the file that names it."
        own = path if name == path else ""  # Any other is named on a line of "extends".
        return InputError(Problem(f'There is no scheme file "{name}".', remedy, own))

    files = [file for _, file in read_lineage(path, find, missing, files_read)]
    scheme = SchemeFile("", os.path.basename(files[0].path), _defaults(), {}, {})
    for file in files:
        scheme = _extended(scheme, file)
    return scheme


def _extended(parent: SchemeFile, file: TomlFile) -> SchemeFile:
    title = str(file.content.pop("title", parent.title))
    tables = {**parent.tables, **_tables(file, file.content.pop("tables", {}))}
    changes = flattened(file.content)
    for name in _TABLES:
        if name in changes and name not in parent.rules.parameters:
            remedy = f'Name the table under [tables], as in {name} = "{name}.csv".'
            raise file.error((name,), f'There is no parameter "{name}".', remedy)
    for key in changes:
        section, _, name = key.partition(".")
        if name in parent.rules.parameters:  # As when it is added at the end of the file.
            cause = f'"{name}" stands under [{section}], and so belongs to that table.'
            raise file.error(
                (section, name), cause, "Move it up, above the first line in brackets."
            )
    with file.locating():
        rules = parent.rules.amended(title, changes, source="")
    places = {key: place_of(file, *key.split(".")) for key in changes}
    for key in places if is_users_own(file.path) else ():
        rules = rules.watching(key, *places[key])
    return SchemeFile(file.path, title, rules, tables, {**parent.places, **places})


def flattened(content: Mapping[str, Any]) -> dict[str, Any]:
    """The keys of a cause's benefit become parameters such as "retirement.accrual"."""
    flat = {}
    for key, change in content.items():
        if key in CAUSES and isinstance(change, Mapping):
            flat.update({f"{key}.{part}": value for part, value in change.items()})
        else:
            flat[key] = change
    return flat


def place_of(file: TomlFile, *keys: str) -> Place:
    return Place(file.path, file.line_of(keys))


def table_source(file: TomlFile, keys: tuple[str, ...], written: Any) -> TableSource:
    """A table as a file names it: "x.csv", or {file = "x.csv", ...} with options.

    A life table may name a list of files.
    """
    options = dict(written) if isinstance(written, Mapping) else {"file": written}
    given = options.pop("file", None)
    names = given if given and isinstance(given, list) and keys[-1] == "mortality" else [given]
    if not all(isinstance(name, str) and name and "\0" not in name for name in names):
        cause = f'"{keys[-1]}" is not the path of a table.'
        raise file.error(keys, cause, f'Write one, as in "{keys[-1]}.csv".')
    for option in {name.replace("-", "_") for name in options} - set(OPTIONS):
        raise file.error(keys, f'There is no option "{option}".', suggest(option, OPTIONS))
    paths = [os.path.abspath(os.path.join(os.path.dirname(file.path), str(n))) for n in names]
    return TableSource.of(paths, options, place_of(file, *keys))


@cache
def _defaults() -> RuleSet:
    tables = TomlFile(os.path.join(os.path.dirname(__file__), "parameters.toml")).content
    benefit = tables.pop("benefit")
    tables |= flattened(dict.fromkeys(CAUSES, benefit))
    return RuleSet("", {}).declaring(tables).amended("", tables, source="")


def _tables(file: TomlFile, written: Any) -> dict[str, TableSource]:
    if not isinstance(written, Mapping):
        remedy = 'Write [tables], and under it lines such as salary = "salary.csv".'
        raise file.error(("tables",), '"tables" is not a section.', remedy)
    for name in written:
        if name not in _TABLES:
            remedy = suggest(name, _TABLES)
            if name in _defaults().parameters:
                remedy = "Move this line above the first [section]."
            raise file.error(("tables", name), f'There is no table "{name}".', remedy)
    return {name: table_source(file, ("tables", name), value) for name, value in written.items()}
