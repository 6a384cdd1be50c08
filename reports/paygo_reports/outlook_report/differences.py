"""How each further scenario differs from the first: in the measures, by year and by cohort."""

from collections.abc import Iterator, Mapping, Sequence

from paygo_reports.annual_report.model import Block, Number, Row, Table
from paygo_reports.outlook_report.first_page import in_groups
from paygo_reports.outlook_report.view import ByYear, View
from paygo_reports.outlook_report.writer import Writer, signed
from paygo_reports.projecting.summary import PERCENT_DECIMALS, is_not_needed, shown_measures

_COHORT_YEARS = 10


def differences(first: View, others: Sequence[View], writer: Writer) -> list[Block]:
    if not others:
        return []
    blocks = writer.paragraph([writer.say("difference_note", name=first.name)], "small")
    blocks[:0] = (_measures(first, group, writer) for group in in_groups(others))
    has_payroll = "payroll" in first.lines
    unit = writer.say("points_of_payroll") if has_payroll else writer.real_unit

    def read(view: View, flow: str) -> ByYear:
        return view.share(flow, "payroll") if has_payroll else view.real(flow)

    for flow in ("income", "cost"):
        changes: dict[str, ByYear] = {first.name: {}}
        changes |= {view.name: _less(read(view, flow), read(first, flow)) for view in others}
        if _shows_any(changes):
            blocks += writer.chart(writer.say(f"change_in_{flow}"), unit, changes, 0, has_payroll)
    return blocks


def who_pays(first: View, others: Sequence[View], writer: Writer) -> list[Block]:
    before = _cohort_values(first, first)
    gains: dict[str, ByYear] = {first.name: {}}
    gains |= {view.name: _less(_cohort_values(view, first), before) for view in others}
    if not _shows_any(gains):
        return []
    returns = {view.name: _returns(view) for view in (first, *others)}
    unit = writer.say("present_value_unit", unit=writer.money_unit)
    return [
        *writer.paragraph([writer.say("who_pays_note", name=first.name, year=first.years[-1])]),
        *writer.chart(writer.say("gain_by_birth"), unit, gains, 0, by_birth=True),
        *writer.chart(
            writer.say("return_by_birth"),
            writer.say("return_unit"),
            returns,
            0,
            True,
            by_birth=True,
        ),
        *(
            Table(
                unit,
                tuple(v.name for v in group),
                tuple(_decades([gains[v.name] for v in group], writer)),
            )
            for group in in_groups(others)
        ),
    ]


def _measures(first: View, others: Sequence[View], writer: Writer) -> Table:
    def change(name: str, view: View) -> Number | None:
        if name not in view.summary or name not in first.summary:
            return None
        if any(is_not_needed(name, each.summary[name]) for each in (view, first)):
            return None
        amount = view.summary[name] - first.summary[name]
        if name in PERCENT_DECIMALS:
            return signed(writer.percent(amount, PERCENT_DECIMALS[name]))
        return signed(
            writer.number(amount, 0) if name == "depletion_year" else writer.money(amount)
        )

    rows = (
        Row(writer.wording.label(name), tuple(change(name, view) for view in others))
        for name in shown_measures([first.summary])
    )
    corner, names = writer.say("less", name=first.name), tuple(view.name for view in others)
    return Table(corner, names, tuple(row for row in rows if any(row.cells)))


def _cohort_values(view: View, first: View) -> ByYear:
    """Every scenario is discounted at the first one's real return, so that they compare."""
    if view.projection.cohort_cash is None:
        return {}
    real_factor = (1 + first.lines["interest_rate"]) / (1 + first.inflation)
    return view.projection.cohort_cash.present_values(real_factor * (1 + view.inflation) - 1)


def _returns(view: View) -> ByYear:
    """Of the cohorts that retire within the projection. Older ones have too few years in it."""
    cash, returns = view.projection.cohort_cash, view.projection.cohort_returns
    oldest = min(cash.retiring.values(), default=0) if cash else 0
    return {born: float(rate) for born, rate in returns.items() if born >= oldest}


def _shows_any(changes: Mapping[str, ByYear]) -> bool:
    return any(round(change, 6) for by_year in changes.values() for change in by_year.values())


def _less(one: ByYear, other: ByYear) -> ByYear:
    return {year: one.get(year, 0) - other.get(year, 0) for year in sorted({*one, *other})}


def _decades(gains: Sequence[ByYear], writer: Writer) -> Iterator[Row]:
    for start in sorted({born - born % _COHORT_YEARS for each in gains for born in each}):
        births = range(start, start + _COHORT_YEARS)
        sums = [sum(each.get(born, 0.0) for born in births) for each in gains]
        label = writer.say("born", first=str(births[0]), last=str(births[-1]))
        if any(round(amount, 6) for amount in sums):
            yield Row(label, tuple(signed(writer.money(amount)) for amount in sums))
