"""Projections as tables: the rows of CSV, JSON and frames, and text for a terminal."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from paygo.studies import chances as outlook
from paygo.studies.chances import EVENTS, LINES, MONEY_LINES, QUANTILES, Outlook
from paygo_reports.figures.money_units import MoneyUnit
from paygo_reports.figures.statements import Figure
from paygo_reports.projecting.books import Projection
from paygo_reports.translations import Language
from paygo_reports.writing.statement_text import statements_text
from paygo_reports.writing.tables import Cell, aligned, printable

Table = tuple[tuple[str, ...], list[tuple[Cell, ...]]]
COMPARED = (*LINES, "cohort_return")
CHANCES = ("chance", "chance_so_far")


def statement_rows(projections: Sequence[Projection]) -> Table:
    rows = [(p.name, f.year, f.line, f.amount) for p in projections for f in p.rows()]
    return by_scenario(("year", "line", "amount"), rows, len(projections))


def cohort_rows(projections: Sequence[Projection]) -> Table:
    rows = [(p.name, *row) for p in projections for row in p.cohort_returns.items()]
    return by_scenario(("birth_year", "cohort_return"), rows, len(projections))


def outlook_rows(outlooks: Sequence[Outlook]) -> Table:
    rows = [(each.name, *row) for each in outlooks for row in each.rows.values()]
    return by_scenario(outlook.COLUMNS, rows, len(outlooks))


def by_scenario(
    columns: tuple[str, ...], rows: Sequence[tuple[Cell, ...]], scenarios: int
) -> Table:
    """Each row begins with its scenario, which is left out where there is only one."""
    start = int(scenarios == 1)
    return ("scenario", *columns)[start:], [row[start:] for row in rows]


def milestones(years: range, every: int) -> list[int]:
    return sorted({years[0], *(year for year in years if year % every == 0), years[-1]})


def projection_text(
    projection: Projection, years: Sequence[int], language: Language, width: int
) -> str:
    lines = dict.fromkeys(line for _, line in projection.beside)
    rows = [
        [language.column(year), *(_shown(projection.figure(year, n), language) for n in lines)]
        for year in years
    ]
    members = aligned([[language("heading.members"), *map(language.label, lines)], *rows])
    text = statements_text(projection.statements, years, language, width)
    return "\n".join([text, *members, ""]) if lines else text


def comparison_text(
    projections: Sequence[Projection], years: Sequence[int], language: Language, unit: MoneyUnit
) -> str:
    rows = [[unit.symbol, *(printable(p.name) for p in projections)]]
    for line in COMPARED:
        if known := [y for y in years if any(p.figure(y, line) for p in projections)]:
            rows += [[], [language.label(line)]]
            rows += (
                [
                    f"  {language.column(y)}",
                    *(_shown(p.figure(y, line), language, unit) for p in projections),
                ]
                for y in known
            )
    return "\n".join([*aligned(rows), ""])


def outlook_text(result: Outlook, years: Sequence[int], language: Language, unit: MoneyUnit) -> str:
    title, errors = outlook_title(result, language), language("projection.errors")
    quantiles = aligned(list(_quantile_rows(result, years, language, unit)))
    chances = aligned(list(_chance_rows(result, years, language)))
    return "\n".join([title, "", *quantiles, *chances, "", errors, ""])


def outlook_title(result: Outlook, language: Language, name: str = "") -> str:
    paths = language.number(Decimal(result.paths))
    name = printable(name or result.name)
    return language("projection.paths", name=name, paths=paths, seed=result.seed)


def _quantile_rows(
    result: Outlook, years: Sequence[int], language: Language, unit: MoneyUnit
) -> Iterator[list[str]]:
    yield [unit.symbol, *(language.percent(Decimal(str(level)), 0) for level in QUANTILES.values())]
    for line in LINES:
        if known := [
            year for year in years if all((year, line, q) in result.rows for q in QUANTILES)
        ]:
            yield [language.label(line)]
        for year in known:
            amounts = (result.rows[year, line, name].amount for name in QUANTILES)
            yield [
                f"  {language.column(year)}",
                *(_shown(Figure(year, line, a, ""), language, unit) for a in amounts),
            ]


def _chance_rows(result: Outlook, years: Sequence[int], language: Language) -> Iterator[list[str]]:
    yield []
    yield ["", *(language(f"projection.{kind}") for kind in CHANCES)]
    for event in (event for event in EVENTS if (years[0], event, "chance") in result.rows):
        yield [language(f"projection.{event}")]
        for year in years:
            rows = (result.rows[year, event, kind] for kind in CHANCES)
            cells = (
                f"{language.percent(r.amount, 1)} ± {language.percent(r.standard_error, 1)}"
                for r in rows
            )
            yield [f"  {language.column(year)}", *cells]


def _shown(figure: Figure | None, language: Language, unit: MoneyUnit | None = None) -> str:
    if figure is None:
        return ""
    if unit and figure.line in MONEY_LINES:
        return unit.text(figure.amount, language)
    is_ratio = figure.line == "balance_ratio"
    return language.number(figure.amount, 4) if is_ratio else language.figure(figure)
