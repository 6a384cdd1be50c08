"""Each mistake gets one message, with its file, line, cause and remedy."""

import codecs
import pickle
import shutil

import pytest

from support import BOOKS, bean_check, edit, paygo, statements

PENSIONS = '"pensions"                        176,156 MSEK'
DURATION = '2006-12-31 custom "paygo" "turnover-duration"              32.04812'
LAST = "; The published balance sheet"
FACT = '2006-12-31 custom "paygo" '

# The text to replace, its replacement, and words of the cause and of the remedy.
SEEN_BY_THE_PLUGIN = [
    (PENSIONS, '"pension" 176,156 MSEK', "Unknown fact", 'Did you mean "pensions"?'),
    (PENSIONS, '"pensions" -176,156 MSEK', "annual report prints", "Write 176,156 MSEK"),
    (PENSIONS, '"pensions" 176,156 SEK', "is in SEK", "Write it in MSEK"),
    (PENSIONS, '"pensions" 176,156', "no currency", "Write 176,156 MSEK"),
    (PENSIONS, '"pensions"', "has no value", "Write one"),
    (PENSIONS, '"pensions" "176,156 MSEK"', "not an amount", "without quotes"),
    (PENSIONS, '"pensions" 176 156 MSEK', "a space splits", "without spaces"),
    (PENSIONS, '"pensions" 1,000,000,000,000 MSEK', "too large", "millions"),
    (PENSIONS, '"pensions" 1/3 MSEK', "decimals", "Round it"),
    ('"paygo" ' + PENSIONS, '"pago" "pensions" 176,156 MSEK', "looks like a fact", '"paygo"'),
    (DURATION, FACT + '"turnover-duration" 32,048', "outside its range", "decimal comma"),
    (DURATION, FACT + '"turnover-duration" 0', "outside its range", "as in 32.04812"),
    (DURATION, FACT + '"turnover-duration" 32 YEARS', "not a plain number", "without a currency"),
    (DURATION, DURATION.replace("12-31", "01-01"), "is dated", "2006-12-31"),
    (LAST, FACT + '"pensions" 1 MSEK', "stated twice", "Remove one"),
    (LAST, FACT + '"closing-fund" 857,937 MSEK', "never a plug", "balance Assets:Fund 857,937"),
    (LAST, FACT + '"closing-contribution-asset" 1 MSEK', "5,944,638", "Check the figure"),
    (LAST, FACT + '"revenue-effect" 1 MSEK', "is computed", "Remove it"),
    (LAST, FACT + '"income-index" 121,650', "far from", "decimal comma"),
    (LAST, FACT + '"balance-index" 130', "above the income index", "remove it"),
    (LAST, '2008-12-31 custom "paygo" "pensions" 1 MSEK', "2007 is missing", "include each year"),
    (LAST, "2006-06-01 pad Assets:Fund Equity:Difference", "hidden plug", "Equity:Difference"),
    (LAST, "2006-06-01 open Assets:Fund", "after its first use", "Open it earlier"),
    (
        LAST,
        '2006-06-01 * "Gift"\n  Assets:Fund 1 EUR\n  Equity:Difference',
        "is in EUR",
        "Write it in MSEK",
    ),
    ('"paygo_plugins" "sweden"', '"paygo_plugins" "sweeden"', "no rule set", "a shipped one"),
    ('"paygo_plugins" "sweden"', '"paygo_plugins"', "names no rule set", "sweden"),
    ('include "2005', 'plugin "paygo_plugins" "sweden"\ninclude "2005', "twice", "Remove one"),
]
SEEN_ONLY_BY_OUR_COMMANDS = [
    (DURATION, FACT + '"turnover-duration" 32,04812', "decimal comma", "decimal point"),
    (PENSIONS, '"pensions" 176\u00a0156 MSEK', "A space splits", "without spaces"),
    (PENSIONS, '"fund-return" −176,156 MSEK', "pasted character", "plain hyphen"),
    (PENSIONS, '"pensions" 176,156 msek', "not in capitals", "MSEK"),
    (PENSIONS, '"pensions" MSEK', "has no value", "before the currency"),
    (PENSIONS, "“pensions” 176,156 MSEK", "typographic quotes", "straight"),
    (PENSIONS, '"pensions 176,156 MSEK', "quote is not closed", "Add the missing"),
    (PENSIONS, '"pensions" 176,156 / 0 MSEK', "divided by zero", "Correct"),
    ("176,156", "176'156", "An apostrophe", "156,811"),
    ('"paygo_plugins"', '"paygo_plugin"', "no plugin", '"paygo_plugins"'),
    ("5,944,638 MSEK", "5 944 638 MSEK", "A space splits", "without spaces"),
    ('"2005.beancount"', '"2005.bean"', "is missing", "Check its name"),
    ('"2005.beancount"', '"2006.beancount"', "included twice", "only the year before"),
]


@pytest.fixture
def book(tmp_path):
    return shutil.copytree(BOOKS / "sweden", tmp_path / "sweden") / "2006.beancount"


def only_message(book):
    result = paygo("statements", book)
    assert (result.exit_code, result.stdout) == (1, "")
    (message,) = result.stderr.splitlines()
    return message


@pytest.mark.parametrize("case", SEEN_BY_THE_PLUGIN + SEEN_ONLY_BY_OUR_COMMANDS, ids=lambda c: c[2])
def test_a_mistake_gets_one_message_on_its_own_line(book, case):
    old, new, cause, remedy = case
    line = edit(book, old, new)
    message = only_message(book)
    assert message.startswith(f"{book}:{line}: ")
    assert cause in message
    assert remedy in message
    if case in SEEN_BY_THE_PLUGIN:
        (error,) = pickle.loads(pickle.dumps(bean_check(book)))
        assert f"{error.source['filename']}:{error.source['lineno']}: {error.message}" == message


