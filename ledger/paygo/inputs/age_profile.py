"""A national system's table by age: who earns, and who draws, in single ages or in groups."""

from typing import NamedTuple

import numpy as np

from paygo.actuarial.age_groups import spread_means
from paygo.actuarial.life_tables import quotient
from paygo.arithmetic import Floats
from paygo.errors import InputError
from paygo.inputs.rows import numbers, refuse_rows
from paygo.inputs.tables import Column, Table
from paygo.inputs.tables.demographic.ages import THE_REST, parse_ages


class _Total(NamedTuple):
    """A column of totals, and the two columns whose product may stand for it."""

    name: str
    people: str
    mean: str


class _Span(NamedTuple):
    first: int
    end: int  # The age after the last.


class _Groups(NamedTuple):
    edges: list[int]  # Each group's first age, and the age after the last group.
    rows: list[list[int]]  # Each group's rows, one for each sex.


_TOTALS = (
    _Total("earnings", "contributors", "mean_wage"),
    _Total("pensions", "pensioners", "mean_pension"),
    _Total("other_benefits", "other_beneficiaries", "mean_other_benefit"),
)
COLUMNS = (
    Column("year", "year", required=False),
    Column("sex", "sex", required=False),
    Column("age", "text", aliases=("ages", "age group")),
    *(Column(name, required=False) for total in _TOTALS for name in total),
)
_AGE_FORMS = "Write an age as 65, a group as 60-64, and the oldest as 85+."


class AgeProfile(NamedTuple):
    """Totals by single age, as one path, in the table's own unit. None for a missing column."""

    earnings: Floats
    pensioners: Floats | None
    pensions: Floats | None
    other_benefits: Floats | None


def age_profile(table: Table, rows: list[int], people: Floats) -> AgeProfile:
    """The table's totals for both sexes together, with groups spread to single ages.

    Within a group, the amount per head of `people` changes smoothly.
    """
    if "sex" in table and {"female", "male"} <= {table["sex"][row] for row in rows}:
        rows = [row for row in rows if table["sex"][row] != "total"]
    edges, groups = _groups(table, rows, people.shape[-1])
    heads = people[0, edges[0] : edges[-1]]
    sizes = np.add.reduceat(heads, np.subtract(edges[:-1], edges[0]))

    def by_age(column: Floats | None) -> Floats | None:
        if column is None or not column[rows].any():
            return None
        totals = np.array([column[group].sum() for group in groups])
        if totals[sizes == 0].sum() > totals.sum() / 100:
            row = groups[int(np.argmax(totals * (sizes == 0)))][0]
            cause = "The population table has nobody of this age."
            raise InputError(table.problem(row, cause, "Give the population for all ages."))
        result = np.zeros_like(people)
        result[0, edges[0] : edges[-1]] = (
            spread_means(edges, quotient(totals, sizes), heads) * heads
        )
        return result

    earnings, pensions, others = (by_age(_totals(table, total)) for total in _TOTALS)
    if earnings is None:
        remedy = 'Give it "contributors" and "mean_wage", or each age\'s total "earnings".'
        raise InputError(table.problem(rows[0], "The table has no earnings.", remedy))
    pensioners = by_age(_filled(table, "pensioners")) if "pensioners" in table else None
    return AgeProfile(earnings, pensioners, pensions, others)


def _filled(table: Table, name: str) -> Floats:
    return np.nan_to_num(numbers(table, name, may_be_empty=True))


def _totals(table: Table, total: _Total) -> Floats | None:
    if total.mean not in table:
        if (
            total.people == "other_beneficiaries"
            and total.people in table
            and total.name not in table
        ):
            cause = f'"{total.people}" has no "{total.mean}" beside it.'
            raise InputError(table.problem(0, cause, "Add that column."))
        return _filled(table, total.name) if total.name in table else None
    if total.name in table or total.people not in table:
        cause = f'"{total.mean}" needs "{total.people}" beside it, and no "{total.name}".'
        raise InputError(table.problem(0, cause, "Give numbers and means, or else totals."))
    count, mean = _filled(table, total.people), numbers(table, total.mean, may_be_empty=True)
    cause = f'There are {total.people.replace("_", " ")}, but "{total.mean}" has no value.'
    refuse_rows(table, (count > 0) & np.isnan(mean), cause, "Write one.")
    uncounted = np.isnan(numbers(table, total.people, may_be_empty=True)) & (mean > 0)
    refuse_rows(table, uncounted, f'"{total.people}" has no value.', "Write one, even if 0.")
    return count * np.nan_to_num(mean)


def _groups(table: Table, rows: list[int], ages: int) -> _Groups:
    by_span: dict[_Span, dict[str | None, int]] = {}
    for row in rows:
        sex = table["sex"][row] if "sex" in table else None
        first_row = by_span.setdefault(_span(table, row, ages), {}).setdefault(sex, row)
        if first_row != row:
            cause = f"The row repeats the age of line {table.lines[first_row]}."
            raise InputError(table.problem(row, cause, "Remove one of them."))
    spans = sorted(by_span)
    sexes = {sex for by_sex in by_span.values() for sex in by_sex}
    edges = [spans[0].first]
    for span in spans:
        first, end = span
        row = min(by_span[span].values())
        if first != edges[-1]:
            fault = "is missing" if first > edges[-1] else "is in two rows"
            cause = f"Age {min(first, edges[-1])} {fault}."
            raise InputError(table.problem(row, cause, _AGE_FORMS))
        if by_span[span].keys() != sexes or sexes in ({"female"}, {"male"}):
            raise InputError(table.problem(row, "This age lacks one sex.", "Add its row."))
        edges.append(end)
    return _Groups(edges, [list(by_span[span].values()) for span in spans])


def _span(table: Table, row: int, ages: int) -> _Span:
    text = table["age"][row] or ""
    group = parse_ages(text)
    if group is None or group == THE_REST:
        raise InputError(table.problem(row, f'Cannot read "{text[:40]}" as an age.', _AGE_FORMS))
    if group.first >= ages:
        cause = f"The age is above the rule set's top_age of {ages - 1}."
        raise InputError(table.problem(row, cause, "Join the oldest in one row, such as 100+."))
    return _Span(group.first, ages if group.is_open else min(group.end, ages))
