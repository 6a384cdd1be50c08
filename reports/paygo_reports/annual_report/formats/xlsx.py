"""A report as a workbook: a sheet for each section, and one that explains every figure.

Texts are written as strings, never parsed. Totals are formulas, with their values stored for
readers that do not calculate. A given figure is blue, as inputs are in a financial model.
"""

import datetime
import io
import math
import re
import zipfile
from collections.abc import Iterable, Sequence
from typing import Any

import xlsxwriter  # type: ignore[import-untyped]
from xlsxwriter.utility import xl_rowcol_to_cell  # type: ignore[import-untyped]

from paygo_reports.annual_report.formats import seal
from paygo_reports.annual_report.formats.xlsx_charts import chart_table, native_chart
from paygo_reports.annual_report.model import (
    Block,
    Chart,
    Highlights,
    Number,
    Paragraph,
    Report,
    Table,
)
from paygo_reports.writing.tables import display_width

_LABEL_WIDTH, _NUMBER_WIDTH, _PARAGRAPH_COLUMNS = 48, 15, 4
_LINE_HEIGHT, _CHART_ROWS, _LONGEST_NAME = 15, 17, 31
_LOOKS: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14},
    "header": {"bold": True, "bottom": 2},
    "right": {"align": "right"},
    "wrapped": {"text_wrap": True, "valign": "top"},
    "fitted": {"text_wrap": True},
    "heading": {"bold": True},
    "total": {"bold": True, "top": 1},
    "notice": {"bold": True, "font_color": "#a34700"},
    "small": {"font_color": "#59636e"},
    "given": {"font_color": "#0060a0"},
    "rounded": {"font_color": "#007052"},
    "derived": {"font_color": "#007052", "italic": True},
    "interpolated": {"font_color": "#007052", "italic": True},
    "modelled": {"font_color": "#8e3d70", "italic": True},
    "projected": {"font_color": "#a34700", "italic": True},
}


def render(report: Report) -> bytes:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as workbook:
        # The year's end stands for the time of writing, so that a book always gives one file.
        created = datetime.datetime(report.year, 12, 31)
        workbook.set_properties({"title": report.title[:255], "created": created})
        for section in report.sections:
            sheet = _Sheet(workbook, report, section.title)
            for block in section.blocks:
                sheet.add(block)
        _Sheet(workbook, report, report.language("title.appendix")).add_explanations()
    with zipfile.ZipFile(buffer, "a") as archive:
        archive.comment = seal.BLANK.encode()
    return buffer.getvalue()


