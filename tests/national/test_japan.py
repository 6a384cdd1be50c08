"""Japan's employees' pension against the ministry's revisions and its review of 2024."""

import csv
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from paygo.accounting.own_lines import with_lines
from paygo.rules import RuleError
from paygo.studies.solving import Target, solve
from paygo.systems.national.law import Growth
from paygo.systems.national.revision import (
    Economy,
    Revision,
    basic_pensions,
    revise,
    revisions_until,
)
from paygo_reports.loading.book import load_book
from paygo_reports.outlook_report.report import outlook_report
from paygo_reports.projecting.books import project_path
from paygo_reports.projecting.request import prepare
from support import BOOKS, paygo, shared_rows

NAME = "japan-employees-pension"
OUTGO = ("pensions", "basic_pension_contribution", "other_outgo")
# Ministry of Health, Labour and Welfare: up to age 67, and for those born by 1 April 1956.
FULL_BASIC_PENSION = {
    2015: (780_100, 780_100),
    2016: (780_100, 780_100),
    2017: (779_300, 779_300),
    2018: (779_300, 779_300),
    2019: (780_100, 780_100),
    2020: (781_700, 781_700),
    2021: (780_900, 780_900),
    2022: (777_800, 777_800),
    2023: (795_000, 792_600),
    2024: (816_000, 813_700),
    2025: (831_700, 829_300),
    2026: (847_300, 844_900),
}


@cache
def book():
    return load_book(NAME)


def rules():
    return book().kept.system.journal.rules


def run(scenario, until=2120, settings=None, paths=None):
    model, (loaded,), _ = prepare(book(), [scenario], until, settings or {})
    lines = model.engine(loaded).lines(loaded.series(1, paths), until, None)
    return lines if paths else {name: by_path[0] for name, by_path in lines.items()}


plain = cache(run)


def amounts_under(rules):
    return basic_pensions(dict(revisions_until(2026, rules, 2, None)), rules)


def error_of_outgo(lines):
    with (BOOKS / NAME / "tables/flows-base.csv").open() as file:
        rows = csv.DictReader(line for line in file if line[0] != "#")
        official = [sum(int(row[line]) for line in OUTGO) for row in rows]
    return -sum(lines[line] for line in OUTGO) / official - 1


def test_the_full_basic_pension_is_the_official_one_to_the_yen():
    assert amounts_under(rules()) == FULL_BASIC_PENSION


@pytest.mark.parametrize(
    "wrong",
    [
        {"slide_carries_over": False},
        {"slide_floor": -0.2},
        {"revision_follows_falling_wages": True},
    ],
)
def test_a_wrong_rule_misses_the_official_pensions(wrong):
    assert amounts_under(rules().amended("wrong", wrong, "")) != FULL_BASIC_PENSION


def test_the_statements_show_the_revision_and_the_replacement_rate():
    shown = paygo("project", NAME, "--until", 2026, "--format", "csv").output
    for figure in ("revision_rate,0.019", "replacement_rate,0.611849", "pension_older,844900"):
        assert figure in shown


@pytest.mark.parametrize(
    ("scenario", "case"), [("base", "past-30-years"), ("growth", "growth-transition")]
)
def test_an_aligned_case_has_the_reviews_return_and_fund(scenario, case):
    review = [r for r in shared_rows("published/japan_review_2024.csv") if r["case"] == case]
    for line in ("fund_return", "fund"):
        official = [float(row[line]) for row in review]
        assert plain(scenario)[line] / 1000 == pytest.approx(official, abs=1)


@pytest.mark.parametrize(("scenario", "official"), [("base", 0.504), ("growth", 0.576)])
def test_the_replacement_rate_ends_near_the_reviews(scenario, official):
    assert plain(scenario)["replacement_rate"][-1] == pytest.approx(official, abs=0.02)


def test_the_modelled_outgo_is_near_the_reviews_but_not_without_the_slide():
    assert np.abs(error_of_outgo(plain("model"))).max() < 0.10
    unslid = run("model", settings={"slide": False})
    assert np.abs(error_of_outgo(unslid)).max() > 0.10


