"""The years ahead in charts and tables: income and cost, the fund, and pensions."""

from collections.abc import Callable, Iterator, Sequence

from paygo_reports.annual_report.model import Block, Row
from paygo_reports.outlook_report.view import ByYear, View
from paygo_reports.outlook_report.writer import Writer

_FLOWS = ("income", "cost")
_BASES = ("payroll", "gdp")


def income_and_cost(view: View, writer: Writer) -> list[Block]:
    title, charts = writer.say("income_and_cost"), list[Block]()
    for base in _BASES:
        shares = {writer.say(flow): view.share(flow, base) for flow in _FLOWS}
        charts += writer.chart(title, writer.say(f"share_of_{base}"), shares, percent=True)
    if not all(base in view.lines for base in _BASES):
        amounts = {writer.say(flow): view.real(flow) for flow in _FLOWS}
        charts += writer.chart(title, writer.real_unit, amounts, reference=0)
    return [
        *charts,
        *writer.table(view.name, _cash_rows(view, writer)),
        *writer.paragraph([writer.say("income_note")], "small"),
    ]


def fund_and_pensions(views: Sequence[View], writer: Writer) -> list[Block]:
    """Each chart has a line for every scenario."""
    name = writer.language.name

    def each(read: Callable[[View], ByYear]) -> dict[str, ByYear]:
        return {view.name: read(view) for view in views}

    def chart(title: str, unit: str, read: Callable[[View], ByYear], level: int) -> list[Block]:
        return writer.chart(title, unit, each(read), level, percent=True)

    runs_out = any(view.depletion_year for view in views)
    blocks = writer.chart(name("fund"), writer.real_unit, each(_fund_while_it_lasts), 0)
    if runs_out:
        title, unit = writer.say("payable"), writer.say("share_of_cost")
        blocks += chart(title, unit, lambda view: view.line("payable"), 1)
    ratios, unit = (
        each(lambda view: view.line("balance_ratio")),
        writer.language("chart.ratio-unit"),
    )
    blocks += writer.chart(name("balance_ratio"), unit, ratios, 1)
    if any(view.balancing and view.balancing.start for view in views):
        title, unit = name("balance_index"), writer.say("share_of_income_index")
        blocks += chart(title, unit, lambda view: view.share("balance_index", "income_index"), 1)
    rates, unit = each(lambda view: view.line("replacement_rate")), writer.say("replacement_unit")
    blocks += writer.chart(name("replacement_rate"), unit, rates, percent=True)
    levels = each(View.real_pension_level)
    if any(abs(level - 1) > 0.005 for by_year in levels.values() for level in by_year.values()):
        unit = writer.say("level_unit", year=writer.years.start - 1)
        blocks += writer.chart(writer.say("level"), unit, levels, 1, percent=True)
    return blocks + writer.paragraph([writer.say("fund_note")] if runs_out else [], "small")


def _fund_while_it_lasts(view: View) -> ByYear:
    """A debt of many decades would flatten the years that matter."""
    last = view.depletion_year or view.years[-1]
    return {year: max(fund, 0) for year, fund in view.real("fund").items() if year <= last}


def _cash_rows(view: View, writer: Writer) -> Iterator[Row]:
    lines, name = (*_FLOWS, "income_less_cost"), writer.language.name
    for base in (base for base in _BASES if base in view.lines):
        yield Row(writer.say(f"share_of_{base}"), style="heading")
        yield from (writer.row(writer.say(line), view.share(line, base), 2, True) for line in lines)
    yield Row(writer.real_unit, style="heading")
    yield from (writer.row(writer.say(line), view.real(line), None) for line in lines)
    yield from (writer.row(name(line), view.real(line), None) for line in ("fund", *_BASES))
