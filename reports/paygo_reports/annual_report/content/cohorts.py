"""The liability by year of birth, as a chart and a table."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby

from paygo.accounting.lines import LIABILITY, cohort_account
from paygo_reports.annual_report.content.reader import Reader
from paygo_reports.annual_report.model import BarChart, Block, Key, Number, Row, Series, Table
from paygo_reports.figures.cohorts import CohortAmount, liability_by_cohort
from paygo_reports.figures.statements import Figure

_STATES = ("active", "retired")
_MOST_ROWS = 15  # More cohorts are summed by decade.


def cohort_blocks(reader: Reader, year: int, by_account: bool = False) -> list[Block]:
    """With `by_account`, every cohort has a row, and its amounts lead to its own accounts."""
    cohorts, language = liability_by_cohort(reader.statements, year), reader.language
    liability = reader.statements.figure(year, LIABILITY.key)
    if not cohorts or liability is None:
        return []
    names = tuple(language(f"table.{state}") for state in _STATES)
    unit = reader.units.overview
    points = (
        tuple((c.birth_year, unit.of(amount)) for c in cohorts if (amount := getattr(c, state)))
        for state in _STATES
    )
    series = tuple(one for one in map(Series, names, points) if one.points)
    corner, columns = language("table.born", unit=reader.unit), (*names, language("table.total"))
    return [
        BarChart(language("chart.cohorts", year=language.year(year)), unit.name, series),
        Table(corner, columns, _rows(reader, liability, cohorts, by_account)),
    ]


def _rows(
    reader: Reader, liability: Figure, cohorts: list[CohortAmount], by_account: bool
) -> tuple[Row, ...]:
    rows, span = [], 1 if by_account or len(cohorts) <= _MOST_ROWS else 10
    for _, run in groupby(cohorts, key=lambda c: c.birth_year // span):
        group = list(run)
        first, last = group[0].birth_year, group[-1].birth_year
        label = reader.language("joint.range", first=first, last=last) if group[1:] else str(first)
        cells: list[Number | None] = []
        for state, amount in _sums(group).items():
            cell = reader.share(liability, amount)
            if state in _STATES and by_account:
                account = cohort_account(state.capitalize(), first)
                cell = cell._replace(key=Key(liability.year, account))
            cells.append(cell if amount else None)
        rows.append(Row(label, tuple(cells), name=label))
    sums = _sums(cohorts)
    if rest := liability.amount - sums["total"]:
        cells = [None, None, reader.share(liability, rest)]
        rows.append(Row(reader.language("table.no-cohort"), tuple(cells), name="rest"))
    terms = tuple((row.name, 1) for row in rows)
    amounts = sums["active"], sums["retired"], liability.amount
    totals = tuple(reader.share(liability, amount)._replace(terms=terms) for amount in amounts)
    return *rows, Row(reader.language.name(LIABILITY.key), totals, "total")


def _sums(cohorts: Sequence[CohortAmount]) -> dict[str, Decimal]:
    sums = {state: sum((getattr(c, state) for c in cohorts), Decimal(0)) for state in _STATES}
    return sums | {"total": sums["active"] + sums["retired"]}
