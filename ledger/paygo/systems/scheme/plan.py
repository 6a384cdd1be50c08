"""From a scheme file to what the engine takes: the terms of each year, and the opening state."""

import math
from dataclasses import replace
from decimal import Decimal

import numpy as np

from paygo.accounting.derivation import Term
from paygo.arithmetic import Floats
from paygo.errors import InputError
from paygo.systems.scheme.financing import Terms
from paygo.systems.scheme.members import Members, mature
from paygo.systems.scheme.rates import entry_age_rate, mature_pay_as_you_go_rate
from paygo.systems.scheme.scheme import PROSPECTIVE, RETIREMENT, Benefit, EarlierAccrual, Scheme
from paygo.systems.scheme.scheme_file import SchemeFile
from paygo.systems.scheme.tables import CAUSES, SchemeTables
from paygo.systems.scheme.valuation import value

_TIMING = {"start": 0.0, "middle": 0.5, "end": 1.0}
_TOP_AGE = 115
_LARGEST_PAY_GAP = 10
_LARGEST_PENSION = 3  # Times pay. Beyond it, a percent was typed for a fraction.


class Plan:
    """A scheme over time: the `Scheme` in force in each year, and its opening members and fund."""

    def __init__(self, file: SchemeFile, tables: SchemeTables) -> None:
        self.file, self.tables, self._rules = file, tables, file.rules
        self.year = self._rules.integer("year", 0)
        self.is_funded = self._rules.choice("financing", 0) == "funded"
        self.top_age = self._top_age()
        # An accrued liability needs only today's members, so they alone make a closed scheme.
        self.is_closed_by_default = (
            self._rules.choice("liability", 0) != PROSPECTIVE
            and "members" in file.tables
            and "entrants" not in {*file.places, *file.tables}
            and self._rules.parameters["entrants"].history.keys() == {0}
            and self._rules.real("entrants", 0) == 1
        )
        self._changes = {year for p in self._rules.parameters.values() for year in p.history}
        self._schemes: dict[int, Scheme] = {}
        for year in sorted(self._changes):  # A mistake in a later year is found before any work.
            self.scheme(max(year, self.year + 1))

    def scheme(self, year: int) -> Scheme:
        """The scheme in force during a year. The year's opening balance sheet is valued on it."""
        since = max(change for change in self._changes if change <= year)
        if since not in self._schemes:
            self._schemes[since] = self._with_rate(self._without_rate(year), year)
        return self._schemes[since]

    def schemes_from(self, year: int) -> list[Scheme]:
        """The scheme of each year from this one up to the last in which something changes."""
        return [self.scheme(later) for later in range(year, max(year, *self._changes) + 1)]

    def spares_past_service(self, year: int) -> bool:
        """Whether a change of accrual in this year leaves past service as it was.

        Call it only where an accrual changes. Otherwise a setting with no effect would count as
        read.
        """
        return self._rules.choice("accrual_applies_to", year) == "future-service"

    def retroactive_years(self) -> list[int]:
        """The coming years in which an accrual changes for past service too."""
        years = sorted(year for year in self._changes if year > self.year + 1)
        found = [y for y in years if self.scheme(y).restates_accrual(self.scheme(y - 1), y)]
        first, rules = self.year + 1, self._rules
        accruals = ({rules.real(f"{c}.accrual", y) for y in (self.year, first)} for c in CAUSES)
        if any(len(values) > 1 for values in accruals) and not self.spares_past_service(first):
            found.insert(0, first)
        return found

    def terms(self, year: int) -> Terms:
        way = self._rules.choice("past_service", year)
        if way == "none":
            return Terms(self.scheme(year), self.is_funded)
        settings = (self._rules.parameters[n] for n in ("past_service", "past_service_years"))
        start = max([self.year + 1, *(y for p in settings for y in p.history if y <= year)])
        term = self._rules.integer("past_service_years", year)
        return Terms(self.scheme(year), self.is_funded, way, term - (year - start) % term)

    def members(self, year: int) -> Members:
        """The members on 31 December: from the scheme's table, or else of the mature scheme."""
        scheme, source = self.scheme(year + 1), self.file.tables.get("members")
        if source is None:
            return mature(scheme, year)
        members = self.tables.census(source, year, scheme)
        self._check_entrants_beside(members, scheme)
        return members

    def _check_entrants_beside(self, members: Members, scheme: Scheme) -> None:
        """Refuse real members beside the default of one entrant a year on a pay of 1."""
        if not members.active.any() or self.is_closed_by_default:
            return
        if "entrants" not in self.file.places:
            cause = 'The scheme has a table of members, but no "entrants".'
            raise self.file.error("", cause, "State how many join a year; 0 closes the scheme.")
        if scheme.entrants:
            mean, starting = members.pay.sum() / members.active.sum(), scheme.entry @ scheme.salary
            if not mean / _LARGEST_PAY_GAP < starting < mean * _LARGEST_PAY_GAP:
                cause = f"Entrants would earn {starting:g}, and the members earn {mean:g}."
                raise self.file.error("pay", cause, 'State "pay" in the unit of the table.')

    def fund(self, members: Members, year: int) -> float:
        if self._rules.setting("fund", year):
            return self._rules.real("fund", year)
        return float(value(members, self.scheme(year + 1)).liability) if self.is_funded else 0.0

    def parameters(self, year: int, *names: str) -> list[Term]:
        """The named parameters as terms, leaving out those that no file states."""
        return [
            Term(name, year, setting.value, (self.file.places[name],), setting.source)
            for name in names
            if name in self.file.places and (setting := self._rules.setting(name, year))
            if isinstance(setting.value, Decimal)
        ]

    def working_ages(self, scheme: Scheme) -> range:
        """The ages at which a member can leave before retirement is compulsory."""
        return range(int(np.flatnonzero(scheme.entry)[0]), scheme.retirement_age - 1)

    def guesses_entry_age(self, year: int) -> bool:
        """Whether the youngest member's age stands in for an entry age that is not stated.

        This is safe in a closed scheme, whose accrued liability does not depend on it.
        """
        rules, tables = self._rules, self.file.tables
        return (
            rules.choice("liability", 0) != PROSPECTIVE
            and "members" in tables
            and "entrants" not in tables
            and (self.is_closed_by_default or not rules.real("entrants", year))
            and not rules.setting("entry_age", year)
        )

    def _top_age(self) -> int:
        if self._rules.setting("top_age", 0):
            return self._rules.integer("top_age", 0)
        if "mortality" not in self.file.tables:
            remedy = 'Name a table of mortality under [tables], or state "top_age".'
            raise self.file.error("", "The scheme does not say how long pensions last.", remedy)
        return _TOP_AGE

    def _required(self, name: str, year: int) -> float:
        if self._rules.setting(name, year) is None:
            remedy = f"State it. {self._rules.parameters[name].description}"
            if name == "entry_age" and "members" in self.file.tables:
                remedy += (
                    ' To value only the listed members, set liability = "projected-unit-credit".'
                )
            raise self.file.error(name, f'The scheme has no "{name}" for {year}.', remedy)
        return self._rules.real(name, year)

    def _without_rate(self, year: int) -> Scheme:
        rules, sources, top_age = self._rules, self.file.tables, self.top_age
        retirement_age = int(self._required("retirement_age", year))
        if retirement_age > top_age:
            cause = f'"retirement_age" is {retirement_age}, above the top_age of {top_age}.'
            raise self.file.error("retirement_age", cause, "Correct one of them.")
        salary, survival = np.ones(top_age + 2), np.append(np.ones(top_age + 1), 0.0)
        if "salary" in sources:
            salary = self.tables.salary(sources["salary"], self.year, top_age)
        if "mortality" in sources:
            survival = self.tables.survival(sources["mortality"], self.year, top_age)
        scheme = Scheme(
            benefits=self._benefits(year),
            retirement_age=retirement_age,
            salary=salary * rules.real("pay", year),
            entry=self._entry(year, retirement_age),
            exits={},
            survival=survival,
            interest=self._required("interest", year),
            entrants=0.0 if self.is_closed_by_default else rules.real("entrants", year),
            pay_growth=rules.real("pay_growth", year),
            entrant_growth=rules.real("entrant_growth", year),
            indexation=rules.real("indexation", year),
            state_subsidy=rules.real("state_subsidy", year),
            timing=_TIMING[rules.choice("payments", year)],
            liability=rules.choice("liability", year),
            survivor_share=rules.real("survivor_share", year) if "mortality" in sources else 0.0,
        )
        if "exits" in sources:
            ages = self.working_ages(scheme)
            exits = self.tables.exits(sources["exits"], self.year, ages, top_age)
            scheme = replace(scheme, exits=exits)
        self._check_benefits(scheme)
        return scheme

    def _with_rate(self, scheme: Scheme, year: int) -> Scheme:
        if not self.is_funded and self._rules.choice("past_service", year) != "none":
            cause = (
                'A pay-as-you-go scheme has no unfunded liability for "past_service" to pay off.'
            )
            raise self.file.error(
                "past_service", cause, 'Write financing = "funded", or remove it.'
            )
        if self._rules.setting("contribution_rate", year):
            rate = self._rules.real("contribution_rate", year)
        else:
            rate = entry_age_rate(scheme) if self.is_funded else mature_pay_as_you_go_rate(scheme)
        margin = self._rules.real("contribution_margin", year)
        return replace(scheme, contribution_rate=rate * (1 + margin))

    def _entry(self, year: int, retirement_age: int) -> Floats:
        source = self.file.tables.get("entrants")
        if source and self._rules.setting("entry_age", year):
            cause = '"entry_age" stands beside a table of entrants.'
            raise self.file.error("entry_age", cause, "Remove one of them.")
        if source:
            entry = self.tables.by_age(source, "entrants", self.year, self.top_age)
        elif self.guesses_entry_age(year):
            age = self.tables.youngest(self.file.tables["members"], self.year, retirement_age - 1)
            entry = (np.arange(self.top_age + 2) == age) * 1.0
        else:
            entry = (np.arange(self.top_age + 2) == self._required("entry_age", year)) * 1.0
        if not entry.any() or entry[retirement_age:].any():
            cause = f"Members must join, and do so before the retirement age of {retirement_age}."
            remedy = "Correct the ages of entry; to close the scheme, write entrants = 0."
            if source:
                raise InputError(source.place.problem(cause, remedy))
            raise self.file.error("entry_age", cause, remedy)
        shares: Floats = entry / entry.sum()
        return shares

    def _benefits(self, year: int) -> dict[str, Benefit]:
        rules = self._rules
        benefits = {}
        for cause in CAUSES:
            multiple, accrual = (rules.real(f"{cause}.{n}", year) for n in ("multiple", "accrual"))
            earlier = self._earlier_accruals(f"{cause}.accrual", year)
            if multiple or accrual or earlier:
                form, base = (rules.choice(f"{cause}.{n}", year) for n in ("form", "base"))
                vesting, cap = rules.real(f"{cause}.vesting_years", year), math.inf
                if (accrual or earlier) and rules.setting(f"{cause}.service_cap", year):
                    cap = rules.real(f"{cause}.service_cap", year)
                benefits[cause] = Benefit(form, base, multiple, accrual, vesting, cap, earlier)
        return benefits

    def _earlier_accruals(self, name: str, year: int) -> tuple[EarlierAccrual, ...]:
        """The accruals that past service keeps. A retroactive change replaces them all."""
        rules, earlier = self._rules, list[EarlierAccrual]()
        for change in sorted(y for y in rules.parameters[name].history if 0 < y <= year):
            if (before := rules.real(name, change - 1)) != rules.real(name, change):
                keeps = self.spares_past_service(change)
                earlier = [*earlier, EarlierAccrual(change, before)] if keeps else []
        return tuple(earlier)

    def _check_benefits(self, scheme: Scheme) -> None:
        if not scheme.benefits:
            remedy = 'Add a section [retirement] with an "accrual" or a "multiple".'
            raise self.file.error("", "The scheme has no benefit.", remedy)
        longest_service = len(self.working_ages(scheme)) + 1
        for cause, benefit in scheme.benefits.items():
            multiple, accrual = benefit.multiple, benefit.accrual
            key = f"{cause}.{'accrual' if accrual * longest_service > multiple else 'multiple'}"
            if cause != RETIREMENT and cause not in scheme.exits:
                remedy = f'Add a column "{cause}" to the table of exits.'
                raise self.file.error(
                    key, f"There is a benefit on {cause}, but no such exit.", remedy
                )
            if benefit.base == "career-pay" and multiple:
                problem = 'A benefit on "career-pay" has no "multiple".'
                raise self.file.error(f"{cause}.multiple", problem, 'Give it an "accrual" only.')
            largest = multiple + accrual * longest_service
            if benefit.form != "lump-sum" and largest > _LARGEST_PENSION:
                problem = f"The pension on {cause} comes to {largest:g} times pay."
                remedy = 'Write fractions, not percent; a single payment has form = "lump-sum".'
                raise self.file.error(key, problem, remedy)
