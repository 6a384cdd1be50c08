"""The catalogues, and how each language writes numbers, dates and sums."""

import datetime
from collections import Counter
from decimal import Decimal
from string import Formatter

import pytest
from babel.messages.pofile import read_po
from hypothesis import given
from hypothesis import strategies as st

from paygo_plugins.metadata import DERIVATION, INPUTS, ledger_wording
from paygo_reports.translations import LANGUAGES, Language
from paygo_reports.translations.catalogues import catalogue, files_of
from report.books import shipped_book
from support import paygo


def blanks(text):
    return {field for _, field, _, _ in Formatter().parse(text) if field}


def shared_texts(code):
    """Each language counts sums in its own powers of ten."""
    texts = catalogue(code)[None].items()
    texts = [*texts, *ledger_wording().items()] if code == "en" else texts
    return {key: blanks(text) for key, text in texts if not key.startswith("sum.")}


@pytest.mark.parametrize("code", ["sv", "ja"])
def test_every_language_has_every_text_with_the_same_blanks(code):
    assert shared_texts(code) == shared_texts("en")


@pytest.mark.parametrize("code", LANGUAGES)
def test_a_vocabulary_keeps_the_blanks_of_the_text_that_it_replaces(code):
    for vocabulary in catalogue("en").keys() | catalogue(code).keys():
        english, language = Language("en", vocabulary), Language(code, vocabulary)
        for key in {*catalogue("en").get(vocabulary, ()), *catalogue(code).get(vocabulary, ())}:
            if vocabulary:
                general = Language("en").get(key) or english.pattern(key)
                assert blanks(language.pattern(key)) == blanks(general), key


@pytest.mark.parametrize("code", LANGUAGES)
def test_no_text_is_empty_or_written_twice(code):
    written = 0
    keys = Counter()
    for path in files_of(code):
        with path.open("rb") as file:
            messages = [message for message in read_po(file, abort_invalid=True) if message.id]
        assert [message.id for message in messages if not message.string] == []
        keys.update((message.context, message.id) for message in messages)
        written += path.read_text("utf-8").count("\nmsgid ") - 1  # The first is the header.
    assert [key for key, count in keys.items() if count > 1] == []
    assert written == len(keys)


@pytest.mark.parametrize("code", LANGUAGES)
def test_each_basis_has_a_mark_of_its_own(code):
    marks = Language(code).texts("mark")
    assert len(set(marks.values())) == len(marks) > 1


def test_a_blank_for_a_year_of_the_accounts_brings_its_own_japanese_suffix():
    """Else a fiscal year would read 2024年度年."""
    groups = ("formula", "narration", "omission", "summary", "outlook", "note", "chart")
    texts = [text for group in groups for text in Language("ja").texts(group).values()]
    assert [text for text in texts if "{year}年" in text or "{applies}年" in text] == []


@pytest.mark.parametrize("book", ["sweden", "longevity", "japan", "company", "hoshida"])
def test_every_input_of_a_shipped_book_has_a_name_in_the_catalogues(book):
    names = set()
    for entry in shipped_book(book).entries:
        if DERIVATION in entry.meta:
            names.update(term.name for term in entry.meta[DERIVATION].terms)
        for posting in getattr(entry, "postings", ()):
            if INPUTS in (posting.meta or ()):
                names.update(posting.meta[INPUTS].names)
    assert len(names) > 3
    assert [name for name in names if Language("ja").name(name).isascii()] == []


@pytest.mark.parametrize(
    ("code", "formula", "cohort"),
    [
        ("sv", "skuld till pensionärer / delningstal", "Pensionärernas behållning 28,00"),
        ("ja", "受給者の残高 / 除数", "受給者の残高 28.00"),
    ],
)
def test_explain_speaks_each_language_down_to_the_cohorts(code, formula, cohort):
    text = paygo("explain", "longevity", 2004, "pensions_released", "--lang", code).stdout
    assert formula in text
    assert cohort in text


def test_a_vocabulary_renames_only_its_own_lines():
    funded = Language("sv", "funded")
    assert (Language("sv").label("fund"), funded.label("fund")) == ("Buffertfond", "Fond")
    assert funded.label("liability") == "Pensionsskuld"


@pytest.mark.parametrize(
    ("code", "number", "percent", "date"),
    [
        ("en", "-1,234,567.50", "1.63%", "31 March 2025"),
        ("sv", "-1\xa0234\xa0567,50", "1,63\xa0%", "31 mars 2025"),
        ("ja", "-1,234,567.50", "1.63%", "2025年3月31日"),
    ],
)
def test_numbers_keep_their_decimals_and_halves_round_up(code, number, percent, date):
    language = Language(code)
    assert language.number(Decimal("-1234567.50")) == number
    assert language.percent(Decimal("0.01625")) == percent
    assert language.date(datetime.date(2025, 3, 31)) == date


@given(st.integers(-(10**40), 10**40), st.integers(0, 12))
def test_no_digit_of_a_number_is_lost(digits, decimals):
    value = Decimal(f"{digits}e-{decimals}")
    assert Language("en").number(value) == f"{value:,f}"


@pytest.mark.parametrize(
    ("language", "amount", "currency", "said"),
    [
        ("en", "71172", "MSEK", "SEK 71.2 billion"),
        ("en", "0.5", "MEUR", "EUR 500,000"),
        ("en", "1234.5", "UNITS", "1,234.5 UNITS"),
        ("sv", "8516563", "MSEK", "8 517 miljarder kronor"),
        ("ja", "252418", "MSEK", "2,524億クローナ"),
        ("ja", "8516563", "MSEK", "8.52兆クローナ"),
        ("ja", "150", "BJPY", "1,500億円"),
        ("ja", "234500", "BJPY", "235兆円"),
        ("ja", "2.5", "TJPY", "2.50兆円"),
        ("ja", "30", "MJPY", "3,000万円"),
    ],
)
def test_sums_are_said_as_the_language_says_them(language, amount, currency, said):
    assert Language(language).money(Decimal(amount), currency).replace("\xa0", " ") == said


@given(st.integers(1, 10**11))
def test_a_spoken_sum_is_within_half_a_percent_of_the_figure(millions):
    said = Language("ja").money(Decimal(millions), "MJPY")
    yen = Decimal(said[:-2].replace(",", "")) * {"万": 10**4, "億": 10**8, "兆": 10**12}[said[-2]]
    assert abs(yen / (millions * 10**6) - 1) <= Decimal("0.005")
