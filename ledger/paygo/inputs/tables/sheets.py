"""Reading one sheet of an xlsx, xls or ods workbook."""

import io
from decimal import Decimal
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from paygo.errors import InputError, Problem
from paygo.inputs.tables.grid import Grid, Stored, quote
from paygo.inputs.tables.options import Limits, TableOptions
from paygo.inputs.tables.survey import Faults, survey
from paygo.inputs.tables.survey_xls import survey_xls


def read_sheet(path: str, content: bytes, options: TableOptions, limits: Limits) -> Grid:
    try:
        workbook, faults = _open_workbook(path, content, limits)
        name = _choose_sheet(path, workbook, options)
        values: list[list[Any]] = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # A panic in calamine is no Exception.
        cause = "The file is damaged, locked with a password, or not a spreadsheet."
        raise InputError(Problem(cause, "Save it again as xlsx or CSV.", path)) from None
    for (row, column), fault in faults.get(name, {}).items():
        values += [[] for _ in range(row - len(values))]
        values[row - 1] += [""] * (column - len(values[row - 1]))
        values[row - 1][column - 1] = fault
    rows = ((number, list(map(_as_text, row))) for number, row in enumerate(values, 1) if row)
    return Grid(path, rows, "", f"sheet {quote(name)}")


def _open_workbook(
    path: str, content: bytes, limits: Limits
) -> tuple[CalamineWorkbook, dict[str, Faults]]:
    if content.startswith(b"PK"):
        faults = survey(path, content, limits)
        return CalamineWorkbook.from_filelike(io.BytesIO(content)), faults
    in_order = survey_xls(path, content, limits)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return workbook, dict(zip(workbook.sheet_names, in_order, strict=False))


def _choose_sheet(path: str, workbook: CalamineWorkbook, options: TableOptions) -> str:
    """The sheet that is named, or the only one in view that holds anything."""
    sheets = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if options.sheet is not None:
        names = [sheet.name for sheet in sheets]
        for name in names:
            if name.strip().casefold() == options.sheet.strip().casefold():
                return name
        cause = f"There is no sheet {quote(options.sheet)}."
    else:
        shown = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
        names = shown
        if len(shown) > 1:
            names = [name for name in shown if workbook.get_sheet_by_name(name).height]
        if len(names) == 1:
            return names[0]
        cause = "The workbook has several sheets."
    if not names:
        raise InputError(
            Problem("The workbook is empty.", "Check that it is the right file.", path)
        )
    example = options.spell("sheet", quote(names[0])[1:-1])
    remedy = f"Name one of {', '.join(map(quote, names[:20]))}, as in {example}."
    raise InputError(Problem(cause, remedy, path))


def _as_text(value: object) -> str:
    if not isinstance(value, float):
        return str(value)
    if value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    # Spreadsheets keep 15 digits; the rest is the noise of binary sums.
    number = Decimal(f"{value:.15g}")
    exponent = number.as_tuple().exponent
    if isinstance(exponent, int) and exponent < 0:
        return Stored(f"{number.scaleb(-exponent):f}e{exponent}")
    return f"{number:f}"
