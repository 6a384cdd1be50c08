"""A report as one HTML file, with no script: explanations are the browser's own popovers."""

from functools import cache
from pathlib import Path

import jinja2
from markupsafe import Markup

from paygo_reports.annual_report.formats import drawing, seal
from paygo_reports.annual_report.model import Chart, Report, Table
from paygo_reports.translations import Language
from paygo_reports.writing.tables import display_width

_HALF_PAGE = 32  # The characters of figures and headings that fit in a row there.


def render(report: Report) -> bytes:
    template = environment().get_template("report.html")
    return template.render(report=report, language=report.language, seal=seal.BLANK).encode()


@cache
def environment() -> jinja2.Environment:
    """Fava's page is made of the same templates."""
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {"kind": lambda block: type(block).__name__, "svg": _svg}
    templates.filters["digits"] = _digits
    templates.tests |= {"wide": _is_wide, "many_years": _has_many_years}
    return templates


def _is_wide(table: Table) -> bool:
    """Whether it needs the whole page, where another table may stand beside a chart."""
    rows = [[cell.text if cell else "" for cell in row.cells] for row in table.rows if row.cells]
    widths = (max(map(len, column)) for column in zip(table.columns, *rows, strict=True))
    return _has_many_years(table) or sum(widths) > _HALF_PAGE


def _has_many_years(table: Table) -> bool:
    return len(table.columns) > 4


def _digits(table: Table) -> int:
    """The width of its widest figure or heading, in digits."""
    texts = (*table.columns, *(number.text for number in table.numbers))
    return max(map(display_width, texts))


@cache
def template_beside_blocks(path: Path) -> jinja2.Template:
    """Another page's template, which may use the report's blocks and styles."""
    shared = environment()
    assert shared.loader is not None
    loader = jinja2.ChoiceLoader([jinja2.FileSystemLoader(path.parent), shared.loader])
    return shared.overlay(loader=loader).get_template(path.name)


def _svg(chart: Chart, language: Language) -> Markup:
    return Markup(drawing.svg(chart, language, "inherit", themed=True))
