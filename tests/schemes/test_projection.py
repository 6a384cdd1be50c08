"""`paygo project` and `paygo solve` on the books of schemes."""

import numpy as np
import pytest

from paygo.studies.paths import Job, run_paths
from paygo_reports.loading.book import load_book
from paygo_reports.projecting.books import project_path
from paygo_reports.projecting.request import prepare
from schemes.scheme_support import refusal, table
from support import bean_check, paygo, statements

ROUGH = {
    "volatility.inflation": 0.01,
    "volatility.real_wage_growth": 0.02,
    "pension_rise@2031": 0.01,
    "retirement_age@2029": 63,
    "interest@2030": 0.02,
    "state_subsidy@2032": 0.1,
    "shock.fund_return@2028": -0.9,
}


@pytest.mark.parametrize("book", ["company", "forty-twenty-pay-as-you-go"])
def test_the_many_paths_and_the_plugins_arrive_at_the_same_figures(book):
    model, (scenario,), until = prepare(load_book(book), [], 2034, ROUGH)
    lines = run_paths(Job(model.engine(scenario), scenario, until, 7, None), 3, workers=1)
    in_total = Job(model.engine(scenario), scenario, until, 7, ["surplus"]).run(range(1, 4))
    assert in_total["surplus"] == pytest.approx(lines["surplus"])
    booked = project_path(model, scenario, until, 7, 3)
    assert {"pay_rises", "pension_rises", "plan_changes", "assumption_changes"} <= lines.keys()
    assert (lines.pop("interest_rate")[2] == booked.lines["interest_rate"]).all()  # An assumption.
    for line, by_path in lines.items():
        figures = [booked.figure(year, line) for year in booked.years]
        amounts = [float(figure.amount) if figure else 0.0 for figure in figures]
        is_money = np.abs(by_path[2]).max() > 100
        # The book rounds each flow, and a contribution asset is 30 times one.
        assert amounts == pytest.approx(by_path[2], abs=40 if is_money else 2e-3), line


def test_a_seed_gives_the_same_paths_in_any_chunks_and_processes():
    model, (scenario,), until = prepare(load_book("company"), [], 2030, {})
    job = Job(model.engine(scenario), scenario, until, 1, ["fund"])
    one, other = run_paths(job, 9, workers=1)["fund"], run_paths(job, 9, 2, chunk=2)["fund"]
    assert (one == other).all()
    assert len(set(one[:, -1])) == 9


def test_written_books_are_sound_and_have_the_projections_statements(tmp_path):
    call = "project", "company", "--until", 2029, "--set", "retirement.accrual@2028=0.01"
    rows = table(*call, "-o", tmp_path)
    assert bean_check(tmp_path / "2029.beancount") == []
    written = {key: str(amount) for key, amount in statements(tmp_path).items() if key[0] > 2025}
    printed = {
        (int(r["year"]), r["line"]): r["amount"] for r in rows if r["line"] != "pension_change"
    }
    assert written == printed
    assert "(projected)" in paygo("explain", tmp_path, 2029, "liability").stdout
    assert table("project", tmp_path, "--until", 2031)[-1]["year"] == "2031"


def test_a_mature_scheme_does_not_drift_and_every_cohort_earns_its_interest():
    rows = table("project", "forty-twenty-pay-as-you-go", "--until", 2060)
    assert {row["amount"] for row in rows if row["line"] == "surplus"} == {"0"}
    cohorts = table("project", "hoshida", "--until", 2012, "--cohorts")
    assert {row["cohort_return"] for row in cohorts} == {"0.344000"}


def test_solving_for_a_funded_mature_scheme_finds_its_own_interest():
    (row,) = table(
        *("solve", "forty-twenty", "--set", "real_return=0.04", "--vary", "real_return"),
        *("--target", "unfunded_liability@2050=0"),
    )
    assert float(row["value"]) == pytest.approx(0.015, abs=1e-6)


def test_solving_for_the_rate_that_leaves_a_fund_finds_it():
    # From 2028 on, ten years of 1 % of the payroll of 200,000.
    (row,) = table(
        *("solve", "forty-twenty-pay-as-you-go", "--vary", "contribution_rate"),
        *("--target", "fund@2037=20000"),
    )
    assert float(row["value"]) == pytest.approx(0.21)


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("norm=0.01", 'no setting "norm"'),
        ("volatility.interest=0.01", "cannot be random"),
        ("fertility_by_age=sweden", "not from births"),
        ("retirement_age=20", "before the retirement age"),
        ("contribution_rate=17", "write 0.17"),
    ],
)
def test_a_setting_that_would_do_nothing_or_harm_is_refused(setting, words):
    assert words in refusal("project", "company", "--set", setting)
