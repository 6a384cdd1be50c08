"""Tables with a column for each year, or a column for each line."""

from collections.abc import Sequence
from itertools import pairwise

from paygo.inputs.tables.grid import quote
from paygo.inputs.tables.numbers import is_blank, is_number, is_unavailable
from paygo.inputs.tables.tidy import HEADER_WITHIN, is_remark
from paygo.inputs.tables.words import NOTE
from paygo_reports.importing.cells import Cells, Series, count, first, is_figure, transposed
from paygo_reports.importing.reading import Reading, role_of
from paygo_reports.importing.units import is_unit

NEAR = 30  # years


def read_across(reading: Reading, rows: list[Cells]) -> None:
    reading.shape = "years across"
    blocks: list[tuple[Cells, list[Cells]]] = []
    has_figures = False
    for row in rows:
        if _is_header(reading, row, blocks[-1][0] if blocks else {}, has_figures):
            if blocks and not has_figures:  # That was a title which ends in a year.
                title, below = blocks.pop()
                reading.add_captions([title, *below])
            blocks.append((row, []))
            has_figures = False
        elif blocks:
            blocks[-1][1].append(row)
            has_figures = has_figures or (len(row) > 1 and count(is_figure, row) > 0)
        else:
            reading.add_captions([row])
    for header, body in blocks:
        start = min(at for at, cell in header.items() if reading.year_of(cell.text))
        stubs = {at: cell for at, cell in header.items() if at < start}
        reading.add_captions([stubs])
        heading = {at: cell for at, cell in stubs.items() if reading.is_known(cell.text)}
        _check_widths(reading, body, header)
        _read_block(reading, header, [heading, *body], start)


def read_down(reading: Reading, rows: list[Cells]) -> None:
    """Set the notes aside, turn the rest on its side, and read it across."""
    reading.shape = "years down"
    top = rows[:HEADER_WITHIN]
    labels = [(count(reading.is_known, row), len(row) - count(is_number, row)) for row in top]
    index = labels.index(max(labels))
    if index + 1 < len(top) and labels[index + 1][0] and not count(is_number, top[index + 1]):
        index += 1
    header = rows[index]
    # The row above may name the sections.
    heading = rows[index - 1 : index + 1] if index and labels[index - 1][0] else [header]
    reading.add_captions(rows[: index + 1 - len(heading)])
    body, header_texts = [], [cell.text for cell in header.values()]
    for row in rows[index + 1 :]:
        texts = [cell.text for cell in row.values()]
        if is_remark(texts) or all(map(is_unit, texts)):
            for cell in row.values():
                reading.set_aside(cell)
        elif texts != header_texts:
            body.append(row)
    _check_widths(reading, body, header)
    named = [at for at, cell in header.items() if role_of(cell) == "year"]
    dated = [at for row in body[:10] for at, cell in row.items() if reading.year_of(cell.text)]
    columns = {first(column).column: column for column in transposed(heading + body)}
    years = columns.pop((named + dated + [0])[0], {})
    start = first(header).line + 1
    reading.captions += [cell for line, cell in years.items() if line < start]
    lines = [column for at, column in columns.items() if not _is_aside(reading, header, at, column)]
    _read_block(
        reading, {line: cell for line, cell in years.items() if line >= start}, lines, start
    )


def _is_aside(reading: Reading, header: Cells, at: int, column: Cells) -> bool:
    role = role_of(header[at]) if at in header else None
    reading.add_captions([column] if role == "unit" else [])
    reading.asides += [header[at]] if role == "aside" else []
    return role in ("unit", "aside")


def _is_header(reading: Reading, row: Cells, current: Cells, has_figures: bool) -> bool:
    """Whether a row is a header of years.

    An amount such as 1943 looks like a year, so a later header must resemble the current one.
    """
    years, before = _years(reading, row), _years(reading, current)
    label = first(row).text.removeprefix("**")  # Bold in Markdown, and no footnote.
    if not years or NOTE.match(label) or list(row) == [0]:
        return False
    if not current:
        return not reading.is_known(label) or _follow_on(years)
    is_named = count(reading.is_known, row) > 0
    is_as_long = len(current) <= 2 * len(row) + 2
    if is_as_long and years == before and (len(years) > 1 or not is_named):
        return True
    may_be_title = not has_figures and not _follow_on(before)  # A title may end in a year.
    if may_be_title and _follow_on(years):
        return True
    if is_named or any(is_number(c.text) and not reading.year_of(c.text) for c in row.values()):
        return False
    distance = min(abs(year - other) for year in years for other in before)
    if label == first(current).text or is_unit(label) or role_of(first(row)):
        return True
    if len(row) == len(years):  # It has no label.
        return _follow_on(years) or distance <= (NEAR if len(years) == 1 else 1)
    return distance <= 1 and (_follow_on(years) or may_be_title)


