"""One parameter of the law: its values over time, each with its source, and its valid range."""

import datetime
from collections.abc import Mapping
from decimal import Decimal
from math import inf
from typing import Any, NamedTuple

from paygo.errors import InputError, Problem, suggest

Value = Decimal | bool | str | tuple[Decimal, ...]

_NUMBER = int | float | Decimal
_ALWAYS = 0  # The "year" of a value that holds from the beginning.
_KEYS = (
    "value",
    "source",
    "description",
    "range",
    "choices",
    "type",
    "timing",
    "for_members",
    "follows",
    "offset",
)
_ABOUT_THE_PARAMETER = frozenset(_KEYS) - {"value"}  # Any other key holds a value.


class RuleError(InputError):
    """A parameter that cannot be accepted. From its keys, whoever read the file finds the line."""

    def __init__(self, keys: tuple[str, ...], cause: str, remedy: str) -> None:
        super().__init__(Problem(cause, remedy))
        self.args = (keys, cause, remedy)  # What pickle rebuilds it from.
        self.keys, self.cause, self.remedy = keys, cause, remedy


def checked_number(
    keys: tuple[str, ...],
    value: Any,
    low: Decimal | float,
    high: Decimal | float,
    is_whole: bool = False,
) -> Decimal:
    """A number within its range. The first key is its name."""
    if value is None:
        raise RuleError(keys, f'"{keys[0]}" is not stated.', f"Give it, from {low} to {high}.")
    if isinstance(value, bool) or not isinstance(value, _NUMBER):
        remedy = "Write a number with a decimal point and no quotes, and a rate as a fraction."
        raise RuleError(keys, f'"{keys[0]}" is not a number: {value!r}.', remedy)
    number, low, high = _as_decimal(value), _as_decimal(low), _as_decimal(high)
    if not number.is_finite() or not low <= number <= high:
        is_rate = high <= 1 and not is_whole
        is_percent = is_rate and number.is_finite() and 100 * low <= number <= 100 * high
        remedy = f"Rates are fractions: write {number / 100}." if is_percent else "Correct it."
        if is_percent and 1 < number < Decimal("1.2"):
            remedy += f" If it is a factor, write {number - 1}."
        cause = f'"{keys[0]}" is {number}, outside its range of {low} to {high}.'
        raise RuleError(keys, cause, remedy)
    if is_whole and number != int(number):
        raise RuleError(keys, f'"{keys[0]}" is {number}.', "Write a whole number.")
    return number


def _as_decimal(number: Decimal | float) -> Decimal:
    return number if isinstance(number, Decimal) else Decimal(str(number))


class Setting(NamedTuple):
    value: Value
    source: str


class Stated:
    """Where a user's file states a parameter, and whether anything has asked for its value."""

    def __init__(self, file: str, line: int) -> None:
        self.file, self.line, self.is_read = file, line, False


class Following(NamedTuple):
    """A parameter's tie to another one, whose values it takes with an offset."""

    leader: str
    offset: Decimal
    source: str


