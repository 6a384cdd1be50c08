"""Tables about people: the forms that are read, and the faults that stop everything."""

import re
import shutil

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given
from hypothesis import strategies as st

from members.helpers import contents, roll, stored, succeed
from paygo.members.register.directory import Directory
from paygo.members.register.rows import Ids
from paygo.members.register.text import UNKNOWN, Text
from support import paygo

HEADER = "id,birth_year,account,pension,married\n"


def open_table(folder, text):
    (folder / "members.csv").write_text(text)
    return paygo("members", "open", folder / "members.csv", "--year", 2018, "-o", folder / "out")


def test_every_fault_of_a_register_is_reported_by_row_with_a_count(tmp_path):
    rows = [
        "190001019876,1975,4711,0,no",
        "190001019876,1975,4711,0,no",
        "190001019877,2019,4711,0,no",
        "190001019878,1066,-4711,0,no",
        "190001019876,1975,,0,Svensson",
        ",1975,4711,4711,no",
        f"190001019879,1975,{10**25},0,no",
    ]
    result = open_table(tmp_path, HEADER + "\n".join(rows))
    for fault in (
        ":3: The id is that of an earlier row (2 rows: 3, 6).",
        ':4: "birth_year" is too high (1 row: 4).',
        ':5: "birth_year" is too low (1 row: 5).',
        ':5: "account" is negative (1 row: 5).',
        ':6: "account" is missing (1 row: 6).',
        ':6: "married" is not yes or no (1 row: 6).',
        ':7: "id" is empty (1 row: 7).',
        ":7: A pension is drawn before the earliest age, 61 (1 row: 7).",
        ':8: "account" is too high (1 row: 8).',
    ):
        assert fault in result.stderr
    assert not re.search("190001|4711|1066|Svensson", result.stderr.replace(str(tmp_path), ""))
    assert (result.exit_code, (tmp_path / "out").exists()) == (1, False)


@pytest.mark.parametrize(
    ("tables", "fault"),
    [
        ({"incomes": "id,income\n7001,5\n7002,-5\n7003,-7\n"}, "negative (2 rows: 3, 4)"),
        ({"incomes": "id,income\n7001,\n7002,5\n"}, '"income" is missing (1 row: 2)'),
        ({"incomes": "id,income\n7001,5\n7001,6\n"}, "earlier row (1 row: 3)"),
        ({"incomes": "id,income\n7009,5\n07001,5\n7002,5\n"}, "has this id (2 rows: 2, 3)"),
        ({"incomes": "id,income\n7001,7009 or so\n"}, 'Cannot read the cell under "income"'),
        ({"incomes": "id,year,income\n7001,2018,5\n"}, "no incomes for 2019"),
        ({"incomes": "id,year,income\n7001,2019,5\n7002,,5\n"}, '"year" is missing (1 row: 3)'),
        ({"deaths": "id,month\n7001,13\n"}, '"month" is too high (1 row: 2)'),
        ({"deaths": "id\n7009\n"}, "deaths.csv:2: No living member"),
        ({"retirements": "id\n7001\n7004\n"}, "earliest age, 61, in 2019 (1 row: 2)"),
        ({"retirements": "id,percent\n7004,30\n"}, "steps of 25"),
        ({"retirements": "id,percent\n7005,50\n"}, "draws that much already (1 row: 2)"),
        ({"entrants": "id,birth_year\n7008,2000\n7001,2000\n"}, "a member's already (1 row: 3)"),
        ({"entrants": "id,birth_year\n7008,2020\n"}, '"birth_year" is too high'),
        ({"entrants": "id,birth_year\nA7008,2000\n"}, "The id is text"),
    ],
)
def test_a_faulty_event_stops_the_roll_and_shows_no_ones_data(register, tables, fault):
    before, result = contents(register), roll(register, **tables)
    assert fault in result.stderr
    assert "700" not in result.stderr.replace(str(register.parent), "")
    assert (result.exit_code, contents(register)) == (1, before)


