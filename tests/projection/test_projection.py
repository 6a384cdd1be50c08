"""The central path: Sweden's outcomes, the books that it writes, and a steady state."""

import gc
import tempfile
from decimal import Decimal
from functools import cache

import numpy as np
import pytest

import paygo_reports
from paygo.actuarial.population import Demography, Population
from paygo.actuarial.returns import internal_rates
from paygo.studies.economy import fund_return
from paygo_reports.loading.book import load_book
from paygo_reports.projecting.books import project_path
from paygo_reports.projecting.request import prepare
from support import amounts, bean_check, edit, facts, paygo, statements, write_book

BESIDE = ("population", "pension_change", "replacement_rate", "cohort_return")


def project(*arguments):
    result = paygo("project", *arguments, "--format", "csv")
    assert result.exit_code == 0, result.stderr
    return amounts(result.stdout)


@cache
def outcome(scenario):
    return (
        paygo_reports.project("sweden", scenario)
        .pivot(index="year", columns="line", values="amount")
        .loc[:2090]
    )


def first_year(condition):
    return condition[condition].index[0]


def test_the_base_scenario_meets_the_agencys_outcomes():
    base = outcome("base")
    assert abs(first_year(base.net_contribution > 0) - 2038) <= 4
    assert 3.6 <= base.fund_strength.min() <= 4.3
    assert abs(base.fund_strength.idxmin() - 2025) <= 4
    assert base.balance_ratio.min() > 1
    assert list(base.population[[2040, 2060]]) == pytest.approx([12e6, 13e6], rel=0.02)


def test_the_optimistic_scenario_meets_the_agencys_outcomes():
    optimistic = outcome("optimistic")
    assert abs(first_year(optimistic.net_contribution > 0) - 1 - 2027) <= 4
    assert optimistic.fund_strength[2030] == pytest.approx(6.5, abs=0.5)


def test_the_pessimistic_scenario_meets_the_agencys_outcomes():
    pessimistic = outcome("pessimistic")
    assert pessimistic.net_contribution.max() < 0
    assert abs(first_year(pessimistic.fund < 0) - 2050) <= 10
    assert 0.97 <= pessimistic.balance_ratio.min() <= 0.99


@pytest.mark.xfail(strict=True, reason="A known miss: see docs/validation.md")
@pytest.mark.parametrize(("scenario", "year"), [("base", 2035), ("optimistic", 2028)])
def test_the_ratio_reaches_eleven_tenths_when_the_agencys_does(scenario, year):
    assert abs(first_year(outcome(scenario).balance_ratio >= 1.1) - year) <= 4


def test_the_first_years_keep_the_indices_that_the_real_book_has():
    assert list(outcome("base").balance_index[[2016, 2017]]) == [159.37, 166.39]


def test_written_books_pass_bean_check_and_give_the_same_statements(tmp_path):
    settings = "--set", "damping@2019=1", "--set", "retirement_shares=[0.25,0.75]"
    projected = project(
        "sweden", "--scenario=pessimistic", "--until=2050", *settings, "-o", tmp_path
    )
    assert bean_check(tmp_path / "2050.beancount") == bean_check(tmp_path / "2016.beancount") == []
    written = statements(tmp_path)
    assert {k: v for k, v in written.items() if k[0] > 2015} == {
        k: v for k, v in projected.items() if k[1] not in BESIDE
    }
    assert {k: v for k, v in written.items() if k[0] <= 2015} == {
        k: v for k, v in statements("sweden").items() if k[0] <= 2015
    }
    basis = paygo_reports.statements(tmp_path, year=2030).basis
    assert set(basis) == {"projected"}
    assert paygo("project", "sweden", "--until=2050", "-o", tmp_path).exit_code == 1
    assert (
        "stay behind"
        in paygo("project", "sweden", "--until=2020", "-o", tmp_path, "--force").stderr
    )


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("pessimistic", {}),
        ("base", {"surplus_distribution": True}),
        ("base", {"fund_mean_years": 3, "damping": 1}),
    ],
)
def test_the_engines_own_lines_are_those_that_the_plugins_derive_from_its_books(name, settings):
    model, (scenario,), until = prepare(load_book("sweden"), [name], 2070, settings)
    lines = model.engine(scenario).lines(scenario.series(3, range(5, 6)), until, None)
    ledger = project_path(model, scenario, until, seed=3, path=5).statements
    figures = [f for f in ledger.rows() if 2015 < f.year <= until]
    assert "balance_index" in {figure.line for figure in figures}
    for figure in figures:
        assert lines[figure.line][0, figure.year - 2016] == pytest.approx(
            float(figure.amount), rel=0, abs=6e-7
        )


