"""What projections add to the annual report: scenarios side by side, and fans of many paths."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from math import isnan

from paygo.studies.chances import EVENTS, Outlook
from paygo.studies.scenario import Scenario
from paygo_reports.annual_report.model import (
    Band,
    Block,
    LineChart,
    Number,
    Paragraph,
    Row,
    Section,
    Series,
    Table,
)
from paygo_reports.annual_report.wording import Wording
from paygo_reports.figures.lines import RATES
from paygo_reports.projecting.books import Projection
from paygo_reports.projecting.tables import milestones
from paygo_reports.projecting.texts import texts
from paygo_reports.writing.tables import printable

# The lines that are charted, each with the level that matters and its decimals.
_CHARTED = {
    "balance_ratio": (1, 4),
    "fund_strength": (0, 2),
    "net_contribution": (0, 1),
    "pension_change": (0, 1),
    "replacement_rate": (None, 1),
}
_BANDS = {"5–95 %": ("p05", "p95"), "25–75 %": ("p25", "p75")}


def assumptions(scenarios: Sequence[Scenario], years: range, wording: Wording) -> Section:
    """What each scenario assumes, and what was set on top of them all."""
    words, shown, rows = texts(wording.code), _columns(years), list[Row]()
    series = {printable(scenario.name): scenario.series() for scenario in scenarios}
    for key, assumption in scenarios[0].assumptions.items():
        offsets = [years.index(year) for year in shown]
        values = {name: each[key][0, offsets].tolist() for name, each in series.items()}
        if not any(value and not isnan(value) for each in values.values() for value in each):
            continue
        rows.append(Row(words.get(key) or wording.label(key), style="heading"))
        largest = max(abs(value) for each in values.values() for value in each if not isnan(value))
        decimals, percent = 2 * (largest < 1000), assumption.high <= 1 or largest < 0.1
        for name, each in values.items():
            numbers = (None if isnan(value) else Decimal(f"{value:.6f}") for value in each)
            rows.append(Row(name, tuple(_number(n, decimals, percent, wording) for n in numbers)))
    blocks: list[Block] = [Paragraph((words["first"].format(name=next(iter(series))),))]
    if changes := scenarios[0].changes:
        blocks.append(Paragraph((words["changed"].format(changes=printable(", ".join(changes))),)))
    if rows:
        blocks.append(Table("", tuple(map(str, shown)), tuple(rows)))
    return Section(words["assumptions"], tuple(blocks))


def comparison(projections: Sequence[Projection], wording: Wording) -> Section:
    years, blocks = projections[0].years, list[Block]()
    shown, rows = _columns(years), list[Row]()
    for line, (_, decimals) in _CHARTED.items():
        by_name = {
            printable(p.name): {y: f.amount for y in years if (f := p.figure(y, line))}
            for p in projections
        }
        if not any(by_name.values()):
            continue
        series = tuple(Series(name, tuple(points.items())) for name, points in by_name.items())
        blocks.append(_chart(line, series, (), wording))
        rows.append(Row(wording.label(line), style="heading"))
        for name, points in by_name.items():
            rows.append(
                Row(
                    name,
                    tuple(_number(points.get(y), decimals, line in RATES, wording) for y in shown),
                )
            )
    table = Table("", tuple(map(str, shown)), tuple(rows))
    return Section(texts(wording.code)["scenarios"], (table, *blocks))


def fans(outlook: Outlook, years: range, wording: Wording) -> Section:
    words, paths = texts(wording.code), wording.number(Decimal(outlook.paths))
    title = words["paths"].format(name=printable(outlook.name), paths=paths, seed=outlook.seed)
    columns = tuple(map(str, _columns(years)))
    chances = [
        Table(words[kind], columns, tuple(_chances(outlook, kind, years, wording)))
        for kind in ("chance", "chance_so_far")
    ]
    charts = [chart for line in _CHARTED if (chart := _fan(outlook, line, years, wording))]
    return Section(
        title,
        (Paragraph((words["fans"],)), *charts, *chances, Paragraph((words["errors"],), "small")),
    )


def _fan(outlook: Outlook, line: str, years: range, wording: Wording) -> LineChart | None:
    def quantile(name: str) -> dict[int, Decimal]:
        return {
            y: outlook.rows[y, line, name].amount for y in years if (y, line, name) in outlook.rows
        }

    def band(name: str, low: dict[int, Decimal], high: dict[int, Decimal]) -> Band:
        return Band(name, tuple((year, low[year], high[year]) for year in low if year in high))

    if not (median := quantile("p50")):
        return None
    bands = tuple(band(name, *map(quantile, ends)) for name, ends in _BANDS.items())
    return _chart(
        line, (Series(texts(wording.code)["median"], tuple(median.items())),), bands, wording
    )


def _chances(outlook: Outlook, kind: str, years: range, wording: Wording) -> Iterator[Row]:
    words = texts(wording.code)
    for event in (event for event in EVENTS if (years[0], event, "chance") in outlook.rows):
        rows = [outlook.rows[year, event, kind] for year in _columns(years)]
        yield Row(
            words[event], tuple(_number(row.amount, 1, True, wording) for row in rows), "total"
        )
        yield Row(
            words["standard_error"],
            tuple(_number(row.standard_error, 1, True, wording) for row in rows),
        )


def _columns(years: range) -> list[int]:
    return milestones(
        years, next(step for step in (1, 5, 10, 25, 50, 100) if len(years) <= 8 * step)
    )


def _chart(
    line: str, series: tuple[Series, ...], bands: tuple[Band, ...], wording: Wording
) -> LineChart:
    return LineChart(
        wording.label(line), "", series, bands, _CHARTED[line][0], percent=line in RATES
    )


def _number(value: Decimal | None, decimals: int, percent: bool, wording: Wording) -> Number | None:
    if value is None:
        return None
    return Number(wording.number(value, decimals, percent), value, decimals, percent, "projected")
