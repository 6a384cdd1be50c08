"""Charts as SVG whose text stays text, in a size that a phone shows without zooming.

The page that shows a chart supplies its fonts, so no position here depends on measuring a text.
Series differ in marker and dash as well as in colour.
"""

import hashlib
import io
import math
import threading
import warnings
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import accumulate, cycle
from xml.etree import ElementTree

import matplotlib.style
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from paygo_reports.annual_report.model import (
    COLOURS,
    Band,
    BarChart,
    Chart,
    LineChart,
    Series,
    Waterfall,
)
from paygo_reports.translations import Language
from paygo_reports.writing.tables import display_width

INK, RULE = "#1f2933", "#d9dde1"
_MARKERS, _DASHES = "osD^vP", ("-", (0, (4, 1.5)), (0, (1, 1.2)), "-.")
_MOST_MARKERS = 30
# In points.
_WIDTH, _PLOT_HEIGHT, _TEXT, _LEGEND_ROW, _STEP = 340, 170, 10, 16, 27
_STYLE = {
    "svg.fonttype": "none",
    "text.parse_math": False,
    "font.family": "DejaVu Sans",
    "font.size": _TEXT,
    "legend.frameon": False,
    "axes.axisbelow": True,
    "axes.titley": 1,  # Else Matplotlib measures all labels, to place a title that we do not use.
    "grid.color": RULE,
    **dict.fromkeys(("text.color", "axes.edgecolor", "xtick.color", "ytick.color"), INK),
}
_SVG = "{http://www.w3.org/2000/svg}"
ElementTree.register_namespace("", _SVG[1:-1])
ElementTree.register_namespace("xlink", "http://www.w3.org/1999/xlink")
# Matplotlib's settings are global, and Fava serves requests in threads.
_DRAWING = threading.Lock()


def svg(chart: Chart, language: Language, fonts: str, themed: bool = False) -> str:
    """`fonts` is a CSS list. A themed chart lets the page set its colours, as for dark mode."""
    replacements = {"'DejaVu Sans'": fonts}
    if themed:
        names = {INK: "ink", RULE: "rule", COLOURS[0]: "first", COLOURS[1]: "second"}
        replacements |= {colour: f"var(--paygo-{name}, {colour})" for colour, name in names.items()}
    return _for_embedding(_drawn(chart, language), replacements)


@lru_cache(maxsize=128)
def _drawn(chart: Chart, language: Language) -> str:
    salt = hashlib.sha256(repr(chart).encode()).hexdigest()  # Its ids are then stable, and its own.
    style = matplotlib.style.context(["default", _STYLE, {"svg.hashsalt": salt}])
    with _DRAWING, style, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        if isinstance(chart, LineChart):
            figure = _lines(chart, language)
        else:
            figure = _bars(chart, language) if isinstance(chart, BarChart) else _waterfall(chart)
        buffer = io.StringIO()
        figure.savefig(buffer, format="svg", transparent=True)
    return buffer.getvalue()


