"""Single ages, groups of ages and open last ages, as publishers write them."""

import re
import unicodedata
from collections.abc import Collection
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from paygo.inputs.tables.numbers import simplify
from paygo.inputs.tables.words import OLDEST, fold

_AGE = r"([0-9]{1,3})(?:[.,]0+)?"
_FILLER = (
    r"^'|years?(?: old| of age)?|yrs?|aged?|år|jahren?|jahr|\bans?\b|歳|才|年|^(?:from|de|von)"
)
_OR_MORE = (
    r"\++|\+?[-w]|以上|(?:and|or)(?:over|older|above|more|up)|(?:och|eller)äldre"
    r"|(?:und|oder)(?:mehr|älter)|(?:et|ou)plus"
)
# The forms of a cell without its spaces and its word for years. Eurostat's begin with y.
_SINGLE = rf"y?{_AGE}"
_OPEN = rf"y?{_AGE}(?:{_OR_MORE})|y_ge{_AGE}"
_GROUP = rf"y?{_AGE}(?:-|to|till|bis|à|(bisunter)){_AGE}"
_UNDER = rf"(?:<|y_lt|under|lessthan|unter|moinsd[e']){_AGE}"
_NO_AGE = ("unk", "unknown", "okänd", "unbekannt", "inconnu", "不詳", "年齢不詳")
_ALL_AGES = ("allages", "tot", "totaltålder")
_FEWEST_ABRIDGED = 8


class Ages(NamedTuple):
    """`width` years of age from `first`. An open group holds all older ages too."""

    first: int
    width: int = 1
    is_open: bool = False

    @property
    def end(self) -> int:
        return self.first + self.width

    def __str__(self) -> str:
        if self.is_open:
            return f"{self.first}+"
        return f"{self.first}-{self.end - 1}" if self.width > 1 else str(self.first)


THE_REST = Ages(-1, is_open=True)  # Eurostat's Y_OPEN: all who are older than the other rows.


@lru_cache(maxsize=1024)
def parse_ages(cell: str) -> Ages | None:
    if len(cell) <= 3 and cell.isascii() and cell.isdigit():  # The usual case needs no pattern.
        return Ages(int(cell)) if int(cell) <= OLDEST else None
    text = unicodedata.normalize("NFKC", simplify(cell[:100])).lower()
    if text in ("y_open", "open-ended age class"):
        return THE_REST
    text = re.sub("[~〜]", "-", re.sub(_FILLER, " ", text))
    text = re.sub(r"(?<![0-9 ]) +| +(?![0-9 ])", "", text)  # Digits that a space parts stay apart.
    if match := re.fullmatch(_SINGLE, text):
        ages = Ages(int(match[1]))
    elif match := re.fullmatch(_OPEN, text):
        ages = Ages(int(match[1] or match[2]), is_open=True)
    elif match := re.fullmatch(_GROUP, text):
        ages = Ages(int(match[1]), int(match[3]) - int(match[1]) + (not match[2]))
    elif match := re.fullmatch(_UNDER, text):
        ages = Ages(0, int(match[1]))
    else:
        return None
    return ages if ages.first < ages.end <= OLDEST + 1 else None


def is_unknown_age(cell: str) -> bool:
    return fold(cell) in _NO_AGE


def is_all_ages(cell: str) -> bool:
    return fold(cell) in _ALL_AGES


def reinterpreted_ages(written: Collection[Ages]) -> dict[Ages, Ages]:
    """New meanings for ages that can only be understood beside the table's other ages.

    In 0-1, 1-2 and 2-3 each group ends where the next begins. The bare ages 0, 1, 5, 10 and so on
    are the groups of an abridged life table, and the last of them is open.
    """
    firsts = sorted({ages.first for ages in written})
    groups = sorted(ages for ages in written if ages.width > 1)
    if len(groups) > 1 and [ages.end - 1 for ages in groups[:-1]] == [a.first for a in groups[1:]]:
        return {ages: Ages(ages.first, ages.width - 1) for ages in groups}
    abridged = [0, 1, *range(5, 5 * len(firsts) - 5, 5)]
    if not groups and firsts == abridged and len(firsts) >= _FEWEST_ABRIDGED:
        meant = {Ages(a): Ages(a, b - a) for a, b in pairwise(firsts)}
        return meant | {Ages(firsts[-1]): Ages(firsts[-1], is_open=True)}
    return {}