@pytest.fixture
def steady_book(tmp_path):
    ages = range(100)
    rows = (f"{a},{0.0005 + 3e-5 * 1.1**a:.6f},{(20 <= a < 65) * (1000 + 10 * a)}\n" for a in ages)
    (tmp_path / "table.csv").write_text("age,rate,earnings\n" + "".join(rows))
    pointers = {"earnings": '"table.csv"', "mortality": '"table.csv"'}
    return write_book(tmp_path, facts(2000, cohort_balances='"steady-state"', **pointers))


def test_in_a_steady_state_nothing_drifts_in_300_years(steady_book):
    figures = project(steady_book, "--scenario=steady", "--until=2300")
    opening = statements(steady_book)
    for year in range(2001, 2301):
        for line in ("liability", "contribution_asset", "turnover_duration", "balance_ratio"):
            assert figures[year, line] == pytest.approx(opening[2000, line], rel=Decimal("1e-6"))
        assert abs(figures[year, "fund"]) <= Decimal("0.01") * (year - 2000)


def test_with_growing_wages_the_ratio_stays_one_and_every_cohort_earns_their_growth(steady_book):
    growth = {"real_wage_growth": 0.015, "inflation": 0.02}
    frame = paygo_reports.project(steady_book, "steady", until=2300, settings=growth)
    assert set(frame[frame.line == "balance_ratio"].amount) == {1}
    returns = paygo_reports.cohort_returns(steady_book, "steady", until=2300, settings=growth)
    assert list(returns.set_index("birth_year").cohort_return.loc[2000:2180]) == pytest.approx(
        [0.015] * 181, abs=1e-5
    )


def test_after_a_one_year_loss_balancing_brings_the_ratio_back_to_one(steady_book):
    opening = statements(steady_book)
    fund = round(opening[2000, "contribution_asset"] / 8)
    with steady_book.open("a") as file:
        file.write(
            facts(
                2000,
                closing_fund=fund,
                closing_liability=opening[2000, "contribution_asset"] + fund,
            )
        )
    figures = project(
        steady_book,
        "--scenario=steady",
        "--until=2100",
        "--set",
        "shock.fund_return@2003=-0.3",
        "--set",
        "damping=3",
    )
    assert figures[2003, "fund_return"] / figures[2002, "fund"] == pytest.approx(
        Decimal("-0.3"), abs=Decimal("0.01")
    )
    assert figures[2003, "balance_ratio"] < Decimal("0.97")
    assert (
        figures[2004, "pension_change"]
        == figures[2002, "pension_change"]
        > figures[2005, "pension_change"]
    )
    assert min(figures[year, "balance_ratio"] for year in range(2010, 2101)) >= 1
    assert round(figures[2100, "balance_ratio"], 3) == 1


def test_a_worked_example_projects_on_in_its_new_steady_state():
    figures = project("wage-shift", "--scenario=steady", "--until=2010")
    assert [figures[2010, line] for line in ("pensions", "liability", "replacement_rate")] == [
        -24,
        30,
        Decimal("0.5"),
    ]


def test_a_higher_contribution_rate_acts_from_its_year():
    base, higher = (
        project("sweden", "--until=2021", *s) for s in ([], ["--set", "contribution_rate@2021=0.2"])
    )
    assert higher[2020, "contributions"] == base[2020, "contributions"]
    assert float(higher[2021, "contributions"]) == pytest.approx(
        float(base[2021, "contributions"]) * 1.25, abs=2
    )


def test_later_retirement_brings_more_contributions_higher_pensions_and_a_longer_duration():
    base, later = (
        project("sweden", "--until=2045", *s) for s in ([], ["--set", "retirement_age=67"])
    )
    assert all(
        later[2045, line] > base[2045, line]
        for line in ("contributions", "replacement_rate", "turnover_duration")
    )


def test_the_replacement_rate_does_not_dip_when_the_retirement_age_is_raised():
    base, later = (
        project("sweden", "--until=2040", *s) for s in ([], ["--set", "retirement_age@2030=67"])
    )
    assert all(
        later[y, "replacement_rate"] > base[y, "replacement_rate"] for y in range(2030, 2041)
    )


def test_a_cohort_that_has_not_retired_has_no_rate_of_return():
    assert paygo_reports.cohort_returns("sweden", until=2030).birth_year.max() == 1965


