"""`paygo pension`: one person's account, pensions and returns."""

from decimal import Decimal

import pytest

from members.helpers import succeed
from paygo.actuarial.returns import capital_weighted, time_weighted
from support import amounts, paygo, shared_rows


def pension(folder, incomes, *options, born=1975):
    rows = "".join(f"{year},{income}\n" for year, income in incomes.items())
    (folder / "incomes.csv").write_text("year,income\n" + rows)
    arguments = "--birth-year", born, "--incomes", folder / "incomes.csv", "--format", "csv"
    return amounts(succeed("pension", *arguments, *options).stdout)


@pytest.fixture
def plain_system(tmp_path):
    """Options for a system with no norm, in which everyone dies at 85 and the index grows 2 %."""
    index = "".join(f"{year} = {100 * 1.02 ** (year - 2000):.8f}\n" for year in range(1999, 2051))
    rules = f"[norm]\nvalue = 0\n[payments_per_year]\nvalue = 1\n[income_index]\n{index}"
    (tmp_path / "rules.toml").write_text(rules)
    ages = "".join(f"{age},{int(age >= 84)}\n" for age in range(85))
    (tmp_path / "table.csv").write_text("age,probability\n" + ages)
    return "--rules", tmp_path / "rules.toml", "--mortality", tmp_path / "table.csv"


def test_a_year_at_the_ceiling_has_the_published_figures(tmp_path):
    lines = pension(tmp_path, {2015: 500_000})
    names = "member_contribution", "pensionable_income", "credit", "premium_credit"
    assert [lines[2015, name] for name in names] == [32_800, 435_750, 69_720, 10_893]


def test_the_time_weighted_return_of_2000_to_2010_is_the_published_one(tmp_path):
    lines = pension(tmp_path, dict.fromkeys(range(2000, 2011), 250_000))
    assert round(lines[2010, "time_weighted_return"], 3) == Decimal("0.025")


def test_the_published_yearly_returns_have_that_mean_too():
    rows = shared_rows("published/sweden_returns.csv")
    rates = [float(row["notional_indexation_percent"]) / 100 for row in rows]
    assert round(time_weighted(rates), 3) == 0.025


def test_a_late_deposit_weighs_late_returns_more():
    """100 earns 0 % and then 44 %. With 100 more in between, (1 + r)² + (1 + r) = 2.88."""
    assert time_weighted([0, 0.44]) == pytest.approx(0.2)
    assert capital_weighted([100, 100, 0], 288) == pytest.approx((12.52**0.5 - 3) / 2)
    assert capital_weighted([0, 100], 100) is None


def test_a_steady_career_has_the_pension_of_the_closed_form(tmp_path, plain_system):
    incomes = {year: round(1_000_000 * 1.02 ** (year - 2000)) for year in range(2000, 2040)}
    lines = pension(tmp_path, incomes, *plain_system)
    assert lines[2040, "divisor"] == 20
    assert float(lines[2040, "replacement_rate"]) == pytest.approx(40 * 0.16 / 20, abs=1e-5)
    for name in ("time_weighted_return", "capital_weighted_return"):
        assert float(lines[2039, name]) == pytest.approx(0.02, abs=1e-6)


def test_each_years_movements_lead_to_its_account(tmp_path):
    lines = pension(tmp_path, dict.fromkeys(range(1990, 2030), 300_000), born=1965)
    movements = "indexation", "inheritance_gain", "administration", "credit", "credit_balancing"
    for year in range(1991, 2036):
        change = sum(lines[year, name] for name in movements)
        assert lines[year, "account"] == lines[year - 1, "account"] + change


@pytest.mark.parametrize(
    ("born", "earliest", "guaranteed"),
    [(1954, 61, 65), (1959, 62, 66), (1961, 63, 67), (1975, 65, 68), (2001, 67, 70)],
)
def test_pensions_start_at_the_ages_that_the_law_allows(tmp_path, born, earliest, guaranteed):
    lines = pension(tmp_path, {2005: 100_000}, born=born)
    assert min(year for year, line in lines if line == "income_pension") == born + earliest
    paid = [
        year for (year, line), amount in lines.items() if line == "guarantee_pension" and amount
    ]
    assert min(paid) == born + guaranteed


def test_one_with_no_credits_gets_the_guarantee_for_the_years_of_residence(tmp_path):
    lines = pension(tmp_path, {2005: 0}, "--married", "--residence", 20, born=1950)
    assert lines[2015, "total_pension"] == 1.9 * 44_500 / 2
    assert (2015, "replacement_rate") not in lines


def test_a_salary_follows_the_index_after_the_history(tmp_path):
    lines = pension(tmp_path, {2024: 1}, "--salary", 228_080, "--growth", 0.5 / 10)
    assert [lines[year, "income"] for year in range(2024, 2028)] == [1, 220_230, 228_080, 239_480]