def _lines(chart: LineChart, language: Language) -> Figure:
    figure, axes = _plot()
    drawn: list[Series | Band] = [*chart.series, *chart.bands]
    years = sorted({point[0] for one in drawn for point in one.points})
    span = range(years[0], years[-1] + 1)
    legend: list[tuple[Artist, str]] = []
    for place, series in enumerate(chart.series):
        look = place if series.look is None else series.look
        colour, marker = COLOURS[look % len(COLOURS)], _MARKERS[look % len(_MARKERS)]
        dashes = _DASHES[look % len(_DASHES)]
        known = dict(series.points)
        values = [float(known.get(year, math.nan)) for year in span]
        # A value with no neighbour would otherwise not show at all.
        alone = [year in known and not {year - 1, year + 1} & known.keys() for year in span]
        (line,) = axes.plot(span, values, color=colour, linestyle=dashes, linewidth=1.8)
        line.set_clip_on(False)  # It may run along the axes' edge.
        line.set(marker=marker, markersize=3.5, markevery=alone if span[_MOST_MARKERS:] else None)
        legend.append((line, series.name))
    for number, band in enumerate(chart.bands):
        x, low, high = ([float(value) for value in axis] for axis in zip(*band.points, strict=True))
        colour = COLOURS[band.series % len(COLOURS)]
        depth = sum(earlier.series == band.series for earlier in chart.bands[:number])
        area = axes.fill_between(x, low, high, color=colour, alpha=min(0.16 * (depth + 1), 0.6))
        area.set_linewidth(0)
        legend.append((area, band.name))
    if chart.projected_from is not None:
        start = max(chart.projected_from - 0.5, years[0])
        shade = axes.axvspan(start, years[-1], color=RULE, alpha=0.45, linewidth=0, zorder=0)
        legend.append((shade, language("chart.projected")))
    if chart.reference is not None:
        axes.axhline(float(chart.reference), color=INK, linewidth=1, zorder=1.8)
        axes.update_datalim([(years[0], float(chart.reference))])
    said_by_title = [name for _, name in legend] == [chart.title]
    axis = language("chart.fiscal-years") if language.fiscal and not chart.by_birth else ""
    _finish(figure, axes, language, [] if said_by_title else legend, chart.percent, axis)
    return figure


def _bars(chart: BarChart, language: Language) -> Figure:
    figure, axes = _plot()
    stacked: dict[tuple[int, bool], float] = {}  # By year, above and below zero.
    legend: list[tuple[Artist, str]] = []
    for series, colour in zip(chart.series, cycle(COLOURS)):
        boxes = []
        for year, value in series.points:
            bottom = stacked.get((year, value > 0), 0.0)
            top = stacked[year, value > 0] = bottom + float(value)
            boxes.append(_box(year - 0.4, year + 0.4, bottom, top))
        bars = axes.add_collection(PolyCollection(boxes, facecolor=colour, linewidth=0))
        legend.append((bars, series.name))
    _finish(figure, axes, language, legend)
    return figure


def _waterfall(chart: Waterfall) -> Figure:
    """Each step has its name above it, so that a long name takes no width from the bars."""
    rows = [*chart.steps, chart.total]
    ends = [0.0, *accumulate(float(number.value) for _, number in chart.steps)]
    figure = Figure(figsize=(_WIDTH / 72, len(rows) * _STEP / 72))
    axes = figure.add_axes((0.005, 0, 0.99, 1))
    axes.set(xlim=(min(ends), max(ends)), ylim=(len(rows), 0))
    axes.set_axis_off()
    across = axes.get_yaxis_transform()
    tracks, bars, colours = [], [], []
    for row, (label, number) in enumerate(rows):
        is_total, value = row == len(chart.steps), float(number.value)
        start = 0 if is_total else ends[row]
        tracks.append(_box(min(ends), max(ends), row + 0.58, row + 0.88))
        bars.append(_box(start, start + value, row + 0.58, row + 0.88))
        colours.append(INK if is_total else COLOURS[value < 0])
        weight = "bold" if is_total else "normal"
        amount = "+" * (value > 0) + number.text
        label = _shortened(label, 56 - len(amount))
        axes.text(0, row + 0.43, label, transform=across, weight=weight)
        axes.text(1, row + 0.43, amount, transform=across, weight=weight, ha="right")
    zero = [((0, row + 0.53), (0, row + 0.93)) for row in range(len(rows))]
    axes.add_collection(PolyCollection(tracks, color=RULE, alpha=0.4))
    axes.add_collection(PolyCollection(bars, color=colours, linewidth=0.8))
    axes.add_collection(LineCollection(zero, color=INK, linewidth=0.7, clip_on=False))
    return figure


