"""A report as PDF, set by Typst. The template reads the report as JSON, so no text is markup."""

import json
from pathlib import Path
from typing import Any

import typst

from paygo_reports.annual_report.formats import drawing, seal
from paygo_reports.annual_report.formats.fonts import LATIN, fonts_for
from paygo_reports.annual_report.model import Chart, Key, Report, Table
from paygo_reports.translations import Language

_TEMPLATE = Path(__file__).with_name("templates") / "report.typ"
_FONTS = "'paygo-fonts'"  # Stands in the charts until their text has shown which are needed.


def render(report: Report) -> bytes:
    language = report.language
    # Paper has room for a source line's place, but not for its text.
    appendix = [
        {
            **explanation._asdict(),
            "anchor": key.anchor,
            "parts": [
                part._asdict()
                | {"lines": (), "places": part.places, "named": explanation.names(part)}
                for part in explanation.parts
            ],
        }
        for key, explanation in report.appendix.items()
    ]
    content = {
        "title": report.title,
        "subtitle": report.subtitle,
        "language": language.code,
        "is-outlook": report.is_outlook,
        "sections": report.sections,
        "appendix": appendix,
        "words": {**language.texts("explanation"), "appendix": language("title.appendix")},
        "marks": language.texts("mark"),
        "bases": language.texts("basis"),
        "seal": seal.BLANK,
    }
    text = json.dumps(_plain(content, language), ensure_ascii=False, default=float)
    fonts = fonts_for(text)
    families = [*fonts.fallbacks, LATIN] if language.code == "ja" else [LATIN, *fonts.fallbacks]
    inputs = {
        "report": text,
        "fallbacks": json.dumps([*fonts.fallbacks, LATIN]),
        "chart-fonts": ", ".join(f"'{family}'" for family in families),
    }
    pdf: bytes = typst.compile(
        _TEMPLATE.read_bytes(), font_paths=fonts.available, sys_inputs=inputs
    )
    return pdf


def _plain(item: Any, language: Language) -> Any:
    """The model in JSON's terms. Each record is told by its `kind`."""
    if isinstance(item, Key):
        return item.anchor
    if isinstance(item, Chart):
        picture = drawing.svg(item, language, _FONTS)
        return {"kind": "Chart", "title": item.title, "unit": item.unit, "svg": picture}
    if hasattr(item, "_asdict"):
        fields = {"kind": type(item).__name__, **item._asdict()}
        item = fields | ({"legend": language.marks(item.bases)} if isinstance(item, Table) else {})
    if isinstance(item, dict):
        return {name: _plain(value, language) for name, value in item.items()}
    if isinstance(item, list | tuple):
        return [_plain(value, language) for value in item]
    return item
