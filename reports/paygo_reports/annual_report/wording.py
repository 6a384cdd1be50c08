"""A report's sentences and sums of money in one language, from the TOML files in `texts`."""

import re
import tomllib
from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

from paygo.accounting.lines import SECTIONS
from paygo_reports.languages import Language

AS_STATED = ", as stated"  # How the formula of a plain fact ends.
_MULTIPLES = {
    "": 0,
    "K": 3,
    "MAN": 4,
    "M": 6,
    "OKU": 8,
    "B": 9,
    "T": 12,
}  # MSEK is millions of SEK.
_SIGNIFICANT_DIGITS = 3
_VARIABLE_NUMBER = re.compile(r"\d{2,}|[2-9]")


class Wording:
    def __init__(self, code: str, kind: str = "notional") -> None:
        """The table that is named after a kind of book holds the texts that differ for it."""
        self.code, self.kind = code, kind
        self.language = Language(code, kind)
        with (Path(__file__).with_name("texts") / f"{code}.toml").open("rb") as file:
            self.texts: dict[str, dict[str, Any]] = tomllib.load(file)

    def __call__(self, key: str, **values: object) -> str:
        """The text called `table.name`, filled in."""
        return self.pattern(key).format(**values)

    def pattern(self, key: str) -> str:
        table, name = key.split(".")
        return str(self.texts.get(self.kind, {}).get(key) or self.texts[table][name])

    def label(self, line: str) -> str:
        """The name of a line or an input. An account that the user added is spelled out."""
        if ":" in line:
            _, *names = line.split(":")
            if len(names) > 1 and names[0] in (section.component for section in SECTIONS):
                del names[0]  # The heading above says it.
            return ", ".join(map(_as_words, names))
        name = re.sub("[- .]", "_", line)
        known = self.language.lines.get(name) or self.texts["inputs"].get(name)
        return known or name.replace("_", " ").capitalize()

    def translated(self, english: str) -> str:
        """A formula or narration that the plugins wrote. With no translation it stays English."""
        if english.endswith(AS_STATED):
            return self("explanation.stated")
        translation = self.texts["formulas"].get(_VARIABLE_NUMBER.sub("{}", english))
        return translation.format(*_VARIABLE_NUMBER.findall(english)) if translation else english

    def marks(self, bases: Sequence[str]) -> str:
        """The key to the letters that stand after figures."""
        keys = (f"{self.texts['marks'][basis]} = {self.language.bases[basis]}" for basis in bases)
        return self("joints.comma").join(keys)

    def listed(self, items: Sequence[str]) -> str:
        *first, last = items
        return self("joints.comma").join(first) + self("joints.and") * bool(first) + last

    def number(self, value: Decimal, decimals: int | None = None, percent: bool = False) -> str:
        if percent:
            return typeset(self.language.percent(value, 2 if decimals is None else decimals))
        return typeset(self.language.number(value, decimals))

    def unit(self, currency: str) -> str:
        """What a table's amounts are counted in: "SEK million" for MSEK."""
        if found := self._currency(currency):
            name, exponent = found
            return str(self.texts["units"][str(exponent)]).format(currency=name)
        return currency

    def money(self, amount: Decimal, currency: str) -> str:
        """A sum as one would say it: "SEK 71.2 billion", "712億クローナ"."""
        found = self._currency(currency)
        if found is None:
            return f"{self.number(amount)}\N{NO-BREAK SPACE}{currency}"
        name, exponent = found
        whole = amount.scaleb(exponent)
        scale = max(int(s) for s in self.texts["sums"] if s == "0" or abs(whole) >= 10 ** int(s))
        scaled = whole.scaleb(-scale)
        decimals = max(0, _SIGNIFICANT_DIGITS - 1 - scaled.adjusted()) if scaled else 0
        pattern: str = self.texts["sums"][str(scale)]
        return pattern.format(number=self.number(scaled, decimals), currency=name)

    def _currency(self, currency: str) -> tuple[str, int] | None:
        multiple, name = currency[:-3], self.texts["currencies"].get(currency[-3:])
        return (name, _MULTIPLES[multiple]) if name and multiple in _MULTIPLES else None


@cache
def wording_of(code: str, kind: str = "notional") -> Wording:
    return Wording(code, kind)


def typeset(number: str) -> str:
    """With a true minus sign, and with none before a number that was rounded to zero."""
    return number.replace("-", "−" if re.search("[1-9]", number) else "")


def _as_words(name: str) -> str:
    return re.sub(r"(?<=[a-zåäö])([A-ZÅÄÖ])(?=[a-zåäö])", lambda m: " " + m[1].lower(), name)
