"""Modelled cohort tables as files, and the book that points to them."""

from collections.abc import Iterable, Mapping, Sequence

from paygo.systems.notional.given import INDEXED_AHEAD
from paygo.systems.notional.modelled_tables import Modelled, Row
from paygo_reports.loading.book import Book
from paygo_reports.writing.book_copy import Reference, continuing_header
from paygo_reports.writing.book_text import YearText, comment
from paygo_reports.writing.tables import format_table, printable


def calibrated_files(
    model: Modelled,
    tables: Mapping[str, tuple[Sequence[str], Iterable[Row]]],
    book: Book,
    earlier: Reference,
    made_by: str,
) -> dict[str, str]:
    """Each file begins with a line that says how it was made."""
    journal = book.kept.system.journal
    text, note = YearText(model.year, journal.currency, journal.calendar), f"Modelled by: {made_by}"
    meta = {"basis": "modelled", "source": "paygo calibrate"}
    paths = {fact: f"{fact.removeprefix('cohort-')}.csv" for fact in tables}
    facts = [text.fact(fact, path, meta) for fact, path in paths.items()]
    if model.indexed_ahead:
        facts[0] += f"\n  {INDEXED_AHEAD}: TRUE"
    header = continuing_header(book, text, book.options["title"], earlier)
    blocks = map(comment, [note, *model.notes]), [header], facts
    files = {paths[f]: f"# {printable(note)}\n{format_table(*tables[f], 'csv')}" for f in tables}
    return files | {text.file_name: "\n\n".join("\n".join(block) for block in blocks) + "\n"}
