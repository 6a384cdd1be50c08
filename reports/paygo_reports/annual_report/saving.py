"""Saving a report in the format that its file's name asks for."""

import importlib
from pathlib import Path
from types import ModuleType

from paygo.errors import InputError, Problem, missing_extra
from paygo.inputs.writing import refuse_to_overwrite, write_file
from paygo_reports.annual_report.formats.seal import is_untouched_report, sealed
from paygo_reports.annual_report.model import Report

FORMATS = {".html": "html", ".htm": "html", ".pdf": "pdf", ".xlsx": "xlsx"}


class ReportFile:
    """Checked when it is made, so that a long job is not run in vain."""

    def __init__(self, path: Path, force: bool) -> None:
        self._path, self._format = path, _format_of(path)
        self._force = force
        refuse_to_overwrite([path], force or is_untouched_report(path))

    def save(self, report: Report) -> None:
        content = sealed(self._format.render(report))
        write_file(self._path, content, self._force or is_untouched_report(self._path))


def _format_of(path: Path) -> ModuleType:
    if (name := FORMATS.get(path.suffix.lower())) is None:
        raise InputError(
            Problem("A report's name must end in .html, .pdf or .xlsx.", "", str(path))
        )
    try:
        return importlib.import_module(f"paygo_reports.annual_report.formats.{name}")
    except ModuleNotFoundError as error:
        if error.name != "typst":
            raise
        raise missing_extra("pdf", "A PDF needs the typesetter Typst.") from None
