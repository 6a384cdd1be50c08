"""Telling the user what was read as what, and what was not used."""

from collections.abc import Iterable, Iterator, Sequence

from paygo.inputs.tables.grid import quote, some_of
from paygo_reports.figures.statements import Statements
from paygo_reports.importing.cells import Cell, Figure, Series, Unavailable
from paygo_reports.importing.reading import Reading

MOST_NOTES = 50


def what_was_read(reading: Reading, named: Sequence[tuple[Series, str]]) -> list[str]:
    """Lines that say how each label, year and other text of the table was understood."""
    labels = dict.fromkeys((series.label.text.strip(), key) for series, key in named)
    lines = [f"{quote(label)} as {key}" for label, key in labels if label != key]
    if own := [key for label, key in labels if label == key]:
        lines.append(f"by their own names: {', '.join(own)}")
    headings = {cell.text: year for cell, year in reading.years.items()}
    if years := [f"{quote(text)} as {y}" for text, y in headings.items() if text.strip() != str(y)]:
        lines.append(", ".join(years))
    used = {label for label, _ in labels}
    bare = (s.label for block in reading.blocks for s in block if s.label.text.strip() not in used)
    for cells, what in (
        (reading.captions, "titles and units"),
        (bare, "headings, since they have no figures"),
        (reading.asides, "headings of what is left out"),
    ):
        if texts := list(dict.fromkeys(quote(cell.text) for cell in cells)):
            lines.append(f"as {what}: {some_of(texts)}")
    lines += [f"{quote(n.text)} in {n.name} as a note" for n in reading.notes[:MOST_NOTES]]
    if len(reading.notes) > MOST_NOTES:
        lines.append(f"and {len(reading.notes) - MOST_NOTES:,} more cells as notes")
    return [f"  {line}" for line in lines]


def unused_figures(figures: Iterable[Figure], used: set[Cell]) -> Iterator[str]:
    by_line: dict[str, list[str]] = {}
    for figure in figures:
        if figure.cell not in used:
            by_line.setdefault(figure.key, []).append(f"{figure.year} in {figure.cell.name}")
    for key, places in by_line.items():
        yield f"Warning: {key} is neither booked nor checked for {some_of(places)}."


def stand_ins(unavailable: Iterable[Unavailable], books: Sequence[Statements]) -> Iterator[str]:
    """A warning for each cell such as #N/A, saying what the books have in its place."""
    for key, year, cell in unavailable:
        amounts = [a for book in books if (a := book.amount(year, key)) is not None]
        start = f"Warning: {key} {year} in {cell.name} is {quote(cell.text)}."
        if amounts:
            yield f"{start} In its place the books compute {amounts[-1]:,f}."
        elif cell.text.lstrip().startswith("#") or any(year in book.years[1:] for book in books):
            yield f"{start} Nothing is booked in its place."
