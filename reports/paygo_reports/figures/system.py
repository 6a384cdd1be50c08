"""What a ledger says of its system, so that no report has to guess it from the figures."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from beancount.core import data

from paygo.accounting.calendar import CALENDAR_YEAR, Calendar
from paygo.accounting.lines import LINES, Line
from paygo_plugins.metadata import CALENDAR, OWN_LINES, OWN_TEXTS, SYSTEM
from paygo_reports.translations import Language


class Description(NamedTuple):
    vocabulary: str | None = None  # Chooses among the names of the lines.
    is_balanced: bool = False  # Whether the balance ratio acts on an index.
    calendar: Calendar = CALENDAR_YEAR
    lines: Mapping[str, Line] = {}  # Those that the rule set declares.
    translations: Mapping[str, Mapping[str, str]] = {}  # Of the book's own texts, by language.

    @classmethod
    def of(cls, entry: data.Custom) -> "Description":
        meta = entry.meta
        vocabulary = entry.values[0].value
        return cls(vocabulary, meta["balanced"], meta[CALENDAR], meta[OWN_LINES], meta[OWN_TEXTS])

    @classmethod
    def of_book(cls, entries: Iterable[data.Directive]) -> "Description":
        customs = (entry for entry in entries if isinstance(entry, data.Custom))
        return next((cls.of(entry) for entry in customs if entry.type == SYSTEM), cls())

    def language(self, code: str) -> Language:
        """A language with this book's wording.

        A declared line with no label in this language gets paygo's own, or else its English one.
        """
        labels = (
            (key, line.labels.get(code) or ("" if key in LINES else line.labels["en"]))
            for key, line in self.lines.items()
        )
        declared = tuple((key, label) for key, label in labels if label)
        translated = tuple(self.translations.get(code, {}).items())
        return Language(code, self.vocabulary, self.calendar.is_fiscal, declared, translated)

    def line_order(self) -> list[str]:
        """Declared income stands before the pensions, and declared expenses after them."""
        keys, own = list(LINES), [line for line in self.lines.values() if line.key not in LINES]
        income = [line.key for line in own if line.sign > 0]
        expenses = [line.key for line in own if line.sign < 0]
        at = keys.index("pensions")
        return [*keys[:at], *income, keys[at], *expenses, *keys[at + 1 :]]
