"""One year's figures for one sex and measure: put in order of age, and checked where used."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

import numpy as np

from paygo.actuarial.age_groups import spread_totals
from paygo.arithmetic import Floats
from paygo.errors import InputError, Problem
from paygo.inputs.rows import LARGEST
from paygo.inputs.tables import Table
from paygo.inputs.tables.demographic import DemographicTable, Figure
from paygo.inputs.tables.demographic.ages import THE_REST, Ages
from paygo.inputs.tables.demographic.reading import Series

SPREAD = "Groups of ages are spread to single ages, which are modelled."
VERY_OLD = 100  # So few are older that the shape of their mortality hardly matters.


class Coverage:
    """The ages, sexes and measures of a whole table, which each year that is used must match."""

    def __init__(self, table: DemographicTable) -> None:
        self._table = table
        by_sex = [each for by_sex in table.years.values() for each in by_sex.items()]
        self.measures = {measure for _, by_measure in by_sex for measure in by_measure}
        self._sexes = {sex for sex, _ in by_sex}
        every_series = [series for _, by_measure in by_sex for series in by_measure.values()]
        self.first = next(iter(every_series[0].values()))
        written = {ages for series in every_series for ages in series}
        stated = written - {THE_REST} or {Ages(0)}
        oldest = max(stated, key=lambda ages: (ages.end, ages.is_open))
        if THE_REST in written:
            oldest = Ages(oldest.end, is_open=True)
        # Sources stop at different ages among the very old, and that is no gap.
        self.span = range(min(stated).first, min(oldest.end, VERY_OLD))
        self.ages = f"{self.span.start} to {oldest.end - 1}{'+' * oldest.is_open}"

    def first_line(self, year: int | None) -> int:
        """The year's first line in the table's first file."""
        series = (s for by_measure in self._table.years[year].values() for s in by_measure.values())
        figures = (next(iter(each.values())) for each in series)
        return min((f.line for f in figures if f.path == self._table.path), default=1)

    def figures(self, year: int | None, sex: str, measure: str) -> list[Figure]:
        label = "".join(f", {part}" for part in (sex, year) if part not in (None, "total"))
        return _in_order(self._table.years[year][sex][measure], measure, self.span, label)

    def sexes(self, year: int | None, present: Sequence[str], total_first: bool) -> list[str]:
        """Women and men, or else the total, or else the one sex that the whole table is for."""
        has_both = "female" in present and "male" in present
        if "total" in present and (total_first or not has_both):
            return ["total"]
        if has_both:
            return ["female", "male"]
        if len(self._sexes) > 1:
            series = next(iter(self._table.years[year][present[0]].values()))
            cause = (
                f"The year of this row has only {present[0]} figures, though the table has more."
            )
            remedy = f"Add the other sex, or add {self._table.options.spell('select', present[0])}."
            raise InputError(next(iter(series.values())).problem(cause, remedy))
        return [*present]

    def report(self, remarks: Iterable[str], measures_used: set[str]) -> Table:
        """The notices as a table without rows, since that is how all readers hand them in."""
        path, headings = self._table.path, self._table.headings
        unused = [heading for heading, measure in headings.items() if measure not in measures_used]
        notices = [*(Problem(remark, "", path) for remark in remarks), *self._table.notices]
        return Table(path, [], {}, {}, unused=unused, notices=notices)


def has_figures(series: Series) -> bool:
    return any(map(is_filled, series.values()))


def is_filled(figure: Figure) -> bool:
    return figure.fault is not None or not math.isnan(figure.value)


def _in_order(series: Series, measure: str, span: range, label: str) -> list[Figure]:
    """The narrowest rows that cover the ages in turn, so that subtotals are left out.

    A gap, within the series or the `span` that it must cover, is a figure with a fault.
    """
    figures = [_checked(figure, measure) for figure in series.values() if figure.ages != THE_REST]
    if THE_REST in series:
        rest = Ages(max((f.ages.end for f in figures if is_filled(f)), default=0), is_open=True)
        figures.append(_checked(series[THE_REST]._replace(ages=rest), measure))
    figures.sort(key=lambda f: (f.ages.first, not is_filled(f), f.ages.is_open, f.ages.width))
    return list(_chain(figures, span, label))


def edges_of(figures: Sequence[Figure]) -> list[int]:
    """Each group's first age, and the age after the last. An open group counts as one age."""
    return [*(figure.ages.first for figure in figures), figures[-1].ages.end]


def values_of(figures: Sequence[Figure]) -> Floats:
    return np.array([figure.value for figure in figures])


def people_by_age(figures: Sequence[Figure]) -> Floats:
    """People by single age from 0. Groups are spread; an open group stays at its first age."""
    closed = [figure for figure in figures if not figure.ages.is_open]
    spread = spread_totals(edges_of(closed), values_of(closed)) if closed else np.zeros(0)
    return np.concatenate(
        [np.zeros(figures[0].ages.first), spread, values_of(figures[len(closed) :])]
    )


def with_fault(figure: Figure, cause: str, remedy: str) -> Figure:
    """The figure with an error that is raised only if it is used. An earlier fault is kept."""
    return figure._replace(fault=figure.fault or partial(figure.problem, cause, remedy))


def without_faults(figures: Sequence[Figure], from_age: int) -> list[Figure]:
    """The figures after the last fault below `from_age`. A fault at a later age is raised."""
    start = 0
    for at, figure in enumerate(figures):
        if figure.fault and (figure.ages.end > from_age or figure is figures[-1]):
            raise InputError(figure.fault())
        if figure.fault:
            start = at + 1
    return list(figures[start:])


def _checked(figure: Figure, measure: str) -> Figure:
    if figure.value < 0:
        return with_fault(figure, f'"{measure}" is negative.', "It cannot be less than 0.")
    if figure.value > LARGEST:
        return with_fault(figure, f'"{measure}" is too large.', "Check its unit.")
    return figure


def _chain(figures: list[Figure], span: range, label: str) -> Iterator[Figure]:
    def gap(beside: Figure, first: int, end: int) -> Figure:
        missing = Figure(Ages(first, end - first), math.nan, beside.path, beside.line)
        cause = f"The row for age {first}{label} is missing."
        return with_fault(missing, cause, "Add it, even if its figures are 0.")

    age, last = min(span.start, figures[0].ages.first), figures[0]
    for figure in figures:
        if figure.ages.first > age:
            yield gap(figure, age, figure.ages.first)
        if figure.ages.first >= age:
            yield figure
            if figure.ages.is_open:
                return
            age, last = figure.ages.end, figure
    if (end := max(span.stop, *(figure.ages.end for figure in figures))) > age:
        yield gap(last, age, end)
