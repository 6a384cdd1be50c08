"""The first page: whether the system holds, what that does to pensions, and what reforms change."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from paygo_reports.annual_report.model import Block, Highlight, Highlights, Number, Row, Table
from paygo_reports.outlook_report.settings import differing_settings, moving_ages
from paygo_reports.outlook_report.slide import slide_rows, slide_sentences
from paygo_reports.outlook_report.view import View
from paygo_reports.outlook_report.writer import Writer, signed
from paygo_reports.projecting.summary import shown_measures

_MOST_HIGHLIGHTS = 3
_MOST_SETTINGS = 2  # A reform is told in full. Longer lists are left to the assumptions.
_MOST_SCENARIO_COLUMNS = 6
# The events whose chance is shown, where there are random paths.
_EVENTS = ("empty_fund", "balancing_starts", "pension_fall")


def first_page(views: Sequence[View], writer: Writer) -> list[Block]:
    first, *others = views
    changes = list(
        differing_settings(first.scenario.as_filed or first.scenario, first.scenario, writer)
    )
    scenario = [
        writer.say("scenario_changed" if changes else "scenario", name=first.name),
        *changes,
    ]
    projected = writer.language("summary.projected", year=writer.language.year(first.years.start))
    return [
        *writer.paragraph(_verdict(first, writer), "notice"),
        *writer.paragraph(slide_sentences(first, writer)),
        *writer.paragraph(_pensions(first, writer)),
        *writer.paragraph(_gap(first, writer)),
        *writer.paragraph(_chances(first, writer)),
        *(block for other in others for block in writer.paragraph(_change(first, other, writer))),
        *writer.paragraph(said for view in views for said in _retroactive(view, writer)),
        Highlights(tuple(_highlights(first, writer))[:_MOST_HIGHLIGHTS]),
        *(_measures(group, writer) for group in in_groups(views)),
        *writer.paragraph([projected, *scenario, writer.say("method")], "small"),
    ]


def in_groups(views: Sequence[View]) -> list[Sequence[View]]:
    """As many at a time as a page is wide enough for."""
    starts = range(0, len(views), _MOST_SCENARIO_COLUMNS)
    return [views[start : start + _MOST_SCENARIO_COLUMNS] for start in starts]


def _verdict(view: View, writer: Writer) -> Iterator[str]:
    if view.depletion_year is None:
        yield writer.say("lasts", year=view.years[-1])
    else:
        payable = _text(view, "payable_at_depletion", writer)
        yield writer.say("runs_out", year=view.depletion_year, payable=payable)
    if balancing := view.balancing:
        if balancing.start is not None:
            yield writer.say("balancing_starts", year=balancing.start)
        elif balancing.years:
            yield writer.say("balancing_ends", year=balancing.years[-1])
        else:
            yield writer.say("no_balancing")


def _pensions(view: View, writer: Writer) -> Iterator[str]:
    first, last = view.years[0], view.years[-1]
    if view.depletion_year is not None and (cut := 1 - view.summary["payable_at_depletion"]):
        yield writer.say("must_fall", cut=writer.percent(cut).text)
    if view.depletion_year not in (None, last):
        yield writer.say("payable_later", year=last, payable=_text(view, "payable_at_end", writer))
    if (balancing := view.balancing) and balancing.start is not None:
        loss, year = max((loss, y) for y, loss in balancing.loss.items() if y >= balancing.start)
        if loss > 0:
            yield writer.say("balancing_costs", loss=writer.percent(loss).text, year=year)
    rates = view.line("replacement_rate")
    if first < last and first in rates and last in rates:
        now, then = (writer.percent(rates[year]).text for year in (first, last))
        yield writer.say("replacement", now=now, first=first, then=then, last=last)
    yield from moving_ages(view.scenario, writer)


def _gap(view: View, writer: Writer) -> Iterator[str]:
    summary, language = view.summary, writer.language
    years, unfunded = language.year(view.years[0], view.years[-1]), summary["unfunded_obligation"]
    if unfunded:
        amount = language.money(abs(unfunded), writer.currency)
        yield writer.say("unfunded" if unfunded > 0 else "left_over", years=years, amount=amount)
    if summary.get("benefit_cut_needed", 0) > 0:
        cut, start = _text(view, "benefit_cut_needed", writer), view.years.start
        if rise := summary.get("rate_rise_needed"):
            yield writer.say("rise_or_cut", rise=_points(rise, writer).text, cut=cut, year=start)
        else:
            yield writer.say("cut", cut=cut, year=start)


def _chances(view: View, writer: Writer) -> Iterator[str]:
    if view.outlook:
        paths = writer.language.number(Decimal(view.outlook.paths))
        yield writer.say("paths", paths=paths, year=view.years[-1])
    for event in _EVENTS:
        if chance := _chance(view, event, writer):
            yield writer.say(f"chance_of_{event}", chance=chance.text)
    # The later end is known only if the fund runs out on at least 95 % of the paths.
    if view.outlook and ("depletion_year", "p95") in view.outlook.measures:
        first, last = (view.outlook.measures["depletion_year", q].amount for q in ("p05", "p95"))
        if first < last:
            yield writer.say("depletion_range", first=int(first), last=int(last))


def _change(first: View, other: View, writer: Writer) -> Iterator[str]:
    name, before, year = other.name, first.depletion_year, other.depletion_year
    if year is None:
        yield writer.say("other_lasts", name=name, year=other.years[-1])
    else:
        key = "other_same" if year == before else "other_moves" if before else "other_runs_out"
        payable = _text(other, "payable_at_depletion", writer)
        yield writer.say(key, name=name, year=year, before=before, payable=payable)
    if other.balancing and other.balancing.start is not None:
        yield writer.say("balancing_starts", year=other.balancing.start)
    balances = [view.summary.get("actuarial_balance") for view in (first, other)]
    if balances[0] is not None and balances[1] is not None:
        change = signed(_points(balances[1] - balances[0], writer)).text
        balance = _text(other, "actuarial_balance", writer)
        yield writer.say("other_balance", change=change, balance=balance)
    settings = list(differing_settings(first.scenario, other.scenario, writer))
    if len(settings) <= _MOST_SETTINGS:
        yield from settings


def _retroactive(view: View, writer: Writer) -> Iterator[str]:
    """The books state such a change in the year before it takes effect."""
    for year in (*view.years, view.years.stop):
        if view.projection.statements.figure(year - 1, "retroactive_change"):
            yield writer.say("retroactive", name=view.name, year=year)


def _highlights(view: View, writer: Writer) -> Iterator[Highlight]:
    def of_measure(name: str, unit: str = "") -> Iterator[Highlight]:
        if name in view.summary and (number := writer.measure(name, view.summary[name])):
            yield Highlight(writer.say(f"highlight_{name}"), number, unit)

    yield from of_measure("depletion_year")
    yield from of_measure("payable_at_depletion", writer.say("of_cost"))
    if chance := _chance(view, "empty_fund", writer):
        yield Highlight(writer.say("row_empty_fund"), chance, writer.say("by", year=view.years[-1]))
    yield from of_measure("actuarial_balance", writer.say("of_payroll"))
    if view.balancing and view.balancing.start is not None:
        yield Highlight(writer.say("row_balancing_year"), writer.year(view.balancing.start))
    for line, decimals in (("fund_strength", 1), ("balance_ratio", 2)):
        if view.depletion_year is None and (value := view.line(line).get(view.years[-1])):
            year = writer.language.year(view.years[-1])
            yield Highlight(writer.language.name(line), writer.number(value, decimals), year)


def _measures(views: Sequence[View], writer: Writer) -> Table:
    rows = [
        Row(
            writer.wording.label(name),
            tuple(writer.measure(name, view.summary.get(name)) for view in views),
            "total" if name == "actuarial_balance" else "line",
        )
        for name in shown_measures(view.summary for view in views)
    ]
    rows += slide_rows(views, writer)
    starts = (view.balancing and writer.year(view.balancing.start) for view in views)
    rows.append(Row(writer.say("row_balancing_year"), tuple(starts)))
    for event in _EVENTS:
        chances = tuple(_chance(view, event, writer) for view in views)
        rows.append(Row(writer.say(f"row_{event}"), chances))
    names = tuple(view.name for view in views)
    return Table(writer.wording.title, names, tuple(row for row in rows if any(row.cells)))


def _chance(view: View, event: str, writer: Writer) -> Number | None:
    """That it happens at least once by the last year."""
    row = view.outlook.rows.get((view.years[-1], event, "chance_so_far")) if view.outlook else None
    return writer.percent(row.amount) if row else None


def _text(view: View, measure: str, writer: Writer) -> str:
    number = writer.measure(measure, view.summary[measure])
    return number.text if number else ""


def _points(share: Decimal, writer: Writer) -> Number:
    return writer.number(share * 100)