def _years(reading: Reading, row: Cells) -> list[int]:
    return [year for cell in row.values() if (year := reading.year_of(cell.text))]


def _follow_on(years: Sequence[int]) -> bool:
    return len(years) > 1 and all(abs(one - other) == 1 for one, other in pairwise(years))


def _check_widths(reading: Reading, body: list[Cells], header: Cells) -> None:
    for row in body if reading.aligned else ():
        if len(row) != len(header) and count(is_number, row) and not _is_note(reading, row):
            cause = "In aligned columns it is unclear where each figure of this row belongs."
            reading.refuse(first(row), cause, "Save the table as CSV, or fill every cell.")


def _is_note(reading: Reading, row: Cells) -> bool:
    """Whether a row is a footnote. A numbered row with figures is not, unless they are years."""
    text = first(row).text
    if not NOTE.match(text):
        return False
    has_figures = any(is_number(c.text) and not reading.year_of(c.text) for c in row.values())
    return text.lstrip().startswith("#") or not (has_figures or reading.is_known(text))


def _read_block(reading: Reading, header: Cells, body: list[Cells], start: int) -> None:
    """Labels stand before `start`, and figures from there on, under their years."""
    roles = {at: role_of(cell) for at, cell in header.items()}
    asides = {at for at, role in roles.items() if role in ("unit", "aside")}
    asides |= {at for at, cell in header.items() if at >= start and reading.is_known(cell.text)}
    rows = []
    for row in body:
        reading.captions += [cell for at, cell in row.items() if roles.get(at) == "unit"]
        rest = {at: cell for at, cell in row.items() if at not in asides}
        if rest and _is_note(reading, rest):
            reading.set_aside(first(rest))
        elif rest:
            rows.append(rest)
    dated = _year_columns(reading, {at: c for at, c in header.items() if at not in asides}, rows)
    stubs = {at for row in rows for at, c in row.items() if at < start or reading.is_known(c.text)}
    stubs -= dated.keys()
    filled = {at for row in body for at in row}
    unread = filled - stubs - dated.keys() - {at for at in asides if roles[at] == "unit"}
    reading.asides += [header[at] for at in sorted(unread) if at in header]
    unread -= header.keys()
    reading.notes += [cell for row in rows for at, cell in row.items() if at in unread]
    reading.blocks.append([one for row in rows for one in _series(reading, row, dated, stubs)])


def _year_columns(reading: Reading, header: Cells, rows: list[Cells]) -> dict[int, int]:
    """Any heading with figures below it must be a year, unless it is to the left of the labels."""
    with_figures = {at for row in rows for at, cell in row.items() if is_figure(cell.text)}
    labelled = (at for row in rows for at, cell in row.items() if reading.is_known(cell.text))
    labels = min(labelled, default=0)
    column_of: dict[int, int] = {}
    for at, cell in header.items():
        if not reading.year_of(cell.text) and (at not in with_figures or at <= labels):
            continue
        if (year := reading.year(cell)) and column_of.setdefault(year, at) != at:
            cause = f"{year} stands in both {header[column_of[year]].name} and {cell.name}."
            reading.refuse(cell, cause, "Keep one of them.")
    reading.problems.raise_any()
    return {at: year for year, at in column_of.items()}


def _series(reading: Reading, row: Cells, dated: dict[int, int], labels: set[int]) -> list[Series]:
    """A row's line, after any heading that stands to its left."""
    stubs = [cell for at, cell in row.items() if at in labels and not is_number(cell.text)]
    reading.captions += [cell for cell in stubs[1:] if is_unit(cell.text)]
    stubs = stubs[:1] + [cell for cell in stubs[1:] if not is_unit(cell.text)]
    cells = {dated[at]: cell for at, cell in row.items() if at in dated}
    strays = [c for at, c in row.items() if not (at in labels or at in dated) and is_figure(c.text)]
    has_figures = any(is_figure(cell.text) for cell in cells.values())
    known = [cell for cell in stubs if reading.is_known(cell.text)]
    if strays:
        cause = f"{quote(strays[0].text)} in {strays[0].name} stands under no year."
        reading.refuse(strays[0], cause, "Give it a year; put quotes round a decimal comma.")
    elif has_figures and not stubs:
        cell = first(cells)
        reading.refuse(cell, f"The figures from {cell.name} on have no label.", "Name their line.")
    elif has_figures or known:
        if all(is_unit(cell.text) or is_blank(cell.text) for cell in cells.values()):
            reading.captions += [cell for cell in cells.values() if is_unit(cell.text)]
            cells = {year: cell for year, cell in cells.items() if is_unavailable(cell.text)}
        label = stubs[-1] if has_figures else known[-1]
        return [*(Series(cell, {}) for cell in known if cell != label), Series(label, cells)]
    else:
        reading.set_aside(first(row))
    return []
