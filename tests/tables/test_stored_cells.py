"""Cells whose stored value is not the figure that the user saw or meant."""

import datetime
import subprocess
import sys
from decimal import Decimal

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlsxwriter

from formats import FORMATS, SHEETS, Formatted, write
from paygo.errors import InputError
from paygo.inputs.tables import Column, TableOptions, read_table
from paygo.inputs.tables.number_formats import parse_format
from paygo.inputs.tables.opening import open_grid
from paygo.inputs.tables.options import Limits

COLUMNS = [Column("id", "text"), Column("amount", required=False)]


def refusal(path, columns=COLUMNS):
    with pytest.raises(InputError) as caught:
        read_table(str(path), columns)
    return str(caught.value)


@pytest.mark.parametrize(
    "fill",
    [
        lambda book, sheet: sheet.write_formula("B3", "=A3*12"),
        lambda book, sheet: sheet.write_array_formula("B2:B3", "{=A2:A3*12}", None, 12),
        lambda book, sheet: (book.set_calc_mode("manual"), sheet.write_formula("B3", "=A3*12")),
    ],
)
def test_the_zero_that_a_library_stores_for_a_formula_is_no_value(tmp_path, fill):
    with xlsxwriter.Workbook(path := tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        for row, cells in enumerate([["id", "amount"], [1, 0], [2]]):
            sheet.write_row(row, 0, cells)
        fill(book, sheet)
    (problem,) = refusal(path).splitlines()
    assert ":3: " in problem
    assert "a formula that was saved without its value" in problem


def test_a_formula_that_a_spreadsheet_worked_out_may_be_zero(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "t.xlsx") as book:
        book.calc_on_load = False
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["id", "amount"])
        sheet.write_row(1, 0, [1, "=A2-1"])
    assert read_table(str(path), COLUMNS)["amount"] == [0]


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("row", [["=A2+1", "5"], ["2", "=B2*2"]])
def test_a_formula_without_its_value_is_refused_in_every_format(tmp_path, suffix, row):
    path = write(tmp_path / f"t.{suffix}", [["id", "amount"], ["1", "5"], row])
    assert "a formula that was saved without its value" in refusal(path)


@pytest.mark.parametrize("suffix", SHEETS)
def test_a_format_that_divides_is_named_but_only_where_the_cell_is_wanted(tmp_path, suffix):
    path = write(tmp_path / f"t.{suffix}", [["id", "amount"], [1, Formatted(1.9e6, "#,##0,")]])
    assert 'its format "#,##0," shows it divided by 1,000' in refusal(path)
    assert read_table(path, COLUMNS[:1])["id"] == ["1"]


@pytest.mark.parametrize(
    ("code", "power"),
    [
        ('0.0,,"M"', -6),
        ("#,##0,_);[Red](#,##0,)", -3),
        ("#,##0,.0", -3),
        ("0.00%", 2),
        ('0.0"%"', 0),
        ("#,##0.00", None),
        ('#,##0", kr"', None),
        ("#,##0_%", None),
        ("mmm d, yyyy", None),
    ],
)
def test_the_power_of_ten_that_a_format_shows(code, power):
    assert getattr(parse_format(code), "power", None) == power


@pytest.mark.parametrize("suffix", SHEETS)
def test_sixteen_digits_are_an_amount_but_no_id(tmp_path, suffix):
    path = write(tmp_path / f"t.{suffix}", [["id", "amount"], [1, 2e15], [1234567890123456, 1]])
    (problem,) = refusal(path).splitlines()
    assert ':3: Cannot read "1234567890123460" under "id"' in problem
    assert "keeps 15 digits" in problem


def test_a_percentage_is_no_whole_number(save):
    assert "it is a percentage" in refusal(save("month\n100%\n"), [Column("month", "integer")])


def parquet(tmp_path, **columns):
    pq.write_table(pa.table(columns), path := tmp_path / "t.parquet")
    return str(path)


def test_parquet_s_types_give_the_figures_that_they_print_as(tmp_path):
    new_year = datetime.datetime(2019, 12, 31, 19, tzinfo=datetime.UTC)
    path = parquet(
        tmp_path,
        id=pa.array([Decimal(17)], pa.decimal128(38, 10)),
        amount=pa.array([0.1], pa.float32()),
        year=pa.array([new_year], pa.timestamp("ns", "+05:30")),
        tags=[[1, 2]],
        photo=[b"\xff"],
    )
    table = read_table(path, [*COLUMNS, Column("year", "year")])
    assert (table["id"], table["amount"], table["year"]) == (["17"], [Decimal("0.1")], [2020])
    assert 'its column has the type "list' in refusal(path, [Column("tags")])


@pytest.mark.parametrize("ids", [[1, 2, 3], [9, 6, 3], [1, 2, 7], ["a", "b", "c"]])
@pytest.mark.parametrize("drop", [True, False])
def test_the_index_of_pandas_is_a_column(tmp_path, ids, drop):
    frame = pd.DataFrame({"id": ids, "amount": [4, 5, 6]})
    frame.set_index("id", drop=drop).to_parquet(path := tmp_path / "t.parquet")
    assert read_table(str(path), COLUMNS)["id"] == list(map(str, ids))


def test_an_index_that_no_longer_fits_the_rows_is_refused(tmp_path):
    frame = pd.DataFrame({"amount": [4, 5, 6]}, pd.RangeIndex(1, 4, name="id"))
    pq.write_table(pa.Table.from_pandas(frame).slice(1), path := tmp_path / "t.parquet")
    assert 'The index "id" does not fit' in refusal(path)


def test_parquet_keeps_to_the_limits_and_may_be_damaged(tmp_path):
    path = parquet(tmp_path, id=["x" * 30_000] * 40)
    for limits, message in ((Limits(cells=30), "30 cells"), (Limits(unpacked=2**20), "1 MiB")):
        with pytest.raises(InputError, match=f"limit of {message}"):
            open_grid(path, TableOptions(), limits)
    (tmp_path / "t.parquet").write_bytes(b"PAR1 and no more")
    assert "damaged" in refusal(path)


def test_a_book_can_read_parquet_without_pandas(tmp_path):
    path = parquet(tmp_path, id=["a"], at=[datetime.datetime(2020, 1, 1)], amount=[1.5])
    program = (
        "import sys; from paygo.inputs.tables import Column, read_table;"
        "read_table(sys.argv[1], [Column('amount')]); sys.exit('pandas' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program, path], check=False).returncode == 0
