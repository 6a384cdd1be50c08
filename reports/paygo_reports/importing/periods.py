"""Which of a book's years a heading means: 2024, FY2024, 2023/24, 2024年度 or 2024-03-31."""

import calendar
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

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


class YearEnd(NamedTuple):
    month: int = 12
    day: int = 31
    named_by: str = "end"

    @property
    def is_calendar(self) -> bool:
        return (self.month, self.day) == (12, 31)

    def __str__(self) -> str:
        return f"{self.month:02}-{self.day:02}"


class Period(NamedTuple):
    """`year` is the one in which a date or a span ends, or else the heading's own number."""

    year: int
    month: int = 0
    day: int = 0  # 0 for the end of the month.
    is_span: bool = False
    is_fiscal: bool = False

    def named(self, end: YearEnd) -> int:
        tells_its_end = bool(self.month) or self.is_span
        return self.year - (tells_its_end and end.named_by == "start" and not end.is_calendar)

    def ends_on(self, end: YearEnd) -> bool:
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


def settle_year_end(headings: Sequence[Cell], ruled: YearEnd) -> tuple[YearEnd, list[str]]:
    """The rule set's fiscal year, or else that of the table's dates, and what to say about it."""
    periods = {cell: period for cell in headings if (period := parse_period(cell.text))}
    dates = {cell: period for cell, period in periods.items() if period.month}
    end, notices, whose = ruled, [], "the rule set's"
    for cell, date in dates.items():
        _check_date(cell, date, ruled)
    if dates and ruled.is_calendar:
        cell, date = next(iter(dates.items()))
        whose = f"that of {cell.name}"
        # Japan names a fiscal year by its start, and so must a book that has its headings.
        named_by = "start" if any("年" in cell.text for cell in periods) else "end"
        last_day = 28 if date.month == 2 else calendar.monthrange(LEAP_YEAR, date.month)[1]
        end = YearEnd(date.month, last_day, named_by)
    for cell, date in dates.items():
        if not date.ends_on(end):
            cause = f"{quote(cell.text)} in {cell.name} is not the year's end: {whose} is {end}."
            raise InputError(cell.problem(cause, "Give every year the same last day."))
    fiscal = [cell for cell, period in periods.items() if period.is_fiscal]
    if end.is_calendar and fiscal:
        cell = next((cell for cell in fiscal if periods[cell].is_span), fiscal[0])
        cause = f"{quote(cell.text)} in {cell.name} is a fiscal year, but no last day is given."
        if periods[cell].is_span:
            raise InputError(cell.problem(cause, RULES_REMEDY))
        notices.append(f"Warning: {cause} The books end on 31 December. {RULES_REMEDY}")
    return (ruled if end.is_calendar else end), notices


def _check_date(cell: Cell, date: Period, ruled: YearEnd) -> None:
    if date.month > 12 or date.day > calendar.monthrange(LEAP_YEAR, date.month)[1]:
        cause, remedy = f"{quote(cell.text)} in {cell.name} is no date.", "Correct it."
    elif not 0 < date.day < LAST_WEEK or date.ends_on(ruled):
        return
    elif (date.month, date.day) == (1, 1):
        cause = (
            f"{quote(cell.text)} in {cell.name} may mean {date.year} or the end of {date.year - 1}."
        )
        remedy = "Write the year alone, or its last day."
    else:
        cause = f"{quote(cell.text)} in {cell.name} does not look like the last day of a year."
        remedy = "Write the year alone or its last day, or set `year_end` in the rule set."
    raise InputError(cell.problem(cause, remedy))
