"""How bad input is reported: where it is, what is wrong, and what to do."""

import re
from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

_LONGEST_SLIP = 2  # Letters. With more, as from "pension" to "pensioners", it is another word.
# The field has several words for these, and each kind of system takes one.
_SYNONYMS = (
    {"retirement_age", "normal_age", "pension_age"},
    {"interest", "discount_rate"},
    {"contribution_rate", "tax_rate", "payroll_tax"},
)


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


def nearest(word: str, known: Iterable[str], likeness: float = 0.8) -> str | None:
    """The known name that a word is a misspelling of, if there is one."""
    import difflib  # Only odd input pays for the import.

    word = word[:100].strip().lower()
    near = [name for name in known if abs(len(name) - len(word)) <= _LONGEST_SLIP]
    shuffled = (name for name in near if sorted(name) == sorted(word))
    for name in chain(difflib.get_close_matches(word, near, 3, likeness), shuffled):
        # What two names share must not make "pension_rise" a slip for "pension_step".
        ours, theirs = _parts(word) - _parts(name), _parts(name) - _parts(word)
        is_one_part = len(ours) == len(theirs) == 1
        if not is_one_part or difflib.get_close_matches(ours.pop(), theirs):
            return name
    return None


def _parts(name: str) -> set[str]:
    return set(re.findall(r"[^\W_]+", name))


def suggest(word: str, known: Iterable[str]) -> str:
    """A remedy for an unknown name: the nearest known one, or else all of them."""
    names = list(known)
    parts = _parts(word.lower())
    synonyms = [name for name in names if any({word, name} <= group for group in _SYNONYMS)]
    # A name is also meant by a part of it, or by its stem with another ending.
    related = [name for name in names if parts and parts <= _parts(name)] or [
        name
        for name in names
        if (name + word).isalpha() and name[:5] == word[:5] and not word.startswith(name)
    ]
    related = synonyms or related
    meant = nearest(word, names) or (related[0] if len(related) == 1 else None)
    return f'Did you mean "{meant}"?' if meant else f"Use one of: {', '.join(names)}."


def missing_extra(extra: str, cause: str) -> InputError:
    """The error for an optional dependency that is not installed."""
    remedy = f'Install paygo\'s extra "{extra}": pip install ".[{extra}]" in its folder.'
    return InputError(Problem(cause, remedy))
