"""Members' tables as spreadsheets, pandas and databases store them."""

import datetime
from decimal import Decimal

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from formats import FORMATS, Formatted, write
from members.helpers import roll, stored, succeed
from support import paygo

TWO = [["id", "birth_year", "account"], [1, 1970, 1_000_000], [2, 1980, 2_000_000]]


def opened(folder, table):
    """The command's result, and the register's folder."""
    path = write(folder / "members.csv", table) if isinstance(table, list) else table
    return paygo("members", "open", path, "--year", 2018, "-o", folder / "out"), folder / "out"


def living(register, year=2019, column="id"):
    return [member[column] for member in stored(register / str(year) / "members")]


def enumeration(positions, names):
    """As Polars stores its type Enum."""
    positions, names = pa.array(positions, pa.uint8()), pa.array(names, pa.large_string())
    return pa.DictionaryArray.from_arrays(positions, names, ordered=True)


def roll_deaths(register, path):
    incomes = f"id,income\n{living(register, 2018)[-1]},0\n"
    return roll(register, 2019, "--deaths", path, incomes=incomes)


def test_incomes_that_are_formulas_without_values_stop_the_roll(tmp_path):
    _, register = opened(tmp_path, TWO)
    frame = pd.DataFrame({"id": [1, 2], "monthly": [30000, 25000], "income": ["=B2*12", "=B3*12"]})
    frame.to_excel(path := tmp_path / "incomes.xlsx", index=False, engine="xlsxwriter")
    arguments = "members", "roll", register, "--year", 2019, "--premium-return", 0.05, "--incomes"
    result = paygo(*arguments, path)
    assert result.stderr.count("a formula that was saved without its value") == 2
    assert (result.exit_code, "B2" in result.stderr) == (1, False)


@pytest.mark.parametrize("index", ["year", "id"])
def test_a_death_keeps_the_year_and_the_id_that_pandas_holds_as_an_index(tmp_path, index):
    _, register = opened(tmp_path, TWO)
    frame = pd.DataFrame({"year": [2019, 2020], "id": [1, 2]}).set_index(index)
    frame.index = pd.RangeIndex(frame.index[0], frame.index[-1] + 1, name=index)
    frame.to_parquet(path := tmp_path / "deaths.parquet", row_group_size=1)
    assert "1 rows of other years were left aside" in roll_deaths(register, path).stderr
    assert living(register) == [2]


@pytest.mark.parametrize("dead", ["#1001", "QQ 12 34 56 C", "*17", "# 17", "(a) 12"])
@pytest.mark.parametrize("deaths", ["id\n{}\n", "id,month\n{},3\n", "id      month\n{}  3\n"])
def test_a_death_is_booked_whatever_the_id_looks_like(tmp_path, dead, deaths):
    _, register = opened(tmp_path, [TWO[0], [dead, 1970, 5], ["Z", 1980, 5]])
    assert living(register, 2018) == [dead, "Z"]
    result = roll(register, incomes="id,income\nZ,0\n", deaths=deaths.format(dead))
    assert result.exit_code == 0, result.stderr
    assert living(register) == ["Z"]


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "parquet"])
@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("#REF!", "a spreadsheet's error"),
        ("#N/A", "a spreadsheet's error"),
        ("=A2+1", "saved without its value"),
        ("1.23457E+15", "lost its last digits"),
    ],
)
def test_what_a_spreadsheet_left_in_place_of_an_id_is_an_error(register, suffix, cell, cause):
    path = write(register.parent / f"deaths.{suffix}", [["id"], ["7001"], [cell]])
    result = roll(register, 2019, "--deaths", path)
    assert (result.exit_code, cause in result.stderr) == (1, True)


@pytest.mark.parametrize(("suffix", "long"), [("xlsx", 1234567890123456), ("parquet", 1e16)])
def test_ids_too_long_for_their_type_are_refused(tmp_path, suffix, long):
    result, _ = opened(tmp_path, write(tmp_path / f"m.{suffix}", [TWO[0], [long, 1970, 5]]))
    assert (result.exit_code, "lost its last digits" in result.stderr) == (1, True)


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_hundred_percent_is_the_whole_pension(tmp_path, suffix):
    rows = [[*TWO[0], "pension", "percent_drawn"], [1, 1950, 0, 9, Formatted(1, "0%", "100%")]]
    _, register = opened(tmp_path, write(tmp_path / f"m.{suffix}", rows))
    assert living(register, 2018, "percent_drawn") == [100]


@pytest.mark.parametrize(
    "married",
    [
        pa.array([1.0, 0.0]),
        enumeration([1, 0], ["no", "yes"]),
        pa.array([Decimal(1), Decimal(0)], pa.decimal128(38, 10)),
    ],
)
def test_parquet_from_a_database_is_read(tmp_path, married):
    columns = {
        "id": pa.array([Decimal(1), Decimal(10**17 + 1)], pa.decimal128(38, 10)),
        "birth_year": [1970, 1980],
        "account": pa.array([Decimal(5), Decimal(6)], pa.decimal128(38, 10)),
        "married": married,
        "changed": pa.array([datetime.datetime(2020, 1, 1)] * 2, pa.timestamp("us", "+05:30")),
    }
    pq.write_table(pa.table(columns), path := tmp_path / "members.parquet")
    result = succeed("members", "open", path, "--year", 2018, "-o", tmp_path / "out")
    assert "These columns were not used: changed." in result.stderr
    members = stored(tmp_path / "out" / "2018" / "members", "id", "account", "married")
    assert members == [(1, 5, True), (10**17 + 1, 6, False)]


def test_an_enumeration_of_ids_is_read(tmp_path):
    ids = enumeration([1, 0], ["b", "a"])
    table = pa.table({"id": ids, "birth_year": [1970, 1980], "account": [5, 6]})
    pq.write_table(table, path := tmp_path / "members.parquet")
    assert living(opened(tmp_path, path)[1], 2018) == ["a", "b"]
