"""A national system's book: its statements, its defaults, and what it refuses."""

from decimal import Decimal

import pytest

from national.countries import AS_THE_BASIS, lines, mature_country, starter
from paygo_reports.figures.cohorts import liability_by_cohort
from paygo_reports.figures.statements import Statements
from paygo_reports.loading.book import load_book
from support import amounts, bean_check, edit, paygo, statements

MOVEMENTS = ("new_credits", "pensions_released", "indexation", "liability_interest")


@pytest.fixture
def country(tmp_path):
    return starter(tmp_path)


def keep_columns(path, *names):
    header, *rows = (row.split(",") for row in path.read_text().splitlines() if row[0] != "#")
    kept = [header.index(name) for name in names]
    path.write_text("".join(",".join(row[i] for i in kept) + "\n" for row in [header, *rows]))


def add(path, text):
    path.write_text(path.read_text() + text + "\n")


def test_a_new_user_prices_two_reforms_in_three_commands(tmp_path):
    folder = tmp_path / "mine"
    assert paygo("init", folder, "--from", "national").exit_code == 0
    assert bean_check(folder / "2025.beancount") == []
    assert "Accrued-to-date liability" in paygo("statements", folder).stdout
    names = ("base", "later-retirement", "lower-accrual")
    options = [word for name in names for word in ("--scenario", name)]
    printed = paygo("project", folder, *options, "--until", 2045, "--summary", "--format", "csv")
    rows = {tuple(row.split(",")[:2]): row.split(",")[2] for row in printed.stdout.splitlines()}
    base, later, lower = (float(rows[name, "actuarial_balance"]) for name in names)
    assert base < lower < later
    assert 2026 < int(rows["base", "depletion_year"]) <= 2045


def test_the_liability_moves_by_named_lines_and_is_the_sum_of_its_cohorts():
    book = Statements.of(load_book("national"))
    moved = sum(book.amount(2025, line) for line in MOVEMENTS)
    assert book.amount(2024, "liability") - moved == book.amount(2025, "liability")
    cohorts = liability_by_cohort(book, 2025)
    assert sum(c.active + c.retired for c in cohorts) == book.amount(2025, "liability")
    assert all(c.active >= 0 and c.retired >= 0 for c in cohorts)
    assert not any(c.active for c in cohorts if c.birth_year <= 2025 - 70)
    assert "1960" in paygo("explain", "national", 2025, "pensions_released").stdout


def test_a_stepped_year_of_a_book_is_the_first_year_of_last_years_projection(tmp_path):
    opening = mature_country(tmp_path)
    path = lines(opening, 2026, **AS_THE_BASIS)
    cash = {"contributions": path["contributions"][0], "pensions": -path["pensions"][0]}
    text = [f'"{name}" {amount:.4f} MSEK' for name, amount in cash.items()]
    text += [f'"{name}" "{name}.csv"' for name in ("population", "mortality")]
    add(opening, "\n".join(f'2026-12-31 custom "paygo" {fact}' for fact in text))
    book = statements(opening)
    for line in (*MOVEMENTS, "liability", "contribution_asset", "accrued_liability"):
        assert float(book[2026, line]) == pytest.approx(path[line][0], abs=0.02)


@pytest.mark.parametrize(
    ("change", "line", "sign"),
    [
        ("[pension_factor]\n2025 = 0.9", "plan_changes", 1),
        ("[discount_margin]\n2025 = -0.01", "assumption_changes", -1),
    ],
)
def test_a_new_law_or_basis_has_its_own_line(country, change, line, sign):
    add(country / "rules.toml", change)
    book = statements(country)
    assert book[2025, line] * sign > book[2024, "liability"] / 20
    assert (2025, "liability_not_itemised") not in book


def test_a_new_table_by_age_is_experience_and_a_new_life_table_is_life_expectancy(country):
    before = statements(country)
    add(country / "2025.beancount", '2025-12-31 custom "paygo" "age-profile" "age-profile.csv"')
    after = statements(country)
    assert after[2025, "experience"] == pytest.approx(
        before[2025, "liability"] - after[2025, "liability"], abs=Decimal(2)
    )
    rows = (row.split(",") for row in (country / "mortality.csv").read_text().splitlines()[2:])
    longer = "".join(f"{age},{float(q) * 0.9}\n" for age, q in rows)
    (country / "longer.csv").write_text(f"age,probability\n{longer}")
    edit(country / "2025.beancount", "mortality.csv", "longer.csv")
    assert -0.05 < statements(country)[2025, "life_expectancy"] / before[2024, "liability"] < -0.01


def test_income_that_follows_pensions_reduces_the_liability_by_its_share(country):
    gross = statements(country)
    add(country / "2024.beancount", '2024-12-31 custom "paygo" "state-subsidy" 4,600 MEUR')
    net = statements(country)
    assert float(net[2024, "liability"] / gross[2024, "liability"]) == pytest.approx(0.75, 1e-5)
    assert net[2024, "accrued_liability"] == gross[2024, "accrued_liability"]
    assert net[2025, "assumption_changes"] < 0  # The subsidy ended.


