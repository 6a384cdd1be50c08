"""The page: the annual report's tables and charts, for the years of Fava's time filter."""

import datetime
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2
from fava.core import FilteredLedger
from flask import request

from paygo_reports.annual_report.content import charts, summary, tables
from paygo_reports.annual_report.content.cohorts import cohort_blocks
from paygo_reports.annual_report.content.reader import Reader
from paygo_reports.annual_report.content.report import YEARS_IN_REVIEW
from paygo_reports.annual_report.formats.html import template_beside_blocks
from paygo_reports.annual_report.model import Paragraph, Section, sections_of
from paygo_reports.fava_pages.links import JournalLinks
from paygo_reports.figures.statements import Statements
from paygo_reports.loading.book import problems_of
from paygo_reports.translations import Language


def render_page(filtered: FilteredLedger, language: Language, incognito: bool) -> str:
    ledger = filtered.ledger

    def refusal(key: str, *details: object, **values: str) -> str:
        notice = Paragraph((language(f"fava.{key}", **values),), "notice")
        remarks = [notice, *(Paragraph((str(detail),)) for detail in details)]
        return _template().render(language=language, remarks=remarks, sections=())

    if incognito:
        return refusal("incognito")
    if ledger.load_errors:
        return refusal("errors", *problems_of(ledger.load_errors, ledger.beancount_file_path))
    # Fava's filtered entries begin with a summary of earlier years, which has lost their figures.
    entries: Sequence[Any] = ledger.all_entries
    statements = Statements(entries, ledger.options)
    if not statements.years:
        return refusal("no-facts")
    calendar = statements.system.calendar
    years = [year for year in statements.years if _is_within(calendar.last_day(year), filtered)]
    if not years:
        covered = statements.language(language.code).year(statements.years[0], statements.years[-1])
        return refusal("no-years", years=covered)

    shown = years[-YEARS_IN_REVIEW:]
    reader = Reader(statements, language.code, shown)
    remarks = [reader.say("fava.hint")]
    if shown != years:
        remarks.append(reader.say("fava.latest", years=reader.language.year(shown[0], shown[-1])))
    if request.args.get("account") or request.args.get("filter"):
        remarks.append(reader.say("fava.filters"))
    end = max(statements.all_years[-1], summary.year_applied(reader, statements.years[-1]))
    applied = [
        year for year in range(years[0], end + 1) if _is_within(calendar.last_day(year), filtered)
    ]
    return _template().render(
        language=language,
        remarks=[Paragraph(reader.joined("joint.sentences", remarks), "small")],
        sections=_sections(reader, years, applied),
        journal_of=JournalLinks(statements, entries).url,
    )


def _is_within(day: datetime.date, filtered: FilteredLedger) -> bool:
    dates = filtered.date_range
    return dates is None or dates.begin <= day < dates.end


def _sections(reader: Reader, years: list[int], applied: list[int]) -> list[Section]:
    """`applied` has the years in which the last ratios apply, too."""
    language, last, shown = reader.language, years[-1], years[-YEARS_IN_REVIEW:]
    ahead = applied[applied.index(shown[0]) :]
    contents = {
        language.in_year(language("title.summary"), last): [
            *summary.summary(reader, last),
            *charts.assets_and_liability(reader, years),
            *charts.balance_ratio(reader, years),
        ],
        language("heading.income_statement"): [
            *tables.statement_table(reader, shown, "income_statement"),
            *charts.waterfall(reader, last),
        ],
        **tables.titled_statements(reader, shown, "balance_sheet", "key_figures", "reconciliation"),
        language("title.balancing"): [
            *tables.balancing_table(reader, ahead, last),
            *charts.indices(reader, applied),
            *tables.omission_notes(reader, ahead),
        ],
        language("title.cohorts"): cohort_blocks(reader, last, by_account=True),
    }
    if not reader.statements.system.is_balanced:
        contents[language("title.balancing")] = []
        contents[language("title.sources")] = tables.sources_table(reader, shown)
    return sections_of(contents)


def _template() -> jinja2.Template:
    return template_beside_blocks(Path(__file__).with_name("templates") / "page.html")
