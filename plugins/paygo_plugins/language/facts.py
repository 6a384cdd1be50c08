"""Reading one fact from one line, with every check that needs no other line."""

import datetime
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from beancount.core import amount, data

from paygo.accounting.calendar import Calendar
from paygo.accounting.derivation import BASES, Place, Term
from paygo.accounting.facts import FORM_ACCEPTED, TableFact
from paygo.accounting.vocabulary import (
    AMOUNT_LIMIT,
    AMOUNT_LIMIT_REMEDY,
    FACT_TYPE,
    VOCABULARY,
    Amount,
    Kind,
    Mark,
    Measure,
    TableName,
)
from paygo.errors import InputError, nearest, suggest
from paygo.rules import RuleSet

_LAST_YEAR = 9900  # Leaves room for the years in which the last ratios apply.
_MOST_DECIMALS = 15  # Sums stay exact within Decimal's 28 digits.
_KEYS_OF_ANY_FACT = frozenset(("filename", "lineno", "source", "basis"))
_OF_SEVERAL_FILES = ("mortality", "expected-mortality", "population")
_FORM = 'Write a fact as: 2006-12-31 custom "paygo" "contributions" 183,624 MSEK'


class _FactError(Exception):
    """A cause and a remedy."""


class Grammar(NamedTuple):
    """What one book may state, and on which days."""

    vocabulary: Mapping[str, Kind]
    calendar: Calendar
    rule_set: str  # Its name. A main file that names the wrong one makes good facts look wrong.

    @classmethod
    def of(cls, rules: RuleSet) -> "Grammar":
        own = {line.fact: Amount(line.may_be_negative) for line in rules.lines.values()}
        return cls(VOCABULARY | own, Calendar.of(rules), rules.name)


def is_meant_as_fact(entry: data.Custom, grammar: Grammar) -> bool:
    """True of a misspelt fact too, which Beancount would pass in silence."""
    if entry.type.strip().lower() == FACT_TYPE:
        return True
    names = [entry.type, *(value.value for value in entry.values[:1])]
    has_amount = any(isinstance(value.value, amount.Amount) for value in entry.values)
    return has_amount and any(
        isinstance(name, str) and name in grammar.vocabulary for name in names
    )


def read_fact(entry: data.Custom, currency: str, grammar: Grammar) -> Term | TableFact:
    place = Place.of(entry.meta)
    try:
        name, values = _name_and_values(entry, grammar)
        kind = grammar.vocabulary[name]
        _refuse_misspelt_keys(entry, isinstance(kind, TableName))
        about = (place,), str(entry.meta.get("source") or ""), _basis(entry)
        if isinstance(kind, TableName):
            if not (values and name in _OF_SEVERAL_FILES):
                values = [_only(name, values, f'"{name}.csv"')]
            path, *more = (_path(name, value) for value in values)
            if not isinstance(entry.meta.get(FORM_ACCEPTED, False), bool):
                remedy = f"Write {FORM_ACCEPTED}: TRUE, without quotes."
                raise _FactError(f'"{FORM_ACCEPTED}" is neither TRUE nor FALSE.', remedy)
            year = _year(name, entry, grammar)
            return TableFact(name, year, path, entry.meta, *about, tuple(more))
        if isinstance(kind, Mark):
            value = _mark(name, values)
        elif isinstance(kind, Amount):
            value = _amount(name, kind, _only(name, values, f"183,624 {currency}"), currency)
        else:
            value = _measure(name, kind, _only(name, values, kind.example))
        return Term(name, _year(name, entry, grammar), value, *about)
    except _FactError as refusal:
        raise InputError(place.problem(*refusal.args)) from None


def _name_and_values(entry: data.Custom, grammar: Grammar) -> tuple[str, list[Any]]:
    names = grammar.vocabulary
    values = [value.value for value in entry.values]
    if entry.type != FACT_TYPE:
        raise _FactError(f'This looks like a fact, but begins with "{entry.type}".', _FORM)
    if not values or not isinstance(values[0], str):
        raise _FactError("The fact has no name.", _FORM)
    if values[0] not in names:
        remedy = suggest(values[0], names)
        if isinstance(values[-1], amount.Amount) and not remedy.endswith("?"):
            amounts = (name for name, kind in names.items() if isinstance(kind, Amount))
            remedy = (
                f'The plugin line names the rule set "{grammar.rule_set}". Declare a cash flow of '
                f"your own there, under [lines]. {suggest(values[0], amounts)}"
            )
        raise _FactError(f'Unknown fact "{values[0]}".', remedy)
    return values[0], values[1:]


