"""Finding and reading rule sets: the shipped ones by name, a user's own by path."""

import os

from paygo.errors import InputError, Problem
from paygo.inputs.toml_file import TomlFile
from paygo.rules import RuleError, RuleSet

SHIPPED = os.path.join(os.path.dirname(__file__), "rule_sets")
_ROOT = "notional"  # It defines every parameter, and all other rule sets descend from it.


def shipped_names() -> list[str]:
    return sorted(name.removesuffix(".toml") for name in os.listdir(SHIPPED))


def rule_file(name: str, folder: str) -> str:
    if name in shipped_names():
        return os.path.join(SHIPPED, f"{name}.toml")
    return os.path.abspath(os.path.join(folder, name))


def load_rules(name: str, folder: str = "", files_read: list[str] | None = None) -> RuleSet:
    """A shipped rule set, or the file at a path from the folder.

    Each file is added to `files_read` before it is opened, so that a cache can watch even one
    that is missing or wrong. A missing rule set gives a problem with no place: the caller knows it.
    """
    return _load(name, folder, [] if files_read is None else files_read, ())


def _load(name: str, folder: str, files_read: list[str], heirs: tuple[str, ...]) -> RuleSet:
    path = rule_file(name, folder)
    files_read.append(path)
    if not os.path.isfile(path):
        remedy = f"Name a shipped one ({', '.join(shipped_names())}), or a TOML file by its path."
        raise InputError(Problem(f'There is no rule set "{name}".', remedy))
    if os.path.realpath(path) in heirs:
        raise InputError(Problem(f'"{name}" extends itself.', "Extend another rule set."))
    file = TomlFile(path)
    if name == _ROOT:
        return RuleSet.defined_by(name, file.content)

    parent_name = str(file.content.pop("extends", _ROOT))
    heirs += (os.path.realpath(path),)
    try:
        parent = _load(parent_name, os.path.dirname(path), files_read, heirs)
    except InputError as error:
        problem = error.problems[0]
        if problem.file:
            raise
        raise file.error(("extends",), problem.cause, problem.remedy) from None
    try:
        return parent.amended(name, file.content, source=f"Rule set {name}")
    except RuleError as error:
        raise file.error(error.keys, error.cause, error.remedy) from None
