"""A book's journal: it writes Beancount entries, and knows what caused each balance."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from beancount.core import data
from beancount.core.amount import Amount
from beancount.parser.grammar import ValueType

from paygo.accounting.calendar import Calendar
from paygo.accounting.derivation import UNEXPLAINED, Derivation, Message, Place, Term, narration
from paygo.accounting.driver import System
from paygo.accounting.facts import Facts
from paygo.accounting.journal import Journal, Leg, MissingInput, PostedByHand
from paygo.accounting.lines import LINES, OPENING_ACCOUNT, Line, Section
from paygo.accounting.vocabulary import AMOUNT_LIMIT, AMOUNT_LIMIT_REMEDY
from paygo.arithmetic import ZERO, rounded
from paygo.errors import InputError
from paygo.rules import RuleSet
from paygo_plugins.chart import Chart
from paygo_plugins.metadata import (
    CALENDAR,
    FIGURE,
    GENERATED,
    LEFT_OUT,
    NARRATION,
    OWN_LINES,
    OWN_TEXTS,
    SYSTEM,
    basis_of,
    english,
    metadata_of,
    posting_metadata,
)

_FAVA_YEAR = "fiscal-year-end"


class BookJournal(Journal):
    def __init__(
        self,
        rules: RuleSet,
        facts: Facts,
        chart: Chart,
        folder: str,
        written: Sequence[data.Directive],
    ) -> None:
        """`written` are the user's own entries."""
        super().__init__(rules, facts.currency, facts.sound_years.start)
        self.chart, self._folder = chart, folder
        self._is_fiscal = self.calendar.is_fiscal
        self.entries: list[data.Directive] = []
        self.first_use: dict[str, datetime.date] = {}
        self._causes: dict[Section | str, list[Term]] = {}  # Of this year's sections and lines.
        self._closed_by_hand = {e.account for e in written if isinstance(e, data.Close)}
        customs = (entry for entry in written if isinstance(entry, data.Custom))
        self._sets_fava_year = any(
            str(v.value) == _FAVA_YEAR for e in customs for v in e.values[:1]
        )
        self._hand_written: dict[int, list[data.Transaction]] = {}
        self._last_year_posted_by_hand: dict[str, int] = {}
        for entry in written:
            if isinstance(entry, data.Transaction):
                year = self.calendar.year_of(entry.date)
                self._hand_written.setdefault(year, []).append(entry)
                self._last_year_posted_by_hand.update(
                    (posting.account, year) for posting in entry.postings
                )

    def account(self, english_name: str) -> str:
        return self.chart.account(english_name)

    def begin_year(self) -> None:
        super().begin_year()
        self._causes, self.by_hand = {}, []
        for transaction in self._hand_written.get(self.year, ()):
            place, basis = Place.of(transaction.meta), basis_of(transaction.meta)
            for account, units, *_ in transaction.postings:
                assert units is not None
                assert units.number is not None
                self.by_hand.append(PostedByHand(self.chart.english(account), units.number, place))
                self._add_hand_written(
                    account, Term("by hand", self.year, units.number, (place,), "", basis)
                )

    def close_accounts(self, sections: Iterable[Section]) -> None:
        super().close_accounts(sections)
        for section in self.changes:
            if abs(super().balance(section).value) >= AMOUNT_LIMIT:
                raise self._too_large(self.balance(section))

    def balance(self, section: Section) -> Term:
        return self._with_causes(super().balance(section), section)

    def line(self, key: str) -> Term:
        return self._with_causes(super().line(key), key)

    def _open_account(self, section: Section, effect: Decimal, why: Derivation) -> None:
        super()._open_account(section, effect, why)
        self._note_cause(why.result(section.key, self.year, effect), section)
        legs = Leg(section.account, effect), Leg(OPENING_ACCOUNT, -effect)
        self.record(narration(f"opening_{section.key}"), legs, why)

    def post(
        self,
        line: Line,
        effect: Decimal,
        why: Derivation,
        what: Message | None = None,
        split: Iterable[Leg] = (),
    ) -> None:
        super().post(line, effect, why)
        section = line.section
        self._note_cause(why.result(line.key, self.year, effect), section, line.key)
        legs = [Leg(line.account, -effect), *(split or [Leg(section.account, effect)])]
        is_own = line.key not in LINES
        what = what or (narration("own_line", label=line) if is_own else narration(line.key))
        self.record(narration("in_year", what=what, year=self.year), legs, why)

    def record(self, what: Message, legs: Iterable[Leg], why: Derivation) -> None:
        date, postings = self.calendar.last_day(self.year), []
        for name, number, inputs in legs:
            account = self.chart.account(name)
            self.first_use.setdefault(account, date)
            units = Amount(number + ZERO, self.currency)  # Adding zero turns -0 into 0.
            postings.append(
                data.Posting(account, units, None, None, None, posting_metadata(inputs))
            )
        meta = metadata_of(why, self._folder, self._is_fiscal)
        meta[NARRATION] = what
        text, empty = english(what, self._is_fiscal), data.EMPTY_SET
        self.entries.append(data.Transaction(meta, date, "*", None, text, empty, empty, postings))

    def state(
        self, name: str, year: int, value: Decimal, why: Derivation, unit: Decimal | None = None
    ) -> Term:
        """Write a key figure into the ledger, where every report reads it."""
        value = value if unit is None else rounded(value, unit)
        # Fava's journal shows a custom entry's metadata, but not a bare number among its values.
        meta = metadata_of(why, self._folder, self._is_fiscal)
        meta["value"] = value
        self._custom(FIGURE, year, meta, name, value)
        return why.result(name, year, value)

    def leave_out(self, name: str, year: int, missing: MissingInput) -> None:
        self._custom(
            LEFT_OUT, year, {"lacks": missing.name, "lacks-year": Decimal(missing.year)}, name
        )

    def describe(self, system: System) -> None:
        """Write the entry that tells reports the kind of system, its calendar and its own lines."""
        meta = {
            "balanced": system.balancing is not None,
            CALENDAR: self.calendar,
            OWN_LINES: self.rules.lines,
            OWN_TEXTS: self.rules.translations,
        }
        self._custom(SYSTEM, self.first_year, meta, system.vocabulary)
        if self.calendar.is_fiscal and not self._sets_fava_year:
            self._custom("fava-option", self.first_year, {}, _FAVA_YEAR, _fava_end(self.calendar))

    def close_together(self, accounts: Sequence[str], year: int) -> None:
        names = [self.chart.account(account) for account in accounts]
        year = max(year, *(self._last_year_posted_by_hand.get(name, year) for name in names))
        if year <= self.year:
            meta, date = data.new_metadata(GENERATED, 0), self.calendar.last_day(year)
            still_open = (name for name in names if name not in self._closed_by_hand)
            self.entries += [data.Close(dict(meta), date, name) for name in still_open]

    def _custom(self, kind: str, year: int, meta: Mapping[str, Any], *values: object) -> None:
        typed: list[Any] = [ValueType(value, type(value)) for value in values]
        meta = {"filename": GENERATED, "lineno": 0, **meta}
        self.entries.append(data.Custom(meta, self.calendar.last_day(year), kind, typed))

    def _add_hand_written(self, account: str, posted: Term) -> None:
        placement = self.chart.place(account)
        if placement.is_result:
            self.lines[placement.line] = self.lines.get(placement.line, ZERO) - posted.value
            self._note_cause(posted, placement.line)
        elif section := placement.section:
            self.changes[section] = self.changes.get(section, ZERO) + posted.value
            self._note_cause(posted, section)

    def _note_cause(self, cause: Term, *moved: Section | str) -> None:
        """Remember what moved these sections and lines, to explain their totals."""
        if abs(cause.value) >= AMOUNT_LIMIT:
            raise self._too_large(cause)
        for each in moved:
            self._causes.setdefault(each, []).append(cause)

    def _with_causes(self, term: Term, moved: Section | str) -> Term:
        """The term with the places and the basis of all that has moved it this year."""
        causes = Derivation(UNEXPLAINED.formula, tuple(self._causes.get(moved, ())))
        return causes.result(term.name, term.year, term.value)

    def _too_large(self, term: Term) -> InputError:
        name = term.name.replace("_", " ")
        cause = f"The {name} of {term.year} is too large: {abs(term.value):,f} {self.currency}."
        return InputError(term.problem(cause, AMOUNT_LIMIT_REMEDY))


def _fava_end(calendar: Calendar) -> str:
    """Fava names a fiscal year by its end, unless the month is counted on past December."""
    year = 2001  # Neither it nor the next has a leap day.
    end = calendar.last_day(year)
    return f"{end.month + 12 * (end.year - year):02}-{end.day:02}"
