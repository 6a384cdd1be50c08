"""What the plugins add to loading a book, and what `paygo statements` costs."""

import tempfile
from functools import partial
from pathlib import Path

from beancount import loader

from harness import ROOT, best_times, call, report, run
from synthetic import cohort_book, flat, long_book

SWEDEN = ROOT / "books/sweden/2015.beancount"
UNITED_STATES = ROOT / "books/us-social-security/2025.beancount"
QUERY = "SELECT account, sum(position) GROUP BY account"


def main(folder: Path) -> None:
    plain = flat(SWEDEN, folder)
    times = best_times([lambda: call("bean-check", SWEDEN), lambda: call("bean-check", plain)], 30)
    report("bean-check, Sweden / flat", *times, "at most 1.3")

    books = UNITED_STATES, flat(UNITED_STATES, folder)
    times = best_times([partial(call, "bean-check", book) for book in books], 30)
    report("bean-check, United States / flat", *times, "at most 2")

    jobs = [
        lambda: call("paygo", "statements", "sweden"),
        lambda: call("bean-query", SWEDEN, QUERY),
    ]
    report("paygo statements / bean-query", *best_times(jobs, 15), "at most 1")

    long, short = (str(long_book(folder, years)) for years in (500, 50))
    times = best_times([lambda: loader.load_file(long), lambda: loader.load_file(short)], 7)
    report("Loading 500 years / 50 years, without start-up", *times, "at most 12")

    book = cohort_book(folder)
    plain = flat(book, folder)
    times = best_times([lambda: call("bean-check", book), lambda: call("bean-check", plain)], 3)
    report("bean-check, 100 years of 110 cohorts / flat", *times, "at most 1")
    memory = run("bean-check", book).megabytes, run("bean-check", plain).megabytes
    report("Its memory / flat", *memory, "under 300 MB", "MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