def test_a_mistake_in_an_early_year_does_not_cascade(book):
    early = book.with_name("2002.beancount")
    line = edit(early, '"indexation"', '"indexering"')
    assert only_message(book.parent).startswith(f"{early}:{line}: ")
    assert len(bean_check(book.with_name("2015.beancount"))) == 1


def test_a_wrong_figure_is_reported_at_its_first_assertion_only(book):
    edit(book.with_name("2002.beancount"), "160,745", "160,746")
    assert "2002.beancount" in only_message(book.parent)


def test_a_copied_file_with_last_years_dates_is_one_message(book):
    copy = book.with_name("2007.beancount")
    copy.write_text(book.read_text().replace("2005.beancount", "2006.beancount"))
    assert only_message(copy).startswith(f'{copy}:9: "contributions" is stated twice')


def test_a_missing_duration_does_not_carry_forward(book):
    edit(book, DURATION + "\n  source", "; ")
    assert 'has no "turnover-duration"' in only_message(book)


def test_a_book_cannot_begin_with_movements(book):
    edit(book, 'include "2005.beancount"', "")
    assert "closing-* facts for 2005" in only_message(book)


def test_a_computed_amount_can_be_too_large(book):
    line = edit(book, "185,491", "185,491,000,000")
    message = only_message(book)
    assert message.startswith(f"{book}:{line}: ")
    assert "too large" in message


@pytest.mark.parametrize(
    ("old", "new", "hint"),
    [
        ("83,355", "-83,355", 'Flipping the sign of "fund-return" at 2006.beancount:13'),
        ("194,172", "-194,172", 'Flipping the sign of "indexation"'),
        ("-6,703,010", "6,703,010", "a liability is negative"),
        ("2007-01-01 balance Assets:Fund", "2006-12-31 balance Assets:Fund", "Date it 2007-01-01"),
    ],
)
def test_a_failed_assertion_says_which_one_change_would_mend_it(book, old, new, hint):
    edit(book, old, new)
    assert hint in only_message(book)
    assert any(hint in error.message for error in bean_check(book))


def test_no_flip_is_suggested_where_none_would_mend_it(book):
    edit(book, "83,355", "-83,356")
    assert "Flipping" not in only_message(book)


def test_a_forgotten_plugin_line_is_named(book):
    edit(book, 'plugin "paygo_plugins" "sweden"', "")
    assert only_message(book).startswith(f"{book}:1: The book has no plugin line")


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le"])
def test_utf16_is_named(book, encoding):
    book.write_text(book.read_text(), encoding=encoding)
    assert only_message(book).startswith(f"{book}:1: The file is in UTF-16")


def test_a_legacy_code_page_is_named(book):
    line = edit(book, "Swedish income pension", "Årsredovisning")
    book.write_text(book.read_text(), encoding="cp1252")
    assert only_message(book).startswith(f"{book}:{line}: The file is not in UTF-8")


def test_a_byte_order_mark_is_a_warning_and_windows_line_ends_are_nothing(book):
    expected = paygo("statements", book).stdout
    text = book.read_text()
    book.write_text(text[text.index("plugin") :] + text[: text.index("plugin")], newline="\r\n")
    assert paygo("statements", book).output == expected
    book.write_bytes(codecs.BOM_UTF8 + book.read_bytes())
    result = paygo("statements", book)
    assert (result.exit_code, result.stdout) == (0, expected)
    assert result.stderr.startswith(f"{book}:1: Warning: The file starts with a byte-order mark")


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ('extends = "sweden"\nnorm = 0,016\n', 2, "not valid TOML"),
        ('extends = "sweden"\n\ndampning = 2\n', 3, 'Did you mean "damping"?'),
        ('extends = "sweden"\nnorm = 1.6\n', 2, "write 0.016"),
        ("[damping]\nvalue = 1\n2010 = 0\n", 3, "outside its range of 1 to 20"),
        ("[damping]\nvalu = 1\n", 2, 'Did you mean "value"?'),
        ("[damping]\nrange = [0, 30]\n", 2, "outside its range"),
        ("[norm]\nrange = [0, 0.01]\n", 2, "is 0.016, outside"),
        ("[unit]\n2010 = 1\n", 2, "cannot change"),
        ("income_index = 100\n", 1, "for each year"),
        ('balancing = "no"\n', 1, "true or false"),
        ("fund_mean_years = 2.5\n", 1, "whole number"),
        ("norm = nan\n", 1, "outside its range"),
        ("retirement_shares = [0.5, 0.4]\n", 1, "sum to 1"),
        ('\nextends = "own.toml"\n', 2, "extends itself"),
        ('\nextends = "norway"\n', 2, 'no rule set "norway"'),
        ("format = 2\n", 1, "Upgrade"),
    ],
)
def test_a_malformed_rule_set_is_named_with_its_own_line(book, text, line, words):
    rules = book.with_name("own.toml")
    rules.write_text(text)
    edit(book, '"sweden"', '"own.toml"')
    message = only_message(book)
    assert message.startswith(f"{rules}:{line}: ")
    assert words in message
    assert len(bean_check(book)) == 1


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_rule_set_may_be_saved_as_windows_saves_it(book, encoding):
    expected = statements(book)
    book.with_name("own.toml").write_text('extends = "sweden"\n', encoding, newline="\r\n")
    edit(book, '"sweden"', '"own.toml"')
    assert statements(book) == expected
