"""Writing a closed year's record into the book, and taking it out again."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from paygo.accounting.calendar import CALENDAR_YEAR, Calendar
from paygo.errors import InputError, Problem
from paygo.inputs.rule_files import load_rules
from paygo.inputs.writing import write_file
from paygo_plugins.closed_years import records_of
from paygo_plugins.metadata import CLOSED
from paygo_plugins.pipeline import PLUGIN, book_folder
from paygo_plugins.posted import key_figures_of, lines_of, movements_in
from paygo_reports.figures.lines import BACKGROUND
from paygo_reports.figures.statements import Statements
from paygo_reports.loading.book import Book
from paygo_reports.loading.locate import locate_book
from paygo_reports.loading.parsing import parse_book, read_book_file
from paygo_reports.writing.book_copy import is_shipped
from paygo_reports.writing.book_text import quoted

_HEADING = "; {year} is closed. bean-check fails on any edit that changes one of these figures."


def close_year(book: Book, year: int) -> Path:
    """Add the record to the year's own file, or else to the main one. Returns that file."""
    journal = book.journal
    if is_shipped(book):
        remedy = "Close a copy of it, which paygo init DIR --from BOOK makes."
        raise InputError(Problem("A shipped book cannot be changed.", remedy, str(book.path)))
    if not journal.first_year <= year <= journal.year:
        remedy = f"Choose a year from {journal.first_year} to {journal.year}."
        raise InputError(Problem(f"The book has no accounts for {year}.", remedy))
    if record := records_of(book.entries, journal.calendar).get(year):
        place = record[0].meta["filename"], record[0].meta["lineno"]
        raise InputError(
            Problem(f"{year} is closed already.", "To change it, add --reopen.", *place)
        )
    figures = lines_of(movements_in(book.entries, journal), journal, year)
    key_figures = key_figures_of(book.entries, journal, year)
    figures |= {name: value for name, value in key_figures.items() if name not in BACKGROUND}
    order = {line: n for n, line in enumerate(Statements.of(book).lines(reconciliation=True))}
    day = journal.calendar.last_day(year)
    lines = [
        f'{day} custom "{CLOSED}" {quoted(line):<34} {figures[line]:>14,f}'
        for line in sorted(figures, key=lambda line: order.get(line, len(order)))
    ]
    own = book.path.with_name(f"{year}.beancount")
    path = own if str(own) in book.options["include"] else book.path
    text = read_book_file(path)
    end = b"\r\n" if b"\r\n" in text else b"\n"
    block = end.join(line.encode() for line in ["", _HEADING.format(year=year), *lines, ""])
    _replace(path, text + end * (not text.endswith(b"\n")) + block)
    return path


def reopen_year(name: str, year: int) -> list[Path]:
    """Remove a closed year's record, and return the files that held it.

    The book is only parsed, not loaded, since one whose closed year was edited does not load.
    """
    main_file = locate_book(name).absolute()
    entries, options, _ = parse_book(str(main_file), {})
    record: dict[Path, set[int]] = {}
    for entry in records_of(entries, _calendar_of(options)).get(year, ()):
        record.setdefault(Path(entry.meta["filename"]), set()).add(entry.meta["lineno"])
    if not record:
        raise InputError(Problem(f"{year} is not closed.", "", str(main_file)))
    for path, numbers in record.items():
        kept: list[bytes] = []
        for number, line in enumerate(read_book_file(path).split(b"\n"), 1):
            if line.strip() == _HEADING.format(year=year).encode():
                kept = kept[:-1] if kept and not kept[-1].strip() else kept
            elif number not in numbers:
                kept.append(line)
        _replace(path, b"\n".join(kept))
    return list(record)


def _calendar_of(options: Mapping[str, Any]) -> Calendar:
    rule_set = next((str(config) for name, config in options["plugin"] if name == PLUGIN), None)
    return Calendar.of(load_rules(rule_set, book_folder(options))) if rule_set else CALENDAR_YEAR


def _replace(path: Path, content: bytes) -> None:
    """Replace a file's content, keeping its permissions and any link to it."""
    target = path.resolve()
    mode = target.stat().st_mode
    write_file(target, content, overwrite=True)
    target.chmod(mode)
