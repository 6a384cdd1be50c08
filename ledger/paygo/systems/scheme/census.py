"""A table of members: a list of people, or groups with their means."""

import datetime
import re
from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from paygo.arithmetic import Floats
from paygo.errors import InputError, Problem
from paygo.inputs.rows import numbers, refuse_rows
from paygo.inputs.tables import Column, Table
from paygo.systems.scheme.careers import Careers
from paygo.systems.scheme.members import Members
from paygo.systems.scheme.scheme import Scheme

_AMOUNTS = ("members", "service", "pay", "career_pay", "pension", "deferred_pension")
_ALIASES = {"pay": ("salary",), "members": ("count", "number", "headcount", "persons", "人数")}
COLUMNS = (
    Column("year", "year", required=False),
    Column("age", "age", required=False),
    *(Column(name, required=False, aliases=_ALIASES.get(name, ())) for name in _AMOUNTS),
    Column(
        "birth_date", "text", False, ("date of birth", "born", "dob", "födelsedatum", "生年月日")
    ),
    Column("hire_date", "text", False, ("date of hire", "hired", "start date", "入社日")),
)
_ABOUT_A_PERSON = r"id\b|name|sex|gender|status|birth|date|note|comment"
# These only say who a row is, and nobody expects them to change a figure.
_IDENTITY = re.compile(
    r"((employee|staff|member|personnel|payroll|person)[ _-]*(id|no|nr|ref|number|#)|id"
    r"|((first|last|full|family|given|sur|employee|member)[ _-]*)?name)\.?",
    re.IGNORECASE,
)
_DATES = (
    r"(?P<year>\d{4})[-/.年](?P<month>\d\d?)[-/.月](?P<day>\d\d?)日?([ T][\d:.]+)?",
    r"(?P<day>\d\d?)\.(?P<month>\d\d?)\.(?P<year>\d{4})",
)


def ages_in(table: Table, day: datetime.date) -> Floats:
    """Each row's age in completed years on that day, from "age" or else from "birth_date"."""
    if "age" in table:
        return np.array(table.floats("age"), dtype=float)
    if "birth_date" not in table:
        cause = 'The table has no column "age" or "birth_date".'
        raise InputError(Problem(cause, "Add one of them.", table.path, 1))
    refuse_rows(table, [not c for c in table["birth_date"]], '"birth_date" is empty.', "Fill it.")
    return np.floor(_years_since(table, "birth_date", day, day))


def members_in(
    table: Table, chosen: Floats, day: datetime.date, year: int, scheme: Scheme
) -> Members:
    """The members on the year's last day. `chosen` is 1 for a row that counts, and else 0."""
    cells = {
        name: numbers(table, name, True) if name in table else np.full(len(table), np.nan)
        for name in _AMOUNTS
    }
    if "service" not in table and "hire_date" in table:
        cells["service"] = _years_since(table, "hire_date", day, day + datetime.timedelta(days=1))
    ages = ages_in(table, day)
    table.pass_over([name for name in table.unused if _IDENTITY.fullmatch(name.strip())])
    _check(table, ages, cells, scheme)
    _notice_repeated(table)
    count = chosen * (cells["members"] if "members" in table else 1)
    filled = {name: np.nan_to_num(column) for name, column in cells.items()}
    service, pay, pension = filled["service"], filled["pay"], filled["pension"]

    def total(per_head: Floats) -> Floats:
        return np.bincount(ages.astype(int), count * per_head, len(scheme.ages)).astype(float)

    is_active = np.sign(pay)
    career_pay = filled["career_pay"] * service * is_active
    # A complex number holds the pair of age and service, so that equal pairs are found at once.
    groups, group_of = np.unique(ages + 1j * service, return_inverse=True)
    careers = Careers(
        age=groups.real.astype(np.int64),
        service=groups.imag,
        heads=np.bincount(group_of, count * is_active).astype(float),
        pay=np.bincount(group_of, count * pay) / scheme.mean_pay,
        career_pay=np.bincount(group_of, count * career_pay) / scheme.mean_pay,
        year=year,
    )
    return Members.none_yet(scheme)._replace(
        active=total(is_active),
        service=total(service * is_active),
        pay=total(pay),
        pay_years=total(pay * service),
        career_pay=total(career_pay),
        deferred=total(filled["deferred_pension"]),
        pensions=total(pension),
        reversions=total(pension) * scheme.survivor_share,
        careers=careers.scaled(np.sign(total(is_active))),
    )


