"""The survey of an xls workbook: a stream of records, kept in chained sectors of the file."""

import struct
from collections.abc import Iterator, Sequence

from paygo.inputs.tables.cells import UNCALCULATED, Flawed
from paygo.inputs.tables.number_formats import BUILT_IN, NumberFormat, parse_format
from paygo.inputs.tables.survey import Budget, Findings

SHEET, START, FORMULA, FLAG_OR_ERROR, NUMBERS = 0x85, 0x809, 0x06, 0x205, 0xBD
FORMAT, STYLE, CALCULATED_BY = 0x41E, 0xE0, 0x1C1
CELLS = (FORMULA, FLAG_OR_ERROR, NUMBERS, 0x203, 0x204, 0x27E, 0xFD, 0xD6)
ERRORS = {0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x2A: "#N/A"}
GIVES_ERROR, GIVES_NOTHING = 2, 3  # Kinds of a formula's result.
EXCEL_97 = b"\x00\x06"
END_OF_CHAIN = 0xFFFFFFFA  # and above
SMALL_STREAM, SMALL_SECTOR, ENTRY = 4096, 64, 128  # bytes


def survey_xls(content: bytes, budget: Budget) -> list[Findings]:
    """Refuse a workbook past the limits, and give the findings of each sheet in order."""
    stream = _workbook_stream(content)
    workbook = _Workbook(budget, has_unicode=stream[4:6] == EXCEL_97)
    for offset, kind, record in _records(stream):
        workbook.read(offset, kind, record)
    return list(workbook.sheets.values())


class _Workbook:
    def __init__(self, budget: Budget, has_unicode: bool) -> None:
        self.budget, self.has_unicode = budget, has_unicode
        self.sheets: dict[int, Findings] = {}  # By where they start.
        self.findings: Findings = {}
        self.codes = dict(BUILT_IN)
        self.styles: list[NumberFormat | None] = []
        self.is_calculated = False  # A library that cannot calculate leaves every result empty.

    def read(self, offset: int, kind: int, record: bytes) -> None:
        if kind in CELLS:
            self._read_cells(kind, record)
        elif kind == SHEET:
            self.sheets[_numbers(record[:4])[0]] = {}
        elif kind == START and offset in self.sheets:
            self.budget.next_sheet()
            self.findings = self.sheets[offset]
        elif kind == FORMAT:
            is_wide = self.has_unicode and record[4] & 1
            text = record[5:] if self.has_unicode else record[3:]
            code = text.decode("utf-16-le" if is_wide else "latin-1", "replace")
            self.codes[_short(record, 0)] = code
        elif kind == STYLE:
            self.styles.append(parse_format(self.codes.get(_short(record, 2), "")))
        elif kind == CALCULATED_BY:
            self.is_calculated = True

    def _read_cells(self, kind: int, record: bytes) -> None:
        row, column = _short(record, 0) + 1, _short(record, 2) + 1
        styles_at = range(4, len(record) - 2, 6) if kind == NUMBERS else [4]
        self.budget.reach(row, column + len(styles_at) - 1)
        for step, at in enumerate(styles_at):
            style = _short(record, at)
            if style < len(self.styles) and (number_format := self.styles[style]):
                self.findings[row, column + step] = number_format
        if kind == FLAG_OR_ERROR and record[7]:
            self.findings[row, column] = ERRORS.get(record[6], "#NUM!")
        elif kind == FORMULA and record[12:14] == b"\xff\xff":
            if record[6] == GIVES_ERROR:
                self.findings[row, column] = ERRORS.get(record[8], "#NUM!")
            elif record[6] == GIVES_NOTHING and not self.is_calculated:
                self.findings[row, column] = Flawed.of("=...", UNCALCULATED)


def _short(record: bytes, at: int) -> int:
    return int.from_bytes(record[at : at + 2], "little")


def _records(stream: bytes) -> Iterator[tuple[int, int, bytes]]:
    offset = 0
    while offset + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, offset)
        yield offset, kind, stream[offset + 4 : offset + 4 + length]
        offset += 4 + length


def _workbook_stream(content: bytes) -> bytes:
    size = {9: 512, 12: 4096}[content[30]]
    sectors = content[size:]
    directory_start, _, _, small_table_start, _, more = _numbers(content[48:72])
    # The header lists the first sectors of the allocation table, and a chain lists the rest.
    listed = list(_numbers(content[76:512]))
    while more < END_OF_CHAIN and len(listed) * size <= len(content):
        *numbers, more = _numbers(sectors[more * size : (more + 1) * size])
        listed += numbers
    table = _numbers(b"".join(sectors[n * size : (n + 1) * size] for n in listed))

    directory = _chain(sectors, size, table, directory_start)
    entries = [directory[at : at + ENTRY] for at in range(0, len(directory), ENTRY)]
    by_name = {e[:64].decode("utf-16-le", "replace").partition("\0")[0]: e for e in entries}
    start, length = _numbers((by_name.get("Workbook") or by_name["Book"])[116:124])
    if length >= SMALL_STREAM:
        return _chain(sectors, size, table, start)[:length]
    small_sectors = _chain(sectors, size, table, _numbers(entries[0][116:120])[0])
    small_table = _numbers(_chain(sectors, size, table, small_table_start))
    return _chain(small_sectors, SMALL_SECTOR, small_table, start)[:length]


def _chain(sectors: bytes, size: int, table: Sequence[int], number: int) -> bytes:
    parts: dict[int, bytes] = {}
    while number < END_OF_CHAIN:
        if number in parts:
            raise ValueError("The chain of sectors is a loop.")
        parts[number] = sectors[number * size : (number + 1) * size]
        number = table[number]
    return b"".join(parts.values())


def _numbers(content: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f"<{len(content) // 4}I", content)
