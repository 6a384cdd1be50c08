"""The one loop over years. A book, a projection and a chunk of random paths all run through it."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple, Protocol

from paygo.accounting.close import close_year, post_fund
from paygo.accounting.facts import Facts, YearInputs
from paygo.accounting.indexing import Balancing
from paygo.accounting.journal import Journal
from paygo.accounting.lines import ASSET, FUND, SECTIONS, Section
from paygo.accounting.revaluation import post_contribution_asset
from paygo.accounting.valuations import is_valued
from paygo.rules import RuleSet

if TYPE_CHECKING:
    from paygo.studies.projection import Future


class System(Protocol):
    """A kind of pension system. It holds its own state, and the journal that it posts to.

    The driver calls the steps of a year in the order in which they stand here. In a year without
    a valuation it calls none of them, and posts only the cash.
    """

    journal: Journal
    sections: tuple[Section, ...] = SECTIONS  # The sections of its balance sheet.
    balancing: Balancing | None = None  # Set where the balance ratio acts on an index.
    vocabulary: str = "notional"  # The msgctxt by which reports word its lines.

    def step(self, facts: YearInputs) -> None:
        """Move the members through the year, and supply the facts that are not stated."""
        return

    def supply_return(self, facts: YearInputs) -> None:
        """Supply the fund's return, now that all other cash is known."""
        return

    def post_liability(self, facts: YearInputs) -> None:
        """Post what moved the liability. The assets are posted already."""
        return

    def state_figures(self, facts: YearInputs) -> None:
        """State the key figures that only this kind of system has, after the year's close."""
        return


class BookSystem(System, Protocol):
    """A system whose years come from a book."""

    def finish(self) -> None:
        """Post what follows the book's last year."""
        return

    def own_parameters(self) -> list[RuleSet]:
        """The parameters that it read from its own files, so that unused ones are reported."""
        return []

    def projects_from(self) -> str | None:
        """The path of another book to project from, relative to this book's folder, if any."""
        return None

    def future(self) -> "Future":
        """The closing state, for projections. Raises `InputError` if it is not enough for one."""
        ...


class KeptBook(NamedTuple):
    """A book whose years have all been posted: its system in the closing state, and its facts."""

    system: BookSystem
    facts: Facts


def run(system: System, years: Iterable[YearInputs]) -> Iterator[YearInputs]:
    """Post each year, and yield it while the journal still shows its figures."""
    journal = system.journal
    for facts in years:
        journal.begin_year()
        if system.balancing:
            system.balancing.apply_ratio(facts)
        if is_valued(journal, facts):
            _post_valued_year(system, facts)
        else:
            journal.factors = None
            post_fund(journal, facts)
            close_year(journal, facts, [FUND], system.balancing)
        yield facts


def _post_valued_year(system: System, facts: YearInputs) -> None:
    journal = system.journal
    system.step(facts)
    system.supply_return(facts)
    post_fund(journal, facts)
    if ASSET in system.sections:
        journal.factors = post_contribution_asset(journal, facts)
    system.post_liability(facts)
    journal.last_valued = facts.year
    close_year(journal, facts, system.sections, system.balancing)
    system.state_figures(facts)


def keep(system: BookSystem, facts: Facts) -> KeptBook:
    """Post a book's years up to the first with a problem, since later years build on that one."""
    for _ in run(system, map(facts.of, facts.sound_years)):
        pass
    if not facts.problems:
        system.finish()
    return KeptBook(system, facts)
