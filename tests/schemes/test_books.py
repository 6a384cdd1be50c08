"""The books of schemes: the shipped ones, and what a year's facts do."""

from decimal import Decimal

import pytest
from beancount import loader

from schemes.scheme_support import copy, funding, refusal, table
from support import BOOKS, bean_check, edit, paygo, shared_rows, statements

SOURCES = ("new_entrants", "pay_rises", "pension_rises", "exits", "pensioner_deaths")


def add(path, *facts):
    year = path.stem
    with path.open("a", encoding="utf-8") as file:
        file.writelines(f'{year}-12-31 custom "paygo" {fact}\n' for fact in facts)


@pytest.mark.parametrize("book", ["wage-shift-defined-benefit", "longevity-defined-benefit"])
def test_the_worked_examples_give_every_published_figure(book):
    rows = [row for row in shared_rows("published/worked_examples.csv") if row["book"] == book]
    published = {(int(row["year"]), row["line"]): Decimal(row["amount"]) for row in rows}
    ours = statements(book)
    assert len(published) >= 24
    assert {key: ours.get(key) for key in published} == published


def test_the_cohort_that_pays_12_and_18_for_24_earns_minus_15_percent():
    rate = float(statements("wage-shift-defined-benefit")[2003, "cohort_return"])
    assert round(rate, 2) == -0.15
    assert 12 * (1 + rate) ** 2 + 18 * (1 + rate) == pytest.approx(24, abs=1e-4)


def test_the_cohort_that_pays_12_and_12_for_24_and_12_earns_25_percent():
    figures = statements("longevity-defined-benefit")
    growth = 1 + float(figures[2004, "cohort_return"])
    assert round(growth, 2) == 1.25
    assert 12 * growth**3 + 12 * growth**2 == pytest.approx(24 * growth + 12, abs=1e-4)
    assert figures[2005, "cohort_return"] == 0


def test_forty_twenty_has_a_contribution_asset_unfunded_and_a_fund_in_its_place_funded():
    unfunded, funded = statements("forty-twenty-pay-as-you-go"), statements("forty-twenty")
    assert unfunded[2026, "liability"] == unfunded[2026, "contribution_asset"] == 1_200_000
    assert (unfunded[2026, "turnover_duration"], unfunded[2026, "fund"]) == (30, 0)
    assert (2026, "unfunded_liability") not in unfunded
    assert (2026, "contribution_asset") not in funded
    assert abs(funded[2026, "unfunded_liability"]) <= 1


def test_hoshidas_shock_is_a_loss_on_interest_in_an_account_of_its_own():
    figures = statements("hoshida")
    in_trillions = (round(figures[2002, line] / 1000, 1) for line in ("fund", "unfunded_liability"))
    assert list(in_trillions) == [Decimal("665.3"), Decimal("285.1")]
    entries = loader.load_file(str(BOOKS / "hoshida/2003.beancount"))[0]
    postings = (posting for entry in entries for posting in getattr(entry, "postings", ()))
    (loss,) = (p.units.number for p in postings if p.account == "Income:Fund:Return:InterestGain")
    assert loss == -figures[2002, "interest_gain"] == -figures[2002, "net_income"]
    assert loss == round(figures[2001, "fund"] * Decimal("0.3"))


def test_the_change_in_the_unfunded_liability_is_its_interest_less_payments_and_gains():
    figures = statements("company")
    year = {line: amount for (y, line), amount in figures.items() if y == 2025}
    gains = year["interest_gain"] + sum(year.get(source, 0) for source in SOURCES)
    costs = -year["administration"] * Decimal("1.04").sqrt()
    opening = figures[2024, "unfunded_liability"]
    expected = opening * Decimal("1.04") - year["past_service_payments"] + costs - gains
    assert year["unfunded_liability"] == pytest.approx(expected, abs=3)
    assert year["liability"] == year["active_reserve"] + year["pensioner_reserve"]
    assert year["past_service_payments"] == round(float(opening) * 0.04 / (1 - 1.04**-15))


