"""What random paths add to the report: the measures' spread, fans, and the chances by year."""

from collections.abc import Iterator
from decimal import Decimal

from paygo.studies.chances import EVENTS, Outlook
from paygo_reports.annual_report.model import Band, Block, Row, Table
from paygo_reports.figures.lines import RATES
from paygo_reports.outlook_report.writer import Writer
from paygo_reports.projecting.summary import quantile_names, shown_measures, spread_of
from paygo_reports.projecting.tables import CHANCES

# The lines that are charted, each with the level that matters.
_CHARTED = {
    "fund_strength": 0,
    "balance_ratio": 1,
    "net_contribution": 0,
    "pension_change": 0,
    "replacement_rate": None,
}
_BANDS = {"5–95 %": ("p05", "p95"), "25–75 %": ("p25", "p75")}


def chances(outlook: Outlook, writer: Writer) -> list[Block]:
    language = writer.language
    events = (event for event in EVENTS if event != "balancing")  # Its start says more.
    so_far = {language(f"projection.{e}"): _by_year(outlook, e, "chance_so_far") for e in events}
    return [
        _spread(outlook, writer),
        *writer.paragraph([writer.say("spread_note")], "small"),
        *writer.paragraph([language("projection.fans")]),
        *(chart for line in _CHARTED for chart in _fan(outlook, line, writer)),
        *writer.chart(writer.say("chances"), language("projection.chance_so_far"), so_far, 0, True),
        *(
            table
            for kind in CHANCES
            for table in writer.table(language(f"projection.{kind}"), _rows(outlook, kind, writer))
        ),
        *writer.paragraph([language("projection.errors")], "small"),
    ]


def _spread(outlook: Outlook, writer: Writer) -> Table:
    spread = spread_of(outlook)
    rows = (
        Row(writer.wording.label(name), tuple(writer.measure(name, q.get(name)) for q in spread))
        for name in shown_measures(spread)
    )
    return Table(writer.wording.title, tuple(quantile_names(writer.language)), tuple(rows))


def _by_year(outlook: Outlook, line: str, statistic: str) -> dict[int, Decimal]:
    rows = outlook.rows.values()
    return {row.year: row.amount for row in rows if (row.line, row.statistic) == (line, statistic)}


def _fan(outlook: Outlook, line: str, writer: Writer) -> list[Block]:
    def band(name: str, ends: tuple[str, str]) -> Band:
        low, high = (_by_year(outlook, line, end) for end in ends)
        return Band(name, tuple((year, low[year], high[year]) for year in low if year in high))

    median = {writer.language("projection.median"): _by_year(outlook, line, "p50")}
    bands = (band(*each) for each in _BANDS.items())
    return writer.chart(
        writer.language.name(line), "", median, _CHARTED[line], line in RATES, bands
    )


def _rows(outlook: Outlook, kind: str, writer: Writer) -> Iterator[Row]:
    for event in EVENTS:
        if amounts := _by_year(outlook, event, kind):
            errors = {year: outlook.rows[year, event, kind].standard_error for year in amounts}
            label = writer.language(f"projection.{event}")
            yield writer.row(label, amounts, 1, True)._replace(style="total")
            yield writer.row(writer.language("projection.standard_error"), errors, 1, True)
