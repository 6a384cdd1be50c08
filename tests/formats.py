"""One table in every format, written by other libraries than those that read it."""

import csv
import datetime
from typing import NamedTuple

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import xlwt
from odf import number, opendocument, style, table, text

SHEETS = ("xlsx", "xls", "ods")
FORMATS = ("csv", *SHEETS, "parquet")


class Formatted(NamedTuple):
    """A number with one of Excel's formats, and the text that a sheet shows for it."""

    value: float
    code: str
    shown: str = ""


def write(path, rows):
    """The first row has the headings. A cell is text, a number, a date, `Formatted` or None."""
    writers = {"csv": _csv, "xlsx": _xlsx, "xls": _xls, "ods": _ods, "parquet": _parquet}
    writers[path.suffix[1:]](path, rows)
    return str(path)


def _shown(rows):
    return [[c.shown if isinstance(c, Formatted) else c for c in row] for row in rows]


def _csv(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(_shown(rows))


def _parquet(path, rows):
    headings, *records = _shown(rows)
    columns = [pa.array(column) for column in zip(*records, strict=True)]
    pq.write_table(pa.table(columns, names=list(map(str, headings))), path, row_group_size=2)


def _cells(rows):
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if isinstance(cell, Formatted):
                yield row, column, cell.value, cell.code
            elif cell is not None:
                yield (
                    row,
                    column,
                    cell,
                    "yyyy-mm-dd" if isinstance(cell, datetime.date) else "General",
                )


def _xlsx(path, rows):
    workbook = openpyxl.Workbook()
    for row, column, value, code in _cells(rows):
        workbook.active.cell(row + 1, column + 1, value).number_format = code
    workbook.save(path)


def _xls(path, rows):
    workbook = xlwt.Workbook(style_compression=2)
    sheet = workbook.add_sheet("Figures")
    for row, column, value, code in _cells(rows):
        if str(value).startswith("="):
            value = xlwt.Formula(value[1:])
        sheet.write(row, column, value, xlwt.easyxf(num_format_str=code))
    workbook.save(path)


def _ods(path, rows):
    document, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Figures")
    thousands = number.NumberStyle(name="N1")
    thousands.addElement(number.Number(decimalplaces=0, displayfactor=1000))
    document.styles.addElement(thousands)
    document.automaticstyles.addElement(
        style.Style(name="ce1", family="table-cell", datastylename="N1")
    )
    for cells in rows:
        sheet.addElement(row := table.TableRow())
        for cell in cells:
            row.addElement(_ods_cell(cell))
    document.spreadsheet.addElement(sheet)
    document.save(str(path))


def _ods_cell(cell):
    if cell is None:
        return table.TableCell()
    if isinstance(cell, Formatted):
        if cell.code.endswith("%"):
            return table.TableCell(valuetype="percentage", value=cell.value)
        return table.TableCell(valuetype="float", value=cell.value, stylename="ce1")
    if isinstance(cell, datetime.date):
        return table.TableCell(valuetype="date", datevalue=cell.isoformat())
    if isinstance(cell, bool):
        return table.TableCell(valuetype="boolean", booleanvalue=str(cell).lower())
    if not isinstance(cell, str):
        return table.TableCell(valuetype="float", value=cell)
    if cell.startswith("="):
        return table.TableCell(formula=f"of:{cell}")
    element = table.TableCell(valuetype="string")
    element.addElement(text.P(text=cell))
    return element