def test_a_book_opens_with_what_paygo_funding_shows():
    assert statements("company")[2024, "liability"] == round(funding("company")["liability"])


def test_a_subsidy_pays_its_share_of_benefits_and_takes_it_off_the_liability(tmp_path):
    book = copy("forty-twenty-pay-as-you-go", tmp_path)
    edit(book / "scheme.toml", "entrants", "state_subsidy = 0.25\nentrants")
    figures = statements(book)
    lines = "contributions", "state_subsidy", "pensions", "pensions_released", "net_income"
    assert [figures[2026, line] for line in lines] == [30_000, 10_000, -40_000, 30_000, 0]
    assert figures[2026, "liability"] == figures[2026, "contribution_asset"] == 900_000


def test_stated_cash_beats_the_computed_and_leaves_the_valuation_alone(tmp_path):
    book = copy("hoshida", tmp_path)
    add(book / "2001.beancount", '"contributions" 223,052 BJPY', '"past-service-payments" 5 BJPY')
    figures = statements(book / "2001.beancount")
    assert figures[2001, "liability"] == figures[2000, "liability"]
    assert figures[2001, "net_income"] == 10_005


def test_a_change_under_the_fact_revalues_the_liability_on_its_own_line(tmp_path):
    book = copy("forty-twenty-pay-as-you-go", tmp_path)
    edit(book / "scheme.toml", "entrants", "contribution_rate = 0.2\nentrants")
    with (book / "2026.beancount").open("a") as file:
        file.write('  set: "retirement.multiple = 0.3"\n')
    # A tenth of 5 million yen, for 20 years, for 40 cohorts of a million who are yet to draw it.
    assert statements(book)[2026, "plan_changes"] == 400_000
    assert "retirement.multiple 2027 = 0.3" in paygo("explain", book, 2026, "plan_changes").stdout


def test_a_count_of_the_members_sends_each_difference_to_its_source(tmp_path):
    book = copy("wage-shift-defined-benefit", tmp_path)
    (book / "count.csv").write_text("age,members,service,pay,pension\n1,0.5,1,56,\n2,1,,,20\n")
    add(book / "2001.beancount", '"members" "count.csv"')
    figures = statements(book / "2001.beancount")
    # Half of those worth 24 − 12 have gone, the rest will pay 14, and 4 of the pensions have ended.
    assert [figures[2001, line] for line in ("exits", "pay_rises", "pensioner_deaths")] == [6, 1, 4]
    assert figures[2001, "liability"] == 25


def test_a_closed_scheme_runs_off_to_nothing(tmp_path):
    book = copy("hoshida", tmp_path)
    rows = table("project", book / "2001.beancount", "--until", 2010, "--set", "entrants=0")
    last = {row["line"]: Decimal(row["amount"]) for row in rows if row["year"] == "2010"}
    assert last["liability"] == last["pensions"] == last["payroll"] == 0
    assert abs(last["fund"]) < 20  # Roundings, with 34 % interest.
    assert "balance_ratio" not in last


def test_every_file_that_a_scheme_reads_is_watched_by_the_cache():
    options = loader.load_file(str(BOOKS / "company/2025.beancount"))[2]
    read = (path for path in (BOOKS / "company").iterdir() if path.name != "about.toml")
    assert set(map(str, read)) <= set(options["include"])


def test_a_copy_of_the_company_scheme_is_a_sound_book(tmp_path):
    assert paygo("init", tmp_path / "mine", "--from", "company").exit_code == 0
    assert bean_check(tmp_path / "mine/2025.beancount") == []
    assert funding(tmp_path / "mine") == funding("company")


