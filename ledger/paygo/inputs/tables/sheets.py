"""Reading one sheet of an xlsx, xls or ods workbook."""

import io
import zipfile
from collections.abc import Iterator
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from paygo.errors import InputError, Problem
from paygo.inputs.files import MEBIBYTE
from paygo.inputs.tables.cells import spell_float
from paygo.inputs.tables.grid import Grid, quote
from paygo.inputs.tables.options import Limits, TableOptions
from paygo.inputs.tables.survey import Budget, Findings
from paygo.inputs.tables.survey_ods import Ods
from paygo.inputs.tables.survey_xls import survey_xls
from paygo.inputs.tables.survey_xlsx import Xlsx

# Cells refer to these parts of a zipped workbook, so they are read first.
READ_FIRST = ("sharedstrings.xml", "styles.xml", "workbook.xml")


def read_sheet(path: str, content: bytes, options: TableOptions, limits: Limits) -> Grid:
    try:
        workbook, findings = _open_workbook(content, Budget(path, limits))
        name = _choose_sheet(path, workbook, options)
        values: list[list[Any]] = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # A panic in calamine is no Exception.
        cause = "The file is damaged, locked with a password, or not a spreadsheet."
        raise InputError(Problem(cause, "Save it again as xlsx or CSV.", path)) from None
    _amend(values, findings.get(name, {}))
    rows = ((number, list(map(_as_text, row))) for number, row in enumerate(values, 1) if row)
    notices = options.unused(path, "a workbook states its own encoding", "encoding")
    return Grid(path, rows, "", f"sheet {quote(name)}", notices)


def _amend(values: list[list[Any]], findings: Findings) -> None:
    for (row, column), finding in findings.items():
        values += [[] for _ in range(row - len(values))]
        cells = values[row - 1]
        cells += [""] * (column - len(cells))
        if isinstance(finding, str):
            cells[column - 1] = finding
        elif type(cells[column - 1]) in (int, float):
            cells[column - 1] = finding.show(float(cells[column - 1]))


def _open_workbook(content: bytes, budget: Budget) -> tuple[CalamineWorkbook, dict[str, Findings]]:
    if content.startswith(b"PK"):
        findings = _survey_zipped(content, budget)
        return CalamineWorkbook.from_filelike(io.BytesIO(content)), findings
    in_order = survey_xls(content, budget)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return workbook, dict(zip(workbook.sheet_names, in_order, strict=False))


def _survey_zipped(content: bytes, budget: Budget) -> dict[str, Findings]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
        budget.limits.check_unpacked(sum(part.file_size for part in parts), budget.path)
        if any(part.filename.endswith("workbook.bin") for part in parts):
            raise InputError(Problem("This is an xlsb workbook.", "Save it as xlsx.", budget.path))
        reader = Ods(budget) if "content.xml" in archive.namelist() else Xlsx(budget)
        for part in sorted(parts, key=lambda part: not part.filename.lower().endswith(READ_FIRST)):
            if part.filename.lower().endswith((".xml", ".rels")):
                reader.read(part.filename, _chunks(archive, part))
    return reader.findings_by_sheet()


def _chunks(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> Iterator[bytes]:
    with archive.open(part) as stream:  # It fails if the part is longer than it claims.
        while chunk := stream.read(MEBIBYTE):
            yield chunk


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
    if isinstance(value, str):
        return value
    if isinstance(value, int | float) and not isinstance(value, bool):
        return spell_float(float(value))
    return str(value)
