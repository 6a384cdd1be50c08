"""The figures that are fixed for each year: indices, base amounts and the fund's return."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from itertools import pairwise
from math import prod
from typing import NamedTuple

from paygo.accounting.balancing import INDEX_UNIT
from paygo.arithmetic import rounded
from paygo.members.kronor import LARGEST, check_size
from paygo.rules import RuleError, RuleSet

_BASE_UNIT = Decimal(100)
_RETURN_UNIT = Decimal("0.0001")
PREMIUM_MARGIN = Decimal("0.017")  # As in the Swedish Pensions Agency's forecasts.


class Assumptions(NamedTuple):
    """For the years that a rule set does not reach. With no growth, all is in today's money."""

    growth: Decimal = Decimal(0)
    inflation: Decimal = Decimal(0)
    premium_return: Decimal | None = None  # None: the income index's growth, and a margin.


def base_amount(origin: Decimal, index: Decimal, origin_index: Decimal) -> Decimal:
    return rounded(origin * index / origin_index, _BASE_UNIT)


class Economy:
    """Each year's figures from a rule set.

    Those that it lacks are filled in from the `assumptions`. Without any, they are an error.
    """

    def __init__(self, rules: RuleSet, assumptions: Assumptions | None = None) -> None:
        self.rules, self.assumptions = rules, assumptions
        self.assumed: dict[str, set[int]] = {}  # By parameter, the years that were filled in.
        self._histories: dict[str, dict[int, Decimal]] = {}

    def stated(self, name: str, year: int) -> Decimal | None:
        return self.rules.number(name, year) if self.rules.setting(name, year) else None

    def income_index(self, year: int) -> Decimal:
        known = self._history("income_index")
        return self._extended("income_index", known, year, "past_income_growth", INDEX_UNIT)

    def index_in_force(self, year: int) -> Decimal:
        return self.stated("balance_index", year) or self.income_index(year)

    def price_base(self, year: int) -> Decimal:
        number = self.rules.number
        known = {
            y + 1: base_amount(
                number("price_base_origin", y + 1), prices, number("origin_prices", y + 1)
            )
            for y, prices in self._history("consumer_prices").items()
        } | self._history("price_base_amount")
        return self._extended("price_base_amount", known, year, "past_price_growth", _BASE_UNIT)

    def income_base(self, year: int) -> Decimal:
        if amount := self.stated("income_base_amount", year):
            return amount
        if origin := self.stated("income_base_origin", year):
            origin_index = self.rules.number("origin_index", year)
            return base_amount(origin, self.income_index(year), origin_index)
        if self.rules.parameters["income_base_origin"].history:
            self.assumed.setdefault("income_base_amount", set()).add(year)
        return self.price_base(year)

    def premium_return(self, year: int) -> Decimal:
        if self.assumptions is None or self.rules.setting("premium_return", year):
            return self.rules.number("premium_return", year)
        self.assumed.setdefault("premium_return", set()).add(year)
        if self.assumptions.premium_return is not None:
            return self.assumptions.premium_return
        growth = self.income_index(year) / self.income_index(year - 1) - 1
        return rounded(growth + PREMIUM_MARGIN, _RETURN_UNIT)

    def in_money(self, name: str, base: Callable[[int], Decimal], year: int) -> Decimal | None:
        """A parameter that is stated in base amounts, converted to money. None if not stated."""
        multiple = self.stated(name, year)
        amount = multiple and multiple * base(year)
        check_size(amount or 0, LARGEST)
        return amount

    def indexed_like_pensions(self, name: str, year: int) -> list[int]:
        """A list of amounts, which move like pensions in payment from the year that states them."""
        amounts = self.rules.numbers(name, year)
        start = max(y for y in self.rules.parameters[name].history if y <= year)
        if not start:
            cause = f'"{name}" follow the index from a year, and none is given.'
            raise RuleError((name,), cause, "Write the year in place of value: 2021 = [...].")
        # Rounded in each year whose index is known, as the published ones are.
        years = {start, year, *(y for y in self._history("income_index") if start < y < year)}
        for before, now in pairwise(sorted(years)):
            norm = prod(1 + self.rules.number("norm", y) for y in range(before + 1, now + 1))
            change = self.index_in_force(now) / self.index_in_force(before) / norm
            check_size(max(amounts, default=0) * change, LARGEST)
            amounts = tuple(rounded(amount * change, Decimal(1)) for amount in amounts)
        return [int(amount) for amount in amounts]

    def in_todays_prices(self, amount: int, year: int) -> Decimal:
        """An amount in the prices of the last year with a known income index.

        Prices before that year follow the price base amount.
        """
        if year > self.today:
            inflation = (self.assumptions or Assumptions()).inflation
            return amount / (1 + inflation) ** (year - self.today)
        if self._history("price_base_amount") or self._history("consumer_prices"):
            return amount * self.price_base(self.today) / self.price_base(year)
        return Decimal(amount)

    @property
    def today(self) -> int:
        return max(self._history("income_index"), default=0)

    def _history(self, name: str) -> dict[int, Decimal]:
        if name not in self._histories:
            years = self.rules.parameters[name].history
            self._histories[name] = {y: self.rules.number(name, y) for y in years}
        return self._histories[name]

    def _extended(
        self, name: str, known: Mapping[int, Decimal], year: int, past: str, unit: Decimal
    ) -> Decimal:
        """A known value, or one that is carried past either end of the known years by growth."""
        if year in known:
            return known[year]
        if self.assumptions is None or not known or min(known) < year < max(known):
            return self.rules.number(name, year)  # Raises the error that names it.
        self.assumed.setdefault(name, set()).add(year)
        growth, inflation, _ = self.assumptions
        if year > (last := max(known)):
            rate = growth if name == "income_index" else inflation
            return max(unit, rounded(known[last] * (1 + rate) ** (year - last), unit))
        value = known[min(known)]
        for later in range(min(known), year, -1):
            value /= 1 + self.rules.number(past, later)
        return max(unit, rounded(value, unit))
