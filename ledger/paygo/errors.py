"""How bad input is reported: where it is, what is wrong, and what to do."""

from collections.abc import Iterable
from typing import NamedTuple


class Problem(NamedTuple):
    """One mistake in a user's input. The file is empty, or the line 0, where there is none."""

    cause: str
    remedy: str = ""
    file: str = ""
    line: int = 0

    @property
    def message(self) -> str:
        return f"{self.cause} {self.remedy}".strip()

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.line else self.file
        return f"{place}: {self.message}" if place else self.message


class InputError(ValueError):
    """The input has one or more problems, and no result was made."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def nearest(word: str, known: Iterable[str], likeness: float = 0.6) -> str | None:
    import difflib  # Only odd input pays for the import.

    matches = difflib.get_close_matches(word[:100].strip().lower(), known, 1, likeness)
    return matches[0] if matches else None


def suggest(word: str, known: Iterable[str]) -> str:
    """A remedy for an unknown name: the nearest known one, or else all of them."""
    names = list(known)
    meant = nearest(word, names)
    return f'Did you mean "{meant}"?' if meant else f"Use one of: {', '.join(names)}."


def missing_extra(extra: str, cause: str) -> InputError:
    """The error for an optional dependency that is not installed."""
    remedy = f'Install paygo\'s extra "{extra}": pip install ".[{extra}]" in its folder.'
    return InputError(Problem(cause, remedy))