def test_the_contribution_base_leaves_out_the_other_benefits():
    book = statements("national")
    base = book[2025, "contributions"] - book[2025, "other_benefits"]
    asset = base * book[2025, "turnover_duration"]
    assert book[2025, "other_benefits"] > 0
    assert book[2025, "contribution_asset"] == pytest.approx(asset, abs=Decimal("0.05"))


@pytest.mark.parametrize("oldest", ["85~", "Y_GE85", "85 years and over"])
def test_an_age_profile_spells_its_groups_as_a_life_table_may(country, oldest):
    before = statements(country)
    edit(country / "age-profile.csv", "85+", oldest)
    assert statements(country) == before


def test_missing_parts_get_defaults_that_are_named(country):
    keep_columns(country / "age-profile.csv", "age", "contributors", "mean_wage")
    book = statements(country)
    assert book[2024, "survivor_share"] == Decimal("0.15")
    assert book[2024, "mean_retirement_age"] == 65
    warnings = paygo("statements", country).stderr
    assert all(word in warnings for word in ("no pensioners", "no pensions", "survivor_share"))
    for line in ("survivor_share", "mean_retirement_age", "pensions_in_payment"):
        assert "the default" in paygo("explain", country, 2024, line).stdout
    assert float(book[2025, "pensions_released"]) == pytest.approx(19_300, rel=0.03)


def test_the_laws_own_accrual_rate_is_used(country):
    edit(country / "rules.toml", "# accrual_rate = 0.015", "accrual_rate = 0.02")
    given, fitted = statements(country), statements("national")
    ratio = given[2025, "new_credits"] / fitted[2025, "new_credits"]
    assert float(ratio) == pytest.approx(0.02 / float(fitted[2024, "accrual_rate"]), rel=1e-3)


def test_a_valuation_after_a_year_without_one_is_not_itemised(country):
    text = (country / "2025.beancount").read_text()
    cash = text[: text.index("; The cohorts are carried")]
    (country / "2025.beancount").write_text(cash + '2025-12-31 custom "paygo" "not-valued"\n')
    later = text.replace("2025", "2026").replace("2024.", "2025.")
    (country / "2026.beancount").write_text(later)
    population = (country / "population.csv").read_text()
    (country / "population.csv").write_text(population.replace("2025,", "2026,"))
    assert '"age-profile"' in paygo("statements", country).stderr
    add(country / "2026.beancount", '2026-12-31 custom "paygo" "age-profile" "age-profile.csv"')
    book = statements(country)
    assert book[2026, "liability_not_itemised"] == book[2024, "liability"] - book[2026, "liability"]


def test_a_projected_book_with_a_reform_stands_on_its_own(tmp_path):
    options = "--set", "award_factor@2027=0.9", "--until", 2028, "--format", "csv"
    printed = amounts(paygo("project", "national", *options, "-o", tmp_path).stdout)
    assert bean_check(tmp_path / "2028.beancount") == []
    assert printed[2027, "plan_changes"] > 0
    assert statements(tmp_path)[2025, "liability"] == statements("national")[2025, "liability"]


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("age-profile.csv", "25-29", "26-29", "Age 25 is missing"),
        ("age-profile.csv", "25-29", "24-29", "Age 24 is in two rows"),
        ("age-profile.csv", "25-29", "25-2x", 'Cannot read "25-2x" as an age'),
        ("age-profile.csv", "227900,35000", "227900,", '"mean_wage" has no value'),
        ("age-profile.csv", "227900", "-227900", "negative"),
        ("2025.beancount", '"wage-factor"      1.033', '"income-index" 100', "no meaning"),
        ("2025.beancount", '"wage-factor"      1.033', '"new-credits" 1 MEUR', "is computed"),
    ],
)
def test_a_mistake_is_shown_on_its_line(country, file, old, new, words):
    line = edit(country / file, old, new)
    result = paygo("statements", country)
    assert result.exit_code == 1
    assert f"{file}:{line}" in result.stderr
    assert words in result.stderr


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("2024.beancount", "18,400", "1,533", "Write yearly amounts"),
        ("rules.toml", "contribution_rate = 0.20", "contribution_rate = 0.05", "contribution_rate"),
        ("rules.toml", "normal_age = 65", "normal_age = 55", 'under "earliest_age"'),
        ("rules.toml", "normal_age = 65", "normal_age = 76", "outside its range"),
        ("2025.beancount", '2025-12-31 custom "paygo" "mortality"', ";", 'no "mortality" table'),
    ],
)
def test_figures_that_contradict_each_other_are_refused(country, file, old, new, words):
    edit(country / file, old, new)
    result = paygo("statements", country)
    assert result.exit_code == 1
    assert words in result.stderr


def test_a_contribution_rate_that_the_table_contradicts_gets_a_warning(tmp_path):
    paygo("init", tmp_path, "--from", "national")
    assert "were scaled" not in paygo("statements", tmp_path).stderr
    edit(tmp_path / "rules.toml", "contribution_rate = 0.20", "contribution_rate = 0.30")
    assert "earnings were scaled by 0.6" in paygo("statements", tmp_path).stderr
