"""What a scenario may assume about the world, as opposed to what the law says."""

from collections.abc import Mapping
from math import nan
from typing import Any, Literal, NamedTuple

import numpy as np

from paygo.actuarial.life_tables import carried_to
from paygo.arithmetic import Floats
from paygo.rules import checked_number


class Assumption(NamedTuple):
    description: str
    low: float
    high: float
    default: float = 0.0  # NaN where the model has its own way without it.
    # How a random deviation x acts: on 1 + the rate by e^x, on the value by e^x, or by adding x.
    noise: Literal["rate", "factor", "level"] = "rate"
    course: tuple[float, ...] = ()  # A default for each projected year instead; the last holds on.
    is_law: bool = False  # A dated value then holds from its year on, with no line to the next.
    is_whole: bool = False  # A fraction is then refused, and a line between years is rounded.

    def defaults(self, years: int) -> Floats:
        return carried_to(np.array(self.course or [self.default], float), years - 1)

    def checked(self, keys: tuple[str, ...], value: Any) -> float:
        return float(checked_number(keys, value, self.low, self.high, self.is_whole))

    def through(self, points: Mapping[int, float], years: range) -> Floats:
        """The value in each year, given those of some years. Law has none before its first."""
        dated, values = np.array(sorted(points.items())).T
        if self.is_law:
            return np.array([nan, *values])[np.searchsorted(dated, years, side="right")]
        lines: Floats = np.interp(years, dated, values)
        return np.floor(lines + 0.5) if self.is_whole else lines


ECONOMY = {
    "inflation": Assumption("The yearly rise of prices.", -0.1, 0.3),
    "real_wage_growth": Assumption(
        "The yearly growth of earnings per head, above inflation.", -0.2, 0.2
    ),
    "real_return": Assumption("The return on the fund, above inflation.", -0.9, 0.5),
    "real_debt_rate": Assumption(
        "The interest that an exhausted fund pays on its debt, above inflation.", -0.1, 0.2
    ),
    "fund_return": Assumption(
        "The nominal return on the fund. It replaces real_return and its volatility.", -0.95, 1, nan
    ),
}
DEMOGRAPHY = {
    "fertility": Assumption(
        "The number of children per woman. Without it, births follow birth_growth.",
        0,
        10,
        nan,
        "factor",
    ),
    "birth_growth": Assumption(
        "The yearly growth of births, where fertility is not set.", -0.1, 0.1
    ),
    "life_expectancy_women": Assumption(
        "Women's life expectancy at birth. Without it, the book's life table holds.",
        20,
        110,
        nan,
        "level",
    ),
    "life_expectancy_men": Assumption(
        "Men's life expectancy at birth. Without it, the book's life table holds.",
        20,
        110,
        nan,
        "level",
    ),
    "net_migrants": Assumption(
        "Immigrants less emigrants, in persons a year.", -(10**7), 10**7, 0, "level"
    ),
}
