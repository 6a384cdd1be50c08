"""The statements of a book: sums of its postings, and the key figures that it states."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from beancount.core import data

from paygo.accounting.derivation import Derivation, Message, least_firm
from paygo.accounting.lines import ASSET, LIABILITY, OPENING_ACCOUNT, SECTIONS, Section
from paygo.errors import InputError, Problem
from paygo_plugins.chart import Chart, Placement
from paygo_plugins.metadata import DERIVATION, FIGURE, GENERATED, LEFT_OUT, basis_of
from paygo_plugins.pipeline import book_folder
from paygo_reports.figures.lines import (
    BACKGROUND,
    KEY_FIGURES,
    RECONCILIATION,
    SCHEME_AMOUNTS,
    TOTALS,
)
from paygo_reports.figures.system import Description
from paygo_reports.loading.book import Book
from paygo_reports.translations import Language

_ZERO = Decimal(0)
_NOT_VALUED = "balance_ratio", "valuation"  # What such a year leaves out, and what it lacks.


class EntryShare(NamedTuple):
    entry: data.Transaction | data.Custom
    amount: Decimal


class FigureShare(NamedTuple):
    figure: "Figure"
    amount: Decimal


class Figure(NamedTuple):
    """One line in one year. What adds to the surplus is positive, and so is the liability."""

    year: int
    line: str
    amount: Decimal
    basis: str  # One of BASES, such as given, computed or modelled.
    # What it is the sum of: the year's entries, or other figures, each with its share.
    entries: tuple[EntryShare, ...] = ()
    figures: tuple[FigureShare, ...] = ()

    @property
    def is_posted(self) -> bool:
        """Whether it is a sum of postings, and not a key figure that the ledger states."""
        return not any(isinstance(entry, data.Custom) for entry, _ in self.entries)

    @property
    def formula(self) -> Message:
        """The formula of a key figure."""
        derivation: Derivation = self.entries[0].entry.meta[DERIVATION]
        return derivation.formula


class Omission(NamedTuple):
    """A key figure that is left out, and the input that it lacks."""

    year: int
    line: str
    lacks: str
    lacks_year: int


class Statements:
    def __init__(self, entries: Sequence[data.Directive], options: Mapping[str, Any]) -> None:
        self.title: str = options["title"]
        self.folder = book_folder(options)
        customs = [
            e for e in entries if isinstance(e, data.Custom) and e.meta["filename"] == GENERATED
        ]
        self.system = Description.of_book(customs)
        self.chart = Chart(options, self.system.lines.values())
        self.currency = ""
        self.omissions: list[Omission] = []
        self.placements: dict[str, Placement] = {}  # Of each line that has postings.
        self._figures: dict[int, dict[str, Figure]] = {}
        self._transactions: dict[int, list[data.Transaction]] = {}
        # By line, the postings that no figure holds yet, as in a year without a valuation.
        self._waiting: dict[str, list[EntryShare]] = {}

        # Every year of the accounts has a balance ratio, or the reason for having none.
        years = []
        for custom in customs:
            self._read_key_figure(custom)
            if custom.values[0].value == "balance_ratio":
                years.append(self.year_of(custom))
        self.years = range(min(years), max(years) + 1) if years else range(0)
        for entry in entries:
            if isinstance(entry, data.Transaction):
                year = max(self.year_of(entry), self.years.start)
                self._transactions.setdefault(year, []).append(entry)
        for year in self.years:
            self._read_postings(year)
            self._add_totals(year)

    @classmethod
    def of(cls, book: Book) -> "Statements":
        return cls(book.entries, book.options)

    def language(self, code: str) -> Language:
        """A language with this book's vocabulary, calendar and labels."""
        return self.system.language(code)

    def year_of(self, entry: data.Directive) -> int:
        return self.system.calendar.year_of(entry.date)

    @property
    def all_years(self) -> list[int]:
        """The years of the accounts, and the later ones in which their last ratios apply."""
        shown = (y for y, figures in self._figures.items() if figures.keys() - set(BACKGROUND))
        return sorted({*shown, *(omission.year for omission in self.omissions)})

    def figures(self, year: int) -> Mapping[str, Figure]:
        return self._figures.get(year, {})

    def figure(self, year: int, line: str) -> Figure | None:
        return self.figures(year).get(line)

    def amount(self, year: int, line: str) -> Decimal | None:
        figure = self.figure(year, line)
        return None if figure is None else figure.amount

    def last_before(self, year: int, line: str) -> Figure | None:
        """The line's latest figure before this year. Years may pass between two valuations."""
        earlier = (self.figure(y, line) for y in range(year - 1, self.years.start - 1, -1))
        return next(filter(None, earlier), None)

    def is_valued(self, year: int) -> bool:
        """A year without a valuation has a fund, but no liability, surplus or net income."""
        lacking = (o.year for o in self.omissions if (o.line, o.lacks) == _NOT_VALUED)
        return year not in lacking

    def transactions(self, year: int) -> Sequence[data.Transaction]:
        return self._transactions.get(year, ())

    def check_year(self, year: int) -> None:
        years = self.all_years
        if year not in years:
            remedy = f"Choose a year from {years[0]} to {years[-1]}."
            raise InputError(Problem(f"The book has no figures for {year}.", remedy))

    def lines(self, reconciliation: bool = False) -> list[str]:
        """Every line that this book can have, in the order of the CSV."""
        return [
            *self.result_lines(),
            *TOTALS,
            *self.balance_sheet_lines(),
            "surplus",
            "difference",
            *self.added_lines("Equity"),
            *KEY_FIGURES,
            *SCHEME_AMOUNTS,
            *(RECONCILIATION[1:] if reconciliation else ()),
        ]

    def rows(self, year: int | None = None, reconciliation: bool = False) -> list[Figure]:
        if year is not None:
            self.check_year(year)
        years, lines = self.all_years if year is None else [year], self.lines(reconciliation)
        return [figure for y in years for line in lines if (figure := self.figure(y, line))]

    def added_lines(self, *roots: str) -> list[str]:
        """The lines of accounts that the user added, which are named by their account."""
        placed = self.placements.items()
        return sorted(line for line, placement in placed if ":" in line and placement.root in roots)

    def result_lines(self) -> list[str]:
        """The lines of the income statement: ours, the rule set's, and the user's accounts."""
        return [*self.system.line_order(), *self.added_lines("Income", "Expenses")]

    def balance_sheet_lines(self) -> list[str]:
        *assets, liability = (section.key for section in SECTIONS)
        return [*assets, *self.added_lines("Assets"), liability, *self.added_lines("Liabilities")]

    def _put(self, figure: Figure) -> None:
        self._figures.setdefault(figure.year, {})[figure.line] = figure

    def _read_key_figure(self, entry: data.Custom) -> None:
        year, line = self.year_of(entry), entry.values[0].value
        if entry.type == FIGURE:
            amount = entry.values[1].value
            self._put(Figure(year, line, amount, entry.meta["basis"], (EntryShare(entry, amount),)))
        elif entry.type == LEFT_OUT:
            lacks = entry.meta["lacks"], int(entry.meta["lacks-year"])
            self.omissions.append(Omission(year, line, *lacks))

    def _read_postings(self, year: int) -> None:
        for transaction in self.transactions(year):
            for line, amount in self._amounts_by_line(transaction, year).items():
                self._waiting.setdefault(line, []).append(EntryShare(transaction, amount))
        is_valued = self.is_valued(year)
        for line, placement in self.placements.items():
            is_stock = placement.is_balance
            if is_stock and placement.section in (ASSET, LIABILITY) and not is_valued:
                continue  # The account still holds the last valuation, which is not this year's.
            entries = tuple(self._waiting.pop(line, ()))
            opening = self.last_before(year, line) if is_stock else None
            if entries or opening:
                figures = (FigureShare(opening, opening.amount),) if opening else ()
                amount = sum((share for _, share in (*figures, *entries)), _ZERO)
                basis = _basis([each.entry for each in entries], opening, placement.section)
                self._put(Figure(year, line, amount, basis, entries, figures))

    def _amounts_by_line(self, transaction: data.Transaction, year: int) -> dict[str, Decimal]:
        amounts: dict[str, Decimal] = {}
        opening_account = self.chart.account(OPENING_ACCOUNT)
        is_opening = year == self.years.start or transaction.meta["filename"] == GENERATED
        for posting in transaction.postings:
            if posting.units is None or posting.units.number is None:
                continue
            self.currency = posting.units.currency
            if posting.account == opening_account and is_opening:
                continue
            placement, number = self.chart.place(posting.account), posting.units.number
            self.placements.setdefault(placement.line, placement)
            share = placement.as_shown(number)
            amounts[placement.line] = amounts.get(placement.line, _ZERO) + share
        return amounts

    def _add_totals(self, year: int) -> None:
        posted = [
            (figure, self.placements[line])
            for line in self.lines()
            if line in self.placements and (figure := self.figure(year, line))
        ]
        # Taking the sign again makes a liability negative, as its share in the surplus is.
        stocks = [
            FigureShare(f, place.as_shown(f.amount)) for f, place in posted if place.is_balance
        ]
        if self.is_valued(year):
            self._put_sum(year, "surplus", stocks)
        if year == self.years.start:
            return
        results = [(figure, place.section) for figure, place in posted if place.is_result]
        totals = [
            self._put_sum(
                year, section.change, [FigureShare(f, f.amount) for f, s in results if s == section]
            )
            for section in SECTIONS
            if self.figure(year, section.key) and self.last_before(year, section.key)
        ]
        totals += [figure for figure, section in results if section is None]
        if self.is_valued(year) and self.last_before(year, "surplus"):
            self._put_sum(year, "net_income", [FigureShare(f, f.amount) for f in totals])

    def _put_sum(self, year: int, line: str, shares: list[FigureShare]) -> Figure:
        amount = sum((share for _, share in shares), _ZERO)
        basis = least_firm(["computed", *(figure.basis for figure, _ in shares)])
        total = Figure(year, line, amount, basis, figures=tuple(shares))
        self._put(total)
        return total


def _basis(
    entries: Sequence[data.Directive], opening: Figure | None, section: Section | None
) -> str:
    """A line's basis. A balance inherits last year's, unless a closing fact states it."""
    bases = [basis_of(entry.meta) for entry in entries]
    if opening is None:
        return least_firm(bases)
    for entry in entries:
        terms = entry.meta[DERIVATION].terms if DERIVATION in entry.meta else ()
        if section and terms and terms[0].name == section.closing_fact:
            return basis_of(entry.meta).replace("computed", "given")
    return least_firm(["computed", opening.basis, *bases])
