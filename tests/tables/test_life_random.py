"""One known table in random layouts, with random titles and notes.

Each gives the known divisor or a refusal that names the cause, and never another figure.
"""

import csv
import io
from math import log
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from known_life import alive, divisor, life_tables, q, rate, rates, rates_read
from paygo.errors import InputError

AGES = range(50, 111)
SEXES = "female", "male"
# Equal births, where nobody dies before the table begins.
LEFT = [sum(alive(age, sex) / alive(AGES[0], sex) for sex in SEXES) for age in range(112)]
MEASURES = {
    q: ["qx", "q(x)", "Probability of dying", "Sterbewahrscheinlichkeit", "Dödsrisk", "死亡率"],
    rate: ["mx", "m(x)", "Death rate", "Taux de mortalité", "Dödstal", "中央死亡率"],
    alive: ["lx", "Survivors", "Survivants", "Überlebende", "Kvarlevande", "生存数"],
}
WORDS = [
    ("Age", "{} years", "Females", "Males"),
    ("x", "{}", "women", "men"),
    ("Âge", "{} ans", "Femmes", "Hommes"),
    ("Alter", "{} Jahre", "weiblich", "männlich"),
    ("ålder", "{} år", "kvinnor", "män"),
    ("年齢", "{}歳", "女", "男"),
]
SCALES = {1: [""], 100: [" (%)", ", percent"], 1000: [" ‰", " per 1,000"], 1e5: [" per 100 000"]}
PHRASES = (
    "Life table|at 2.3 percent interest|per 1,000|%|in thousands|Males|women|Total|death rates"
    "|deaths|population|probability of dying|2019|2017-2019|by age|65|Table 1|Source: an office"
    "|Note:|qx|age|Sterbetafel|生命表|(provisional)|Unit:|#|promille|100+"
)
CAUSES = (
    "is over 1|no human population|Cannot read|The row has|repeats line|both give|is missing"
    "|Nothing gives the|does not say what|A second table|No row names|has only|several periods"
    "|does not give mortality|More than one column|decimal"
)


def known_divisor():
    return divisor([log(LEFT[age] / LEFT[age + 1]) for age in range(111)])


def table(random):
    """The header and the records. Also whether the headings say the scale."""
    figure = random.choice(list(MEASURES))
    age, spelt, *sexes = random.choice(WORDS)
    factor = 1e5 if figure is alive else random.choice(list(SCALES))
    is_said = figure is alive or factor == 1 or random.random() < 0.85
    name = random.choice(MEASURES[figure])
    name += random.choice(SCALES[factor]) if is_said and figure is not alive else ""
    sign = "%" * (factor == 100 and random.random() < 0.5)
    other = random.choice([[], ["ex"], ["Lx", "Tx"], ["dx"]])
    order = random.sample([0, 1], 2)
    gap = [""] * len(other)

    def cells(x, sex):
        return [f"{factor * figure(x, SEXES[sex]):.9f}{sign}", *["12.5"] * len(other)]

    def both(part):
        return [cell for sex in order for cell in part(sex)]

    ages = [(x, spelt.format(x)) for x in AGES]
    shape = random.choice(["long", "flat", "tiers", "measure above", "side by side", "stacked"])
    if shape == "long":
        head = [["sex", age, name, *other]]
        body = [[sexes[sex], text, *cells(x, sex)] for sex in order for x, text in ages]
    elif shape == "stacked":
        head = [[age, name, *other]]
        body = both(lambda s: [[sexes[s]], *([text, *cells(x, s)] for x, text in ages)])
    elif shape == "side by side":
        head = [both(lambda s: [sexes[s], "", *gap, ""]), both(lambda s: [age, name, *other, ""])]
        body = [both(lambda s, x=x, text=text: [text, *cells(x, s), ""]) for x, text in ages]
    else:
        head = {
            "flat": [[age, *both(lambda s: [f"{name} {sexes[s]}", *other])]],
            "tiers": [["", *both(lambda s: [sexes[s], *gap])], [age, *[name, *other] * 2]],
            "measure above": [[age, *[name, *other] * 2], ["", *both(lambda s: [sexes[s], *gap])]],
        }[shape]
        body = [[text, *both(lambda s, x=x: cells(x, s))] for x, text in ages]
    return head, body, is_said


def remarks(random):
    """Up to three lines, some of them spread over several cells."""

    def text():
        return " ".join(random.choices(PHRASES.split("|"), k=random.randint(1, 4)))

    shapes = [lambda: [text()]] * 4 + [lambda: [text(), text()], lambda: ["", "", text()], list]
    return [random.choice(shapes)() for _ in range(random.randint(0, 3))]


def written(random, rows):
    delimiter, file = random.choice(",;\t"), io.StringIO()
    if delimiter != "," and random.random() < 0.5:
        rows = [[c.replace(".", ",") if c[:1].isdigit() else c for c in row] for row in rows]
    if random.random() < 0.5:  # As a spreadsheet saves it.
        width = max(map(len, rows))
        rows = [row + [""] * (width - len(row)) for row in rows]
    csv.writer(file, delimiter=delimiter).writerows(rows)
    return file.getvalue()


def divisor_of(path):
    tables = life_tables(path)
    return [divisor(rates_read(tables, year)) for year in tables.runs]


@settings(max_examples=100)
@given(st.integers(0, 2**32))
def test_any_layout_gives_the_known_divisor_or_a_refusal(save, seed):
    random = Random(seed)
    head, body, is_said = table(random)
    above, below = remarks(random), remarks(random)
    try:
        found = divisor_of(save(written(random, [*above, *head, *body, *below])))
    except InputError as refusal:
        found = refusal.problems[0]
    if isinstance(found, list):
        assert found == pytest.approx([known_divisor()], abs=0.0001)
    else:
        assert above or below or not is_said, "A plain table must be read."
        assert found.file
        assert any(cause in found.cause for cause in CAUSES.split("|")), found


def test_one_sex_alone_would_fail_that_test():
    assert abs(divisor(rates("male")) - known_divisor()) > 1
