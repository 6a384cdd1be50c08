"""The order of a report: summary, statements, ten years, notes."""

from collections.abc import Iterable

from beancount.parser.options import OPTIONS_DEFAULTS

from paygo.errors import InputError, Problem
from paygo_reports.annual_report.content import charts, tables
from paygo_reports.annual_report.content.explanations import explanations
from paygo_reports.annual_report.content.notes import notes
from paygo_reports.annual_report.content.reader import Reader
from paygo_reports.annual_report.content.summary import not_itemised_sentences, summary
from paygo_reports.annual_report.model import Block, Paragraph, Report, Section, sections_of
from paygo_reports.figures.statements import Statements
from paygo_reports.translations import Language
from paygo_reports.writing.tables import printable

YEARS_IN_REVIEW = 10


def annual_report(
    statements: Statements,
    year: int | None = None,
    lang: str = "en",
    extra_sections: Iterable[Section] = (),
) -> Report:
    """The report of a year, by default the book's last. Extra sections come before the notes."""
    first, last = statements.years[0], statements.years[-1]
    year = last if year is None else year
    if year not in statements.years:
        remedy = f"Choose a year from {first} to {last}."
        raise InputError(Problem(f"The book has no accounts for {year}.", remedy))
    history = range(first, year + 1)
    recent = history[-YEARS_IN_REVIEW:]
    reader = Reader(statements, lang, recent)
    language = reader.language
    contents = {
        language("title.summary"): [
            *summary(reader, year),
            *charts.assets_and_liability(reader, history),
            *charts.balance_ratio(reader, history),
        ],
        language("heading.income_statement"): _income_statement(reader, year),
        **tables.titled_statements(reader, recent[:-3:-1], "balance_sheet", "key_figures"),
        language("title.review", years=language.year(recent[0], year)): _review(reader, recent),
    }
    sections = (
        *sections_of(contents),
        *extra_sections,
        *notes(reader, year),
    )
    genre = "projection" if reader.projected_from(year) else "report"
    subtitle = language(f"title.{genre}", year=language.year(year))
    title = title_of(statements.title, language)
    numbers = (number for section in sections for number in section.numbers())
    return Report(title, subtitle, year, language, sections, explanations(reader, numbers))


def title_of(book_title: str, language: Language) -> str:
    title = printable(language.title(book_title)).strip()
    return language("title.untitled") if title in ("", OPTIONS_DEFAULTS["title"]) else title


def _income_statement(reader: Reader, year: int) -> list[Block]:
    if year == reader.statements.years.start:
        return []
    return [
        *reader.paragraph(not_itemised_sentences(reader, [year - 1, year])),
        *tables.statement_table(reader, [year, year - 1], "income_statement"),
        *charts.waterfall(reader, year),
    ]


def _review(reader: Reader, years: range) -> list[Block]:
    if len(years) < 3:  # The statements have shown it all.
        return []
    empty_cells = Paragraph(reader.say("table.empty"), "small")
    if any(map(reader.statements.is_valued, years[:-2])):
        review = tables.statement_table(reader, years, *tables.STATEMENTS)
        return [*review, empty_cells, *tables.omission_notes(reader, years)]
    return [
        *tables.cash_review(reader, years),
        Paragraph(reader.say("table.cash-only"), "small"),
        empty_cells,
        *charts.cash_flows(reader, years),
    ]
