"""Finding and reading rule sets: the shipped ones by name, a user's own by path."""

import os
from collections.abc import Mapping
from functools import cache
from typing import Any

from paygo.accounting.calendar import Calendar
from paygo.accounting.own_lines import with_lines
from paygo.accounting.own_texts import with_translations
from paygo.errors import InputError, Problem
from paygo.inputs.shipped_folders import BOOKS_FOLDER, SYSTEMS_FOLDER, is_users_own
from paygo.inputs.toml_file import read_lineage
from paygo.rules import RuleError, RuleSet

_ROOT = "notional"  # All other rule sets descend from it.


@cache
def shipped_rule_files() -> Mapping[str, str]:
    """The path of each shipped rule set, named after the folder of its book or its kind."""
    paths = {
        book: os.path.join(BOOKS_FOLDER, book, f"{book}.toml") for book in os.listdir(BOOKS_FOLDER)
    }
    for kind in filter(os.DirEntry.is_dir, os.scandir(SYSTEMS_FOLDER)):
        for file in os.scandir(kind):
            if file.name.startswith(kind.name) and file.name.endswith(".toml"):
                paths[file.name.removesuffix(".toml")] = file.path
    return {name: path for name, path in paths.items() if os.path.isfile(path)}


def shipped_names() -> list[str]:
    return sorted(shipped_rule_files())


def rule_file(name: str, folder: str) -> str:
    return shipped_rule_files().get(name) or os.path.abspath(os.path.join(folder, name))


def is_generic(path: str) -> bool:
    """Whether a rule set ships with a kind of system. Only those may declare parameters."""
    return os.path.dirname(os.path.dirname(path)) == SYSTEMS_FOLDER


def load_rules(name: str, folder: str = "", files_read: list[str] | None = None) -> RuleSet:
    """A shipped rule set, or the file at a path from the folder."""

    def find(name: str, heir: str | None) -> str:
        return rule_file(name, folder if heir is None else os.path.dirname(heir))

    def missing(name: str) -> InputError:
        remedy = f"Name a shipped one ({', '.join(shipped_names())}), or a TOML file by its path."
        return InputError(Problem(f'There is no rule set "{name}".', remedy))

    rules = RuleSet("", {})
    for own_name, file in read_lineage(name, find, missing, files_read, root=_ROOT):
        if is_generic(file.path):
            rules = rules.declaring(file.content)
        with file.locating():
            _refuse_misplaced(file.content, rules)
            rules = with_lines(rules, file.content.pop("lines", {}))
            rules = with_translations(rules, file.content.pop("translations", {}))
            rules = rules.amended(own_name, file.content, f"Rule set {own_name}", file.path)
        for key in file.content if is_users_own(file.path) else ():
            rules = rules.watching(key, file.path, file.line_of([key]))
    with file.locating():
        Calendar.of(rules)
    return rules


def _refuse_misplaced(table: Mapping[str, Any], rules: RuleSet, *path: str) -> None:
    """TOML puts a parameter that is added at the end of a file into the file's last table."""
    for key, value in table.items():
        if isinstance(value, Mapping):
            _refuse_misplaced(value, rules, *path, key)
        elif path and key in rules.parameters:
            cause = f'"{key}" stands under [{".".join(path)}], and so belongs to that table.'
            raise RuleError((*path, key), cause, "Move it up, above the first line in brackets.")