def test_what_is_assumed_is_said():
    result = succeed("pension", "--birth-year", 1970, "--salary", 400_000)
    for note in ("index of 1992-1998 is modelled", "stands still after 2026", "lives lengthen"):
        assert note in result.stderr


def test_the_answer_comes_first_a_month_in_todays_prices_and_the_years_on_request():
    person = "pension", "--birth-year", 1990, "--salary", 200_000, "--inflation", 0.02
    person += "--growth", 0.02
    yearly, text = amounts(succeed(*person, "--format", "csv").stdout), succeed(*person).stdout
    assert text.startswith("Pension in kronor a month, before tax, in today's prices (2026)\n")
    row = next(line for line in text.splitlines() if line.startswith("2059")).replace(",", "")
    names = "income_pension", "premium_pension", "guarantee_pension", "supplement", "total_pension"
    monthly = [round(float(yearly[2059, name]) / 12 / 1.02**33) for name in names]
    assert [int(cell) for cell in row.split()[1:7]] == [69, *monthly]
    longer = succeed(*person, "--yearly").stdout
    assert longer.startswith(text)
    assert ("The accounts at" in text, "The accounts at" in longer) == (False, True)


def test_an_income_that_looks_monthly_gets_a_warning(tmp_path):
    (path := tmp_path / "incomes.csv").write_text("year,income\n2019,30000\n2020,35000\n")
    for given in ("--salary", 35_000), ("--incomes", path):
        assert "give 420,000" in succeed("pension", "--birth-year", 1960, *given).stderr
    assert "monthly" not in succeed("pension", "--birth-year", 1960, "--salary", 120_000).stderr


def test_the_state_pays_on_credits_of_18_5_percent_for_the_years_with_income(tmp_path):
    """Since 1999 the credits have been 16 %. These 26 years give 26 / 40 of the supplement."""
    incomes = {year: 220_000 + 12_000 * (year - 1999) for year in range(1999, 2025)}
    lines = pension(tmp_path, incomes, born=1959)
    basis = float(lines[2025, "income_pension"]) * 18.5 / 16
    guaranteed = 1.17 * 58_800 - 0.48 * (basis - 1.26 * 58_800)
    assert float(lines[2025, "guarantee_pension"]) == pytest.approx(guaranteed, abs=2)
    assert 146_269 < basis < 186_160
    assert lines[2025, "supplement"] == 7_200 * 26 // 40
    parts = "income_pension", "premium_pension", "guarantee_pension", "supplement"
    assert lines[2025, "total_pension"] == sum(lines[2025, name] for name in parts)


def test_a_guarantee_with_no_basis_rate_tops_up_the_actual_pension(tmp_path):
    options = "--rules", tmp_path / "rules.toml"
    index = "".join(f"{year} = 100\n" for year in (2004, 2005))
    options[1].write_text(f'extends = "japan-notional-guarantee"\n[income_index]\n{index}')
    lines = pension(tmp_path, {2005: 3_000_000}, *options, born=1945)
    assert lines[2010, "income_pension"] > 0
    assert lines[2010, "total_pension"] == 1_350_000


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        ("1970,5", ":2: The year is missing or impossible"),
        ("2015,5\n2015,6", ":3: The year is that of an earlier row"),
        ("2015,-5", ":2: The income is missing, negative"),
        ("2014,5\n2015,", ":3: The income is missing"),
    ],
)
def test_a_faulty_history_is_refused_on_its_line(tmp_path, rows, fault):
    (tmp_path / "incomes.csv").write_text(f"year,income\n{rows}\n")
    result = paygo("pension", "--birth-year", 1975, "--incomes", tmp_path / "incomes.csv")
    assert (result.exit_code, result.stdout) == (1, "")
    assert fault in result.stderr


def test_wrong_calls_and_runaway_growth_are_refused():
    assert paygo("pension", "--birth-year", 1975).exit_code == 2
    assert (
        "fractions" in paygo("pension", "--birth-year", 1975, "--salary", 1, "--growth", 2).stderr
    )
    assert (
        "grows past"
        in paygo("pension", "--birth-year", 2300, "--salary", 1, "--growth", 0.2).stderr
    )


def test_the_text_shows_only_the_pensions_that_the_rules_have(tmp_path):
    (tmp_path / "plain.toml").write_text('extends = "notional"\nincome_index = { 2030 = 100 }\n')
    person = ("pension", "--birth-year=1990", "--salary=900000")
    plain = (*person, "--rules", tmp_path / "plain.toml")
    text, sweden = paygo(*plain, "--yearly").stdout, paygo(*person, "--yearly").stdout
    assert "Income pension" in text
    for heading in ("Premium", "Guarantee", "Supplement", "Total"):
        assert heading in sweden
        assert heading not in text
    assert ",guarantee_pension,0" in paygo(*plain, "--format=csv").stdout
