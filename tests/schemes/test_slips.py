"""Slips in a scheme's files that would change its figures in silence."""

import shutil

import pytest

from support import BOOKS, amounts, edit, facts, paygo, write_book


@pytest.fixture
def company(tmp_path):
    return shutil.copytree(BOOKS / "company", tmp_path / "company")


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("members.csv", "age,members", "age,lives", "each row would count as one member"),
        ("exits-2025.csv", "disability", "ill_health", "not a cause of exit"),
        ("scheme.toml", "\npay = ", "\n# pay = ", "Entrants would earn"),
        ("scheme.toml", "\nentrants = 70", "\n#", 'no "entrants"'),
        ("2025.beancount", '"scheme.toml"', '"scheme.toml"\n  sets: "interest = 0.03"', '"set"?'),
    ],
)
def test_a_slip_is_refused(company, file, old, new, words):
    edit(company / file, old, new)
    assert words in paygo("statements", company).stderr


def test_a_member_younger_than_the_table_of_exits_is_refused(company):
    (company / "members.csv").write_text("age,service,pay\n16,1,30\n")
    assert "members.csv:2: The member is younger" in paygo("funding", company).stderr


def test_the_base_scenario_follows_assumptions_that_change_from_a_year_on(company):
    edit(
        company / "scheme.toml", "pay_growth = 0.025", "pay_growth = { value = 0.025, 2028 = 0.05 }"
    )
    edit(company / "scheme.toml", "interest = 0.04", "interest = { value = 0.04, 2028 = 0.02 }")
    figures = amounts(paygo("project", company, "--until=2030", "--format=csv").stdout)
    assert figures[2030, "payroll"] / figures[2029, "payroll"] > 1.04
    assert [figures.get((2030, line), 0) for line in ("pay_rises", "interest_gain")] == [0, 0]


def test_the_statements_say_which_of_japans_years_are_interpolated():
    assert "Interpolated: 2006–2009, 2011–2019" in paygo("statements", "japan").stdout


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("scheme.toml", "0.02\n", "0.02\nindexation = 0.01\n", ':10: "indexation" stands under'),
        ("scheme.toml", "interest", "discount_rate", 'Did you mean "interest"?'),
        ("scheme.toml", "liability", "# liability", 'set liability = "projected-unit-credit"'),
        ("people.csv", "1970-04-12,2000-01-01", "2000-01-01,1970-04-12", "the two are swapped"),
        ("people.csv", ",pay", ",wage_sum", 'If it is an amount, call it "pay"'),
        ("people.csv", "1988-09-30", "1970-04-12", ":3: Warning: This member has the same dates"),
    ],
)
def test_a_slip_in_a_list_of_employees_or_its_plan_is_named(tmp_path, file, old, new, words):
    (tmp_path / "people.csv").write_text(
        "birth_date,hire_date,pay\n1970-04-12,2000-01-01,600\n1988-09-30,2000-01-01,600\n"
    )
    (tmp_path / "scheme.toml").write_text(
        'year = 2026\nliability = "projected-unit-credit"\ninterest = 0.03\nretirement_age = 67\n'
        'top_age = 86\n[tables]\nmembers = "people.csv"\n[retirement]\naccrual = 0.02\n'
    )
    assert words not in paygo("funding", tmp_path).stderr
    edit(tmp_path / file, old, new)
    assert words in paygo("funding", tmp_path).stderr


def test_a_percentage_typed_as_a_factor_is_warned_of(company):
    edit(company / "2025.beancount", "1.032", "2.5")
    assert "rise of 150%. For a rise of 2.5%, write 1.025." in paygo("statements", company).stderr


@pytest.fixture
def staff(tmp_path):
    """One employee, who has earned 10 years × 2 % × 500, for each of 20 years of pension."""
    (tmp_path / "scheme.toml").write_text(
        'year = 2026\nliability = "projected-unit-credit"\ninterest = 0\nretirement_age = 67\n'
        'top_age = 86\n[tables]\nmembers = "people.csv"\n[retirement]\naccrual = 0.02\n'
    )
    (tmp_path / "people.csv").write_text("birth_date,hire_date,pay\n1970-04-12,2017-01-01,500\n")
    return tmp_path


@pytest.mark.parametrize(
    ("heading", "is_named"),
    [("Employee no.", False), ("staff_id", False), ("Surname", False), ("Cost centre", True)],
)
def test_a_list_of_employees_may_have_the_personnel_offices_columns(staff, heading, is_named):
    edit(staff / "people.csv", "pay\n", f"pay,{heading}\n")
    edit(staff / "people.csv", "500", "500,17")
    result = paygo("funding", staff, "--format", "csv")
    assert float(dict(row.split(",") for row in result.stdout.split())["liability"]) == 2000
    assert ("not used" in result.stderr) == is_named


@pytest.mark.parametrize(
    ("first", "second", "is_warned"),
    [
        ("interest = 0.01", "", True),
        ("interest = 0.01", "pay_growth = 0.01", True),
        ("interest = 0.01", "interest = 0", False),
        ("entrants = 0", "", False),
    ],
)
def test_a_change_that_the_next_year_does_not_repeat_is_named(staff, first, second, is_warned):
    years = (
        facts(year, scheme='"scheme.toml"') + (f'  set: "{changes}"\n' if changes else "")
        for year, changes in ((2026, ""), (2027, first), (2028, second))
    )
    result = paygo("statements", write_book(staff, *years))
    assert result.exit_code == 0, result.stderr
    assert ("2027 set" in result.stderr) == is_warned
