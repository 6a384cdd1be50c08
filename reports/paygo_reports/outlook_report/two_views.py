"""One system seen in two ways: by Japan's finite balance, and by Sweden's balance sheet."""

from collections.abc import Iterable
from typing import NamedTuple

from paygo.accounting.own_lines import pension_lines
from paygo.actuarial.sustainability import present_value
from paygo.studies.projection import Model
from paygo_reports.annual_report.model import Block, Number, Row, Table
from paygo_reports.outlook_report.view import View
from paygo_reports.outlook_report.writer import Writer

FEWEST_YEARS = 75  # A shorter projection ends before today's members have drawn their pensions.
_DIFFERENCES = ("income", "slide", "survivors", "rate", "reading")


class FiniteBalance(NamedTuple):
    """Present values at the fund's return, at the end of the book's last year."""

    past_service: float
    subsidy: float  # That which follows the pensions for past service.
    future_margin: float  # All other income less all other cost, up to the horizon.


def finite_balance(view: View, model: Model) -> FiniteBalance:
    """Past service is what would be paid if nobody earned more and no survivor's pension began.

    That is the ministry's definition: its program counts new survivors' pensions as future service.
    """
    closed = view.scenario.copy()
    closed.set(("accrual_factor",), 0)
    closed.set(("survivor_share",), 0)
    cash = view.projection.cash
    lines = model.engine(closed).lines(closed.series(), view.years[-1], cash.lines)
    finances = cash.finances(lines)
    tiers = [line.key for line in pension_lines(model.rules)]

    def worth(keys: Iterable[str]) -> float:
        """Discounted as the measures are, so that the surplus is that of the first page."""
        flows = (cash.flow(key, lines) for key in keys if key in lines)
        return float(present_value(finances, flows)[0])

    income = (flow.line for flow in cash.flows.values() if flow.line.sign > 0)
    past, subsidy = worth(tiers), worth(line.key for line in income if line.follows in tiers)
    income_less_cost = -float(view.summary["unfunded_obligation"]) - cash.opening_fund
    return FiniteBalance(past, subsidy, income_less_cost + past - subsidy)


def two_views(view: View, model: Model, writer: Writer) -> list[Block]:
    """For a system that balances itself by a slide."""
    if "revision_rate" not in view.lines:
        return []
    if len(view.years) < FEWEST_YEARS:
        return writer.paragraph([writer.say("views_too_short", count=str(FEWEST_YEARS))])
    year, statements = model.last_year, view.projection.statements
    fund, asset, liability = (
        float(statements.amount(year, line) or 0)
        for line in ("fund", "contribution_asset", "liability")
    )
    past, subsidy, margin = finite_balance(view, model)
    owed = past - subsidy

    def row(key: str, *amounts: float | None, is_total: bool = False) -> Row:
        cells = tuple(None if amount is None else writer.money(amount) for amount in amounts)
        return Row(writer.say(f"views_{key}"), cells, "total" if is_total else "line")

    def ratio(assets: float, debt: float) -> Number | None:
        return writer.number(assets / debt) if debt > 0 else None

    ratios = ratio(fund + margin, owed), ratio(fund + asset, liability)
    rows = (
        row("past_service", past, None),
        row("subsidy", subsidy, None),
        row("liability", owed, liability, is_total=True),
        row("fund", fund, fund),
        row("double_burden", owed - fund, liability - fund, is_total=True),
        row("margin", margin, None),
        row("asset", None, asset),
        row("surplus", fund + margin - owed, fund + asset - liability, is_total=True),
        Row(writer.say("views_ratio"), ratios),
    )
    columns = writer.say("views_finite", year=view.years[-1]), writer.say("views_swedish")
    reasons = (writer.say(f"views_why_{key}") for key in _DIFFERENCES)
    return [
        *writer.paragraph([writer.say("views_intro", year=year, name=view.name)]),
        Table(writer.money_unit, columns, rows),
        *writer.paragraph(reasons),
    ]
