"""The text of a yearly book. Whatever a user wrote goes through `quoted`, and stays text."""

import re
from collections.abc import Mapping
from decimal import Decimal

from paygo.accounting.calendar import CALENDAR_YEAR, Calendar
from paygo.accounting.vocabulary import FACT_TYPE, VOCABULARY, Amount
from paygo.errors import InputError, Problem
from paygo_plugins.pipeline import PLUGIN
from paygo_reports.writing.tables import printable

FAVA_EXTENSION = "paygo_reports.fava_pages"


def quoted(text: str) -> str:
    """A Beancount string on one line."""
    one_line = printable(text).replace("\u2028", " ").replace("\u2029", " ")
    return '"' + one_line.replace("\\", "\\\\").replace('"', '\\"') + '"'


def comment(text: str) -> str:
    return "; " + " ".join(printable(text).split())


class YearText:
    """The directives of one year's file, each as text without its last line break."""

    def __init__(self, year: int, currency: str, calendar: Calendar = CALENDAR_YEAR) -> None:
        if not re.fullmatch(r"[A-Z][A-Z0-9'._-]{0,22}[A-Z0-9]", currency):
            remedy = "Write it in capitals and digits, such as MSEK."
            raise InputError(Problem(f"{quoted(currency)} cannot be a currency.", remedy))
        self.year, self.currency, self.calendar = year, currency, calendar
        self.file_name = f"{year}.beancount"

    def header(self, title: str, rule_set: str, include: str | None) -> str:
        """A file's first lines. `include` is the year before, or None in a book's first file."""
        lines = [
            f'option "title" {quoted(title)}',
            f'option "operating_currency" "{self.currency}"',
            f'plugin "{PLUGIN}" {quoted(rule_set)}',
        ]
        if include is not None:
            return "\n".join([*lines, f"include {quoted(include)}"])
        start = self.calendar.first_day(self.year)
        lines += ["", f"{start} commodity {self.currency}"]
        return "\n".join([*lines, f'{start} custom "fava-extension" "{FAVA_EXTENSION}"'])

    def fact(self, name: str, value: Decimal | str, meta: Mapping[str, str] | None = None) -> str:
        written = quoted(value) if isinstance(value, str) else f"{value:>12,f}"
        unit = f" {self.currency}" if isinstance(VOCABULARY.get(name, Amount()), Amount) else ""
        day = self.calendar.last_day(self.year)
        line = f'{day} custom "{FACT_TYPE}" {quoted(name):<28} {written}{unit}'
        return "\n".join([line, *_metadata(meta)])

    def mark(self, name: str) -> str:
        """A fact that is only a name."""
        return f'{self.calendar.last_day(self.year)} custom "{FACT_TYPE}" {quoted(name)}'

    def transaction(
        self, narration: str, legs: Mapping[str, Decimal], meta: Mapping[str, str] | None = None
    ) -> str:
        postings = (f"  {name:<40} {number:>12,f} {self.currency}" for name, number in legs.items())
        return "\n".join(
            [
                f"{self.calendar.last_day(self.year)} * {quoted(narration)}",
                *_metadata(meta),
                *postings,
            ]
        )

    def assertion(self, account: str, balance: Decimal) -> str:
        """An exact check of the year's closing balance, with Beancount's sign."""
        exact = " ~ 0" if "." in f"{balance:f}" else ""
        day = self.calendar.first_day(self.year + 1)
        return f"{day} balance {account:<26} {balance:>12,f}{exact} {self.currency}"


def _metadata(meta: Mapping[str, str] | None) -> list[str]:
    return [f"  {key}: {quoted(value)}" for key, value in (meta or {}).items()]