def _years_since(table: Table, name: str, last: datetime.date, until: datetime.date) -> Floats:
    """Whole years to the latest anniversary, and the share of a year since. NaN where empty."""
    years = np.full(len(table), np.nan)
    for row, cell in enumerate(table[name]):
        if not cell:
            continue
        if (day := _date(cell)) is None:
            cause, remedy = f'"{name}" is not a date.', "Write the year first, as in 1985-04-23."
            raise InputError(table.problem(row, cause, remedy))
        if day > last:
            cause = f'"{name}" is after the valuation on {last}.'
            raise InputError(table.problem(row, cause, 'Correct it, or the scheme\'s "year".'))
        whole = until.year - day.year - ((until.month, until.day) < (day.month, day.day))
        before, after = (_anniversary(day, whole + more) for more in (0, 1))
        years[row] = whole + (until - before) / (after - before)
    return years


def _anniversary(day: datetime.date, years: int) -> datetime.date:
    """The day so many years later. The anniversary of a leap day is on 1 March."""
    return datetime.date(day.year + years, day.month, 1) + datetime.timedelta(days=day.day - 1)


def _date(cell: str) -> datetime.date | None:
    for pattern in _DATES:
        if found := re.fullmatch(pattern, cell.strip()):
            with suppress(ValueError):
                return datetime.date(int(found["year"]), int(found["month"]), int(found["day"]))
    return None


def _notice_repeated(table: Table) -> None:
    """Two people seldom share a day of birth and all else too, so one was probably listed twice."""
    if "birth_date" not in table:
        return
    first_rows: dict[tuple[object, ...], int] = {}
    rows = zip(*(table[column.name] for column in COLUMNS if column.name in table), strict=True)
    for row, cells in enumerate(rows):
        if (first := first_rows.setdefault(cells, row)) != row:
            cause = f"This member has the same dates and amounts as line {table.lines[first]}."
            remedy = "Both are valued. Look for members who are listed twice."
            table.notices.append(table.problem(row, cause, remedy))
            return


def _check(table: Table, ages: Floats, cells: Mapping[str, Floats], scheme: Scheme) -> None:
    empty = {name: np.isnan(values) for name, values in cells.items()}
    is_active, top_age = cells["pay"] > 0, len(scheme.ages) - 2
    has_nothing = empty["pay"] & empty["pension"] & empty["deferred_pension"]
    on_career = any(benefit.base == "career-pay" for benefit in scheme.benefits.values())
    unknown = [name for name in table.unused if not re.search(_ABOUT_A_PERSON, name.lower())]
    # A row with a date of birth is one person, so no column can be a count of people.
    if unknown and "members" not in table and ("birth_date" not in table or has_nothing.any()):
        cause = f'The column "{unknown[0]}" is unknown, and each row would count as one member.'
        remedy = (
            'If it is the count, call it "members". If it is an amount, call it "pay", '
            '"career_pay", "pension" or "deferred_pension". Else remove it.'
        )
        raise InputError(table.problem(0, cause, remedy))
    too_long = ("The service is longer than the age.", "Write it in years.")
    if "service" not in table:
        too_long = ('"hire_date" is before the birth.', "See whether the two are swapped.")
    # The table of exits is known to cover the ages from entry on.
    has_exits = (sum(scheme.exits.values(), start=np.cumsum(scheme.entry)) > 0) | (not scheme.exits)
    is_too_young = is_active & (ages + 1 < has_exits.argmax())
    for wrong, cause, remedy in (
        (is_too_young, "The member is younger than the table of exits.", "Add those ages to it."),
        (np.isnan(ages), '"age" is empty.', "Fill it."),
        (ages > top_age, f"The age is above the top_age of {top_age}.", "Correct one of them."),
        (has_nothing, "The row has no pay, pension or deferred_pension.", "Give it one."),
        (empty["members"] & ("members" in table), '"members" is empty.', "Say how many."),
        (
            is_active & empty["service"],
            'An active member has no "service".',
            'Write the years, or "hire_date".',
        ),
        (cells["service"] > ages, *too_long),
        (
            is_active & empty["career_pay"] & on_career,
            'An active member has no "career_pay", which a benefit is based on.',
            "Write the mean pay of the career so far, revalued.",
        ),
    ):
        refuse_rows(table, wrong, cause, remedy)
