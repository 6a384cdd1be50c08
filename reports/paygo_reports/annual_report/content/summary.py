"""The first page: the result, its causes, the ratio, and what the ratio does to pensions."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import groupby

from paygo.accounting.lines import SECTIONS
from paygo.accounting.own_lines import COHORTS
from paygo_reports.annual_report.content.reader import Reader, direction
from paygo_reports.annual_report.model import Block, Highlight, Highlights, Paragraph, Spans
from paygo_reports.figures.statements import Figure
from paygo_reports.writing.statement_text import year_end_notes

# Each flow is large, but its counterpart undoes it: only their difference moves the result.
_COUNTERPARTS = {
    "contributions": "new_credits",
    "pensions": "pensions_released",
    "fund_return": "liability_interest",
    "inheritance_arising": "inheritance_distributed",
}
# The formulas of a balance index that is on its way back to the income index.
_CATCHING_UP = ("formula.balancing_starts", "formula.balancing_goes_on")
_CAUSES_EACH_WAY = 2
_LEAST_CAUSE = Decimal("0.05")  # As a share of the largest.
_HIGHLIGHTS = ("net_income", "surplus", "balance_ratio", "fund", "contribution_asset", "liability")


def summary(reader: Reader, year: int) -> list[Block]:
    return [
        *notices(reader, year),
        *reader.paragraph([*_result(reader, year), *_causes(reader, year)]),
        *reader.paragraph([*_position(reader, year), *_consequences(reader, year)]),
        _highlights(reader, year),
        *(
            Paragraph((note,), "small")
            for note in year_end_notes(reader.statements, year, reader.language)
        ),
    ]


def notices(reader: Reader, year: int) -> list[Block]:
    """What a reader must know before believing any figure."""
    surplus = reader.statements.figure(year, "surplus")
    if first := reader.projected_from(year):
        return [Paragraph(reader.say("summary.projected", year=first), "notice")]
    if caveat := reader.language.get("summary.caveat"):
        return [Paragraph((caveat,), "notice")]
    if surplus and surplus.basis in ("interpolated", "modelled"):
        return [Paragraph(reader.say(f"summary.{surplus.basis}"), "notice")]
    return []


def not_itemised_sentences(reader: Reader, years: Iterable[int]) -> list[Spans]:
    """One for each run of years that lack the same."""
    language, sentences = reader.language, []
    for keys, run in groupby(years, key=reader.not_itemised):
        first, *later = run
        span = language.year(first, *later[-1:])
        if keys:
            names = language.listed([language(f"section.{key}") for key in keys])
            sentences.append(reader.say("summary.not-itemised", years=span, sections=names))
    return sentences


def year_applied(reader: Reader, year: int) -> int:
    """When the ratio of a year's balance sheet acts. The rules set the lag; the entry says it."""
    ratio = reader.statements.figure(year, "balance_ratio")
    applies = ratio.formula.values.get("applies") if ratio else None
    return applies if isinstance(applies, int) else year


def _result(reader: Reader, year: int) -> Iterator[Spans]:
    result = reader.statements.figure(year, "net_income")
    if year == reader.statements.years.start:
        yield reader.say("summary.first-year", year=year)
    elif result:
        key = f"summary.result-{direction(result.amount)}"
        yield reader.say(key, year=year, amount=reader.spoken(result))
    last = reader.statements.last_before(year, "surplus")
    if result and last and last.year < year - 1:
        yield reader.say("summary.since-valuation", year=last.year)
    for section in SECTIONS:
        if change := reader.statements.figure(year, section.change):
            key = f"change.{section.key}-{direction(change.amount * section.sign)}"
            yield reader.say(key, amount=reader.spoken(change))


def _causes(reader: Reader, year: int) -> Iterator[Spans]:
    if sentences := not_itemised_sentences(reader, [year]):
        yield from sentences
        return
    causes = sorted(_net_causes(reader, year), key=lambda cause: -abs(cause[0]))
    least = abs(causes[0][0]) * _LEAST_CAUSE if causes else 0
    line = reader.bottom_line(year)
    for key, sign in ((f"summary.gains-{line}", 1), (f"summary.costs-{line}", -1)):
        largest = [phrase for amount, phrase in causes if amount * sign > least][:_CAUSES_EACH_WAY]
        if largest:
            yield reader.say(key, causes=reader.joined("joint.and", largest))


