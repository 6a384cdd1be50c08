"""Telling a spreadsheet, a Parquet file and a text file apart by content, since names mislead."""

from paygo.inputs.files import read_bytes
from paygo.inputs.tables.delimited import CountNamed, split_text
from paygo.inputs.tables.grid import Grid
from paygo.inputs.tables.options import Limits, TableOptions

ZIP, COMPOUND_FILE, PARQUET = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1"


def open_grid(
    path: str, options: TableOptions, limits: Limits, named: CountNamed | None = None
) -> Grid:
    """Read any table file as rows of text. `named` helps to find a text file's delimiter."""
    options.check(path)
    content = read_bytes(path, limits.size)
    if content.startswith((ZIP, COMPOUND_FILE)):
        from paygo.inputs.tables.sheets import read_sheet  # Only a spreadsheet pays for it.

        return read_sheet(path, content, options, limits)
    if content.startswith(PARQUET):
        from paygo.inputs.tables.parquet import read_parquet

        return read_parquet(path, content, options, limits)
    return split_text(path, content, options, limits, named)
