"""Spreadsheets, written by other libraries than the one that reads them."""

import datetime
import zipfile
from decimal import Decimal

import openpyxl
import pandas as pd
import pytest
import xlwt

from known_life import life_tables
from paygo.errors import InputError
from paygo.inputs.tables import Column, TableOptions, read_table
from paygo.inputs.tables.opening import open_grid
from paygo.inputs.tables.options import Limits

COLUMNS = [Column("year", "year"), Column("rate")]
ROWS = [["Rates", None], [None, None], ["Year", "Rate"], [2014, 1.016], ["H27", "1 234,5"]]


def write(path, rows, **more_sheets):
    if path.suffix == ".xls":
        workbook = xlwt.Workbook()
        sheet = workbook.add_sheet("Figures")
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                sheet.write(row, column, cell)
        workbook.save(path)
        return str(path)
    with pd.ExcelWriter(str(path)) as writer:
        for name, cells in {"Figures": rows, **more_sheets}.items():
            pd.DataFrame(cells).to_excel(writer, sheet_name=name, header=False, index=False)
    return str(path)


def edited(path, part, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert old.encode() in parts[part]
    parts[part] = parts[part].replace(old.encode(), new.encode())
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_stored_numbers_are_exact_whatever_the_text_beside_them(tmp_path, suffix):
    table = read_table(write(tmp_path / f"rates.{suffix}", ROWS), COLUMNS)
    assert table["year"] == [2014, 2015]
    assert table["rate"] == [Decimal("1.016"), Decimal("1234.5")]
    assert table.lines == [4, 5]


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_a_date_gives_its_year_and_a_sum_loses_its_binary_noise(tmp_path, suffix):
    rows = [["year", "rate"], [datetime.date(2015, 12, 31), 0.1 + 0.2]]
    table = read_table(write(tmp_path / f"rates.{suffix}", rows), COLUMNS)
    assert (table["year"], table["rate"]) == ([2015], [Decimal("0.3")])


def test_a_sheet_is_chosen_only_where_there_is_no_choice(tmp_path):
    assert len(read_table(write(tmp_path / "one.xlsx", ROWS, Empty=[]), COLUMNS)) == 2
    path = write(tmp_path / "two.xlsx", ROWS, Other=[["year", "rate"], [2000, 1]])
    with pytest.raises(InputError, match=r'several sheets.*"Other".*--sheet Figures'):
        read_table(path, COLUMNS)
    assert read_table(path, COLUMNS, TableOptions(sheet="other"))["year"] == [2000]


@pytest.mark.parametrize("cell", ["#REF!", "=B1*2"])
def test_an_error_or_a_formula_without_a_value_is_not_an_empty_cell(tmp_path, cell):
    workbook = openpyxl.Workbook()
    for row in [["year", "rate"], [2015, cell]]:
        workbook.active.append(row)
    workbook.save(tmp_path / "rates.xlsx")
    with pytest.raises(InputError) as caught:
        read_table(str(tmp_path / "rates.xlsx"), COLUMNS)
    assert f':2: Cannot read "{cell}"' in str(caught.value)


def test_a_cell_in_the_far_corner_is_refused_before_the_sheet_is_laid_out(tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active["A1"], workbook.active["XFD1048576"] = "year", 1
    workbook.save(tmp_path / "far.xlsx")
    with pytest.raises(InputError, match="limit of 16,000,000 cells"):
        read_table(str(tmp_path / "far.xlsx"), COLUMNS)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda sheet: sheet.write(65535, 255, 1), "limit of 2,000,000 cells"),
        (lambda sheet: sheet.row(1).set_cell_error(1, "#REF!"), 'Cannot read "#REF!"'),
    ],
)
def test_an_xls_workbook_is_surveyed_too(tmp_path, spoil, message):
    workbook = xlwt.Workbook()
    workbook.add_sheet("Empty")
    sheet = workbook.add_sheet("Rates")
    for place, cell in {(0, 0): "age", (0, 1): "qx", (1, 0): 65}.items():
        sheet.write(*place, cell)
    spoil(sheet)
    workbook.save(tmp_path / "rates.xls")
    with pytest.raises(InputError, match=message):
        life_tables(str(tmp_path / "rates.xls")).pooled(None)


def test_repeated_rows_count_against_the_limit(tmp_path):
    repeated = '<table:table-row table:number-rows-repeated="99999999">'
    path = edited(write(tmp_path / "rates.ods", ROWS), "content.xml", "<table:table-row>", repeated)
    with pytest.raises(InputError, match="limit of 16,000,000 cells"):
        read_table(path, COLUMNS)


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_text_counts_against_the_unpacked_size_each_time_it_is_used(tmp_path, suffix):
    path = write(tmp_path / f"long.{suffix}", [["x" * 30_000]] * 40)
    with pytest.raises(InputError, match=r"Unpacked.*limit of 1 MiB"):
        open_grid(path, TableOptions(), Limits(unpacked=2**20))


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_a_workbook_cut_short_is_called_damaged(tmp_path, suffix):
    path = tmp_path / f"rates.{suffix}"
    write(path, ROWS)
    path.write_bytes(path.read_bytes()[:1000])
    with pytest.raises(InputError, match="damaged"):
        read_table(str(path), COLUMNS)
