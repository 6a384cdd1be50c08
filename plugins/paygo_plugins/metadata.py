"""What a generated entry says about itself in its metadata, and how to read that back."""

import os
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any

import tomli

from paygo.accounting.derivation import BASES, Derivation, Message
from paygo.accounting.journal import PostingInputs
from paygo.accounting.lines import Line

# Fava offers to edit an entry unless its file name is in angle brackets and its line is 0.
GENERATED = "<paygo>"
FIGURE = "paygo-figure"  # The type of the custom entry that holds a key figure.
LEFT_OUT = "paygo-left-out"  # The type of the one that says why a key figure is missing.
CLOSED = "paygo-closed"  # The type of the one that records a figure of a closed year.
SYSTEM = "paygo-system"  # The type of the one that describes the system.
# The objects behind the English texts, from which a report words them in its own language.
# Beancount and Fava show no key that begins with two underscores.
DERIVATION, NARRATION, INPUTS = "__derivation__", "__narration__", "__inputs__"
CALENDAR, OWN_LINES = "__calendar__", "__lines__"  # Under the entry that describes the system.
OWN_TEXTS = "__translations__"  # Under that entry too.
YEAR_BLANKS = ("year", "applies")  # The blanks of a text that stand for a year of the accounts.
_SEPARATOR = "; "


def basis_of(meta: Mapping[str, Any]) -> str:
    """An entry's basis. That of a hand-written entry is "given", unless it states another."""
    return str(meta["basis"]) if meta.get("basis") in BASES else "given"


def english(message: Message, is_fiscal: bool = False) -> str:
    """A message in the ledger's own wording."""
    wording = ledger_wording()[message.key]
    if "{" not in wording:
        return wording
    values = dict(message.values)
    for blank, value in values.items():
        if isinstance(value, Message):
            values[blank] = english(value, is_fiscal)
        elif isinstance(value, Line):
            values[blank] = value.labels["en"]
        elif is_fiscal and blank in YEAR_BLANKS:
            values[blank] = f"fiscal {value}"
    return wording.format_map(values)


@cache
def ledger_wording() -> dict[str, str]:
    """The English of each formula and narration, by its key."""
    with open(os.path.join(os.path.dirname(__file__), "wording.toml"), "rb") as file:
        tables = tomli.load(file)
    return {f"{table}.{key}": text for table in tables for key, text in tables[table].items()}


def posting_metadata(inputs: PostingInputs) -> dict[str, Any] | None:
    if not inputs.names:
        return None
    return {"inputs": _template(inputs.names).format(*inputs.values), INPUTS: inputs}


@cache
def _template(names: tuple[str, ...]) -> str:
    """The first input is an amount of money, and the others are factors."""
    amount, *factors = names
    return ", ".join([f"{amount} {{:,}}", *(f"{name} {{:.7g}}" for name in factors)])


def metadata_of(derivation: Derivation, folder: str, is_fiscal: bool) -> dict[str, Any]:
    """The metadata that explains an entry.

    Paths are relative to the book's folder, so the entries are the same on any machine.
    """
    meta = {"filename": GENERATED, "lineno": 0, DERIVATION: derivation}
    if formula := english(derivation.formula, is_fiscal):
        meta["formula"] = formula
    if terms := derivation.terms:
        meta["inputs"] = _SEPARATOR.join(map(str, terms))
    if origins := [f"{relative_path(file, folder)}:{line}" for file, line in derivation.places]:
        meta["origin"] = _SEPARATOR.join(origins)
    if sources := {term.source: None for term in terms if term.source}:
        meta["source"] = _SEPARATOR.join(sources)
    meta["basis"] = derivation.basis
    return meta


@lru_cache(maxsize=1024)
def relative_path(path: str, folder: str) -> str:
    prefix = os.path.join(folder, "")
    if os.path.isabs(path) and not path.startswith(prefix):
        return os.path.relpath(path, prefix)
    return path.removeprefix(prefix)