@pytest.mark.xfail(strict=True, reason="It is 1,350 trillion, 13 % too high: see validation.md.")
def test_past_service_is_near_that_of_the_ministrys_program():
    """On 31 March 2025, at the fund's return, after the slide and before the subsidy."""
    lines = run("model", settings={"accrual_factor@2025": 0})
    paid = -(lines["pensions"] + lines["basic_pension_contribution"])[1:]
    growth = 1 + lines["interest_rate"][1:]
    worth = (paid * np.sqrt(growth) / np.cumprod(growth)).sum()
    assert worth == pytest.approx(1_194e6, rel=0.10)


def test_lower_wage_growth_lengthens_the_slide():
    """Finite balance: the fund at the start of 2120 holds that year's pensions."""
    assert plain("base")["fund_strength"][-1] == pytest.approx(1, abs=0.01)
    lower = {"real_wage_growth@2034": 0.002}
    assert run("base", settings=lower)["fund_strength"][-1] < 0.9
    assert run("base", settings=lower | {"slide_last_year": 2034})["fund_strength"][-1] > 1


def test_solve_finds_the_last_year_of_the_slide():
    wanted = run("base", 2035, {"slide_last_year": 2030})["fund_strength"][-1]
    model, (loaded,), _ = prepare(book(), ["base"], 2035, {})
    target = Target("fund_strength", 2035, wanted)
    assert solve(model, loaded, "slide_last_year", target).value == 2030


def test_with_falling_prices_the_floor_holds_and_the_carry_over_builds_up():
    falling = {"inflation": -0.01, "real_wage_growth": 0.015}
    lines = run("base", 2040, falling)
    # Wages rise by less than the slide, which takes all of that rise and no more.
    assert lines["revision_rate"][-5:] == pytest.approx(0)
    assert lines["pension_change"][-5:] == pytest.approx(-0.01)
    assert (np.diff(lines["slide_carry_over"][5:]) < 0).all()


def test_each_random_path_has_its_own_revision():
    lines = run("base", 2035, paths=range(1, 5))
    assert len(set(lines["replacement_rate"][:, -1])) == 4
    alone = run("base", 2035, paths=range(3, 4))
    assert alone["fund"][0] == pytest.approx(lines["fund"][2])


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(st.floats(-0.03, 0.05), min_size=1, max_size=12))
def test_all_of_the_slide_is_either_applied_or_carried_over(rates):
    revision, applied = Revision.none(2), 1.0
    for year, rate in enumerate(rates, 2030):
        economy = Economy(lambda _, rate=rate: Growth(rate, rate), {})
        revision = revise(revision, rules(), year, economy)
        assert revision.factors.min() >= min(1 + rate, 1) - 1e-12
        applied *= revision.slid[1, 0]
    assert applied * revision.carried[0, 1, 0] == pytest.approx(0.997 ** len(rates))


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ({"third": {"account": "Expenses:Fund:Third", "follows": "cohorts"}}, "cannot follow"),
        ({"basic_pension_contribution": {"share": 43}}, "outside its range"),
        ({"other_income": {"follows": "nothing"}}, "no share of nothing"),
    ],
)
def test_a_line_that_cannot_be_is_refused(lines, cause):
    with pytest.raises(RuleError, match=cause):
        with_lines(rules(), lines)


def test_the_japanese_report_sets_the_two_views_side_by_side_in_trillions_of_yen():
    request = prepare(book(), ["base"], 2098, {})
    projection = project_path(request.model, request.scenarios[0], 2098)
    report = outlook_report(request, [projection], "ja")
    (section,) = (each for each in report.sections if each.title.startswith("二つの見方"))
    table = section.blocks[1]
    rows = {row.label: [cell and float(cell.value) for cell in row.cells] for row in table.rows}
    assert (table.corner, table.columns[0]) == ("兆円", "有限均衡方式（2098年度まで）")
    assert rows["積立金"] == pytest.approx([276.843464] * 2)
    # What is left over is the present value of the fund at the horizon.
    base = plain("base")
    left = base["fund"][74] / np.prod(1 + base["interest_rate"][:75])
    assert rows["差引"][0] == pytest.approx(left / 1e6, rel=1e-4)
