"""Which of the shipped books stand for the real systems."""

from pathlib import Path
from typing import NamedTuple

from paygo_reports.loading.about import About, about
from paygo_reports.loading.locate import locate_book
from paygo_reports.loading.parsing import parse_book


class RealSystem(NamedTuple):
    name: str
    summary: str
    main_file: Path
    languages: tuple[str, ...]  # Those of its reports: English, and then its own.


def real_systems(books: Path) -> list[RealSystem]:
    """Books with the same title keep the same system. The one that ends last stands for it."""
    by_title: dict[str, RealSystem] = {}
    for system in sorted(_candidates(books), key=lambda system: int(system.main_file.stem)):
        _, options, _ = parse_book(str(system.main_file), {})
        by_title[options["title"]] = system
    return sorted(by_title.values())


def _candidates(books: Path) -> list[RealSystem]:
    abouts = {folder: about(folder) for folder in sorted(books.iterdir())}
    return [
        RealSystem(folder.name, said.summary, locate_book(str(folder)), _languages(said))
        for folder, said in abouts.items()
        if said.group == "real system"
    ]


def _languages(said: About) -> tuple[str, ...]:
    return tuple(dict.fromkeys(("en", said.language)))
