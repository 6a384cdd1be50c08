"""A book's system, run on through the driver with years that come from a scenario."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from paygo.accounting.close import flows_during_year, net_cash
from paygo.accounting.driver import KeptBook, System, run
from paygo.accounting.facts import YearInputs
from paygo.accounting.journal import Journal
from paygo.accounting.lines import FUND, LIABILITY, Line
from paygo.arithmetic import Floats, rounded
from paygo.errors import InputError, Problem
from paygo.rules import RuleSet
from paygo.studies import economy
from paygo.studies.assumptions import Assumption
from paygo.studies.carried_flows import Carried, CarriedFlows, carried_from
from paygo.studies.cohort_returns import CohortCash
from paygo.studies.scenario import Scenario

Series = Mapping[str, Floats]  # By name, then path and year.


class Chunk(NamedTuple):
    """Some paths that are run together."""

    journal: Journal
    series: Series
    carried: CarriedFlows  # Each system projects these at the end of its step.
    may_compile: bool = False  # Whether the whole run is large enough to repay compiled code.


class ProjectedSystem(System, Protocol):
    """A system whose years come from a scenario."""

    beside: Sequence[str] = ()  # Key figures that no ledger holds, such as the population.
    cohort_cash: CohortCash | None = None
    rounds_as_a_book: bool = False  # If so, a projected book asserts its balances.
    is_compiled: bool = False  # Whether it has made use of `Chunk.may_compile`.
    follows_pensions: Collection[str] = ()  # Its own cash lines that fall when pensions are cut.

    def prepare(self, facts: YearInputs) -> None:
        """Supply what the driver needs before the year's step."""
        return

    def interest_share(self, line: Line) -> float:
        """For how much of its year a flow of the fund earns interest."""
        flow = "cost" if line.sign < 0 else "other_income"
        name = f"interest_share_of_{line.key if line.key == 'contributions' else flow}"
        return self.journal.rules.real(name, self.journal.year)

    def supply_return(self, facts: YearInputs) -> None:
        journal = self.journal
        # A flow that comes before the middle of the year earns as if the fund had opened higher.
        early = sum(
            fact.value * line.sign * (self.interest_share(line) - 0.5)
            for line, fact in flows_during_year(journal, facts)
        )
        fund, (cash, _) = journal.opening(FUND).value, net_cash(journal, facts)
        earned = economy.fund_return(fund + early, cash, facts.assumed)
        facts.project("fund-return", rounded(earned, journal.unit))


Start = Callable[[Chunk], ProjectedSystem]  # It must pickle, to be sent to other processes.


class Future(Protocol):
    """What a kind of system offers to scenarios, from a book's closing state."""

    assumptions: Mapping[str, Assumption]
    rules: RuleSet  # Those that a scenario may change.
    package: str  # Its folder in systems/, which holds the scenarios for any book of its kind.
    takes_shipped_scenarios: bool = True  # Those beside the shipped rule sets that a book extends.
    payroll: float | None = None  # Of the last year. If it is known, each step supplies the next.
    years_ahead: int = 0  # For how many years past a projection's end it needs assumptions.
    tables: Collection[str] = ()  # The official tables that a scenario may name.
    # Scenarios that differ only in these settings can run together, each as one path.
    read_by_path: Collection[str] = ()

    def under(self, scenario: Scenario) -> Start:
        """Prepare what paths share. Raises `InputError` if the scenario does not suit the book."""
        ...

    def under_each(self, scenarios: Sequence[Scenario]) -> Start:
        """As `under`, with each scenario as one path. Only the lines of cash may be read."""
        first, *_ = map(self.under, scenarios)
        return first


class ProjectedYear(NamedTuple):
    facts: YearInputs
    lines: dict[str, Floats]  # By path, with the statements' names and signs.


class Engine(NamedTuple):
    """A book's closing state under one scenario."""

    journal: Journal
    start: Start
    carried: list[Carried]
    may_compile: bool = False

    def system(self, series: Series, wanted: Collection[str] | None = None) -> ProjectedSystem:
        journal = self.journal.on_paths(self.journal.rules)
        journal.wanted = wanted
        carried = CarriedFlows(self.carried, journal)
        return self.start(Chunk(journal, series, carried, self.may_compile))

    def years(self, system: ProjectedSystem, series: Series, until: int) -> Iterator[ProjectedYear]:
        def inputs() -> Iterator[YearInputs]:
            for offset, year in enumerate(range(self.journal.year + 1, until + 1)):
                facts = YearInputs(year, {name: path[:, offset] for name, path in series.items()})
                system.prepare(facts)
                yield facts

        with np.errstate(all="ignore"):  # A system that has dwindled to nothing has no ratios.
            for facts in run(system, inputs()):
                rate = {"interest_rate": economy.interest_rate(facts.assumed)}
                yield ProjectedYear(facts, _lines(system) | rate)

    def lines(
        self, series: Series, until: int, wanted: Collection[str] | None
    ) -> dict[str, Floats]:
        """Those of the wanted lines that the system has, or all, by path and projected year."""
        shape = max(map(len, series.values())), until - self.journal.year
        return by_line(self.years(self.system(series, wanted), series, until), shape, wanted)


