"""Statements as text for a terminal."""

from collections.abc import Iterable, Iterator, Sequence

from paygo.accounting.derivation import BASES, least_firm
from paygo.accounting.lines import ASSET, FUND, LIABILITY, LINES
from paygo_reports.figures.layout import official_layout
from paygo_reports.figures.lines import KEY_FIGURES, RATES
from paygo_reports.figures.money_units import MoneyUnits
from paygo_reports.figures.statements import Figure, Statements
from paygo_reports.layouts.laying_out import LaidOut
from paygo_reports.translations import Language, decimals_of
from paygo_reports.writing.tables import aligned, printable, runs

_LABEL_WIDTH, _YEAR_WIDTH = 46, 12


def statements_text(
    statements: Statements, years: Sequence[int], language: Language, width: int
) -> str:
    """The years side by side, in as many blocks as the width calls for."""
    blocks = (list(_rows(statements, block, language)) for block in _blocks(years, width))
    return _page(statements, language, blocks, statement_notes(statements, years, language))


def layout_text(laid_out: LaidOut, statements: Statements, width: int) -> str:
    language, years = laid_out.language, list(laid_out.by_year)
    unit, decimals = MoneyUnits.of(statements, language).accounts, money_decimals(statements, years)
    amounts = {(y, r.line): unit.text(r.amount, language, decimals) for y, r in laid_out.rows()}
    labels = {row.line: "  " * row.depth + laid_out.label(row) for _, row in laid_out.rows()}

    def rows(block: Sequence[int]) -> list[list[str]]:
        body = ([text, *(amounts.get((y, n), "") for y in block)] for n, text in labels.items())
        return [[], [laid_out.title, *map(language.column, block)], *body]

    blocks = map(rows, _blocks(years, width - _YEAR_WIDTH))
    return _page(statements, language, blocks, laid_out.notes)


def _blocks(years: Sequence[int], width: int) -> list[Sequence[int]]:
    per_block = max(1, (width - _LABEL_WIDTH) // _YEAR_WIDTH)
    return [years[start : start + per_block] for start in range(0, len(years), per_block)]


def _page(
    statements: Statements, language: Language, blocks: Iterable[list[list[str]]], notes: list[str]
) -> str:
    units = MoneyUnits.of(statements, language)
    notes = [*units.rounding_notes(language), *notes]
    lines = [printable(f"{language.title(statements.title)} ({units.accounts.symbol})")]
    lines += [line for block in blocks for line in aligned(block)]
    return "\n".join([*lines, *(["", *notes] if notes else []), ""])


def statement_notes(statements: Statements, years: Sequence[int], language: Language) -> list[str]:
    """What is left out and why, and which years rest on more than given figures."""
    notes = year_end_notes(statements, min(years[-1], statements.years[-1]), language)
    notes += language.omission_notes(o for o in statements.omissions if o.year in years)
    notes += _fit_notes(statements, years, language)
    bases = {}
    for year in years:  # A balance carries its past along, so a year is judged by its flows.
        figures = statements.rows(year)
        flows = [figure for figure in figures if figure.line in LINES]
        if flows and all(LINES[flow.line].section == FUND for flow in flows):  # A first valuation.
            flows += [figure for figure in figures if figure.line in (ASSET.key, LIABILITY.key)]
        bases[year] = least_firm(figure.basis for figure in flows or figures)
    for basis in BASES[BASES.index("computed") + 1 :]:
        if marked := {year for year in years if bases[year] == basis}:
            name = language(f"basis.{basis}").capitalize()
            notes.append(f"{name}: {', '.join(language.year(*run) for run in runs(marked))}")
    return notes


def _fit_notes(statements: Statements, years: Sequence[int], language: Language) -> Iterator[str]:
    """A survivors' share that ends at a limit of its range is no fit: no share suits the table."""
    for year in years:
        if (share := statements.figure(year, "survivor_share")) and share.basis == "modelled":
            from paygo.systems.national.opening import MOST_SURVIVOR_SHARE  # Few books need it.

            limits = {0.0: "lowest", MOST_SURVIVOR_SHARE: "highest"}
            if limit := limits.get(round(float(share.amount), 4)):
                yield language(f"fit.{limit}_survivors", year=language.year(year))


def year_end_notes(statements: Statements, year: int, language: Language) -> list[str]:
    """A fiscal year's number does not say when it ends."""
    calendar = statements.system.calendar
    day = language.date(calendar.last_day(year)) if calendar.is_fiscal else None
    return [language("year.ends", year=language.year(year), date=day)] if day else []


def money_decimals(statements: Statements, years: Sequence[int]) -> int:
    """Enough decimals to show every amount of these years exactly."""
    money = [line for line in statements.lines() if line not in KEY_FIGURES]
    amounts = (statements.amount(year, line) for year in years for line in money)
    return max((decimals_of(amount.normalize()) for amount in amounts if amount), default=0)


def _rows(statements: Statements, years: Sequence[int], language: Language) -> Iterator[list[str]]:
    unit, decimals = MoneyUnits.of(statements, language).accounts, money_decimals(statements, years)

    def cell(figure: Figure) -> str:
        if figure.line in KEY_FIGURES or figure.line in RATES:
            return language.figure(figure)
        return unit.text(figure.amount, language, decimals)

    def row(line: str, depth: int) -> list[str]:
        figures = (statements.figure(year, line) for year in years)
        cells = [cell(figure) if figure else "" for figure in figures]
        label = language.with_unit(language.label(line), line, statements.currency)
        return ["  " * depth + label, *cells]

    statement = None
    for group in official_layout(statements, years):
        if group.statement != statement:
            statement = group.statement
            yield []
            shown = years if statement == "key_figures" else statements.years
            yield [
                language(f"heading.{statement}"),
                *(language.column(y) * (y in shown) for y in years),
            ]
        if group.heading:
            yield ["  " + language(f"heading.{group.heading}")]
        yield from (row(line, 2 if group.heading else 1) for line in group.lines)
        if group.total:
            yield row(group.total, 1)
