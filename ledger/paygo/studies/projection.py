"""What a projection needs of a kind of scheme."""

from collections.abc import Collection, Mapping
from typing import NamedTuple, Protocol

from paygo.arithmetic import Floats
from paygo.rules import RuleSet
from paygo.studies.assumptions import Assumption
from paygo.studies.scenario import Scenario
from paygo_reports.loading.book import Book

Series = Mapping[str, Floats]  # By name, then path and year.


class OnePath(NamedTuple):
    """One path in full."""

    # Each year's directives, below the file's header. The figures are read back from these.
    directives: Mapping[int, list[str]]
    # Lines that no ledger holds, such as the population, by line and year.
    beside: Mapping[str, Mapping[int, float]]
    cohort_returns: Mapping[int, float]


class Engine(Protocol):
    """A model under one scenario. It is sent to other processes, so it must pickle."""

    def lines(
        self, series: Series, until: int, wanted: Collection[str] | None
    ) -> dict[str, Floats]:
        """Those of the wanted lines that the model has, or all, by path and projected year.

        Lines have the statements' names and signs. `balancing` and `balancing_starts` are 0 or 1.
        """
        ...

    def path(self, series: Series, until: int, meta: Mapping[str, str]) -> OnePath:
        """The one path of the series. `meta` goes under each fact."""
        ...


class Model(Protocol):
    """A book's closing state."""

    book: Book  # The one that projected books include.
    currency: str
    last_year: int
    years_ahead: int  # For how many years past a projection's end it needs assumptions.
    rules: RuleSet
    scenario_folders: list[str]
    assumptions: Mapping[str, Assumption]

    def engine(self, scenario: Scenario) -> Engine:
        """Raises `InputError` if the scenario does not suit the book."""
        ...
