"""Numbers, years, ages and sexes, one cell at a time."""

from decimal import Decimal
from math import isfinite

import pytest
from hypothesis import given
from hypothesis import strategies as st

from paygo.inputs.tables.numbers import is_blank, parse_number
from paygo.inputs.tables.words import parse_age, parse_sex, parse_year

NEAR_MISSES = st.text("0123456789０１ .,'-−▲()%eE+¹\xa0\n年度平成令和元HR/:år", max_size=14)


@pytest.mark.parametrize(
    ("cell", "mark", "expected"),
    [
        *((f"156{gap}811", mark, "156811") for gap in " \xa0\u2009\u202f'" for mark in ".,"),
        *((f"{sign}1 943", ".", "-1943") for sign in ["-", "−", "–", "▲", "△", "▲ ", "－"]),
        ("156,811", ".", "156811"),
        ("156.811", ",", "156811"),
        ("32,42918", ",", "32.42918"),
        ("1.234.567,8", ",", "1234567.8"),
        ("１５６，８１１", ".", "156811"),
        ("(1 943)", ".", "-1943"),
        ("1e-05", ".", "0.00001"),
        ("1,6 %", ",", "0.016"),
        (" +.5 ", ".", "0.5"),
        ("156 811¹", ".", "156811"),
    ],
)
def test_numbers_are_read_as_offices_print_them(cell, mark, expected):
    assert Decimal(parse_number(cell, mark)) == Decimal(expected)


@pytest.mark.parametrize(
    "cell",
    ["1 94", "12,34,567", "1 234,567.8", "(12", "12)", "--1", "-(1)", "1_000", "inf", "1e999", "."],
)
def test_what_is_not_quite_a_number_is_none(cell):
    assert parse_number(cell, ".") is None


def test_a_dash_or_dots_are_no_value_but_zero_is_one():
    assert all(map(is_blank, ["", " ", "-", "–", "—", "－", ".", "..", "…"]))
    assert not is_blank("0")


@given(
    st.decimals(-(10**12), 10**12, places=3),
    st.sampled_from([(",", "."), (".", ","), (" ", ","), ("\u202f", "."), ("", ",")]),
    st.sampled_from(["-{}", "−{}", "({})", "▲{}"]),
)
def test_any_number_comes_back_from_any_spelling(number, marks, negative):
    digits = f"{abs(number):,f}".translate(str.maketrans(dict(zip(",.", marks, strict=True))))
    cell = negative.format(digits) if number < 0 else digits
    assert Decimal(parse_number(cell, marks[1])) == number


@given(st.one_of(st.text(), NEAR_MISSES), st.sampled_from(".,"))
def test_any_text_gives_a_value_in_range_or_none(cell, mark):
    number, year, age = parse_number(cell, mark), parse_year(cell), parse_age(cell)
    assert number is None or (isfinite(float(number)) and Decimal(number).is_finite())
    assert year is None or 1000 <= year <= 2999
    assert age is None or 0 <= age <= 150


@pytest.mark.parametrize(
    "cell",
    [
        "2015",
        "2015-12-31",
        "31/12/2015",
        "12/31/2015",
        "31.12.2015",
        "2015-12-31 00:00:00",
        "31 Dec 2015",
        "Dec. 31, 2015",
        "2015年度",
        "２０１５年",
        "平成27年",
        "平成２７年度末",
        "H27",
        "h.27",
        "平成27(2015)年度",
        "FY2015",
        "2015¹",
        "2015.0",
    ],
)
def test_every_way_to_write_2015(cell):
    assert parse_year(cell) == 2015


def test_the_first_year_of_an_era_is_its_gannen():
    assert [parse_year(cell) for cell in ["令和元年", "R2", "昭和64年"]] == [2019, 2020, 1989]


@pytest.mark.parametrize(
    "cell", ["15", "2 015", "2015-2016", "2015/16", "2015-13-01", "42369", "平成27(2016)年", "S70"]
)
def test_what_is_not_one_year_is_none(cell):
    assert parse_year(cell) is None


def test_ages_are_single_years_and_the_last_may_be_open():
    cells = ["0", "65 år", "100+ år", "110+", "65歳", "100歳以上", "90 and over", "0-4", "65.5"]
    assert list(map(parse_age, cells)) == [0, 65, 100, 110, 65, 100, 90, None, None]


def test_sexes_in_three_languages():
    assert {parse_sex(cell) for cell in ["Women", "kvinnor", "女", " FEMALE "]} == {"female"}
    assert {parse_sex(cell) for cell in ["men", "Män", "男"]} == {"male"}
