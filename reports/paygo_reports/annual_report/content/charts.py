"""What each chart shows. A chart whose figures are absent is left out."""

from collections.abc import Sequence

from paygo_reports.annual_report.content.reader import Reader
from paygo_reports.annual_report.model import FEWEST_POINTS, Block, LineChart, Series, Waterfall


def assets_and_liability(reader: Reader, years: Sequence[int]) -> list[Block]:
    """The fund has a chart of its own where some years have nothing else."""
    reader = reader.counting_in(reader.units.overview)
    statements, language = reader.statements, reader.language
    valued = [year for year in years if statements.is_valued(year)]
    lines = [line for line, place in statements.placements.items() if place.root == "Assets"]
    totals = (
        (year, reader.money_unit.of(sum(statements.amount(year, line) or 0 for line in lines)))
        for year in valued
    )
    series = Series(language("chart.assets"), tuple(totals)), _series(reader, years, "liability")
    title = language("chart.assets-and-liability")
    charts = _line_chart(reader, title, reader.unit, series)
    if len(valued) < len(years):
        fund = _series(reader, years, "fund")
        charts += _line_chart(reader, fund.name, reader.unit, [fund])
    return charts


def balance_ratio(reader: Reader, years: Sequence[int]) -> list[Block]:
    series = [_series(reader, years, n) for n in ("balance_ratio", "published_balance_ratio")]
    title, unit = reader.language.name("balance_ratio"), reader.language("chart.ratio-unit")
    return _line_chart(reader, title, unit, series, 1)


def cash_flows(reader: Reader, years: Sequence[int]) -> list[Block]:
    """What can be drawn of years that have no valuation."""
    reader = reader.counting_in(reader.units.overview)
    contributions, pensions, strength = (
        _series(reader, years, line) for line in ("contributions", "pensions", "fund_strength")
    )
    paid = pensions._replace(points=tuple((year, -amount) for year, amount in pensions.points))
    title = reader.language("chart.contributions-and-pensions")
    return [
        *_line_chart(reader, title, reader.unit, [contributions, paid]),
        *_line_chart(reader, strength.name, "", [strength], 0),
    ]


def indices(reader: Reader, years: Sequence[int]) -> list[Block]:
    series = [_series(reader, years, line) for line in ("income_index", "balance_index")]
    names = [one.name for one in series if one.points]
    title = names[0] if len(names) == 1 else reader.language("chart.indices")
    return _line_chart(reader, title, "", series)


def waterfall(reader: Reader, year: int) -> list[Block]:
    reader, line = reader.counting_in(reader.units.overview), reader.bottom_line(year)
    total, label = reader.number(year, line), reader.language.name
    steps = tuple(
        (label(figure.line), reader.number_of(figure))
        for figure in reader.results(year)
        if figure.amount
    )
    if total is None or not steps:
        return []
    title = reader.language(f"chart.waterfall-{line}", year=reader.language.year(year))
    return [Waterfall(title, reader.unit, steps, (label(line), total))]


def _series(reader: Reader, years: Sequence[int], line: str) -> Series:
    points = ((year, number.value) for year in years if (number := reader.number(year, line)))
    return Series(reader.language.name(line), tuple(points))


def _line_chart(
    reader: Reader, title: str, unit: str, series: Sequence[Series], reference: int | None = None
) -> list[Block]:
    years = {year for one in series for year, _ in one.points}
    if len(years) < FEWEST_POINTS:
        return []
    shown = tuple(one for one in series if one.points)
    return [LineChart(title, unit, shown, (), reference, reader.projected_from(max(years)))]