def by_line(
    years: Iterable[ProjectedYear], shape: tuple[int, int], wanted: Collection[str] | None = None
) -> dict[str, Floats]:
    """A line that only some years have, such as a change of terms, is 0 in the others."""
    result: dict[str, Floats] = {}
    for offset, (_, lines) in enumerate(years):
        for line in lines.keys() & (lines if wanted is None else wanted):
            if line not in result:
                result[line] = np.zeros(shape, order="F")
            result[line][:, offset] = lines[line]
    return result


class PathRun(NamedTuple):
    """One path, run to its end."""

    engine: Engine
    series: Series
    system: ProjectedSystem
    years: list[ProjectedYear]


class Model:
    """A book's closing state, from which scenarios are run."""

    def __init__(self, kept: KeptBook) -> None:
        journal = self._journal = kept.system.journal
        last = kept.facts.of(journal.year)
        if journal.last_valued != journal.year:
            remedy = (
                "Give that year its tables by age, as docs/guides/own-country.md shows, "
                "or project the file of a year that has a valuation."
            )
            raise last.lacks("valuation", remedy)
        self.future = kept.system.future()
        self._carried = carried_from(journal, last, self.future.payroll)
        self.last_year, self.currency = self._journal.year, self._journal.currency
        self.assumptions, self.rules = self.future.assumptions, self.future.rules
        self.years_ahead, self.unit = self.future.years_ahead, self._journal.unit
        self._engines: dict[Scenario, Engine] = {}
        self._central_runs: dict[tuple[Scenario, int], PathRun] = {}

    def keep(self, scenario: Scenario) -> None:
        """Check a scenario that will not change again, and reuse its engine and central run."""
        self._engines[scenario] = self.engine(scenario)

    def run(
        self, scenario: Scenario, until: int, seed: int = 0, path: int | None = None
    ) -> PathRun:
        """The central path, or a random one by its number."""
        series = scenario.one_path(seed, path)
        if path is None and (scenario, until) in self._central_runs:
            return self._central_runs[scenario, until]
        engine = self.engine(scenario)
        system = engine.system(series)
        result = PathRun(engine, series, system, list(engine.years(system, series, until)))
        if path is None and scenario in self._engines:
            self._central_runs[scenario, until] = result
        return result

    def engine(self, scenario: Scenario) -> Engine:
        if scenario in self._engines:
            return self._engines[scenario]
        return Engine(self._journal_under(scenario), self.future.under(scenario), self._carried)

    def joint_engine(self, scenarios: Sequence[Scenario]) -> Engine:
        """For scenarios that differ only in `settings_by_path`. Each is one path of a run."""
        journal = self._journal_under(scenarios[0])
        return Engine(journal, self.future.under_each(scenarios), self._carried)

    @property
    def settings_by_path(self) -> set[str]:
        """A parameter that others follow is left out, since those may not be read by path."""
        ties = (parameter.following for parameter in self.rules.parameters.values())
        return set(self.future.read_by_path) - {tie.leader for tie in ties if tie}

    def _journal_under(self, scenario: Scenario) -> Journal:
        for name in scenario.tables.keys() - set(self.future.tables):
            cause = f'This kind of book cannot use a scenario\'s "{name}" table.'
            raise InputError(Problem(cause, "Remove it from the scenario."))
        rules = scenario.rules if scenario.rule_changes else self._journal.rules
        return self._journal.on_paths(rules)

    def dropped_flows(self, scenario: Scenario) -> list[str]:
        """The last year's cash flows and accounts of one's own that a projection does not have."""
        first = self.engine(scenario).lines(scenario.series(), self.last_year + 1, None)
        cash = {line.key for line in self._journal.movements if line.section == FUND}
        booked = (key for key, amount in self._journal.lines.items() if amount)
        flows = (key for key in booked if ":" in key or key in cash - {"fund_return"})
        return [key for key in flows if not np.any(first.get(key, 0))]


def _lines(system: System) -> dict[str, Floats]:
    journal = system.journal
    balances = {section: journal.balance(section).value for section in system.sections}
    lines = journal.lines | journal.figures
    lines |= {section.change: change for section, change in journal.changes.items()}
    lines |= {section.key: balance for section, balance in balances.items()}
    if LIABILITY in balances:
        lines["net_income"] = sum(journal.changes.values())
        lines["surplus"] = sum(balance * section.sign for section, balance in balances.items())
    return lines
