"""A report's tables. A line that no year has is left out, and an unknown figure is empty."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from paygo.accounting.lines import Section
from paygo_reports.annual_report.content.reader import Reader
from paygo_reports.annual_report.model import Block, Number, Paragraph, Row, Table
from paygo_reports.figures.layout import Group, official_layout
from paygo_reports.figures.lines import SCHEME_AMOUNTS

STATEMENTS = ("income_statement", "balance_sheet", "key_figures")
_SOURCES = (
    "interest_gain",
    "new_entrants",
    "pay_rises",
    "exits",
    "pensioner_deaths",
    "pension_rises",
)
_APPLIED_LINES = ("damped_ratio", "income_index", "balance_index", "pension_change")


def statement_table(reader: Reader, years: Sequence[int], *names: str) -> list[Block]:
    """The named statements in their official layout, with the years side by side."""
    groups = [
        group for group in official_layout(reader.statements, years) if group.statement in names
    ]
    rows: list[Row] = []
    for name, members in groupby(groups, key=lambda group: group.statement):
        if len(names) > 1:
            rows.append(Row(reader.language(f"heading.{name}"), style="heading"))
        for group in members:
            rows += _group_rows(reader, years, group, with_heading=len(names) == 1)
    has_money = {"income_statement", "balance_sheet"} & set(names)
    has_money |= {row.name for row in rows} & set(SCHEME_AMOUNTS)
    return _table(reader, reader.unit if has_money else "", years, rows)


def cash_review(reader: Reader, years: Sequence[int]) -> list[Block]:
    """All the statements, less the lines that would be empty in all but the last two years."""
    reviews: list[Block] = []
    for table in statement_table(reader, years, *STATEMENTS):
        assert isinstance(table, Table)
        kept = [row for row in table.rows if row.style == "heading" or any(row.cells[:-2])]
        summed = {name for row in kept for cell in row.cells if cell for name, _ in cell.terms}
        rows = (row for row in table.rows if row in kept or row.name in summed)
        reviews.append(table._replace(rows=tuple(rows)))
    return reviews


def titled_statements(reader: Reader, years: Sequence[int], *names: str) -> dict[str, list[Block]]:
    """Each of the named statements in a table of its own, by its heading."""
    return {reader.language(f"heading.{n}"): statement_table(reader, years, n) for n in names}


def balancing_table(reader: Reader, years: Sequence[int], last_closed: int) -> list[Block]:
    """It runs ahead of the accounts, to the year in which their last ratio applies."""
    rows = []
    for line in ("balance_ratio", "published_balance_ratio"):
        cells = (reader.number(year, line) if year <= last_closed else None for year in years)
        rows.append(_row(reader, years, line)._replace(cells=tuple(cells)))
    rows += (_row(reader, years, line) for line in _APPLIED_LINES)
    return _table(reader, "", years, rows)


def sources_table(reader: Reader, years: Sequence[int]) -> list[Block]:
    """A defined-benefit scheme's gains and losses against its assumptions."""
    return _table(reader, reader.unit, years, [_row(reader, years, line) for line in _SOURCES])


def movements_table(reader: Reader, years: Sequence[int], section: Section) -> list[Block]:
    """From the opening to the closing figure, with the signs of the balance sheet."""
    statements, language = reader.statements, reader.language
    years = [y for y in years if statements.last_before(y, section.key)]
    groups = [group for group in official_layout(statements, years) if group.heading == section.key]
    lines = [line for group in groups for line in group.lines]
    columns = [_movements(reader, year, section, lines) for year in years]
    labels = {
        "opening": language("table.opening"),
        **{line: language.name(line) for line in lines},
        "other": language("table.other"),
        "closing": language("table.closing"),
    }
    rows = [
        Row(label, tuple(column.get(name) for column in columns), name=name)
        for name, label in labels.items()
    ]
    rows[-1] = rows[-1]._replace(style="total")
    return _table(reader, reader.unit, years, rows)


def omission_notes(reader: Reader, years: Sequence[int]) -> list[Block]:
    omissions = (omission for omission in reader.statements.omissions if omission.year in years)
    notes = reader.language.omission_notes(omissions)
    return [Paragraph((note,), "small") for note in notes]


def rounding_notes(reader: Reader) -> list[Block]:
    """Where tables are not in the book's unit, which the explanations keep."""
    units, language = reader.units, reader.language
    notes = units.rounding_notes(language)
    if units.accounts.power:
        notes.append(language("table.explained-in", unit=units.book.name))
    return [Paragraph((note,), "small") for note in notes]


def _row(reader: Reader, years: Sequence[int], line: str) -> Row:
    cells = tuple(reader.number(year, line) for year in years)
    label = reader.language.with_unit(reader.language.name(line), line, reader.statements.currency)
    return Row(label, cells, name=line)


def _group_rows(
    reader: Reader, years: Sequence[int], group: Group, with_heading: bool
) -> Iterator[Row]:
    if group.heading and with_heading:
        yield Row(reader.language(f"heading.{group.heading}"), style="heading")
    yield from (_row(reader, years, line) for line in group.lines)
    if group.total:
        yield _row(reader, years, group.total)._replace(style="total")


def _movements(reader: Reader, year: int, section: Section, lines: list[str]) -> dict[str, Number]:
    opening = reader.statements.last_before(year, section.key)
    closing = reader.statements.figure(year, section.key)
    if opening is None or closing is None:
        return {}
    cells = {"opening": reader.number_of(opening)}
    rest = closing.amount - opening.amount
    for line in lines:
        if figure := reader.statements.figure(year, line):
            change = figure.amount * section.sign
            cells[line] = reader.share(figure, change)
            rest -= change
    if rest:
        difference = reader.statements.figure(year, "difference")
        is_it = difference and difference.amount * section.sign == rest
        cells["other"] = reader.share(difference if difference and is_it else closing, rest)
    terms = tuple((name, 1) for name in cells)
    return cells | {"closing": reader.number_of(closing)._replace(terms=terms)}


def _table(reader: Reader, corner: str, years: Sequence[int], rows: list[Row]) -> list[Block]:
    rows = [row for row in rows if row.style == "heading" or any(row.cells)]
    known = [i for i in range(len(years)) if any(row.cells and row.cells[i] for row in rows)]
    if not known:
        return []
    rows = [row._replace(cells=tuple(row.cells[i] for i in known if row.cells)) for row in rows]
    return [Table(corner, tuple(reader.language.column(years[i]) for i in known), tuple(rows))]
