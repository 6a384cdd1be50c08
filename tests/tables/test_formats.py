"""One table gives one result, as CSV, xlsx, xls, ods or Parquet, and through every reader."""

import datetime
import shutil
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from formats import FORMATS, Formatted, write
from paygo.inputs.notices import gathering_notices
from paygo.inputs.tables import Column, TableOptions, read_mortality, read_table
from paygo.members.register.rows import Faults
from paygo.members.register.sources import ID, Source
from support import BOOKS, paygo, statements

few = settings(max_examples=12)
NAMES = st.sampled_from(["#1001", "QQ 12 34 56 C", "007", "*17", "Åsa Berg", "山田", "A,B", "12-3"])
IDS = st.lists(NAMES, min_size=1, unique=True) | st.lists(
    st.integers(0, 10**15 - 1), min_size=1, max_size=5, unique=True
)
YEARS = st.integers(1950, 2100)
PERSON = st.fixed_dictionaries(
    {
        "year": YEARS,
        "amount": st.integers(-(10**12), 10**12),
        "rate": st.none() | st.decimals(-1000, 1000, places=5),
        "percent": st.integers(0, 100),
        "married": st.booleans(),
    }
)
COLUMNS = [
    ID,
    Column("year", "year", required=False),
    Column("amount", "integer", required=False),
    Column("percent", "percent", required=False),
    Column("married", "text", required=False),
]


@st.composite
def people(draw):
    """The values that are meant, and the rows of one way to store them."""
    ids = draw(IDS)
    persons = [draw(PERSON) for _ in ids]
    names = draw(st.lists(st.sampled_from(list(persons[0])), unique=True))
    spellings = {
        "year": [int, float, str, lambda year: datetime.date(year, 12, 31)],
        "amount": [int, float, str],
        "rate": [lambda rate: None if rate is None else float(rate)],
        "percent": [int, lambda percent: Formatted(percent / 100, "0%", f"{percent}%")],
        "married": [bool, int, float, lambda yes: "yes" if yes else "no"],
    }
    meant = {"id": list(map(str, ids))} | {name: [p[name] for p in persons] for name in names}
    stored = [map(draw(st.sampled_from(spellings[name])), meant[name]) for name in names]
    return meant, [list(meant), *zip(ids, *stored, strict=True)]


@settings(max_examples=30)
@given(people())
def test_a_tidy_table_and_a_register_s_table_are_the_same_in_every_format(tmp_path, table):
    meant, rows = table
    for suffix in FORMATS:
        path = write(tmp_path / f"people.{suffix}", rows)
        tidy = read_table(path, [*COLUMNS, Column("rate", required=False)])
        assert all(tidy[name] == meant[name] for name in meant.keys() - {"married"}), suffix

        faults = Faults()
        found = Source(path, COLUMNS, TableOptions()).rows(faults)
        assert list(map(str, found.ids().values.tolist())) == meant["id"], suffix
        for name in meant.keys() & {"year", "amount", "percent"}:
            assert found.integers(name, -(10**12), 10**12).tolist() == meant[name], suffix
        if "married" in meant:
            assert found.flags("married").tolist() == meant["married"], suffix
        faults.raise_any()


@few
@given(st.lists(st.integers(1, 99_999), min_size=2, max_size=5), st.booleans())
def test_a_life_table_is_the_same_in_every_format(tmp_path, deaths, in_percent):
    meant = [Decimal(count).scaleb(-5) for count in deaths]
    cells = [Formatted(float(q), "0.000%", f"{q:%}") if in_percent else float(q) for q in meant]
    for suffix in FORMATS:
        path = write(tmp_path / f"life.{suffix}", [["age", "qx"], *enumerate(cells, 60)])
        figures = read_mortality(path).years[None]["total"]["probability"]
        found = [(ages.first, figure.value) for ages, figure in figures.items()]
        assert found == list(enumerate(map(float, meant), 60)), suffix


@settings(max_examples=4)
@given(st.lists(st.decimals(1, 9999, places=2), min_size=5, max_size=5), st.booleans())
def test_an_import_is_the_same_in_every_format(tmp_path, amounts, years_down):
    paid, drawn, fund, asset, debt = amounts
    meant = {
        "contributions": [None, paid],
        "pensions": [None, -drawn],
        "fund": [fund, fund + paid - drawn],
        "contribution_asset": [asset, asset],
        "liability": [debt, debt + 1],
    }
    rows = [["year", 2024, 2025], *([k, *(n and float(n) for n in v)] for k, v in meant.items())]
    rows = list(zip(*rows, strict=True)) if years_down else rows
    for suffix in FORMATS:
        path, folder = write(tmp_path / f"accounts.{suffix}", rows), tmp_path / suffix
        result = paygo("import", path, "-o", folder, "--force")
        assert result.exit_code == 0, result.stderr
        ours = statements(folder)
        assert {key: [ours.get((y, key)) for y in (2024, 2025)] for key in meant} == meant, suffix


@pytest.mark.parametrize(
    ("suffix", "unused"),
    [
        ("csv", ["--sheet 1", "--measure rate"]),
        ("xlsx", ["--encoding utf-8", "--measure rate"]),
        ("parquet", ["--sheet 1", "--encoding utf-8", "--measure rate"]),
    ],
)
def test_every_option_and_column_is_used_or_reported(tmp_path, suffix, unused):
    path = write(tmp_path / f"t.{suffix}", [["id", "", "amount", "town"], [1, 2, 3, "Lund"]])
    options = TableOptions(None, "utf-8", "Sheet" if suffix == "xlsx" else "1", "rate")
    *notices, columns = Source(path, COLUMNS[:3], options).notes
    assert [notice.split("`")[1] for notice in notices] == unused
    assert columns.endswith("These columns were not used: town, column B (no heading).")


def test_every_row_is_used_or_reported(save):
    path = save("\ufeff3,30\nid,amount\n1,#N/A\nSource: us\n2,20\nTotal,20\n")
    table = read_table(path, COLUMNS, TableOptions(encoding="cp1252"))
    assert (table["id"], table["amount"]) == (["1", "2"], [None, 20])
    assert [notice.cause for notice in table.notices] == [
        "`--encoding cp1252` was not used: the file is marked as UTF-8.",
        "3 lines were read as notes: 1, 4, 6.",
        '#N/A was read as no value under "amount", on these lines: 3.',
    ]


def test_a_book_warns_of_a_column_that_no_reading_of_its_table_used(tmp_path):
    book = shutil.copytree(BOOKS / "company", tmp_path / "company")
    assert paygo("statements", book).stderr == ""
    lines = (book / "salary.csv").read_text().splitlines()
    rows = [line if line.startswith("#") else f"{line},bonus" for line in lines]
    (book / "salary.csv").write_text("\n".join(rows))
    (warning,) = paygo("statements", book).stderr.splitlines()
    assert warning.endswith("salary.csv: Warning: These columns were not used: bonus.")


def test_a_file_that_is_read_for_two_purposes_is_reported_once(save):
    path = save("id,amount,year,town\n1,2,2020,Lund\n")
    with gathering_notices() as notices:
        for other in COLUMNS[1:3]:
            read_table(path, [ID, other])
    assert [notice.cause for notice in notices] == ["These columns were not used: town."]
