"""US Social Security against the Trustees Report 2026 and the Chief Actuary's scores."""

import csv
import shutil
from functools import cache

import numpy as np
import pytest

from national.countries import lines
from paygo.studies.sweeping import quick_summary
from paygo_reports.loading.book import load_book
from paygo_reports.projecting.request import prepare
from support import BOOKS, edit, paygo, shared_rows

COST = ("pensions", "administration", "railroad_interchange")
FOLDER = BOOKS / "us-social-security"


@cache
def book():
    return load_book("us-social-security")


@cache
def summary(scenario, until=2100):
    model, (loaded,), _ = prepare(book(), [scenario], until, {})
    return {name: float(value) for name, value in quick_summary(model, loaded, until).items()}


def official_cost():
    with (FOLDER / "tables/flows-base.csv").open() as file:
        rows = csv.DictReader(line for line in file if line[0] != "#")
        return np.array([sum(int(row[line]) for line in COST) for row in rows])


def largest_error_of_cost(book):
    path = lines(book, 2100, "model")
    return np.abs(-sum(path[line] for line in COST) / official_cost() - 1).max()


@pytest.mark.parametrize(
    ("name", "theirs"), [("base", "intermediate"), ("low-cost",) * 2, ("high-cost",) * 2]
)
def test_the_shipped_flows_are_the_trustees(name, theirs):
    report = [r for r in shared_rows("published/us_trustees_2026.csv") if r["scenario"] == theirs]
    with (FOLDER / f"tables/flows-{name}.csv").open() as file:
        rows = list(csv.DictReader(line for line in file if line[0] != "#"))
    for ours, row in zip(rows, report[-75:], strict=True):
        income = int(ours["contributions"]) + int(ours["taxation_of_benefits"])
        assert income == pytest.approx(1000 * float(row["income"]), abs=1)
        assert sum(int(ours[n]) for n in COST) == pytest.approx(1000 * float(row["cost"]), abs=2)


@pytest.mark.parametrize(
    ("until", "published"),
    [(2050, (14.06, 16.75, -2.69)), (2075, (13.74, 17.45, -3.70)), (2100, (13.68, 18.10, -4.42))],
)
def test_the_aligned_base_has_the_trustees_summarised_rates(until, published):
    rates = [
        100 * summary("base", until)[n] for n in ("income_rate", "cost_rate", "actuarial_balance")
    ]
    assert rates == pytest.approx(published, abs=0.01)


def test_the_aligned_base_has_the_trustees_unfunded_obligation():
    assert summary("base")["unfunded_obligation"] == pytest.approx(29_303_000, rel=0.001)


@pytest.mark.parametrize(
    ("scenario", "published"),
    [("base", (2034, 83, 65)), ("low-cost", (2048, 96, 100)), ("high-cost", (2032, 74, 40))],
)
def test_the_aligned_scenarios_have_the_depletion_years_and_shares_payable(scenario, published):
    ours = summary(scenario)
    shares = (round(100 * ours[name]) for name in ("payable_at_depletion", "payable_at_end"))
    assert (ours["depletion_year"], *shares) == published


def test_the_model_alone_is_within_its_bands():
    assert largest_error_of_cost(book()) < 0.06
    assert 100 * summary("model")["actuarial_balance"] == pytest.approx(-4.42, abs=0.6)
    assert summary("model")["depletion_year"] == pytest.approx(2034, abs=2)


def test_the_cost_of_those_who_are_15_or_more_is_within_its_band():
    """The report of 2025 gives $101.8 trillion for 2025-2099, valued on 1 January 2025."""
    model, (scenario,), _ = prepare(book(), ["model"], 2099, {})
    engine, series = model.engine(scenario), scenario.series()
    discount = np.sqrt(0.9624 * 0.9871)  # Over 2025, by the Trustees' factors for two mid-years.
    system, value = engine.system(series), 1_609_500 * np.sqrt(discount)
    for facts, path in engine.years(system, series, 2099):
        youngest, now = facts.year - 2024 + 15, system._now
        others = now.people * model.future._closing.other_benefits_per_head
        by_age = system._outcome.pensions + others * system._wage_level
        share = by_age[0, youngest:].sum() / by_age.sum()
        rate = float(path["interest_rate"][0])
        value -= share * sum(path[line][0] for line in COST) * discount / np.sqrt(1 + rate)
        discount /= 1 + rate
    assert value == pytest.approx(101.8e6, rel=0.06)


@pytest.mark.parametrize(
    ("reform", "score", "band", "depletion"),
    [
        ("lower-indexation", 1.06, 0.2, 2035),
        ("lower-awards", 0.65, 0.2, 2034),
        ("normal-age-68", 0.57, 0.25, 2034),
        ("tax-13", 0.55, 0.05, 2035),
        ("tax-14-4", 1.47, 0.05, 2034),
    ],
)
def test_a_reform_is_priced_near_the_chief_actuarys_score(reform, score, band, depletion):
    change = summary(reform)["actuarial_balance"] - summary("base")["actuarial_balance"]
    assert 100 * change == pytest.approx(score, rel=band)
    assert summary(reform)["depletion_year"] == depletion


def test_the_model_fails_on_a_wrong_life_table(tmp_path):
    """Everyone has the death rates of those who are four years younger, from 2030."""
    wrong = shutil.copytree(FOLDER, tmp_path / "wrong")
    table = wrong / "tables/mortality-projected.csv"
    rows = [row.split(",") for row in table.read_text().splitlines()[3:]]
    shifted = [
        f"{year},{age},{rows[at - 4 * (int(age) > 20 and year != '2025')][2]}\n"
        for at, (year, age, _) in enumerate(rows)
    ]
    table.write_text("year,age,probability\n" + "".join(shifted))
    assert largest_error_of_cost(load_book(str(wrong))) > 0.06


def test_the_model_fails_on_a_wrong_retirement_age(tmp_path):
    wrong = shutil.copytree(FOLDER, tmp_path / "wrong")
    edit(wrong / "us-social-security.toml", "2022 = 67", "2022 = 67\n2026 = 65")
    assert largest_error_of_cost(load_book(str(wrong))) > 0.06


def test_a_copy_of_the_book_is_projected_as_books_on_its_own_tables(tmp_path):
    assert paygo("init", tmp_path, "--from", "us-social-security").exit_code == 0
    printed = paygo("project", tmp_path, "--until", 2026, "--format", "csv").stdout
    assert "2026,payroll,11043000" in printed
    assert "2026,pensions_alignment," in printed
