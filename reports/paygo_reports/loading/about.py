"""What a book says of itself in `about.toml`."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from paygo.errors import InputError, nearest
from paygo.inputs.toml_file import TomlFile
from paygo.languages import LANGUAGES

GROUPS = ("real system", "study", "example")


class About(NamedTuple):
    group: str = "example"
    summary: str = ""
    first_year: int | None = None  # Where its first years are another book's files.
    longer_book: str | None = None  # One that goes on from it.
    language: str = "en"  # Of its reports, besides English.
    outlook_until: int | None = None  # It is projected so far, unless another year is asked for.


class _Kind(NamedTuple):
    name: str
    remedy: str
    holds: Callable[[object], bool]


def _choice(name: str, choices: tuple[str, ...]) -> _Kind:
    listed = ", ".join(f'"{choice}"' for choice in choices)
    return _Kind(name, f"Write one of {listed}.", choices.__contains__)


_TEXT = _Kind("text", "Write it in straight quotes.", lambda value: isinstance(value, str))
_YEAR = _Kind(
    "a year",
    "Write four digits with no quotes, such as 2120.",
    lambda value: isinstance(value, int) and 1000 <= value <= 9999,
)
_KINDS = {
    "group": _choice("a group of books", GROUPS),
    "summary": _TEXT,
    "first_year": _YEAR,
    "longer_book": _TEXT,
    "language": _choice("a language that paygo writes", LANGUAGES),
    "outlook_until": _YEAR,
}


def about(folder: Path) -> About:
    """Keys of the user's own are left alone, unless they look like a slip for one of ours."""
    if not (folder / "about.toml").is_file():
        return About()
    file = _file(folder)
    for key, value in file.content.items():
        if kind := _KINDS.get(key):
            if not kind.holds(value):
                raise file.error([key], f'"{key}" must be {kind.name}.', kind.remedy)
        elif meant := nearest(key, _KINDS):
            raise file.error([key], f'There is no key "{key}".', f'Did you mean "{meant}"?')
    return About(**{key: value for key, value in file.content.items() if key in _KINDS})


def horizon_error(folder: Path, cause: str, remedy: str) -> InputError:
    """An error on the line of `outlook_until`."""
    return _file(folder).error(["outlook_until"], cause, remedy)


def _file(folder: Path) -> TomlFile:
    return TomlFile(str(folder / "about.toml"))
