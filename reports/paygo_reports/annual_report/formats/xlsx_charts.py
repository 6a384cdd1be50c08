"""A chart in a workbook is a table of its figures, with the spreadsheet's own chart beside it."""

from decimal import Decimal
from itertools import cycle
from typing import Any

from paygo_reports.annual_report.model import (
    COLOURS,
    Chart,
    LineChart,
    Number,
    Row,
    Series,
    Table,
    Value,
    Waterfall,
)
from paygo_reports.translations import Language

_FLOAT_DECIMALS = 4


def chart_table(chart: Chart, language: Language) -> Table:
    if isinstance(chart, Waterfall):
        rows = tuple(Row(label, (number,)) for label, number in chart.steps)
        return Table(chart.unit, (language("explanation.amount"),), rows)
    series = list(chart.series)
    for band in chart.bands if isinstance(chart, LineChart) else ():
        lows, highs = (tuple((p[0], p[side]) for p in band.points) for side in (1, 2))
        series.append(Series(language("table.low", name=band.name), lows))
        series.append(Series(language("table.high", name=band.name), highs))
    percent = isinstance(chart, LineChart) and chart.percent
    columns = [{year: _number(value, percent) for year, value in one.points} for one in series]
    years = {year for column in columns for year in column}
    rows = tuple(
        Row(str(year), tuple(column.get(year) for column in columns))
        for year in range(min(years), max(years) + 1)
    )
    return Table(chart.unit, tuple(one.name for one in series), rows)


def native_chart(workbook: Any, sheet: str, chart: Chart, table: Table, top: int) -> Any:
    """A chart of the table whose header stands in row `top`."""
    is_line, is_steps = isinstance(chart, LineChart), isinstance(chart, Waterfall)
    kind = {"type": "bar" if is_steps else "column", "subtype": "stacked"}
    picture = workbook.add_chart({"type": "line"} if is_line else kind)
    first, last = top + 1, top + len(table.rows)
    for column, colour in zip(range(1, len(table.columns) + 1), cycle(COLOURS)):
        look = {"line": {"color": colour}} if is_line else {"fill": {"color": colour}, "gap": 40}
        cells = {
            "name": [sheet, top, column],
            "categories": [sheet, first, 0, last, 0],
            "values": [sheet, first, column, last, column],
        }
        picture.add_series(cells | look)
    picture.set_title({"none": True})
    picture.set_legend({"position": "bottom", "none": len(table.columns) == 1})
    picture.set_size({"width": 600, "height": 320})
    if is_steps:
        picture.set_y_axis({"reverse": True, "label_position": "low"})
    elif isinstance(chart, LineChart) and chart.reference is not None:
        picture.set_y_axis({"crossing": float(chart.reference)})
        picture.set_x_axis({"label_position": "low"})
    return picture


def _number(value: Value, percent: bool) -> Number:
    exponent = int(value.as_tuple().exponent) if isinstance(value, Decimal) else -_FLOAT_DECIMALS
    return Number(str(value), value, 2 if percent else max(0, -exponent), percent)
