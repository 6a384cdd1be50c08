"""Telling a spreadsheet from a text file by its content, since names mislead."""

from paygo.inputs.files import read_bytes
from paygo.inputs.tables.delimited import split_text
from paygo.inputs.tables.grid import Grid
from paygo.inputs.tables.options import Limits, TableOptions

ZIP, COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def open_grid(path: str, options: TableOptions, limits: Limits) -> Grid:
    options.check(path)
    content = read_bytes(path, limits.size)
    if content.startswith((ZIP, COMPOUND_FILE)):
        from paygo.inputs.tables.sheets import read_sheet  # Only a spreadsheet pays for it.

        return read_sheet(path, content, options, limits)
    return split_text(path, content, options, limits)
