"""The unit of money that a table names, as a Beancount currency such as MSEK."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from babel.numbers import is_currency

from paygo.errors import InputError
from paygo.inputs.tables.grid import quote
from paygo_reports.importing.cells import Cell

UNNAMED = "UNITS"
MONEY = {
    "SEK": r"sek|kronor|kr|クローナ|クローネ",
    "JPY": r"jpy|yen|円|¥",
    "EUR": r"eur|euros?|€",
    "USD": r"usd",
    "GBP": r"gbp|£",
    "NOK": r"nok",
    "DKK": r"dkk",
}
# Kronor are Swedish only where nothing says whose they are.
OTHER_CROWNS = {
    "NOK": r"norsk|norwegian|ノルウェー",
    "DKK": r"dansk|danish|デンマーク",
    "ISK": r"isländsk|icelandic|アイスランド",
}
# Each scale's prefix in a currency's name, its words, and its short forms before a currency.
SCALES = {
    "T": (r"trillions?|biljoner|兆", ""),
    "B": (r"billions?|bn|miljarder|miljardtals|10億|十億", "mdr|md|b"),
    "OKU": (r"(?<![0十百千])億", "oku"),
    "M": (r"millions?|miljoner|miljontals|百万|100万", "mn|m"),
    "MAN": (r"(?<![0十百千])万", "man"),
    "K": (r"thousands?|tusental|tusentals|千(?![万億])", "k|t"),
}
FILLERS = {"in", "i", "of", "all", "amounts", "belopp", "unit", "enhet", "note", "swedish", "単位"}
WORD = r"(?<![a-zåäö])(?:{})(?![a-zåäö])"
_JOINED = [
    (re.compile(WORD.format(form)), name, code)
    for code, words in MONEY.items()
    for name, form in [
        *((name, f"(?:{short})(?:{words})") for name, (_, short) in SCALES.items() if short),
        ("M", f"(?:{words}) ?mn?"),
    ]
]


class Units(NamedTuple):
    scales: set[str]
    currencies: set[str]


class ChosenCurrency(NamedTuple):
    name: str
    notice: str  # A sentence on where it came from.


def units_in(text: str) -> Units:
    """The scales and the currencies that a text names."""
    text = unicodedata.normalize("NFKC", text[:1000]).lower()
    scales = {name for name, (words, _) in SCALES.items() if re.search(WORD.format(words), text)}
    monies = {code for code, words in MONEY.items() if re.search(WORD.format(words), text)}
    for pattern, name, code in _JOINED:
        if pattern.search(text):
            scales.add(name)
            monies.add(code)
    if named := {code for code, words in OTHER_CROWNS.items() if re.search(words, text)}:
        monies = {code for code in monies if code != "SEK" or "sek" in text} | (
            named if monies else set()
        )
    return Units(scales, monies)


def is_unit(text: str) -> bool:
    """Whether a text names a unit and nothing else, unlike a footnote that speaks of millions."""
    words = re.findall(
        r"[a-zåäö]+|[^\W\da-zåäö]+|[¥€£]", unicodedata.normalize("NFKC", text).lower()[:200]
    )
    words = [word for word in words if word not in FILLERS]
    return bool(words) and all(any(units_in(word)) for word in words)


def choose_currency(captions: Sequence[Cell], asked: str | None) -> ChosenCurrency:
    """The books' currency: the one asked for, or else the one that the table names."""
    scales: dict[str, Cell] = {}
    monies: dict[str, Cell] = {}
    for cell in captions:
        for seen, found in zip((scales, monies), units_in(cell.text), strict=True):
            seen |= {name: cell for name in sorted(found) if name not in seen}
    if not monies:  # Any other currency counts where its code stands beside the scale.
        coded = ((code, c) for c in scales.values() for code in re.findall(r"\b[A-Z]{3}\b", c.text))
        monies = {code: cell for code, cell in coded if is_currency(code) and code != "ALL"}
    if asked:
        _check_asked(asked, scales)
        return ChosenCurrency(asked, f"Amounts are in {asked}, as --currency says.")
    if not scales and not monies:
        return ChosenCurrency(
            UNNAMED, f"The table names no unit, so the books say {UNNAMED}: see --currency."
        )
    cell = [*scales.values(), *monies.values()][-1]
    if len(scales) > 1 or len(monies) != 1:
        cell = list(scales.values())[-1] if len(scales) > 1 else cell
        cause = f"The unit is unclear from {quote(cell.text)} in {cell.name}."
        remedy = "Give every amount in one unit, and name it, as in `--currency MSEK`."
        raise InputError(cell.problem(cause, remedy))
    currency = "".join([*scales, *monies])
    return ChosenCurrency(currency, f"Amounts are in {currency}, from {quote(cell.text)}.")


def _check_asked(asked: str, scales: dict[str, Cell]) -> None:
    """Refuse a --currency in another scale than the table's, since nothing is converted."""
    asked_scales, asked_monies = units_in(asked)
    if asked_monies and scales and not asked_scales & scales.keys():
        scale, cell = next(iter(scales.items()))
        cause = f"The table says {quote(cell.text)} in {cell.name}, which is not {asked}."
        remedy = f"Amounts are never converted: use `--currency {scale}{min(asked_monies)}`."
        raise InputError(cell.problem(cause, remedy))