def _net_causes(reader: Reader, year: int) -> Iterator[tuple[Decimal, Spans]]:
    figures, names = {f.line: f for f in reader.results(year)}, reader.language.texts("cause")
    tiers = [key for key, own in reader.statements.system.lines.items() if own.follows == COHORTS]
    for line, counterpart in _COUNTERPARTS.items():
        if line in figures and counterpart in figures:
            net = figures.pop(line).amount + figures.pop(counterpart).amount
            if line == "pensions":  # A second tier is pensions too, and a subsidy pays for some.
                beside = ("state_subsidy", *tiers)
                net += sum(figures.pop(key).amount for key in beside if key in figures)
            amount = reader.spoken_amount(net)
            yield net, reader.say("summary.cause", name=names[f"net-{line}"], amount=amount)
    for line, figure in figures.items():
        name = names.get(line) or reader.language.name(line)
        yield figure.amount, reader.say("summary.cause", name=name, amount=reader.spoken(figure))


def _position(reader: Reader, year: int) -> Iterator[Spans]:
    if surplus := reader.statements.figure(year, "surplus"):
        key = f"summary.surplus-{direction(surplus.amount)}"
        yield reader.say(key, year=year, amount=reader.spoken(surplus))
        if year > reader.statements.years.start and not reader.statements.figure(
            year, "net_income"
        ):
            yield reader.say("summary.first-valuation")
    elif fund := reader.statements.figure(year, "fund"):
        key = "summary.debt" if fund.amount < 0 else "summary.fund"
        yield reader.say(key, year=year, amount=reader.spoken(fund))
        yield reader.say("summary.not-valued", year=year)
        return
    ratio, before = (reader.number(y, "balance_ratio") for y in (year, year - 1))
    if ratio and before:
        yield reader.say("summary.ratio-and-last", ratio=ratio, before=before)
    elif ratio:
        yield reader.say("summary.ratio", ratio=ratio)
    else:
        yield from _omission(reader, year, "balance_ratio")
    if published := reader.number(year, "published_balance_ratio"):
        yield reader.say("summary.published-ratio", ratio=published)


def _consequences(reader: Reader, year: int) -> Iterator[Spans]:
    figure, then = reader.statements.figure, year_applied(reader, year)
    ratio, damped = figure(year, "balance_ratio"), figure(then, "damped_ratio")
    if ratio is None or then == year:
        return
    index, unknown = figure(then, "balance_index"), _omission(reader, then, "balance_index")
    applied = damped or figure(year, "published_balance_ratio") or ratio
    if index or unknown:
        if damped:
            yield reader.say("outlook.damped", year=then, ratio=reader.number_of(damped))
        yield from _balancing(reader, then, applied, index)
        yield from unknown
    else:
        yield reader.say("outlook.off" if applied.amount < 1 else "outlook.none", year=then)
    if change := figure(then, "pension_change"):
        key = f"outlook.pensions-{direction(change.amount)}"
        yield reader.say(key, year=then, rate=reader.spoken(change))


def _balancing(reader: Reader, year: int, applied: Figure, index: Figure | None) -> Iterator[Spans]:
    income = reader.statements.figure(year, "income_index")
    effect = reader.language.typeset(abs(applied.amount - 1), percent=True)
    if index and income and index.amount == income.amount:
        yield reader.say("outlook.ends", year=year, index=reader.number_of(index))
        return
    if applied.amount < 1:
        yield reader.say("outlook.brakes", year=year, effect=effect)
    elif index and income and index.amount > income.amount:
        yield reader.say("outlook.handed-out", year=year)
    elif index and applied.amount > 1 and index.formula.key in _CATCHING_UP:
        yield reader.say("outlook.recovers", year=year, effect=effect)
    elif index and index.formula.key == "formula.lasting_change":
        yield reader.say("outlook.lasting", year=year)
    if index and income:
        numbers = {"index": reader.number_of(index), "income": reader.number_of(income)}
        yield reader.say("outlook.indices", **numbers)


def _omission(reader: Reader, year: int, line: str) -> list[Spans]:
    omissions = (o for o in reader.statements.omissions if (o.year, o.line) == (year, line))
    return [(note,) for note in reader.language.omission_notes(omissions)]


def _highlights(reader: Reader, year: int) -> Highlights:
    reader = reader.counting_in(reader.units.overview)
    figures = (reader.statements.figure(year, line) for line in _HIGHLIGHTS)
    return Highlights(
        tuple(
            Highlight(reader.language.name(f.line), reader.number_of(f), reader.unit * f.is_posted)
            for f in figures
            if f
        )
    )