def test_a_fault_in_a_later_year_leaves_the_earlier_one_unwritten(register):
    tables = {
        "incomes": "id,year,income\n7001,2019,5\n7001,2020,5\n",
        "deaths": "id,year\n7001,2019\n",
    }
    assert "incomes.csv:3: No living" in roll(register, 2019, "--until", 2020, **tables).stderr
    assert 'Add a column "year"' in roll(register, 2019, "--until", 2020).stderr
    assert [path.name for path in register.iterdir()] == ["2018"]


def roll_parquet(register, **columns):
    pq.write_table(pa.table(columns), path := register.parent / "in[1].parquet")
    return paygo(
        "members", "roll", register, "--year", 2019, "--premium-return", 0.05, "--incomes", path
    )


def test_parquet_of_other_types_and_a_swedish_csv_give_the_same_register(register, tmp_path):
    twin = shutil.copytree(register, tmp_path / "twin")
    assert (
        roll(twin, incomes="Inkomster\nIncome;ID\n90 000;7004,0\n400 000,00;7001\n").exit_code == 0
    )
    assert roll_parquet(register, ID=["7001", "7004"], Income=[4e5, 9e4]).exit_code == 0
    assert contents(register) == contents(twin)


def test_faults_in_parquet_are_counted_from_row_one(register):
    result = roll_parquet(
        register, id=list(range(7001, 7021)), income=[0.5, np.nan, np.inf, *[1.0] * 17]
    )
    assert "not a whole number (2 rows: 1, 2)" in result.stderr
    assert "too high (1 row: 3)" in result.stderr
    assert "(15 rows: 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, ...)" in result.stderr
    assert (
        "too high (1 row: 1)" in roll_parquet(register, id=[7001], year=[20190], income=[1]).stderr
    )
    assert "as a number" in roll_parquet(register, id=[7001], income=["much"]).stderr
    assert '"income" is missing' in roll_parquet(register, id=[7001], pay=[1]).stderr


def test_ids_may_be_text_and_keep_their_zeros(tmp_path):
    assert open_table(tmp_path, HEADER + "007,1975,100,0,no\n7,1975,200,0,no\n").exit_code == 0
    assert roll(tmp_path / "out", incomes="id,income\n007,100000\n").exit_code == 0
    members = stored(tmp_path / "out" / "2019" / "members", "id", "credit")
    assert members == [("007", 14_880), ("7", 0)]
    assert "14,880" in succeed("members", "statement", tmp_path / "out", "007").stdout


def test_a_register_is_never_replaced(register):
    result = paygo("members", "synthesize", "-o", register, "--year", 2000)
    assert "There is a register here already" in result.stderr


def test_a_return_that_is_not_known_is_asked_for(register):
    rows = "".join(f"7001,{year},5\n" for year in range(2019, 2027))
    (path := register.parent / "incomes.csv").write_text("id,year,income\n" + rows)
    result = paygo("members", "roll", register, "--year", 2019, "--until", 2026, "--incomes", path)
    assert "Give --premium-return" in result.stderr


def test_nobody_outlives_the_top_age(tmp_path):
    assert open_table(tmp_path, HEADER + "1,1904,0,100,no\n").exit_code == 0
    assert "would outlive" in roll(tmp_path / "out", incomes="id,income\n1,0\n").stderr
    assert roll(tmp_path / "out", incomes="id,income\n1,0\n", deaths="id\n1\n").exit_code == 0


IDS = st.one_of(st.integers(-5, 20), st.integers(-(2**63), 2**63 - 1), st.integers(0, 2**60))


@given(
    st.lists(IDS, unique=True, max_size=12), st.lists(st.none() | IDS, max_size=12), st.booleans()
)
def test_the_directory_finds_what_a_dict_finds(known, others, as_text):
    def column(ids):
        numbers = np.array([member or 0 for member in ids], np.int64)
        return Text.spelling(numbers) if as_text else numbers

    directory, wanted = Directory(column(known)), [*others, *known[::-1]]
    positions = {member: at for at, member in enumerate(known)}
    is_usable = np.array([member is not None for member in wanted], bool)
    found = Ids(column(wanted), is_usable).positions_in(directory)
    assert found.tolist() == [positions.get(member, UNKNOWN) for member in wanted]
    assert not directory.has_repeats
