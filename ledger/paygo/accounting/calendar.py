"""The year of the accounts, which need not be the calendar year."""

import datetime
from functools import lru_cache
from typing import NamedTuple

from paygo.rules import RuleError, RuleSet

_DAY = datetime.timedelta(days=1)
_NO_LEAP_YEAR = 2001


class Calendar(NamedTuple):
    """When the year of the accounts begins, and which calendar year names it.

    The first day is stored, not the last, so that a year that ends in February has its leap day.
    """

    first_month: int = 1
    first_day_of_month: int = 1
    is_named_by_end: bool = False  # Whether "2024" is the year that ends in 2024.

    @classmethod
    def of(cls, rules: RuleSet) -> "Calendar":
        month, day = map(int, rules.choice("year_end", 0).split("-"))
        start = datetime.date(_NO_LEAP_YEAR, month, 1) + day * _DAY
        if (start.month, start.day) == (1, 1):
            return cls()
        if rules.setting("year_named_by", 0) is None:
            cause = "A fiscal year lies in two calendar years, and nothing says which one names it."
            raise RuleError(("year_end",), cause, 'Add year_named_by = "start", or "end".')
        return cls(start.month, start.day, rules.choice("year_named_by", 0) == "end")

    @property
    def is_fiscal(self) -> bool:
        return self != Calendar()

    def first_day(self, year: int) -> datetime.date:
        return datetime.date(year - self.is_named_by_end, self.first_month, self.first_day_of_month)

    def last_day(self, year: int) -> datetime.date:
        return _last_day(self, year)

    def year_of(self, date: datetime.date) -> int:
        is_before_start = (date.month, date.day) < (self.first_month, self.first_day_of_month)
        return date.year - is_before_start + self.is_named_by_end


@lru_cache(maxsize=1024)
def _last_day(calendar: Calendar, year: int) -> datetime.date:
    """Every fact and every entry of a book asks for it."""
    return calendar.first_day(year + 1) - _DAY


CALENDAR_YEAR = Calendar()
