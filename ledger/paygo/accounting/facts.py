"""What is known of a year before it is posted: from a book's facts, or from a scenario."""

import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from paygo.accounting.derivation import UNEXPLAINED, Derivation, Place, Term
from paygo.accounting.vocabulary import INDEX_FACTS
from paygo.arithmetic import Floats, Quantity
from paygo.errors import InputError, Problem

FORM_ACCEPTED = "form-accepted"  # Under a table's fact: its user knows how it is read.


class TableFact(NamedTuple):
    """A fact that points to a table."""

    name: str
    year: int
    written: str  # The path as the user wrote it.
    meta: Mapping[str, Any]
    places: tuple[Place, ...]
    source: str
    basis: str
    further_files: tuple[str, ...] = ()  # As written, where a table is spread over several.

    @property
    def path(self) -> str:
        return self.paths[0]

    @property
    def paths(self) -> tuple[str, ...]:
        folder = os.path.dirname(self.places[0].file)
        return tuple(
            os.path.abspath(os.path.join(folder, p)) for p in (self.written, *self.further_files)
        )

    def marked_modelled_if(self, is_modelled: bool) -> "TableFact":
        """This fact with the basis "modelled", if some of the table's ages were modelled."""
        return self._replace(basis="modelled") if is_modelled else self

    def problem(self, cause: str, remedy: str) -> Problem:
        return self.places[0].problem(cause, remedy)

    def term(self, name: str, value: Decimal, *lines: int) -> Term:
        """A number that was drawn from some lines of the table."""
        places = (*self.places, *(Place(self.path, line) for line in lines))
        return Term(name, self.year, value, places, self.source, self.basis)


Fact = TypeVar("Fact")


class ReadTrackingDict(dict[str, Fact]):
    """A dictionary that remembers which keys were read, so that unused facts can be reported."""

    def __init__(self) -> None:
        super().__init__()
        self.read: set[str] = set()

    def __getitem__(self, name: str) -> Fact:
        self.read.add(name)
        return super().__getitem__(name)

    if not TYPE_CHECKING:  # A type checker keeps the overloads of dict.get.

        def get(self, name, default=None):
            return self[name] if name in self else default  # noqa: SIM401


class YearInputs(ReadTrackingDict[Term]):
    """One year's numbers by name, with its tables and, in a projection, its assumptions."""

    def __init__(self, year: int, assumed: Mapping[str, Floats] | None = None) -> None:
        super().__init__()
        self.year, self.assumed = year, assumed or {}
        self.tables = ReadTrackingDict[TableFact]()
        self.projected: list[Term] = []  # The facts that a projected book states for this year.
        self._derivations: dict[str, Derivation] = {}

    def supply(self, name: str, value: Quantity, derivation: Derivation = UNEXPLAINED) -> None:
        """Add a computed number as a fact, unless the book states that fact itself."""
        if name not in self:
            self[name] = derivation.result(name, self.year, value)
            self._derivations[name] = derivation

    def project(self, name: str, value: Floats) -> None:
        """Add a number from the scenario, which a projected book must write out as a fact."""
        self[name] = Term(name, self.year, value)
        self.projected.append(self[name])

    def is_supplied(self, name: str) -> bool:
        return name in self._derivations

    def unread(self) -> dict[str, Term | TableFact]:
        """The stated facts that nothing has used."""
        used = self.read | self.tables.read | self._derivations.keys()
        stated: dict[str, Term | TableFact] = {**self, **self.tables}
        return {name: fact for name, fact in stated.items() if name not in used}

    def derivation(self, name: str) -> Derivation:
        return self._derivations.get(name) or Derivation.stated(self[name])

    def refuse(self, names: Iterable[str], cause: str, remedy: str = "Remove it.") -> None:
        """Raise an error on the first of these facts that the year states."""
        for name in names:
            if fact := self.get(name) or self.tables.get(name):
                raise InputError(fact.problem(f'"{name}" {cause}.', remedy))

    def lacks(self, what: str, remedy: str) -> InputError:
        """The error to raise when a projection needs something that this last year lacks."""
        cause = f"A projection needs the {what} of {self.year}, which the book does not give."
        return InputError(self.place.problem(cause, remedy))

    @property
    def place(self) -> Place:
        """The year's first line, for a problem that belongs to no one fact."""
        stated = [fact.places for name, fact in self.items() if not self.is_supplied(name)]
        return min(stated + [table.places for table in self.tables.values()])[0]

    @property
    def has_accounts(self) -> bool:
        """Whether the year states anything besides indices and ratios."""
        return bool(self.tables) or not self.keys() <= INDEX_FACTS.keys()


class Facts(NamedTuple):
    """All the facts of a book, by year."""

    currency: str
    by_year: Mapping[int, YearInputs]
    sound_years: range  # The years of the accounts, up to the first with a problem.
    problems: list[Problem]

    def of(self, year: int) -> YearInputs:
        return self.by_year[year] if year in self.by_year else YearInputs(year)
