"""Tidy tables in text files."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from paygo.errors import InputError
from paygo.inputs.tables import Column, TableOptions, read_table
from paygo.inputs.tables.opening import open_grid
from paygo.inputs.tables.options import Limits

COLUMNS = [Column("birth_year", "year"), Column("balance"), Column("sex", "sex", required=False)]
CLEAN = "birth_year,sex,balance\n1970,female,156811.5\n1971,male,-1943\n"
SWEDISH = "Birth year;Kön;Balance\n1970;kvinnor;156 811,5\n1971;män;–1 943\n"
JAPANESE = "birth_year,性別,balance\n昭和45年,女,１５６８１１．５\n1971年,男,▲1943\n"


def refusal(path, columns=COLUMNS, **keywords):
    with pytest.raises(InputError) as caught:
        read_table(path, columns, **keywords)
    return caught.value


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((CLEAN, name) for name in ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"]),
        (SWEDISH, "cp1252"),
        (JAPANESE, "shift_jis"),
        ("Läsår på försök\n" + CLEAN, "cp1252"),
        ("sep=;\r\n" + SWEDISH, "utf-8-sig"),
        (SWEDISH.replace(";", "\t"), "utf-16"),
        (CLEAN.replace("\n", "\r"), "utf-8"),
        (CLEAN.replace("\n", "\r\r\n"), "utf-8"),
        (CLEAN.upper().replace(",", " , "), "utf-8"),
        (CLEAN.replace(",", "    "), "utf-8"),
        (CLEAN.replace(",", ",   "), "utf-8"),
        (CLEAN.replace(",", "   ").replace("156811", "156,811"), "utf-8"),
        ("# made from a, b, c\n# birth_year,balance\n" + CLEAN, "utf-8"),
        ("Balances, by cohort, 2020\nSEK, millions\n\n;;\n" + SWEDISH, "utf-8"),
        (CLEAN + ",,\n1) Preliminary,,\nSource: Statistics Sweden, 2020\n", "utf-8"),
        (CLEAN.replace("-1943", "1943-") + "-----\nTotal,,154868.5\n", "utf-8"),
        (CLEAN.replace("1971", "Younger cohorts\n1971"), "utf-8"),
    ],
)
def test_every_form_gives_what_the_clean_file_gives(save, text, encoding):
    table = read_table(save(text, encoding), COLUMNS)
    assert table["birth_year"] == [1970, 1971]
    assert table["sex"] == ["female", "male"]
    assert table["balance"] == [Decimal("156811.5"), -1943]


def test_rows_know_their_lines_past_notes_and_cells_of_several_lines(save):
    path = save('Title\n\nbirth_year,balance,note\n1970,1,"a\nb"\n\nSource: us\n1971,..,\n')
    table = read_table(path, COLUMNS)
    assert (table.lines, table.skipped) == ([4, 8], [7])
    assert table.floats("balance") == [1.0, None]
    assert "sex" not in table
    assert str(table.problem(1, "Wrong.", "Mend it.")) == f"{path}:8: Wrong. Mend it."


@given(st.lists(st.floats(-1e90, 1e90), min_size=1))
def test_floats_as_programs_write_them_come_back_exactly(save, numbers):
    text = "birth_year,balance\n" + "".join(f"1970,{number}\n" for number in [1.016, *numbers])
    assert read_table(save(text), COLUMNS).floats("balance") == [1.016, *numbers]


@pytest.mark.parametrize(
    "text", ["birth_year;balance\n1970;1,234\n", 'birth_year,balance\n1970,"1,234"\n']
)
def test_a_lone_separator_is_not_guessed(save, text):
    path = save(text)
    assert ':2: The comma in "1,234" under "balance"' in str(refusal(path))
    assert "`--decimal ,`" in str(refusal(path))
    assert '`decimal: ","`' in str(refusal(path, options=TableOptions(in_book=True)))
    assert read_table(path, COLUMNS, TableOptions(decimal=",")).floats("balance") == [1.234]
    assert read_table(path, COLUMNS, TableOptions(decimal=".")).floats("balance") == [1234]


@pytest.mark.parametrize(
    ("other", "expected"), [("0,5", 1.234), ("1,234,567", 1234), ("0.5", 1234)]
)
def test_one_cell_settles_the_separators_of_the_whole_table(save, other, expected):
    path = save(f"birth_year;balance\n1970;1,234\n1971;{other}\n")
    assert read_table(path, COLUMNS).floats("balance")[0] == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("birth_year;balance\n1970;0,5\n1971;0,6\n1972;0.7\n", ":4: The decimal mark is a comma"),
        ("birth_year,balance\n1970,32,42918\n", ":2: The row has 3 cells, and the header 2."),
        ("birth_year,balance\n1970,1O0\n", ':2: Cannot read "1O0" under "balance" as a number.'),
        ("birth_year,balance\nTotal,1\n1970,1\n", ':2: Cannot read "Total" under "birth_year"'),
        (b"birth_year,balance\n1970,1\x00\n", "neither text nor a spreadsheet"),
        ("Источник\nbirth_year,balance\n".encode("cp1251"), ":1: The file is not in UTF-8"),
        ("birth_year,balance\n1970,1\n19x1\n", ':3: Cannot read "19x1"'),
        ('birth_year,balance\n1970,"1\n1971,2\n', ":2: A quotation is never closed"),
        ("birth_year,balanse\n1970,1\n", ':1: The column "balanse" is unknown. Did you mean'),
        ("birth_year,balance,sxe\n1970,1,m\n", 'Did you mean "sex"?'),
        ("birth_year,balance (thousands)\n1970,1\n", 'Did you mean "balance"?'),
        ("birth_year,balance,Balance\n1970,1,2\n", 'More than one column is "balance".'),
        ("birth_year,pension\n1970,1\n", 'The column "balance" is missing.'),
        ("birth_year,balance\n", "no rows below its header"),
        ("", "No row names the columns."),
        ("birth_year  sex  balance\n1970  100\n1971  male  1000\n", ":2: The row has 2 cells"),
        (b"birth_year,balance\n1970,1\nK\x84lla: SCB\n", ":3: The file is not in UTF-8"),
        (b"%PDF-1.7\n", "neither text nor a spreadsheet"),
    ],
)
def test_a_bad_table_is_refused_at_its_line(save, text, message):
    assert message in str(refusal(save(text)))


def test_a_named_encoding_is_used_and_an_unknown_one_refused(save):
    path = save(SWEDISH.replace("–", "-"), "cp850")
    assert read_table(path, COLUMNS, TableOptions(encoding="cp850"))["sex"] == ["female", "male"]
    assert "no encoding" in str(refusal(path, options=TableOptions(encoding="rot13")))


def test_a_member_is_never_taken_for_a_note(save):
    path = save("member,months\n#17,12\nAnna\xa0Berg,\n007,3.0\nA12\n注連野,1\n")
    table = read_table(path, [Column("member", "text"), Column("months", "integer")])
    assert table["member"] == ["#17", "Anna Berg", "007", "A12", "注連野"]
    assert table["months"] == [12, None, 3, None, 1]


def test_personal_tables_give_places_and_a_count_but_no_content(save):
    error = refusal(save("birth_year,balance\n" + "19700101-1234,secret\n" * 30), personal=True)
    assert ':2: Cannot read the cell under "balance"' in str(error)
    assert "60 problems in all" in str(error)
    assert "secret" not in str(error)
    assert "1234" not in str(error)


def test_text_past_a_limit_is_refused_before_it_is_split(save):
    with pytest.raises(InputError, match="limit of 100 cells"):
        open_grid(save("1,2\n" * 51), TableOptions(), Limits(cells=100))
    with pytest.raises(InputError, match="limit of 1 MiB"):
        open_grid(save("1" * (2**20 + 1)), TableOptions(), Limits(size=2**20))


@given(st.one_of(st.binary(), st.text('0197,;.\t "\n\r-a#å').map(str.encode)))
def test_any_bytes_give_a_table_or_a_located_problem(save, noise):
    path = save(b"birth_year,balance\n" + noise)
    try:
        places = {read_table(path, COLUMNS).path}
    except InputError as error:
        places = {problem.file for problem in error.problems}
    assert places == {path}