class _Sheet:
    def __init__(self, workbook: Any, report: Report, title: str) -> None:
        self._workbook, self._report, self._language = workbook, report, report.language
        self._formats: dict[tuple[str, ...], Any] = {}
        self._sheet = workbook.add_worksheet(_sheet_name(title, workbook.sheetnames))
        self._sheet.hide_gridlines(2)
        self._sheet.set_landscape()
        self._sheet.fit_to_pages(1, 0)
        self._sheet.set_column(0, 0, _LABEL_WIDTH)
        self._sheet.set_column(1, 200, _NUMBER_WIDTH)
        self._row = 0
        self._add_row([title], "title")
        self._add_row([f"{report.title} – {report.subtitle}"], "small")

    def add(self, block: Block) -> None:
        self._row += 1
        if isinstance(block, Paragraph):
            self._add_paragraph(block)
        elif isinstance(block, Highlights):
            for item in block.items:
                self._add_row([item.label, item.number, f" {item.unit}".rstrip()])
        elif isinstance(block, Table):
            self._add_table(block)
            for basis in block.bases:
                self._add_row(["■ " + self._language(f"basis.{basis}")], basis)
        else:
            self._add_chart(block)

    def add_explanations(self) -> None:
        names = ("line", "part", "amount", "basis", "formula", "inputs", "lines", "source")
        self._sheet.set_column(1, 1, _LABEL_WIDTH)
        self._sheet.set_column(4, len(names) - 1, 60)
        self._row += 1
        header = self._row
        self._add_row([self._language(f"explanation.{name}") for name in names], "header")
        for explanation in self._report.explanations.values():
            for part in explanation.parts:
                inputs = "; ".join(f"{name} = {n.text}" for name, n in part.inputs)
                basis = self._language(f"basis.{part.share.basis}")
                figure = explanation.label, part.label, part.share, basis
                self._add_row([*figure, part.formula, inputs, part.places, part.source], "wrapped")
        self._sheet.autofilter(header, 0, self._row - 1, len(names) - 1)
        self._sheet.freeze_panes(header + 1, 1)

    def _add_paragraph(self, paragraph: Paragraph) -> None:
        row, look = self._row, self._format("wrapped", paragraph.style)
        self._sheet.merge_range(row, 0, row, _PARAGRAPH_COLUMNS, "", look)
        self._add_row([paragraph.text], "wrapped", paragraph.style)
        # A spreadsheet does not fit the height of a merged cell to its text.
        width = _LABEL_WIDTH + _PARAGRAPH_COLUMNS * _NUMBER_WIDTH - 6
        self._sheet.set_row(row, _LINE_HEIGHT * math.ceil(display_width(paragraph.text) / width))

    def _add_table(self, table: Table) -> None:
        self._write(0, table.corner, "header")
        for column, name in enumerate(table.columns, 1):
            self._write(column, name, "header", "right", "fitted")
        self._row += 1
        places = {row.name: number for number, row in enumerate(table.rows, self._row)}
        for row in table.rows:
            self._write(0, row.label, row.style)
            for column, cell in enumerate(row.cells, 1):
                formula = _formula(cell, column, places) if cell else ""
                self._write(column, cell or "", row.style, formula=formula)
            self._row += 1

    def _add_chart(self, chart: Chart) -> None:
        """The chart's figures, and the spreadsheet's own chart of them."""
        self._add_row([chart.title], "heading")
        table, top = chart_table(chart, self._language), self._row
        self._add_table(table)
        picture = native_chart(self._workbook, self._sheet.name, chart, table, top)
        self._sheet.insert_chart(top, len(table.columns) + 2, picture)
        self._row = max(self._row, top + _CHART_ROWS)

    def _add_row(self, cells: Sequence[str | Number], *looks: str) -> None:
        for column, cell in enumerate(cells):
            self._write(column, cell, *looks)
        self._row += 1

    def _write(self, column: int, cell: str | Number, *looks: str, formula: str = "") -> None:
        if isinstance(cell, Number) and cell.form == "word":
            cell, looks = cell.text, (*looks, "right")
        if not isinstance(cell, Number):
            write = self._sheet.write_string if cell else self._sheet.write_blank
            # XlsxWriter 3.2 would take a text within <r> and </r> for the file's own markup.
            text = cell + " " * cell.endswith("</r>")
            write(self._row, column, text, self._format(*looks))
            return
        pattern = "#,##0" + "." * (cell.decimals > 0) + "0" * cell.decimals + "%" * cell.percent
        look = self._format(*looks, cell.basis, pattern="0" if cell.form == "year" else pattern)
        if formula:
            self._sheet.write_formula(self._row, column, formula, look, float(cell.value))
        else:
            self._sheet.write_number(self._row, column, float(cell.value), look)

    def _format(self, *looks: str, pattern: str = "General") -> Any:
        if (pattern, *looks) not in self._formats:
            properties = {k: v for look in looks for k, v in _LOOKS.get(look, {}).items()}
            added = self._workbook.add_format(properties | {"num_format": pattern})
            self._formats[pattern, *looks] = added
        return self._formats[pattern, *looks]


def _formula(total: Number, column: int, places: dict[str, int]) -> str:
    """Empty unless every term of the total stands in its table."""
    if not total.terms or not all(name in places for name, _ in total.terms):
        return ""
    terms = (
        ("-" if sign < 0 else "+") + xl_rowcol_to_cell(places[name], column)
        for name, sign in total.terms
    )
    return "=" + "".join(terms).removeprefix("+")


def _sheet_name(title: str, taken: Iterable[str]) -> str:
    """Within Excel's rules: short, unique whatever the case, and without some characters."""
    name = re.sub(r"[\[\]:*?/\\']", " ", title).strip() or "-"
    if len(name) > _LONGEST_NAME:
        name = name[: _LONGEST_NAME - 1] + "…"
    used = {other.lower() for other in taken}
    numbered = (f"{name[: _LONGEST_NAME - 5]} ({number})" for number in range(2, len(used) + 2))
    return next(candidate for candidate in (name, *numbered) if candidate.lower() not in used)
