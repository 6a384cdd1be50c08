"""The survey of an xls workbook: a stream of records, kept in chained sectors of the file."""

import struct
from collections.abc import Iterator, Sequence

from paygo.inputs.tables.options import Limits
from paygo.inputs.tables.survey import Budget, Faults

SHEET, START, FORMULA, FLAG_OR_ERROR, NUMBERS = 0x85, 0x809, 0x06, 0x205, 0xBD
CELLS = (FORMULA, FLAG_OR_ERROR, NUMBERS, 0x203, 0x204, 0x27E, 0xFD, 0xD6)
ERRORS = {0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x2A: "#N/A"}
END_OF_CHAIN = 0xFFFFFFFA  # and above
SMALL_STREAM, SMALL_SECTOR, ENTRY = 4096, 64, 128  # bytes


def survey_xls(path: str, content: bytes, limits: Limits) -> list[Faults]:
    """Refuse a workbook past the limits, and find the faults of each sheet in order."""
    budget = Budget(path, limits)
    sheets: dict[int, Faults] = {}  # By where they start.
    faults: Faults = {}
    for offset, kind, record in _records(_workbook_stream(content)):
        if kind == SHEET:
            sheets[_numbers(record[:4])[0]] = {}
        elif kind == START and offset in sheets:
            budget.next_sheet()
            faults = sheets[offset]
        elif kind in CELLS:
            row, column = struct.unpack_from("<HH", record)
            last_column = int.from_bytes(record[-2:], "little") if kind == NUMBERS else column
            budget.reach(row + 1, max(column, last_column) + 1)
            if kind == FLAG_OR_ERROR and record[7]:
                faults[row + 1, column + 1] = ERRORS.get(record[6], "#NUM!")
            elif kind == FORMULA and record[6] == 2 and record[12:14] == b"\xff\xff":
                faults[row + 1, column + 1] = ERRORS.get(record[8], "#NUM!")
    return list(sheets.values())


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