def _box(left: float, right: float, bottom: float, top: float) -> list[tuple[float, float]]:
    """A bar's corners. A collection of them is drawn far faster than as many single bars."""
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def _plot() -> tuple[Figure, Axes]:
    figure = Figure()
    axes = figure.add_subplot()
    axes.spines[["top", "right", "left"]].set_visible(False)
    axes.grid(axis="y")
    axes.tick_params(axis="y", length=0)
    axes.tick_params(axis="x", pad=6)  # The first year then clears the lowest number.
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_label_coords(0, 0)  # A fixed place saves measuring the numbers.
    return figure, axes


def _finish(
    figure: Figure,
    axes: Axes,
    language: Language,
    legend: Sequence[tuple[Artist, str]],
    percent: bool = False,
    axis_title: str = "",
) -> None:
    """Number the axes in the report's language, and make room for the numbers and the legend."""
    axes.autoscale_view()
    low, high = (round(limit, 9) for limit in axes.dataLim.intervaly)
    low = 0 if abs(low) < 1e-9 * high else low  # A rule at zero comes back with rounding noise.
    if axes.get_ylim()[0] < 0 <= low < high:  # A margin, not a value.
        axes.set_ylim(bottom=0)
    if percent and low < high <= 1 < axes.get_ylim()[1]:  # A share's axis ends at 100 %.
        axes.set_ylim(top=1)
    first, last = axes.get_xlim()
    round_years = MaxNLocator(6, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1)
    years = [round(x) for x in round_years.tick_values(first, last) if first <= x <= last]
    axes.set_xticks(years, map(str, years))

    ticks = MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(*axes.get_ylim())
    decimals = max(0, math.ceil(-math.log10((ticks[1] - ticks[0]) * 100**percent) - 1e-6))
    labels = [language.typeset(Decimal(f"{tick:.12g}"), decimals, percent) for tick in ticks]
    axes.set_yticks(ticks, labels)

    columns = 2 if all(display_width(name) <= 23 for _, name in legend) else 1
    # A row is kept free even with no legend, so that charts side by side line up.
    top = 14 + max(1, math.ceil(len(legend) / columns)) * _LEGEND_ROW
    widest = max(len(label) + 0.5 * sum(map(label.count, "%−")) for label in labels)  # In digits.
    left, bottom = widest * _TEXT * 0.62 + 8, 24 + _LEGEND_ROW * bool(axis_title)
    height = top + _PLOT_HEIGHT + bottom
    figure.set_size_inches(_WIDTH / 72, height / 72)
    figure.subplots_adjust(left / _WIDTH, bottom / height, 1 - 14 / _WIDTH, 1 - top / height)
    if axis_title:
        figure.text(1 - 14 / _WIDTH, 6 / height, axis_title, ha="right")
    for number, (artist, name) in enumerate(legend):
        row, column = divmod(number, columns)
        corner = column / columns, 1 - (row + 1.05) * _LEGEND_ROW / height
        entry = figure.legend([artist], [" "], loc=corner, borderpad=0.1, handlelength=2.2)
        # Set afterwards, because Matplotlib would hide a name that starts with an underscore.
        entry.texts[0].set_text(_shortened(name, 52))


def _shortened(text: str, width: int) -> str:
    if display_width(text) <= width:
        return text
    widths = accumulate(map(display_width, text))
    return "".join(c for c, used in zip(text, widths, strict=True) if used < width) + "…"


def _for_embedding(document: str, replacements: dict[str, str]) -> str:
    """Without the date, the ids that repeat in every chart, and a style rule for the whole page."""
    root = ElementTree.fromstring(document)
    for parent in list(root.iter()):
        parent[:] = [c for c in parent if c.tag not in (f"{_SVG}metadata", f"{_SVG}style")]
        if parent.tag == f"{_SVG}g":
            parent.attrib.pop("id", None)
        if style := parent.get("style"):
            for old, new in replacements.items():
                style = style.replace(old, new)
            parent.set("style", style)
    root.set("stroke-linejoin", "round")
    return ElementTree.tostring(root, encoding="unicode")