def test_a_copy_under_its_own_rule_set_still_finds_its_cohorts(tmp_path):
    paygo("init", tmp_path, "--from", "sweden")
    (tmp_path / "own.toml").write_text('extends = "sweden"\ndamping = { 2018 = 1 }\n')
    edit(tmp_path / "2015.beancount", '"sweden"', '"own.toml"')
    assert project(tmp_path, "--until=2020") == project(
        "sweden", "--until=2020", "--set", "damping@2018=1"
    )


def test_with_balancing_off_the_index_follows_income_alone():
    figures = project(
        "sweden", "--scenario=pessimistic", "--until=2060", "--set", "balancing=false"
    )
    assert figures[2016, "balance_index"] == Decimal("162.14")
    assert figures[2017, "new_credits"] == -figures[2017, "contributions"]
    assert figures[2060, "balance_ratio"] < Decimal("0.9")
    assert float(figures[2060, "pension_change"]) == pytest.approx(
        1.01 * 1.02 / 1.016 - 1, abs=1e-4
    )


def test_the_population_moves_by_births_deaths_and_migration():
    patterns = {"fertility": np.array([0, 1.0, 0, 0]), "migration": np.array([0, 0, 1.0, 0])}
    demography = Demography(np.array([[1, 1, 0.25, 0]]), patterns)
    last = Population(np.array([[100.0, 80, 0, 0]]), np.array([[50.0, 40, 0, 0]]), np.zeros((1, 1)))
    values = {"fertility": 2.05, "net_migrants": 10, "birth_growth": 0}
    values |= {"life_expectancy_women": np.nan, "life_expectancy_men": np.nan}
    people, _ = demography.step(last, {name: np.array([[value]]) for name, value in values.items()})
    assert people.women[0] == pytest.approx([90, 100, 40 + 5, 0])
    assert people.men[0] == pytest.approx([90 * 1.05, 50, 20 + 5, 0])


def test_mortality_is_scaled_to_meet_the_life_expectancy():
    demography = Demography(np.append(np.exp(-3e-5 * 1.1 ** np.arange(115)), 0)[None], {})
    values = {
        "fertility": np.nan,
        "net_migrants": 0,
        "birth_growth": 0,
        "life_expectancy_women": 88,
        "life_expectancy_men": 88,
    }
    last = Population(np.ones((1, 116)), np.ones((1, 116)), np.ones((1, 1)))
    _, observed = demography.step(
        last, {name: np.array([[value]]) for name, value in values.items()}
    )
    assert 0.5 + np.cumprod(observed.survival).sum() == pytest.approx(88, abs=0.001)


def test_flows_earn_for_half_a_year_and_a_debt_pays_its_own_rate():
    values = {"inflation": 0.1, "real_return": 0.1, "real_debt_rate": 0, "fund_return": np.nan}
    earned = fund_return(
        np.array([100.0, -100]), np.array([10.0, 0]), {k: np.array([v]) for k, v in values.items()}
    )
    assert earned == pytest.approx([21 + 1, -10])


def test_internal_rates_of_known_flows():
    rates = internal_rates(np.array([[-100, 0, 121], [-12, -18, 24], [-1, -1, 0]]), np.arange(3.0))
    assert rates[:2] == pytest.approx([0.1, (-18 + (18**2 + 4 * 12 * 24) ** 0.5) / 24 - 1])
    assert np.isnan(rates[2])


def test_scenarios_stand_side_by_side_in_the_table_and_the_report(tmp_path):
    names = "--scenario=base", "--scenario=pessimistic", "--until=2025"
    text = paygo(
        "project",
        "sweden",
        *names,
        "--paths=20",
        "--path=2",
        "--report",
        tmp_path / "r.html",
        "-o",
        tmp_path,
    ).stdout
    assert text.splitlines()[0].split() == ["MSEK", "base", "pessimistic"]
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "pessimistic: 20 random paths, seed 0" in page
    assert "25–75 %" in page
    assert "Real wage growth" in page
    assert bean_check(tmp_path / "pessimistic/2025.beancount") == []
    assert paygo("project", "sweden", *names, "--format=csv").stdout.startswith(
        "scenario,year,line,amount\nbase,2016,"
    )


def test_a_projection_leaves_no_temporary_files(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    paygo_reports.project("sweden", until=2017)
    gc.collect()
    assert list(tmp_path.iterdir()) == []
