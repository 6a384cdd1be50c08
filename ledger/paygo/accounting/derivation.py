"""Where a figure came from: what a generated entry says about itself in its metadata."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from paygo.arithmetic import Quantity
from paygo.errors import Problem
from paygo.rules import RuleSet

# A figure's basis says how far it can be relied on. These run from the firmest to the least firm,
# and a computed figure takes the least firm basis among its inputs.
BASES = ("given", "computed", "rounded", "derived", "interpolated", "modelled", "projected")
SCENARIO_SOURCE = "Scenario "  # With a scenario's name after it, the source of what that sets.
_SOFTNESS = {basis: rank for rank, basis in enumerate(BASES)}


def least_firm(bases: Iterable[str]) -> str:
    return max(bases, key=BASES.index, default="given")


class Place(NamedTuple):
    """A line in a user's file."""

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
    value: Quantity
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


class Message(NamedTuple):
    """A text by its key, with the values that fill it in. A value may itself be a message."""

    key: str
    values: Mapping[str, object] = {}


class Derivation(NamedTuple):
    """How a figure was reached: a formula, and the numbers that went into it."""

    formula: Message
    terms: tuple[Term, ...]
    floor: str = "computed"  # The firmest basis that the result can have.

    @classmethod
    def stated(cls, fact: Term) -> "Derivation":
        """The derivation of a figure that is simply a stated fact."""
        return why("stated", fact, fact=fact.name, floor="given")

    @property
    def basis(self) -> str:
        basis = self.floor
        for term in self.terms:
            if term.basis != basis and _SOFTNESS[term.basis] > _SOFTNESS[basis]:
                basis = term.basis
        return basis

    @property
    def places(self) -> tuple[Place, ...]:
        if len(self.terms) == 1 and len(self.terms[0].places) <= 1:  # As for any stated fact.
            return self.terms[0].places
        return tuple({place: None for term in self.terms for place in term.places})

    def result(self, name: str, year: int, value: Quantity) -> Term:
        """The computed figure as a term for later formulas, with its inputs' places and basis."""
        return Term(name, year, value, self.places, "", self.basis)


def why(formula: str, /, *terms: Term, floor: str = "computed", **values: object) -> Derivation:
    """A derivation by the formula with this key. The values fill in the formula's text."""
    return Derivation(Message(f"formula.{formula}", values), terms, floor)


def narration(key: str, /, **values: object) -> Message:
    """The description of a transaction, by its key in the plugin's wording.toml."""
    return Message(f"narration.{key}", values)


UNEXPLAINED = why("")  # For projected paths, whose journal keeps no derivations.
