"""Sweden's unbroken book, and the four years that its cohorts of 2020 are tested on."""

import shutil
from decimal import Decimal

import pytest

from paygo.inputs.rule_files import load_rules
from paygo_reports.figures.statements import Statements
from paygo_reports.loading.book import load_book
from support import (
    BOOKS,
    ROOT,
    amounts,
    bean_check,
    facts,
    paygo,
    run,
    shared_file,
    shared_rows,
    statements,
    write_book,
)

BOOK = "sweden-income-pension"
RATIOS = {2021: 1.1202, 2022: 1.1295, 2023: 1.1206, 2024: 1.1695}  # The yearly ordinances.
LIABILITY_2022 = 10_388_000  # Orange Report 2022.


@pytest.fixture(scope="module")
def book():
    return statements(BOOK)


@pytest.fixture
def copy(tmp_path):
    for name in ("sweden", "sweden-2018", BOOK):
        shutil.copytree(BOOKS / name, tmp_path / name)
    return tmp_path / BOOK


def misses(amount):
    """The published figures that a model does not come close enough to."""
    missed = [y for y in RATIOS if abs(float(amount(y, "balance_ratio")) - RATIOS[y]) > 0.015]
    gap = float(amount(2022, "liability")) / LIABILITY_2022 - 1
    return missed + ["liability"] * (abs(gap) > 0.005)


def test_the_book_is_unbroken_and_passes_bean_check(book):
    assert [year for year, line in book if line == "liability"] == list(range(2000, 2025))
    assert bean_check(BOOKS / BOOK / "2024.beancount") == []


def test_the_statement_of_2020_is_the_published_one(book):
    published = {
        r["line"]: Decimal(r["2020"]) for r in shared_rows("published/sweden_statement_2020.csv")
    }
    assert len(published) == 22
    assert {line: book[2020, line] for line in published} == published


def test_four_years_from_the_cohorts_of_2020(book):
    assert misses(lambda *key: book[key]) == []
    documented = (ROOT / "docs/validation.md").read_text(encoding="utf-8")
    for key in ((2022, "liability"), *((year, "balance_ratio") for year in RATIOS)):
        assert f"{book[key]:,}" in documented


@pytest.mark.parametrize("ages", [(55, 56), (62, 63), (68, 69)])
def test_a_wrong_retirement_age_fails_those_years(ages):
    wrong = {"retirement_age": {"2021": ages[0], "2023": ages[1]}}
    rules = load_rules(BOOK).amended("wrong", wrong, "Wrong on purpose")
    assert misses(Statements.of(load_book(BOOK, rules=rules)).amount)


@pytest.mark.parametrize(("age", "is_close"), [(65, True), (62, False), (68, False)])
def test_our_own_duration_of_2020_is_near_the_published_one_only_at_the_right_age(age, is_close):
    """The ratios keep the published duration's level, so they cannot tell this."""
    rules = load_rules(BOOK).amended("trial", {"retirement_age": {"0000": age}}, "A trial")
    ours, _ = load_book(
        str(BOOKS / BOOK / "2020.beancount"), rules=rules
    ).kept.system.patterns.duration(2020)
    assert (abs(float(ours) - 30.09487) < 0.75) == is_close


@pytest.mark.parametrize("power", [0.8, 1.25])
def test_a_wrong_life_table_fails_those_years(copy, power):
    """A power of the survivors multiplies every death rate."""
    path = copy / "tables/mortality.csv"
    _, header, *rows = path.read_text().splitlines()
    wrong = (
        f"{year},{age},{1e5 * (float(alive) / 1e5) ** (power if int(year) > 2020 else 1):.4f}"
        for year, age, alive in (row.split(",") for row in rows)
    )
    path.write_text("\n".join([header, *wrong]))
    assert misses(Statements.of(load_book(str(copy))).amount)


def test_the_shipped_tables_are_what_their_tool_makes(copy):
    source = shared_file("reference/sweden_population_deaths.csv")
    result = run("python", ROOT / "tools/model_sweden.py", source, copy)
    assert result.returncode == 0, result.stderr
    for table in (BOOKS / BOOK / "tables").iterdir():
        assert (copy / "tables" / table.name).read_text() == table.read_text()


def test_the_published_ratio_stands_beside_the_modelled_one_and_governs(book):
    published = {y: float(v) for (y, line), v in book.items() if line == "published_balance_ratio"}
    assert published == {2016: 1.0395, 2017: 1.0347, **RATIOS}
    for year, ratio in published.items():
        assert float(book[year + 2, "damped_ratio"]) == round(1 + (ratio - 1) / 3, 4)
    assert book[2022, "published_liability"] == LIABILITY_2022 != book[2022, "liability"]


def test_a_published_ratio_brakes_where_the_books_own_would_not(tmp_path):
    sheet = facts(2000, closing_fund=20, closing_contribution_asset=90, closing_liability=100)
    sheet += '2000-12-31 custom "paygo" "published-balance-ratio" 0.95\n'
    sheet += "".join(facts(year, income_index=100) for year in (2000, 2001, 2002))
    path = write_book(tmp_path, sheet)
    figures = statements(path)
    assert (figures[2000, "balance_ratio"], figures[2002, "balance_index"]) == (Decimal("1.1"), 95)
    assert paygo("report", path, "-o", tmp_path / "report.html").exit_code == 0
    assert "The published ratio is" in (tmp_path / "report.html").read_text(encoding="utf-8")
    twice = paygo("statements", write_book(tmp_path, sheet, facts(2002, balance_ratio=0.96)))
    assert 'also stated as "balance-ratio"' in twice.stderr


@pytest.mark.parametrize("name", ["sweden", "sweden-2018"])
def test_the_shorter_books_mention_this_one(name):
    result = paygo("statements", name)
    assert BOOK in result.stderr
    assert BOOK not in result.stdout


def projected(name, until, *options):
    result = paygo("project", name, f"--until={until}", "--format=csv", *options)
    assert result.exit_code == 0, result.stderr
    return amounts(result.stdout)


def test_the_surplus_is_first_handed_out_in_2027():
    figures = projected(BOOK, 2027, "--scenario=surplus-2027")
    assert min(year for year, line in figures if line == "liability") == 2025
    raised = 1 + (figures[2025, "balance_ratio"] / Decimal("1.15") - 1) / 3
    ratio = figures[2027, "balance_index"] / Decimal("228.08") / Decimal("1.018") / Decimal("1.02")
    assert raised > 1
    assert ratio == pytest.approx(raised, abs=Decimal("0.0001"))


def test_a_new_norm_is_a_plan_change_and_not_life_expectancy():
    before, after = projected("sweden", 2031), projected("sweden", 2031, "--set=norm@2030=0.01")
    assert [y for (y, line), v in after.items() if line == "plan_changes" and v] == [2030]
    assert float(after[2030, "life_expectancy"]) == pytest.approx(
        float(before[2030, "life_expectancy"]), rel=0.02
    )
    # Pensions are some 40 % of the liability, and are due in about 9 years on average.
    share = -after[2030, "plan_changes"] / before[2030, "liability"]
    assert float(share) == pytest.approx(0.4 * 9 * 0.006, rel=0.2)