@pytest.mark.parametrize(
    ("year", "fact", "words"),
    [
        (2001, '"pay-factor" 0.03', "For a rise, write 1.03"),
        (2001, '"indexation" 5 BJPY', "is computed"),
        (2001, '"turnover-duration" 30', "belongs to a contribution asset"),
        (2001, '"income-index" 100', "no meaning"),
        (2001, '"contributions" 213 BJPY', "the scheme's members give 213,052"),
        (2001, '"exits" "lost.csv"', "There is no table"),
        (2002, '"fund-return" 5 BJPY', 'stands beside "fund-return"'),
        (2000, '"entrants" 5', "only opens the book"),
        (2000, '"pensions" 5 BJPY', "first year"),
    ],
)
def test_a_fact_that_does_not_suit_a_scheme_is_refused_on_its_line(tmp_path, year, fact, words):
    book = copy("hoshida", tmp_path)
    add(book / f"{year}.beancount", fact)
    message = refusal("statements", book)
    assert words in message
    assert f"{year}.beancount:" in message
    assert message.count("\n") == 1


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("2002.beancount", '2002-12-31 custom "paygo" "scheme"', ";", '2002 has no "scheme"'),
        ("2002.beancount", '"scheme.toml"', '"lost.toml"', 'no file "lost.toml"'),
        ("2002.beancount", '"scheme.toml"', '"scheme.toml"\n  set: "intrest = 0"', '"interest"?'),
        ("2002.beancount", '"scheme.toml"', '"scheme.toml"\n  set: "interest"', "cannot be read"),
        ("2002.beancount", '"scheme.toml"', '"scheme.toml"\n  set: "pay = 1"', '"pay-factor"'),
        ("scheme.toml", "year = 2000", "year = 1999", "the book opens in 2000"),
    ],
)
def test_a_scheme_that_does_not_suit_its_book_is_refused(tmp_path, file, old, new, words):
    book = copy("hoshida", tmp_path)
    edit(book / file, old, new)
    message = refusal("statements", book)
    assert words in message
    assert f"{file}:" in message


def test_a_schemes_fact_in_a_notional_book_is_refused(tmp_path):
    book = copy("starter", tmp_path)
    add(book / "2025.beancount", '"pay-factor" 1.03')
    assert "is about a defined-benefit scheme" in refusal("statements", book)


def test_the_subsidy_is_a_share_of_the_pensions_that_are_stated(tmp_path):
    book = copy("forty-twenty-pay-as-you-go", tmp_path)
    edit(book / "scheme.toml", "entrants", "state_subsidy = 0.25\nentrants")
    add(book / "2026.beancount", '"pensions" 44,000 BJPY')
    assert statements(book)[2026, "state_subsidy"] == 11_000


def test_a_growing_scheme_opens_on_the_contributions_of_its_first_year(tmp_path):
    book = copy("forty-twenty-pay-as-you-go", tmp_path)
    edit(book / "scheme.toml", "entrants", "contribution_rate = 0.2\npay_growth = 0.1\nentrants")
    figures = statements(book)
    assert figures[2026, "contribution_asset"] / figures[2025, "contribution_asset"] == (
        pytest.approx(Decimal("1.1"), rel=Decimal("1e-4"))
    )


def test_a_cohort_that_paid_in_before_the_book_opened_has_no_rate_of_return(tmp_path):
    """The book sees the oldest workers pay 0.5 once and draw 0.5 twice, which would be 62 %."""
    book = copy("hoshida", tmp_path)
    edit(book / "scheme.toml", "entrants", "contribution_rate = 0.5\nentrants")
    assert "cohort_return" not in {line for _, line in statements(book)}


def test_a_dated_change_revalues_the_balance_sheet_of_the_year_before(tmp_path):
    book = copy("forty-twenty-pay-as-you-go", tmp_path)
    rates = "contribution_rate = { value = 0.2, 2027 = 0.21 }"
    edit(book / "scheme.toml", "entrants", f"{rates}\nentrants")
    # A point more of 5 million yen, from cohorts of a million with 1 to 39 years left to work.
    assert statements(book)[2026, "plan_changes"] == 50 * sum(range(40))