def _year(name: str, entry: data.Custom, grammar: Grammar) -> int:
    calendar = grammar.calendar
    year = calendar.year_of(entry.date)
    if not 1 < year <= _LAST_YEAR:
        raise _FactError(f"The year {year} is outside 2 to {_LAST_YEAR}.", "Correct the date.")
    if entry.date != (last_day := calendar.last_day(year)):
        remedy = f"Date a fact the last day of its year, as in {last_day}."
        if not calendar.is_fiscal and (entry.date + datetime.timedelta(days=1)).day == 1:
            remedy += f' For a fiscal year, the rule set "{grammar.rule_set}" lacks a year_end.'
        raise _FactError(f'"{name}" is dated {entry.date}.', remedy)
    return year


def _refuse_misspelt_keys(entry: data.Custom, is_table: bool) -> None:
    """Other metadata is the user's own, but a near miss of ours would silently do nothing."""
    if entry.meta.keys() <= _KEYS_OF_ANY_FACT:
        return
    ours = ["basis"]
    if is_table:
        from paygo.inputs.tables.options import OPTIONS  # A book of totals loads without it.

        ours += ["set", "indexed-ahead", FORM_ACCEPTED, *(n.replace("_", "-") for n in OPTIONS)]
    for key in sorted(entry.meta.keys() - {*_KEYS_OF_ANY_FACT, *ours}):
        if meant := nearest(key, ours, likeness=0.8):
            raise _FactError(f'"{key}" under the fact has no effect.', f'Did you mean "{meant}"?')


def _basis(entry: data.Custom) -> str:
    basis = str(entry.meta.get("basis", "given"))
    if basis not in BASES:
        raise _FactError(f'Unknown basis "{basis}".', suggest(basis, BASES))
    return basis


def _only(name: str, values: list[Any], example: str) -> Any:
    if not values:
        raise _FactError(f'"{name}" has no value.', f"Write one after the name, as in {example}.")
    if len(values) == 1:
        return values[0]
    if all(isinstance(value, Decimal) for value in values[:-1]):
        cause = f'"{name}" has {len(values)} values, because a space splits a number.'
        raise _FactError(cause, f"Write it without spaces, as in {example}.")
    raise _FactError(
        f'"{name}" has {len(values)} values.', "Write one fact a line, with one value."
    )


def _mark(name: str, values: list[Any]) -> Decimal:
    if values and not (len(values) == 1 and values[0] is True):
        raise _FactError(f'"{name}" takes no value.', "Write the name alone, or remove the line.")
    return Decimal(1)


def _path(name: str, value: Any) -> str:
    if not isinstance(value, str) or not value or "\0" in value:
        raise _FactError(f'"{name}" is not the path of a table.', f'Write one, as in "{name}.csv".')
    return value


def _amount(name: str, kind: Amount, value: Any, currency: str) -> Decimal:
    if isinstance(value, Decimal):
        raise _FactError(f'"{name}" has no currency.', f"Write {value:,f} {currency}.")
    if not isinstance(value, amount.Amount) or value.number is None:
        remedy = f"Write a number and the currency, without quotes, as in 183,624 {currency}."
        raise _FactError(f'"{name}" is not an amount.', remedy)
    number: Decimal = value.number
    if value.currency != currency:
        cause = f'"{name}" is in {value.currency}, but the book\'s currency is {currency}.'
        raise _FactError(cause, f"Write it in {currency}.")
    if abs(number) >= AMOUNT_LIMIT:
        raise _FactError(f'"{name}" is too large: {number:,f} {currency}.', AMOUNT_LIMIT_REMEDY)
    if number != round(number, _MOST_DECIMALS):
        raise _FactError(f'"{name}" has more than {_MOST_DECIMALS} decimals.', "Round it.")
    if number < 0 and not kind.may_be_negative:
        raise _FactError(
            f'"{name}" is negative. A fact is written positive in its usual direction, even '
            "where the annual report prints a minus sign: the plugin knows which way it goes.",
            f"Write {-number:,f} {currency}.",
        )
    return number


def _measure(name: str, kind: Measure, value: Any) -> Decimal:
    if not isinstance(value, Decimal):
        remedy = f"Write it without a currency or quotes, as in {kind.example}."
        raise _FactError(f'"{name}" is not a plain number.', remedy)
    if 0 < value <= kind.at_most:
        return value
    cause = f'"{name}" is {value}, outside its range: above 0 and at most {kind.at_most:,}.'
    remedy = f"Write it as in {kind.example}."
    if value > 0:
        remedy = f"Beancount drops a decimal comma: write a decimal point, as in {kind.example}."
    raise _FactError(cause, remedy)
