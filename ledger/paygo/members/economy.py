"""The figures that are fixed for each year: indices, base amounts and the fund's return."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import NamedTuple

from paygo.accounting.balancing import INDEX_UNIT
from paygo.arithmetic import rounded
from paygo.members.kronor import LARGEST, check_size
from paygo.rules import RuleSet

_BASE_UNIT = Decimal(100)
_RETURN_UNIT = Decimal("0.0001")
PREMIUM_MARGIN = Decimal("0.02")


class Assumptions(NamedTuple):
    """For the years that a rule set does not reach. With no growth, all is in today's money."""

    growth: Decimal = Decimal(0)
    inflation: Decimal = Decimal(0)
    premium_return: Decimal | None = None  # None: the income index's growth, and a margin.


def base_amount(origin: Decimal, index: Decimal, origin_index: Decimal) -> Decimal:
    return rounded(origin * index / origin_index, _BASE_UNIT)


class Economy:
    """With no assumptions, a figure that the rule set lacks is an error."""

    def __init__(self, rules: RuleSet, assumptions: Assumptions | None = None) -> None:
        self.rules, self.assumptions = rules, assumptions
        self.assumed: dict[str, set[int]] = {}  # By parameter, the years that were filled in.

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

    def in_bases(self, name: str, base: Callable[[int], Decimal], year: int) -> Decimal | None:
        """A parameter that is counted in a base amount, as money. A system may need no base."""
        multiple = self.stated(name, year)
        amount = multiple and multiple * base(year)
        check_size(amount or 0, LARGEST)
        return amount

    def _history(self, name: str) -> dict[int, Decimal]:
        return {y: self.rules.number(name, y) for y in self.rules.parameters[name].history}

    def _extended(
        self, name: str, known: Mapping[int, Decimal], year: int, past: str, unit: Decimal
    ) -> Decimal:
        if year in known:
            return known[year]
        if self.assumptions is None or not known or min(known) < year < max(known):
            return self.rules.number(name, year)  # Says what is lacking.
        self.assumed.setdefault(name, set()).add(year)
        growth, inflation, _ = self.assumptions
        if year > (last := max(known)):
            rate = growth if name == "income_index" else inflation
            return max(unit, rounded(known[last] * (1 + rate) ** (year - last), unit))
        value = known[min(known)]
        for later in range(min(known), year, -1):
            value /= 1 + self.rules.number(past, later)
        return max(unit, rounded(value, unit))
