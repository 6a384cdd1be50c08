"""The guarantee and the supplement in a register, and the estimates of their basis."""

import shutil
from pathlib import Path

import pytest

from members.helpers import succeed
from support import amounts, paygo

RELEASED = Path(__file__).parents[1] / "promises" / "format-1" / "register"


def opened(folder, table, year=2025):
    (folder / "members.csv").write_text(table)
    return paygo("members", "open", folder / "members.csv", "--year", year, "-o", folder / "r")


def rolled(root, year, incomes="1,0", retiring=None):
    (path := root.parent / "incomes.csv").write_text(f"id,income\n{incomes}\n")
    options = ["--year", year, "--incomes", path, "--premium-return", 0.1]
    if retiring:
        (path := root.parent / "retirements.csv").write_text(f"id\n{retiring}\n")
        options += ["--retirements", path]
    return succeed("members", "roll", root, *options)


def statement(root, member, *options):
    result = succeed("members", "statement", root, member, "--format", "csv", *options)
    return amounts(result.stdout), result.stderr


def test_a_given_basis_is_used_and_nothing_is_assumed(tmp_path):
    """98,104 follows the index, less the norm, to 100,000 in 2026."""
    result = opened(
        tmp_path,
        "id,birth_year,account,pension,residence,premium_account,premium_credit,"
        "basis_account,basis_credit,basis_pension,years_with_income\n"
        "1,1950,0,50000,20,0,0,0,0,98104,20\n"
        "2,1950,0,50000,40,0,0,0,0,160000,30\n"
        "3,1990,0,0,40,30000,10000,0,0,0,3\n",
    )
    assert "lacks" not in result.stderr + rolled(tmp_path / "r", 2026).stderr
    first, second, third = (statement(tmp_path / "r", member)[0] for member in (1, 2, 3))
    assert (first[2026, "guarantee_basis"], first[2026, "guarantee_paid"]) == (100_000, 4_534)
    assert second[2026, "supplement_paid"] == 7_200 * 30 // 40
    assert third[2026, "premium_return"] == 20_000 * 0.1 + 10_000 * 0.01


def test_drawing_early_does_not_raise_the_guarantee(tmp_path):
    table = "id,birth_year,account\n1,1957,1500000\n2,1957,1500000\n"
    assert (
        "Assumed: the register of 2019 lacks basis_account" in opened(tmp_path, table, 2019).stderr
    )
    for year, retiring in (2020, 1), (2021, None), (2022, 2):
        rolled(tmp_path / "r", year, retiring=retiring)
    (early, _), (late, notes) = (statement(tmp_path / "r", member) for member in (1, 2))
    assert early[2022, "pension"] < late[2022, "pension"]
    assert early[2022, "guarantee_paid"] == late[2022, "guarantee_paid"] > 0
    basis = float(late[2022, "pension"]) * 18.5 / 16
    assert float(late[2022, "guarantee_basis"]) == pytest.approx(basis, abs=2)
    assert "the register of 2019 lacks basis_account" in notes


def test_a_released_register_keeps_its_years_and_says_what_it_assumes(tmp_path):
    root = shutil.copytree(RELEASED, tmp_path / "r")
    assert statement(root, 2)[0][2019, "guarantee_paid"] == 10_148  # As its flows.csv has it.
    assert "Assumed: the register of 2019 lacks years_with_income" in statement(root, 1)[1]
    assert "Assumed: the register of 2019 lacks basis_account" in rolled(root, 2020).stderr
    lines, _ = statement(root, 2)
    basis = float(lines[2020, "pension"]) * 18.5 / 16
    assert float(lines[2020, "guarantee_basis"]) == pytest.approx(basis, abs=2)
    assert statement(root, 2, "--year", 2019)[0][2019, "guarantee_paid"] == 10_148


@pytest.mark.parametrize(
    ("columns", "values", "fault"),
    [
        ("basis_pension", "5", "only one of the columns"),
        ("premium_credit", "5", ':2: "premium_credit" is above "premium_account"'),
        ("years_with_income", "71", ':2: "years_with_income"'),
    ],
)
def test_a_faulty_basis_is_refused(tmp_path, columns, values, fault):
    result = opened(tmp_path, f"id,birth_year,account,{columns}\n1,1950,0,{values}\n")
    assert result.exit_code == 1
    assert fault in result.stderr
