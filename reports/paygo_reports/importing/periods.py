"""Which of a book's years a heading means: 2024, FY2024, 2023/24, 2024年度 or 2024-03-31."""

import re
from calendar import monthrange
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from paygo.accounting.calendar import Calendar
from paygo.errors import InputError
from paygo.inputs.tables.grid import quote
from paygo.inputs.tables.words import DAY, MONTH, compact, parse_year
from paygo_reports.importing.cells import Cell

MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905
SWEDISH_MONTHS = {"maj": "may", "okt": "oct"}
FISCAL = r"fy|fiscal(?:year)?|financialyear|budgetår|räkenskapsår"
LAST_WEEK = 25  # Accounts that close on a month's last banking day close for that month.
LEAP_YEAR = 2000
RULES_REMEDY = (
    'Give --rules a file with `extends = "notional"`, the year\'s last day, as in '
    '`year_end = "03-31"`, and `year_named_by = "start"` or `"end"`.'
)


def year_end(calendar: Calendar) -> str:
    """As a rule set writes it."""
    return f"{calendar.last_day(LEAP_YEAR + 2):%m-%d}"


class Period(NamedTuple):
    """`year` is the one in which a date or a span ends, or else the heading's own number."""

    year: int
    month: int = 0
    day: int = 0  # 0 for the end of the month.
    is_span: bool = False
    is_fiscal: bool = False

    def book_year(self, calendar: Calendar) -> int:
        """The number that a book with this calendar gives the period."""
        tells_its_end = bool(self.month) or self.is_span
        return self.year - (tells_its_end and calendar.is_fiscal and not calendar.is_named_by_end)

    def ends_as(self, calendar: Calendar) -> bool:
        end = calendar.last_day(self.year)
        both_late = end.day >= LAST_WEEK and not 0 < self.day < LAST_WEEK
        return self.month == end.month and (both_late or self.day == end.day)


@lru_cache(4096)
def parse_period(cell: str) -> Period | None:
    text, is_fiscal = re.subn(rf"^(?:{FISCAL})", "", compact(cell))
    if span := re.fullmatch(r"([12][0-9]{3})[-/~]([12][0-9])?([0-9]{2})(?:年度)?", text):
        year = int(span[1]) + 1
        follows = str(year).endswith((span[2] or "") + span[3])
        return Period(year, is_span=True, is_fiscal=True) if follows else None
    text = text.replace("月期", "月末")
    if (number := parse_year(text)) is None:
        return None
    return Period(number, *_month_and_day(text), is_fiscal=bool(is_fiscal) or "年度" in text)


def _month_and_day(text: str) -> tuple[int, int]:
    if found := re.match(r"[0-9]{4}[-/.]([0-9]+)[-/.]([0-9]{1,2})", text):
        return int(found[1]), int(found[2])
    if found := re.search(r"年\)?([0-9]+)月([0-9]*)", text):
        return int(found[1]), int(found[2] or 0)
    if found := re.match(r"([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]", text):
        month, day = sorted(map(int, found.groups()))  # A year ends late in its month.
        return month, day
    if found := re.fullmatch(rf"({DAY})?[-.]?({MONTH})({DAY})?[-,]?[0-9]{{4}}", text):
        name = SWEDISH_MONTHS.get(found[2][:3], found[2][:3])
        return MONTHS.index(name) + 1, int(found[1] or found[3] or 0)
    return 0, 0


def settle_calendar(
    headings: Sequence[Cell], rule_calendar: Calendar
) -> tuple[Calendar, list[str]]:
    """The rule set's fiscal year, or else that of the table's dates, and any warning about it."""
    periods = {cell: period for cell in headings if (period := parse_period(cell.text))}
    dates = {cell: period for cell, period in periods.items() if period.month}
    calendar, whose = rule_calendar, "the rule set's year"
    for cell, date in dates.items():
        _check_date(cell, date, rule_calendar)
    if dates and not rule_calendar.is_fiscal:
        cell, date = next(iter(dates.items()))
        whose = f"the year in {cell.name}"
        if date.month < 12:  # Japanese names a fiscal year by its start.
            calendar = Calendar(date.month + 1, 1, not any("年" in one.text for one in periods))
    for cell, date in dates.items():
        if not date.ends_as(calendar):
            cause = (
                f"{_place(cell)} is not a year's last day: {whose} ends on {year_end(calendar)}."
            )
            raise InputError(cell.problem(cause, "Give every year the same last day."))
    fiscal = [cell for cell, period in periods.items() if period.is_fiscal]
    if calendar.is_fiscal or not fiscal:
        return calendar, []
    cell = next((cell for cell in fiscal if periods[cell].is_span), fiscal[0])
    cause = f"{_place(cell)} is a fiscal year, but nothing says when it ends."
    if periods[cell].is_span:
        raise InputError(cell.problem(cause, RULES_REMEDY))
    return calendar, [] if dates else [f"Warning: {cause} The books take 12-31. {RULES_REMEDY}"]


def _place(cell: Cell) -> str:
    return f"{quote(cell.text)} in {cell.name}"


def _check_date(cell: Cell, date: Period, rule_calendar: Calendar) -> None:
    if date.month > 12 or date.day > monthrange(LEAP_YEAR, date.month)[1]:
        cause, remedy = f"{_place(cell)} is no date.", "Correct it."
    elif not 0 < date.day < LAST_WEEK or date.ends_as(rule_calendar):
        return
    elif (date.month, date.day) == (1, 1):
        cause = f"{_place(cell)} may mean {date.year} or the end of {date.year - 1}."
        remedy = "Write the year alone, or its last day."
    else:
        cause = f"{_place(cell)} does not look like the last day of a year."
        remedy = "Write the year alone or its last day, or set `year_end` in the rule set."
    raise InputError(cell.problem(cause, remedy))
