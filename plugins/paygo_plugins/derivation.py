"""Where a figure came from: what a generated entry says about itself in its metadata."""

import os
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from paygo.errors import Problem
from paygo.rules import RuleSet

# Fava offers to edit an entry unless its file name is in angle brackets and its line is 0.
GENERATED = "<paygo>"
FIGURE = "paygo-figure"  # The type of the custom entry that holds a key figure.
LEFT_OUT = "paygo-left-out"  # The type of the one that says why a key figure is missing.

# From firmest to least firm. A figure is no firmer than the least firm of its inputs.
BASES = ("given", "computed", "interpolated", "modelled", "projected")
_SEPARATOR = "; "


def least_firm(bases: Iterable[str]) -> str:
    return max(bases, key=BASES.index, default="given")


def basis_of(meta: Mapping[str, Any]) -> str:
    """A hand-written entry is given, unless it says otherwise."""
    return str(meta["basis"]) if meta.get("basis") in BASES else "given"


class Place(NamedTuple):
    file: str
    line: int

    @classmethod
    def of(cls, meta: Mapping[str, Any]) -> "Place":
        return cls(meta.get("filename", ""), meta.get("lineno", 0))

    def problem(self, cause: str, remedy: str) -> Problem:
        return Problem(cause, remedy, self.file, self.line)

    def __str__(self) -> str:
        return f"{os.path.basename(self.file)}:{self.line}"


class Term(NamedTuple):
    """A number that goes into a formula: a fact, a rule's parameter or an earlier figure."""

    name: str
    year: int
    value: Decimal
    places: tuple[Place, ...] = ()
    source: str = ""
    basis: str = "given"

    def problem(self, cause: str, remedy: str) -> Problem:
        return self.places[0].problem(cause, remedy)

    def __str__(self) -> str:
        return f"{self.name} {self.year} = {self.value:,f}"


def rule_terms(rules: RuleSet, year: int, *names: str) -> list[Term]:
    """Those of the named numeric parameters that have a value in the year."""
    return [
        Term(name, year, rules.number(name, year), source=setting.source)
        for name in names
        if (setting := rules.setting(name, year))
    ]


class Derivation(NamedTuple):
    formula: str
    terms: tuple[Term, ...]
    floor: str = "computed"  # The firmest basis that the result can have.

    @classmethod
    def stated(cls, fact: Term) -> "Derivation":
        return cls(f"{fact.name}, as stated", (fact,), "given")

    @property
    def basis(self) -> str:
        return least_firm([self.floor, *(term.basis for term in self.terms)])

    @property
    def places(self) -> tuple[Place, ...]:
        return tuple(dict.fromkeys(place for term in self.terms for place in term.places))

    def result(self, name: str, year: int, value: Decimal) -> Term:
        return Term(name, year, value, self.places, basis=self.basis)

    def metadata(self, folder: str) -> dict[str, Any]:
        """Paths are relative to the book's folder, so the entries are the same on any machine."""
        origins = (f"{relative_path(place.file, folder)}:{place.line}" for place in self.places)
        sources = dict.fromkeys(term.source for term in self.terms if term.source)
        fields = {
            "formula": self.formula,
            "inputs": _SEPARATOR.join(map(str, self.terms)),
            "origin": _SEPARATOR.join(origins),
            "source": _SEPARATOR.join(sources),
            "basis": self.basis,
        }
        return {"filename": GENERATED, "lineno": 0} | {k: v for k, v in fields.items() if v}


@lru_cache(maxsize=1024)
def relative_path(path: str, folder: str) -> str:
    prefix = os.path.join(folder, "")
    if os.path.isabs(path) and not path.startswith(prefix):
        return os.path.relpath(path, prefix)
    return path.removeprefix(prefix)


def inputs_of(meta: Mapping[str, Any]) -> tuple[str, ...]:
    """The inputs that a generated entry names."""
    return tuple(meta["inputs"].split(_SEPARATOR)) if "inputs" in meta else ()


def origins_of(meta: Mapping[str, Any]) -> tuple[Place, ...]:
    """The lines that a generated entry came from, relative to the book's folder."""
    found = re.findall(rf"(.+?):(\d+)(?:{_SEPARATOR}|$)", meta.get("origin", ""))
    return tuple(Place(file, int(line)) for file, line in found)
