"""The opening of the outlook report, which the page fetches when its reader asks for it."""

from pathlib import Path

from paygo.errors import InputError
from paygo_reports.annual_report.formats.html import template_beside_blocks
from paygo_reports.annual_report.model import Paragraph
from paygo_reports.loading.book import load_book
from paygo_reports.outlook_report.report import base_outlooks
from paygo_reports.translations import Language

_SECTIONS = 2  # Whether the system holds, and its income and cost.


def render_outlook(main_file: str, language: Language) -> str:
    """It is projected anew each time, since Fava does not watch the scenarios' files."""
    template = template_beside_blocks(Path(__file__).with_name("templates") / "outlook.html")
    try:
        (report,) = base_outlooks(load_book(main_file), language.code)
    except InputError as error:
        notice = Paragraph((language("fava.no-outlook"),), "notice")
        remarks = [notice, *(Paragraph((str(problem),)) for problem in error.problems)]
        return template.render(language=language, remarks=remarks, sections=())
    sections = report.sections[:_SECTIONS]
    return template.render(language=report.language, remarks=(), sections=sections)
