"""The journal that the steps write to, a year at a time, and the balances that they read."""

import datetime
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from beancount.core import data
from beancount.core.amount import Amount
from beancount.parser.grammar import ValueType

from paygo.accounting.derivation import Derivation, Place, Term
from paygo.accounting.lines import ALL_LINES, OPENING_ACCOUNT, SECTIONS, Line, Section
from paygo.accounting.vocabulary import AMOUNT_LIMIT, AMOUNT_LIMIT_REMEDY
from paygo.errors import InputError
from paygo_plugins.chart import Chart
from paygo_plugins.language.years import YearFacts
from paygo_plugins.metadata import FIGURE, GENERATED, LEFT_OUT, basis_of, metadata_of

ZERO = Decimal(0)


class Leg(NamedTuple):
    account: str  # By its English name.
    amount: Decimal
    inputs: str = ""  # Those that belong to this account alone.


class Lack(NamedTuple):
    """An input that a figure needs and the book does not have."""

    name: str
    year: int


class Journal:
    def __init__(self, chart: Chart, currency: str, folder: str, first_year: int) -> None:
        self.chart = chart
        self.currency = currency
        self.folder = folder
        self.first_year = first_year
        self.year = first_year - 1
        self.entries: list[data.Directive] = []
        self.first_use: dict[str, datetime.date] = {}
        self.lines: dict[str, Decimal] = {}  # This year's income statement.
        self._balances = dict.fromkeys(SECTIONS, ZERO)
        self._causes: dict[Section | str, list[Term]] = {}  # Of this year's sections and lines.
        self._closed: dict[tuple[Section, int], Term] = {}

    @property
    def is_first_year(self) -> bool:
        return self.year == self.first_year

    def begin_year(self, hand_written: Iterable[data.Transaction]) -> None:
        self.year += 1
        self.lines = {}
        self._causes = {section: [] for section in SECTIONS}
        for transaction in hand_written:
            places, basis = (Place.of(transaction.meta),), basis_of(transaction.meta)
            for posting in transaction.postings:
                assert posting.units is not None
                assert posting.units.number is not None
                number, placement = posting.units.number, self.chart.place(posting.account)
                cause = Term("by hand", self.year, number, places, basis=basis)
                if placement.is_result:
                    self._add_to_line(placement.line, cause._replace(value=-number))
                elif placement.section:
                    self._move(placement.section, cause)

    def close_accounts(self) -> None:
        """Fix the year's balance sheet."""
        for section in SECTIONS:
            closing = self._closed[section, self.year] = self.balance(section)
            self._check_size(closing)

    def balance(self, section: Section) -> Term:
        """A section's figure as the balance sheet would show it now."""
        derivation = Derivation("", tuple(self._causes[section]))
        return derivation.result(section.key, self.year, self._balances[section] * section.sign)

    def line(self, key: str) -> Term:
        """A line of this year's income statement, with the statement's sign."""
        return Derivation("", tuple(self._causes[key])).result(key, self.year, self.lines[key])

    def closing(self, section: Section, year: int) -> Term | None:
        return self._closed.get((section, year))

    def opening(self, section: Section) -> Term:
        """Last year's figure. It has no places: the reader follows it to its own explanation."""
        closing = self.closing(section, self.year - 1)
        return closing._replace(places=()) if closing else Term(section.key, self.year - 1, ZERO)

    def has_moved(self, section: Section) -> bool:
        return bool(self._causes[section])

    def open_section(self, section: Section, figure: Decimal, derivation: Derivation) -> None:
        effect = figure * section.sign
        self._move(section, derivation.result(section.key, self.year, effect))
        legs = Leg(section.account, effect), Leg(OPENING_ACCOUNT, -effect)
        self.record(f"Opening balance of the {section.name}", legs, derivation)

    def post(
        self,
        line: Line,
        effect: Decimal,
        derivation: Derivation,
        narration: str = "",
        split: Iterable[Leg] = (),
    ) -> None:
        """Post a line's effect on the surplus, against its section or a split of it."""
        result = derivation.result(line.key, self.year, effect)
        self._move(line.section, result)
        self._add_to_line(line.key, result)
        legs = [Leg(line.account, -effect), *(split or [Leg(line.section.account, effect)])]
        self.record(f"{narration or line.narration} in {self.year}", legs, derivation)

    def post_fact(self, facts: YearFacts, name: str) -> None:
        line = ALL_LINES[name.replace("-", "_")]
        self.post(line, facts[name].value * line.sign, facts.derivation(name))

    def record(self, narration: str, legs: Iterable[Leg], derivation: Derivation) -> None:
        """Write a transaction. On its own this suits one that moves no section's total."""
        date = datetime.date(self.year, 12, 31)
        postings = []
        for name, number, inputs in legs:
            account = self.chart.account(name)
            self.first_use.setdefault(account, date)
            units = Amount(number + ZERO, self.currency)  # Adding zero turns -0 into 0.
            own = {"inputs": inputs} if inputs else None
            postings.append(data.Posting(account, units, None, None, None, own))
        meta = metadata_of(derivation, self.folder)
        empty = data.EMPTY_SET
        self.entries.append(
            data.Transaction(meta, date, "*", None, narration, empty, empty, postings)
        )

    def state(self, name: str, year: int, value: Decimal, derivation: Derivation) -> Term:
        """Write a key figure into the ledger, where every report reads it."""
        values = [ValueType(name, str), ValueType(value, Decimal)]
        # Fava's journal shows a custom entry's metadata, but not a bare number among its values.
        self._custom(FIGURE, year, values, metadata_of(derivation, self.folder) | {"value": value})
        return derivation.result(name, year, value)

    def leave_out(self, name: str, year: int, lack: Lack) -> None:
        meta = {
            "filename": GENERATED,
            "lineno": 0,
            "lacks": lack.name,
            "lacks-year": Decimal(lack.year),
        }
        self._custom(LEFT_OUT, year, [ValueType(name, str)], meta)

    def _custom(self, kind: str, year: int, values: list[Any], meta: Mapping[str, Any]) -> None:
        self.entries.append(data.Custom(dict(meta), datetime.date(year, 12, 31), kind, values))

    def _add_to_line(self, key: str, effect: Term) -> None:
        self.lines[key] = self.lines.get(key, ZERO) + effect.value
        self._causes.setdefault(key, []).append(effect)

    def _move(self, section: Section, effect: Term) -> None:
        self._check_size(effect)
        self._balances[section] += effect.value
        self._causes[section].append(effect)

    def _check_size(self, term: Term) -> None:
        if abs(term.value) >= AMOUNT_LIMIT:
            name = term.name.replace("_", " ")
            cause = f"The {name} of {term.year} is too large: {abs(term.value):,f} {self.currency}."
            raise InputError(term.problem(cause, AMOUNT_LIMIT_REMEDY))
