"""What headings and titles say, in English, French, German, Swedish and Japanese."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from paygo.inputs.tables.words import HEADINGS, SEXES, fold, parse_sex, parse_year

_KEY_HEADINGS = {
    "age": (
        *HEADINGS["age"],
        *("x", "年齢x", "年齢階級", "age(x)", "age(years)", "ålder(år)", "exact age", "alder"),
        *("age group", "agegrp", "age class", "âge x", "alter x", "vollendetes alter"),
    ),
    "width": ("age width", "age interval (n)"),
    "year": HEADINGS["year"],
    "time": ("time period", "period", "tid", "période", "zeit"),  # The year, if no other column is.
    "sex": (*HEADINGS["sex"], "kon"),
    "measure": ("contents", "observations", "tabellinnehåll", "variable", "indic_de", "indicator"),
}
_KEYS = {fold(word): key for key, words in _KEY_HEADINGS.items() for word in (key, *words)}
_SEX_CODES = {"1": "male", "2": "female", "1+2": "total"}  # ISO 5218, as PxWeb uses it.

_SYMBOL = r"\bn?{} ?\(?[xy]\b(?:, ?n)?\)?"
_DAY = r"(?: (?:on|den|am|au))? [0-9]{1,2}(?:er|\.)? [a-zé]{3,9}"
# In the order in which they are looked for: "death rates" must not be taken for "deaths".
_MEASURES = {
    "probability": r"(?:death )?probabilit(?:y|ies)(?: of (?:dying|death))?"
    r"(?: between (?:exact ages|ages x (?:and|to) x ?\+ ?[1n]))?|death risks?|risks? of death"
    r"|probdeath|(?:quotients?|probabilités?) de (?:mortalité|décès)|dödsrisk(?:er)?"
    rf"|sterbewahrscheinlichkeit(?:en)?|死亡確率|(?<!中央)死亡率|{_SYMBOL.format('q')}",
    "rate": r"(?:central |age.specific )?(?:death|mortality) ?rates?|^rates?$|taux de mortalité"
    rf"|sterbe(?:raten?|ziffern?)|dödstal|中央死亡率|{_SYMBOL.format('m')}",
    "survivors": r"survivors|left alive at given exact age|surviving to age x|survivants"
    rf"|survie s\(x\)|überlebende|kvarlevande|生存数|{_SYMBOL.format('l')}",
    "deaths": r"deaths|demo magec|décès|gestorbene|sterbefälle|döda|dödsfall|死亡者?数",
    "population": rf"(?:(?:mean |average )?population(?: size| moyenne)?|(?:medel)?folkmängd(?:en)?"
    rf"|bevölkerung(?:sstand)?|befolkning(?:en)?)(?:{_DAY})?|exposures?(?: to risk)?"
    r"|demo pjan(?:group)?|risktid|(?<!定常)人口",
}
_PER = r"(?:per|pour|je|pro|[x*×]) ?"
# Powers of ten.
_SCALES = {
    rf"{_PER}100[ ,.]?000\b|10万対": -5,
    rf"{_PER}10[ ,.]?000\b": -4,
    rf"‰|per mille|promille|per thousand|{_PER}1[ ,.]?000\b|^1[ ,.]?000 |千対": -3,
    r"%|per ?cent|pour ?cent|pro[cz]ent": -2,
    r"(?:in )?thousands|(?:en )?milliers|(?:in )?tausend|tusental|千人": 3,
}
_RADIX = r"(?:of|av|per) 100[ ,.]?000 (?:born alive|live births|levande födda)"
# Words that add nothing: units, the numbers of columns, and PxWeb's "by age and sex".
_FILLERS = (
    r"\b(?:number(?: of)?|nombre(?: de)?|antal|anzahl|ziffer|jahre|years|persons"
    r"|(?:obs )?value|valeur|wert|värde|in|en|i|à l'âge x)\b|値|\(人\)|^\([0-9]{1,2}\)$"
    r"|\b(?:by|efter|nach|selon) .*"
)
_WORD = r"[^\s,;:()\[\]]+"
_PERIOD = re.compile(r"([12][0-9]{3}) ?[-–/] ?(?:[12][0-9])?([0-9]{2})")


class About(NamedTuple):
    """As much as is known of what a figure is.

    `time` is a year, or a period such as "2017-19". `scale` is the power of ten that it is in.
    """

    measure: str | None = None
    time: int | str | None = None
    sex: str | None = None
    scale: int = 0

    def filled_from(self, other: "About") -> "About":
        """A copy in which the unknown fields are taken from the other."""
        return About(
            self.measure or other.measure,
            self.time or other.time,
            self.sex or other.sex,
            self.scale or other.scale,
        )


class _Phrases(NamedTuple):
    measures: list[str]
    scale: int
    rest: str  # The text without the phrases that named them.


def key_named(heading: str) -> str | None:
    """Which label a column holds, if its heading says so: "age", "year", "sex" and so on."""
    return _KEYS.get(fold(heading))


@lru_cache(maxsize=1024)
def parse_time(cell: str) -> int | str | None:
    period = _PERIOD.fullmatch(cell.strip())
    return f"{period[1]}-{period[2]}" if period else parse_year(cell)


def parse_coded_sex(cell: str) -> str | None:
    """In a column of sexes, a code may stand for the word or before it."""
    code, _, word = cell.strip().partition(" ")
    if code in _SEX_CODES:
        return parse_sex(word) if word else _SEX_CODES[code]
    return parse_sex(cell)


@lru_cache(maxsize=1024)
def read_heading(cell: str) -> About | None:
    """What a heading such as "qx", "Female" or "Döda 2019" says, if all of it is understood."""
    if not cell.strip() or re.search(r"\b[nN]?L ?\(?[xy]\b", cell):  # Lx is years lived, not lx.
        return None
    if time := parse_time(cell):
        return About(time=time)
    if sex := parse_sex(cell):
        return About(sex=sex)
    measures, scale, rest = _take_phrases(cell)
    about = About(measures[0] if measures else None, scale=scale)
    for word in re.findall(_WORD, re.sub(_FILLERS, " ", rest)):
        part = About(time=parse_time(word), sex=parse_sex(word))
        if part == About() or part.filled_from(about) != about.filled_from(part):
            return None
        about = about.filled_from(part)
    return about if len(measures) < 2 else None


def is_of_women(heading: str) -> bool:
    """Actuaries write y for a woman's age, as in qy, and then x for a man's."""
    return re.search(r"\b[qml] ?\(?y\b", heading.lower()) is not None


def read_title(title: str) -> About:
    """The measure and sex that free text names, where it names just one, and any scale in it."""
    measures, scale, rest = _take_phrases(title)
    if scale < 0 and len(measures) > 1:  # "Death rates per 1,000 of the mean population"
        measures = [measure for measure in measures if measure in ("rate", "probability")]
    words = [fold(word.strip(".")) for word in re.findall(_WORD, rest)]
    sexes = {SEXES[word] for word in words if word in SEXES and not re.fullmatch("[a-z]|all", word)}
    return About(
        measure=measures[0] if len(measures) == 1 else None,
        sex=sexes.pop() if len(sexes) == 1 else None,
        scale=scale,
    )


def _take_phrases(text: str) -> _Phrases:
    text = unicodedata.normalize("NFKC", text[:2000]).lower().replace("_", " ").replace("’", "'")
    text = re.sub(_RADIX, " ", " ".join(text.split()))
    text = re.sub(r"^(1,?000)(?=q)", r"\1 ", text)
    measures, scale = [], 0
    for measure, phrase in _MEASURES.items():
        text, count = re.subn(phrase, " ", text)
        measures += [measure] if count else []
    for phrase, power in _SCALES.items():
        text, count = re.subn(phrase, " ", text)
        scale = power if count else scale
    return _Phrases(measures, scale, text)
