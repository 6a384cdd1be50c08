"""Texts, names, numbers and sums of money in one language."""

import datetime
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import MAX_PREC, Decimal, localcontext
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from babel import Locale
from babel.lists import format_list
from babel.numbers import format_decimal

from paygo.accounting.derivation import Message
from paygo.accounting.lines import SECTIONS, Line
from paygo.arithmetic import rounded
from paygo.languages import LOCALES
from paygo_plugins.metadata import YEAR_BLANKS, ledger_wording
from paygo_reports.figures.lines import PERSONAL_AMOUNTS, RATES
from paygo_reports.translations.catalogues import catalogue
from paygo_reports.writing.tables import runs

if TYPE_CHECKING:
    from paygo_reports.figures.statements import Figure, Omission

# The power of ten that a currency's prefix stands for: MSEK is millions of SEK.
_MULTIPLES = {"": 0, "K": 3, "MAN": 4, "M": 6, "OKU": 8, "B": 9, "T": 12}
_SIGNIFICANT_DIGITS = 3


@dataclass(frozen=True)
class Language:
    """A book's vocabulary renames some things: a funded scheme's ratio is a funding ratio."""

    code: str
    vocabulary: str | None = None
    fiscal: bool = False  # Whether the book's years differ from the calendar's.
    labels: tuple[tuple[str, str], ...] = ()  # Of the lines that the rule set declares, by key.
    translations: tuple[tuple[str, str], ...] = ()  # Of the book's own texts, by original.

    def __call__(self, key: str, /, **values: object) -> str:
        """The text with this key, with its blanks filled in."""
        return self.pattern(key).format(**values)

    def pattern(self, key: str) -> str:
        return self._texts[key]

    def get(self, key: str) -> str | None:
        return self._texts.get(key)

    def texts(self, group: str) -> dict[str, str]:
        """A group's texts by the rest of their keys: "line.fund" is "fund" in the group "line"."""
        split = ((key.partition("."), text) for key, text in self._texts.items())
        return {name: text for (first, _, name), text in split if first == group}

    def year(self, first: int, last: int | None = None) -> str:
        """A year of the accounts, or a run of them: "2024", "fiscal 2024", "2024年度"."""
        if last in (None, first):
            return self("year.one", year=first)
        return self("year.span", first=first, last=last)

    def column(self, year: int) -> str:
        """A year above a column of figures."""
        return self("year.column", year=year)

    def message(self, message: Message) -> str:
        """A formula or a narration of the ledger."""
        return self(message.key, **{k: self._value(k, v) for k, v in message.values.items()})

    def identifier(self, name: str) -> str:
        """The name of a fact or an input. It is English already, and is what a user would type."""
        return name if self.code == "en" else self.name(name)

    def in_year(self, label: str, year: int) -> str:
        return self("explanation.figure", label=label, year=self.year(year))

    def label(self, line: str) -> str:
        """The label of a line. An account that the user added goes by its own name."""
        return self.get(f"line.{line}") or line

    def name(self, line: str) -> str:
        """The name of a line or an input in a document, where an added account is spelled out."""
        if ":" in line:
            _, *names = line.split(":")
            if len(names) > 1 and names[0] in (section.component for section in SECTIONS):
                del names[0]  # The heading above says it.
            return ", ".join(map(_as_words, names))
        key = re.sub("[- .,]+", "_", line)
        known = self.get(f"line.{key}") or self.get(f"input.{key}")
        return known or key.replace("_", " ").capitalize()

    def with_unit(self, label: str, line: str, currency: str) -> str:
        """One person's money names its unit, since that of its table may be millions."""
        unit = line in PERSONAL_AMOUNTS and self.get(f"currency.{currency[-3:]}")
        return f"{label} ({unit})" if unit and unit not in label else label

    def own(self, text: str) -> str:
        """One of the book's own texts: as its rule set translates it, or else as it stands."""
        return self._translations.get(text, text)

    def title(self, book_title: str) -> str:
        """A projected book's title is that of the real book, with the scenario in brackets."""
        book, bracket, scenario = book_title.rpartition(" (")
        if book_title not in self._translations and book in self._translations:
            return self.own(book) + bracket + scenario
        return self.own(book_title)

    def marks(self, bases: Iterable[str]) -> str:
        """The key to the letters that stand after figures."""
        keys = (self(f"mark.{basis}") + " = " + self(f"basis.{basis}") for basis in bases)
        return self("joint.comma").join(keys)

    def omission_notes(self, omissions: Iterable["Omission"]) -> list[str]:
        """Why lines are left out: one sentence for each line and reason."""
        years: dict[tuple[str, str, int], set[int]] = {}
        for year, line, lacks, lacks_year in omissions:
            years.setdefault((line, lacks, lacks_year), set()).add(year)
        return [
            self(
                "omission.left-out",
                line=self.label(line),
                years=self.listed([self.year(*run) for run in runs(span)]),
                reason=self._reason(line, lacks, lacks_year),
            )
            for (line, lacks, lacks_year), span in years.items()
        ]

    def listed(self, items: Sequence[str]) -> str:
        return format_list(items, locale=self._locale)

    def date(self, day: datetime.date) -> str:
        from babel.dates import format_date  # It loads the time zones, which few commands need.

        return format_date(day, "long", self._locale)

    def number(self, value: Decimal, decimals: int | None = None) -> str:
        """Without `decimals`, a number is shown with those that it has."""
        if decimals is not None:  # Babel would round a half to the even digit.
            value = rounded(value, Decimal(1).scaleb(-decimals))
        pattern = ("#,##0." + "0" * decimals_of(value)).rstrip(".")
        with localcontext(prec=MAX_PREC):
            return format_decimal(value, pattern, self._locale)

    def percent(self, fraction: Decimal, decimals: int = 2) -> str:
        pattern = self._locale.percent_formats[None]
        return f"{pattern.prefix[0]}{self.number(fraction * 100, decimals)}{pattern.suffix[0]}"

    def figure(self, figure: "Figure") -> str:
        """A figure as people read it, where no table sets its unit."""
        decimals, percent = precision(figure)
        return (self.percent if percent else self.number)(figure.amount, decimals)

    def typeset(self, value: Decimal, decimals: int | None = None, percent: bool = False) -> str:
        """A number for a document: with a true minus sign, and none if it is rounded to zero."""
        if percent:
            text = self.percent(value, 2 if decimals is None else decimals)
        else:
            text = self.number(value, decimals)
        return text.replace("-", "−" if re.search("[1-9]", text) else "")

    def unit(self, currency: str) -> str:
        """What a table's amounts are counted in: "SEK million" for MSEK."""
        if found := self._currency(currency):
            name, exponent = found
            return self(f"unit.{exponent}", currency=name)
        return currency

    def exponent(self, currency: str) -> int | None:
        """The power of ten that a known currency counts in: 6 for MSEK."""
        found = self._currency(currency)
        return found[1] if found else None

    def money(self, amount: Decimal, currency: str) -> str:
        """A sum as one would say it: "SEK 71.2 billion", "712億クローナ"."""
        found = self._currency(currency)
        if found is None:
            return f"{self.typeset(amount)}\N{NO-BREAK SPACE}{currency}"
        name, exponent = found
        whole = amount.scaleb(exponent)
        power = max((p for p in map(int, self.texts("sum")) if abs(whole) >= 10**p), default=0)
        scaled = whole.scaleb(-power)
        decimals = max(0, _SIGNIFICANT_DIGITS - 1 - scaled.adjusted()) if scaled else 0
        return self(f"sum.{power}", number=self.typeset(scaled, decimals), currency=name)

    def _reason(self, line: str, lacks: str, year: int) -> str:
        """A line may have its own way to say what it lacks."""
        pattern = self.get(f"omission.{line}-{lacks}") or self.pattern(f"omission.{lacks}")
        return pattern.format(year=self.year(year))

    def _value(self, blank: str, value: object) -> object:
        if isinstance(value, Message):
            return self.message(value)
        if isinstance(value, Line):
            return self.label(value.key)
        if isinstance(value, int) and blank in YEAR_BLANKS:
            return self.year(value)
        return self.identifier(value) if isinstance(value, str) else value

    def _currency(self, currency: str) -> tuple[str, int] | None:
        multiple, name = currency[:-3], self.get(f"currency.{currency[-3:]}")
        return (name, _MULTIPLES[multiple]) if name and multiple in _MULTIPLES else None

    @cached_property
    def _texts(self) -> dict[str, str]:
        texts = catalogue(self.code)
        vocabularies = (self.vocabulary or "").split()  # A later one refines an earlier one.
        renamed = {key: text for name in vocabularies for key, text in texts.get(name, {}).items()}
        fiscal = texts["fiscal"] if self.fiscal else {}
        own = {f"{use}.{key}": label for key, label in self.labels for use in ("line", "cause")}
        return {
            **ledger_wording(),
            **texts[None],
            **renamed,
            **fiscal,
            **own,
        }

    @cached_property
    def _translations(self) -> dict[str, str]:
        return dict(self.translations)

    @cached_property
    def _locale(self) -> Locale:
        return Locale.parse(LOCALES[self.code])


class Precision(NamedTuple):
    decimals: int
    percent: bool


def precision(figure: "Figure") -> Precision:
    """How a key figure is shown."""
    percent = figure.line in RATES
    is_rounded = percent or figure.line == "fund_strength"
    return Precision(2 if is_rounded else decimals_of(figure.amount), percent)


def decimals_of(value: Decimal) -> int:
    return max(0, -int(value.as_tuple().exponent)) if value.is_finite() else 0


def _as_words(name: str) -> str:
    return re.sub(r"(?<=[a-zåäö])([A-ZÅÄÖ])(?=[a-zåäö])", lambda m: " " + m[1].lower(), name)
