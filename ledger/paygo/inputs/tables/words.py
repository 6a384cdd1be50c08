"""Names, years, ages, sexes and notes as English, Swedish and Japanese tables write them."""

import re
import unicodedata
from functools import lru_cache

from paygo.inputs.tables.numbers import FOOTNOTE_MARKS, simplify

FIRST_YEAR, LAST_YEAR, OLDEST = 1000, 2999, 150
_LONGEST_DATE = 50  # Anything longer is a title or a note.
# The year before each era's first, and the era's length.
ERAS = {
    **dict.fromkeys(["明治", "m"], (1867, 45)),
    **dict.fromkeys(["大正", "t"], (1911, 15)),
    **dict.fromkeys(["昭和", "s"], (1925, 64)),
    **dict.fromkeys(["平成", "h"], (1988, 99)),  # Projections made in Heisei count on past its end.
    **dict.fromkeys(["令和", "r"], (2018, 99)),
}
MONTH = r"(?:jan|feb|mar|apr|ma[yj]|jun|jul|aug|sep|o[ck]t|nov|dec)[a-z]*\.?"
DAY = r"(?:[12][0-9]|3[01]|0?[1-9])"
YEAR_SUFFIX = rf"(?:年度?末?(?:{DAY}月(?:{DAY}日|末)?)?)?"
WESTERN_YEARS = (
    rf"(?:fy|år|year)?([0-9]{{4}})(?:[.,]0+)?{YEAR_SUFFIX}",
    rf"([0-9]{{4}})([-/.])(?:1[0-2]|0?[1-9])\2{DAY}(?:t?[0-9:.]{{4,15}}z?)?",
    rf"{DAY}[-/.]{DAY}[-/.]([0-9]{{4}})(?:[0-9]{{1,2}}:[0-9:]{{2,5}})?",
    rf"(?:{DAY}[-.]?{MONTH}|{MONTH}{DAY}?)[-,]?([0-9]{{4}})",
)
ERA_YEAR = (
    rf"({'|'.join(ERAS)})\.?(元|[0-9]{{1,2}})(?:年度?)?(?:\(([0-9]{{4}})(?:年度?)?\))?{YEAR_SUFFIX}"
)
OPEN_ENDED = r"(?:\+|-|~|〜|w|以上|(?:and|or)(?:over|older|above|more)|(?:och|eller)äldre)?"
AGE = rf"(?:age|y)?([0-9]{{1,3}})(?:[.,]0+)?\+?(?:år|years?(?:old)?|歳|才|年)?{OPEN_ENDED}"
SEXES = {
    word: sex
    for sex, words in {
        "female": "female females woman women f k kvinna kvinnor 女 女性 女子 "
        "femme femmes féminin weiblich frauen",
        "male": "male males man men m män 男 男性 男子 homme hommes masculin männlich männer",
        "total": "total totalt both bothsexes all t samtliga bådakönen 計 総数 合計 男女計 "
        "ensemble insgesamt zusammen",
    }.items()
    for word in words.split()
}
HEADINGS = {
    "year": ("år", "年", "年度", "年次", "西暦", "calendar year", "fiscal year", "année", "jahr"),
    "age": ("ålder", "年齢", "age x", "âge", "alter"),
    "sex": ("gender", "kön", "性別", "性", "男女", "sexe", "geschlecht"),
}
NOTE = re.compile(
    rf"\s*(?:[#{FOOTNOTE_MARKS}]|//|[(\[]?[0-9a-z][)\]]\s*[^\W\d]|[(（]?(?:注|出典|出所|資料|備考)"
    r"|(?:sources?|notes?|footnotes?|käll(?:a|or)|anm|not|fotnot)\s?[0-9]?\s?[:.：])",
    re.IGNORECASE,
)


@lru_cache(maxsize=1024)
def fold(name: str) -> str:
    """A name without its case, spaces, hyphens, underscores or footnote marks."""
    text = unicodedata.normalize("NFKC", simplify(name[:300])).casefold()
    return re.sub(r"[\s_\xad-]+", "", text).strip(":'\"")


def compact(cell: str) -> str:
    """A cell in lower case and ASCII digits, without its spaces."""
    text = unicodedata.normalize("NFKC", simplify(cell[:100])).lower().removeprefix("'")
    # Digits that a space parts stay apart, unless they are a date and its time.
    return re.sub(r"(?<![0-9])\s+|\s+(?![0-9])|\s(?=[0-9]{1,2}:)", "", text)


def parse_year(cell: str) -> int | None:
    """The year that a cell names. A date gives its year, so its order of day and month is moot."""
    text = compact(cell)
    # The usual cases need none of the patterns, which are slow to compile.
    if text.isascii() and text.isdigit():
        return int(text) if len(text) == 4 and FIRST_YEAR <= int(text) <= LAST_YEAR else None
    if len(text) > _LONGEST_DATE or ("元" not in text and not any(map(str.isdigit, text))):
        return None
    if era := re.fullmatch(ERA_YEAR, text):
        (start, length), count = ERAS[era[1]], 1 if era[2] == "元" else int(era[2])
        agrees = era[3] is None or int(era[3]) == start + count
        return start + count if agrees and 1 <= count <= length else None
    for pattern in WESTERN_YEARS:
        if match := re.fullmatch(pattern, text):
            return int(match[1]) if FIRST_YEAR <= int(match[1]) <= LAST_YEAR else None
    return None


def parse_age(cell: str) -> int | None:
    """A single year of age. An open last age, such as 100+, gives its first year."""
    match = re.fullmatch(AGE, compact(cell))
    return int(match[1]) if match and int(match[1]) <= OLDEST else None


def parse_sex(cell: str) -> str | None:
    return SEXES.get(fold(cell))


def is_prose(cell: str) -> bool:
    """Whether a cell is a phrase, rather than a mistyped figure."""
    return re.search(r"[^\W\d]{2}[.,:]?\s+\S|[ぁ-ん]", cell) is not None
