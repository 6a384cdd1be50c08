"""A projection's lines as its engine has them, before any book is written."""

from paygo_reports.loading.book import load_book
from paygo_reports.projecting.request import prepare


def projected_lines(book, until, settings, scenario="base"):
    model, (loaded,), _ = prepare(load_book(str(book)), [scenario], until, settings)
    lines = model.engine(loaded).lines(loaded.series(), until, None)
    return {name: by_path[0].tolist() for name, by_path in lines.items()}