class Parameter(NamedTuple):
    """One parameter of the law, with its history.

    Its timing is "dated" (a value holds until the next), "yearly" (a value holds in its own year
    only) or "fixed" (one value for all years).
    """

    name: str
    description: str
    type: str
    timing: str
    range: tuple[Decimal, Decimal] | None
    choices: tuple[str, ...]
    history: Mapping[int, Setting]
    stated: Stated | None = None
    following: Following | None = None
    is_for_members: bool = False  # Members' accounts read it, even where the book does not.

    @classmethod
    def declared(cls, name: str, table: Mapping[str, Any]) -> "Parameter":
        """A parameter as its table describes it, with no value yet."""
        bounds = table.get("range")
        return cls(
            name=name,
            description=table["description"],
            type=table.get("type", "choice" if "choices" in table else "number"),
            timing=table.get("timing", "dated"),
            range=(Decimal(bounds[0]), Decimal(bounds[1])) if bounds else None,
            choices=tuple(table.get("choices", ())),
            history={},
            is_for_members=table.get("for_members", False),
        )

    def at(self, year: int) -> Setting | None:
        if self.timing == "yearly" or year in self.history:
            return self.history.get(year)
        latest = _ALWAYS
        for start in self.history:
            if latest < start <= year:
                latest = start
        return self.history.get(latest)

    def amended(self, change: Mapping[str, Any], source: str) -> "Parameter":
        """This parameter with new values, which replace the old ones from their first year on."""
        self._check_declaration(change)
        narrowed = self._narrowed(change.get("range", self.range))
        source = str(change.get("source", source))
        new = {
            self.year_of(key): Setting(narrowed._checked(key, value), source)
            for key, value in change.items()
            if key not in _ABOUT_THE_PARAMETER
        }
        replaced_from = min(new) if new and self.timing != "yearly" else inf
        kept = {year: setting for year, setting in self.history.items() if year < replaced_from}
        if narrowed.range != self.range:
            for value, _ in kept.values():
                narrowed._checked("range", list(value) if isinstance(value, tuple) else value)
        return narrowed._replace(history=kept | new)

    def years_in(self, change: Mapping[str, Any]) -> list[int]:
        """The years for which a change gives values, once `amended` has accepted it."""
        keys = change.keys() - _ABOUT_THE_PARAMETER
        return [_ALWAYS if key == "value" else int(key) for key in keys]

    def tied(
        self, change: Mapping[str, Any], others: Mapping[str, "Parameter"], source: str
    ) -> "Parameter":
        """This parameter, following the one that the change names under `follows`."""
        if "follows" not in change:
            raise self._error("offset", "has an offset, but follows nothing.", 'Add "follows".')
        name = str(change["follows"])
        if name not in others:
            raise self._error("follows", f'cannot follow "{name}".', suggest(name, others))
        leader = others[name]
        if any(p.timing != "dated" or p.type not in ("number", "integer") for p in (self, leader)):
            remedy = "Both must be single numbers that can change from a year on."
            raise self._error("follows", f'cannot follow "{name}".', remedy)
        is_leader = any(p.following and p.following.leader == self.name for p in others.values())
        if name == self.name or leader.following or is_leader:
            remedy = "Let all follow one parameter that itself follows none."
            raise self._error("follows", f'cannot follow "{name}" in a chain.', remedy)
        offset = checked_number((self.name, "offset"), change.get("offset", 0), -inf, inf)
        return self._replace(following=Following(name, offset, str(change.get("source", source))))

    def values_from(self, first_year: int, plus: Decimal) -> dict[str, Decimal]:
        """Its numbers from a year on, with an amount added, as a file would state them."""
        return {
            "value" if year == _ALWAYS else f"{year:04}": setting.value + plus
            for year, setting in self.history.items()
            if year >= first_year and isinstance(setting.value, Decimal)
        }

    def _check_declaration(self, change: Mapping[str, Any]) -> None:
        """A file may repeat what a parameter is, as a copy of a shipped one does, but no more."""
        for key, declared in (("type", self.type), ("timing", self.timing)):
            if change.get(key, declared) != declared:
                raise self._error(key, f'has the {key} "{declared}".', "It cannot be changed.")
        if change.get("for_members", self.is_for_members) != self.is_for_members:
            raise self._error("for_members", "cannot change what reads it.", "Leave this out.")
        choices = change.get("choices", [])
        if not isinstance(choices, list) or any(each not in self.choices for each in choices):
            raise self._error("choices", "cannot have other choices.", "Leave them out.")

    def _error(self, key: str, cause: str, remedy: str) -> RuleError:
        return RuleError((self.name, key), f'"{self.name}" {cause}', remedy)

    def year_of(self, key: str) -> int:
        if key == "value":
            if self.timing == "yearly":
                raise self._error(key, "has a value for each year.", "Write them as 2020 = 182.58.")
            return _ALWAYS
        if not (len(key) == 4 and key.isascii() and key.isdigit()):
            raise self._error(key, f'has the unknown key "{key}".', suggest(key, _KEYS))
        if self.timing == "fixed":
            raise self._error(key, "cannot change from year to year.", "Give it one value.")
        return int(key)

    def _narrowed(self, bounds: Any) -> "Parameter":
        if bounds is self.range or (self.range and bounds == list(self.range)):
            return self
        if self.range is None or not isinstance(bounds, list) or len(bounds) != 2:
            raise self._error("range", "cannot have this range.", "Leave the range out.")
        low, high = (self._checked_number("range", bound) for bound in bounds)
        return self._replace(range=(low, high))

    def _checked(self, key: str, value: Any) -> Value:
        if self.type == "flag":
            if not isinstance(value, bool):
                raise self._error(key, f"cannot be {value}.", "Write true or false, unquoted.")
            return value
        if self.type == "choice":
            if value not in self.choices:
                raise self._error(key, f'cannot be "{value}".', suggest(str(value), self.choices))
            return str(value)
        if self.type == "day":
            return self._checked_day(key, value)
        if self.type in ("shares", "numbers"):
            values = value if isinstance(value, list) else [value]
            numbers = tuple(self._checked_number(key, each) for each in values)
            if self.type == "shares" and sum(numbers) != 1:
                raise self._error(key, f"sum to {sum(numbers)}.", "Make them sum to 1.")
            return numbers
        return self._checked_number(key, value)

    def _checked_day(self, key: str, value: Any) -> str:
        """A day that every year has. The end of February is written 02-28 or 02-29."""
        day = "02-28" if value == "02-29" else str(value)
        try:
            return datetime.date.fromisoformat(f"2001-{day}").strftime("%m-%d")
        except ValueError:
            remedy = 'Write the month and the day in quotes, as in "03-31".'
            raise self._error(key, f'cannot be "{value}".', remedy) from None

    def _checked_number(self, key: str, value: Any) -> Decimal:
        assert self.range is not None
        low, high = self.range
        is_whole = self.type == "integer"
        is_usual = type(value) is int or (
            type(value) is Decimal and not is_whole and value.is_finite()
        )
        if is_usual and low <= value <= high:  # A rule set has hundreds of these.
            return Decimal(value)
        return checked_number((self.name, key), value, low, high, is_whole)
