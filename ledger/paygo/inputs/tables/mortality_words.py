"""What the headings and titles of life tables say about the figures below them."""

import re
import unicodedata
from typing import NamedTuple

from paygo.inputs.tables.words import SEXES, fold, parse_sex, parse_year

# In the order in which they are looked for: "death rates" must not be taken for "deaths".
PHRASES = {
    "probability": r"probabilit(?:y|ies)(?: of (?:dying|death))?"
    r"|death (?:probabilit(?:y|ies)|risks?)"
    r"|risks? of death|dödsrisk(?:er)?|死亡確率|(?<!中央)死亡率|\bn?q ?\(?x\b\)?",
    "rate": r"(?:central )?(?:death|mortality) rates?|^rates?$|dödstal|中央死亡率|\bn?m ?\(?x\b\)?",
    "survivors": r"(?:number of )?survivors|kvarlevande|生存数|\bl ?\(?x\b\)?",
    "deaths": r"(?:number of )?deaths|(?:antal )?(?:döda|dödsfall)|死亡者?数",
    "population": r"(?:mean |average )?population(?: size)?|exposures?(?: to risk)?"
    r"|(?:medel)?folkmängd(?:en)?|befolkning(?:en)?|risktid|(?<!定常)人口",
}
RADIX = r"(?:of|av|per) 100[ ,.]?000 (?:born alive|live births|levande födda)"
# Powers of ten.
SCALES = {
    r"per 100[ ,.]?000|10万対": -5,
    r"‰|per mille|promille|per 1[ ,.]?000|千対": -3,
    r"%|per ?cent|procent": -2,
    r"(?:in )?thousands|tusental|千人": 3,
}
FILLERS = r"\b(?:number|antal|persons)\b|\(人\)"
WORD = r"[^\s,;:()\[\]]+"


class About(NamedTuple):
    """As much as is known of what a figure is. `scale` is the power of ten that it is given in."""

    measure: str | None = None
    year: int | None = None
    sex: str | None = None
    scale: int = 0

    def over(self, other: "About") -> "About":
        """This, with what it leaves open taken from the other."""
        return About(
            self.measure or other.measure,
            self.year or other.year,
            self.sex or other.sex,
            self.scale or other.scale,
        )


def read_heading(cell: str) -> About | None:
    """What a heading such as "qx", "Female" or "Döda 2019" says, if all of it is understood."""
    if re.search(r"\b[nN]?L\(?x\b", cell):  # Years lived, which only its case tells from lx.
        return None
    if year := parse_year(cell):
        return About(year=year)
    if sex := parse_sex(cell):
        return About(sex=sex)
    measures, scale, rest = _take_phrases(cell)
    about = About(measures[0] if measures else None, scale=scale)
    for word in re.findall(WORD, re.sub(FILLERS, " ", rest)):
        part = About(year=parse_year(word), sex=parse_sex(word))
        if part == About():
            return None
        about = about.over(part)
    return about if len(measures) < 2 and about != About() else None


def read_title(title: str) -> About:
    """The measure, scale and sex that a title names, where it names just one."""
    measures, scale, rest = _take_phrases(title)
    if scale < 0 and len(measures) > 1:  # "Death rates per 1,000 of the mean population"
        measures = [measure for measure in measures if measure in ("rate", "probability")]
    words = [fold(word) for word in re.findall(WORD, rest)]
    sexes = {SEXES[word] for word in words if word in SEXES and not re.fullmatch("[a-z]|all", word)}
    return About(
        measure=measures[0] if len(measures) == 1 else None,
        sex=sexes.pop() if len(sexes) == 1 else None,
        scale=scale,
    )


def _take_phrases(text: str) -> tuple[list[str], int, str]:
    text = unicodedata.normalize("NFKC", text[:2000]).lower().replace("_", " ")
    text = re.sub(RADIX, " ", " ".join(text.split()))
    measures, scale = [], 0
    for measure, phrase in PHRASES.items():
        text, count = re.subn(phrase, " ", text)
        measures += [measure] if count else []
    for phrase, power in SCALES.items():
        text, count = re.subn(phrase, " ", text)
        scale = power if count else scale
    return measures, scale, text
