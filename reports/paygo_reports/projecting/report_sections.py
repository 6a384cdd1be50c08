"""What projections add to the annual report: scenarios side by side, and fans of many paths."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from math import isnan

from paygo.studies.chances import EVENTS, Outlook
from paygo.studies.scenario import Scenario
from paygo_reports.annual_report.content.reader import written
from paygo_reports.annual_report.model import (
    Band,
    Block,
    LineChart,
    Paragraph,
    Row,
    Section,
    Series,
    Table,
)
from paygo_reports.figures.lines import RATES
from paygo_reports.projecting.books import Projection
from paygo_reports.projecting.tables import CHANCES, milestones, outlook_title
from paygo_reports.translations import Language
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


def assumptions(scenarios: Sequence[Scenario], years: range, language: Language) -> Section:
    """What each scenario assumes, and what was set on top of them all."""
    shown, rows = _columns(years), list[Row]()
    series = {printable(scenario.name): scenario.series() for scenario in scenarios}
    for key, assumption in scenarios[0].assumptions.items():
        offsets = [years.index(year) for year in shown]
        values = {name: each[key][0, offsets].tolist() for name, each in series.items()}
        known = [abs(value) for each in values.values() for value in each if not isnan(value)]
        if not (largest := max(known, default=0)):
            continue
        rows.append(Row(language.get(f"projection.{key}") or language.name(key), style="heading"))
        decimals, percent = 2 * (largest < 1000), assumption.high <= 1 or largest < 0.1
        for name, each in values.items():
            numbers = (None if isnan(value) else Decimal(f"{value:.6f}") for value in each)
            rows.append(_row(name, numbers, decimals, percent, language))
    sentences = [language("projection.first", name=next(iter(series)))]
    if changes := scenarios[0].changes:
        sentences.append(language("projection.changed", changes=printable(", ".join(changes))))
    blocks: list[Block] = [Paragraph((sentence,)) for sentence in sentences]
    if rows:
        blocks.append(_table("", years, rows))
    return Section(language("projection.assumptions"), tuple(blocks))


def comparison(projections: Sequence[Projection], language: Language) -> Section:
    years, charts, rows = projections[0].years, list[Block](), list[Row]()
    for line, (_, decimals) in _CHARTED.items():
        by_name = {
            printable(p.name): {y: f.amount for y in years if (f := p.figure(y, line))}
            for p in projections
        }
        if not any(by_name.values()):
            continue
        series = tuple(Series(name, tuple(points.items())) for name, points in by_name.items())
        charts.append(_chart(line, series, (), language))
        rows.append(Row(language.name(line), style="heading"))
        for name, points in by_name.items():
            values = map(points.get, _columns(years))
            rows.append(_row(name, values, decimals, line in RATES, language))
    return Section(language("projection.scenarios"), (_table("", years, rows), *charts))


def fans(outlook: Outlook, years: range, language: Language) -> Section:
    blocks: tuple[Block, ...] = (
        Paragraph((language("projection.fans"),)),
        *(chart for line in _CHARTED if (chart := _fan(outlook, line, years, language))),
        *(
            _table(language(f"projection.{kind}"), years, _chances(outlook, kind, years, language))
            for kind in CHANCES
        ),
        Paragraph((language("projection.errors"),), "small"),
    )
    return Section(outlook_title(outlook, language), blocks)


def _fan(outlook: Outlook, line: str, years: range, language: Language) -> LineChart | None:
    def quantile(name: str) -> dict[int, Decimal]:
        return {y: row.amount for y in years if (row := outlook.rows.get((y, line, name)))}

    def band(name: str, low: dict[int, Decimal], high: dict[int, Decimal]) -> Band:
        return Band(name, tuple((year, low[year], high[year]) for year in low if year in high))

    median = Series(language("projection.median"), tuple(quantile("p50").items()))
    bands = tuple(band(name, *map(quantile, ends)) for name, ends in _BANDS.items())
    return _chart(line, (median,), bands, language) if median.points else None


def _chances(outlook: Outlook, kind: str, years: range, language: Language) -> Iterator[Row]:
    for event in (event for event in EVENTS if (years[0], event, "chance") in outlook.rows):
        rows = [outlook.rows[year, event, kind] for year in _columns(years)]
        chances, errors = [row.amount for row in rows], [row.standard_error for row in rows]
        label = language(f"projection.{event}")
        yield _row(label, chances, 1, True, language)._replace(style="total")
        yield _row(language("projection.standard_error"), errors, 1, True, language)


def _columns(years: range) -> list[int]:
    step = next(step for step in (1, 5, 10, 25, 50, 100) if len(years) <= 8 * step)
    return milestones(years, step)


def _table(corner: str, years: range, rows: Iterable[Row]) -> Table:
    return Table(corner, tuple(map(str, _columns(years))), tuple(rows))


def _chart(
    line: str, series: tuple[Series, ...], bands: tuple[Band, ...], language: Language
) -> LineChart:
    reference, _ = _CHARTED[line]
    return LineChart(language.name(line), "", series, bands, reference, percent=line in RATES)


def _row(
    label: str, values: Iterable[Decimal | None], decimals: int, percent: bool, language: Language
) -> Row:
    numbers = (None if v is None else written(language, v, decimals, percent) for v in values)
    return Row(label, tuple(number and number._replace(basis="projected") for number in numbers))
