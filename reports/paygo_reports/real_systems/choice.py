"""Which of the shipped books stand for the real systems."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from paygo.inputs.toml_file import TomlFile
from paygo_reports.loading.locate import yearly_files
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
    abouts = {path.parent: TomlFile(str(path)).content for path in books.glob("*/about.toml")}
    return [
        RealSystem(folder.name, about["summary"], yearly_files(folder)[-1], _languages(about))
        for folder, about in sorted(abouts.items())
        if about["group"] == "real system"
    ]


def _languages(about: Mapping[str, Any]) -> tuple[str, ...]:
    return ("en", about["language"]) if "language" in about else ("en",)
