"""The register's columns, held against Python's own lists and against PyArrow's conversions."""

import re
import subprocess
import sys

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from members.helpers import roll
from paygo.members.register.arrow import from_numpy, nulls_of, to_numpy
from paygo.members.register.directory import is_repeat, sums_by_id
from paygo.members.register.frame import Frame
from paygo.members.register.text import Text

ROWS = st.lists(st.tuples(st.sampled_from([9, 10, -1, 2**62]), st.integers(0, 3)), max_size=9)


@given(
    st.lists(st.none() | st.integers(0, 100), max_size=20),
    st.sampled_from([pa.bool_(), pa.int8(), pa.uint16(), pa.int64(), pa.float32()]),
    st.integers(0, 10),
)
def test_a_slice_of_an_arrow_array_goes_to_numpy_and_back(numbers, kind, start):
    array = pa.array(numbers, pa.int64()).cast(kind).slice(min(start, len(numbers)))
    cells = array.to_pylist()
    assert nulls_of(array).tolist() == [cell is None for cell in cells]
    back = from_numpy(to_numpy(array))
    assert (back.type, back.to_pylist()) == (kind, [cell or 0 for cell in cells])


@given(st.lists(st.text("-0179 å", max_size=4) | st.integers(-(2**65), 2**65).map(str)))
@example([str(n) for n in (2**63 - 1, 2**63, -(2**63), -(2**63) - 1, 10**19 - 1)])
def test_text_is_an_integer_only_as_python_spells_one(cells):
    def expected(cell):
        is_usual = re.fullmatch("-?[0-9]+", cell) and str(int(cell)) == cell
        return int(cell) if is_usual and -(2**63) <= int(cell) < 2**63 else None

    values, is_integer = Text.of(cells).integers()
    found = [n if is_one else None for n, is_one in zip(values.tolist(), is_integer, strict=True)]
    assert found == list(map(expected, cells))


@pytest.mark.parametrize("spell", [int, str])
@given(rows=ROWS)
def test_a_frame_sorts_groups_and_sums_as_lists_do(spell, rows):
    def column(ids):
        return Text.of(ids) if spell is str else np.array(ids, np.int64)

    ids, amounts = [spell(member) for member, _ in rows], [amount for _, amount in rows]
    frame = Frame({"id": column(ids), "amount": np.array(amounts, np.int64)})
    records = [{"id": i, "amount": amount} for i, amount in zip(ids, amounts, strict=True)]
    in_order = sorted(records, key=lambda record: tuple(record.values()))
    assert frame.sorted_by("id", "amount").records() == in_order
    assert [(amount, part.records()) for amount, part in frame.groups("amount")] == [
        (amount, [r for r in records if r["amount"] == amount]) for amount in sorted(set(amounts))
    ]
    assert is_repeat(frame["id"]).tolist() == [member in ids[:at] for at, member in enumerate(ids)]
    wanted = [spell(10), spell(5), spell(9)]
    assert sums_by_id(frame, ["amount"], column(wanted))["amount"].tolist() == [
        sum(r["amount"] for r in records if r["id"] == member) for member in wanted
    ]


@pytest.mark.parametrize(
    "damage",
    [
        lambda table: table.drop_columns("credit"),
        lambda table: table.set_column(2, "account", table["account"].cast(pa.float64())),
        lambda table: table.set_column(0, "id", pa.array([7001, None, 7003])),
        lambda table: table.set_column(0, "id", pa.array([[1], [2], [3]])),
    ],
)
def test_a_stored_file_with_other_columns_is_refused(register, damage):
    path = register / "2018" / "members" / "1975.parquet"
    pq.write_table(damage(pq.read_table(path)), path)
    assert roll(register).stderr.startswith(f"{path}: The file is missing or damaged.")


def test_a_roll_does_not_import_pandas(register):
    incomes = pa.table({"id": ["7001", "7004"], "income": [400_000, 0]})
    pq.write_table(incomes, path := register.parent / "incomes.parquet")
    (entrants := register.parent / "entrants.csv").write_text("id,born,married\n8,2001,no\n")
    program = (
        "import sys; from paygo_reports.cli import main;"
        "main(sys.argv[1:], standalone_mode=False); sys.exit('pandas' in sys.modules)"
    )
    flags = "--year", "2019", "--premium-return", "0", "--incomes", path, "--entrants", entrants
    subprocess.run([sys.executable, "-c", program, "members", "roll", register, *flags], check=True)
    assert (register / "2019").is_dir()
