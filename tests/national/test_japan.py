"""Japan's employees' pension against the ministry's revisions and its review of 2024."""

import csv
import re
import shutil
from decimal import Decimal
from functools import cache
from math import prod

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from paygo.accounting.own_lines import with_lines
from paygo.inputs.scenario_files import load_scenario, with_settings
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
from paygo_reports.annual_report.content.report import annual_report
from paygo_reports.figures.explanation import explain
from paygo_reports.figures.statements import Statements
from paygo_reports.loading.book import load_book
from paygo_reports.outlook_report.report import outlook_report
from paygo_reports.projecting.books import project_path
from paygo_reports.projecting.request import BookModel, Request, prepare
from paygo_reports.translations import Language
from support import BOOKS, amounts, paygo, shared_rows, statements

NAME = "japan-employees-pension"
OUTGO = ("pensions", "basic_pension_contribution", "other_outgo")
LINES = (*OUTGO, "payroll", "fund", "fund_return", "fund_strength", "interest_rate")
LINES += ("revision_rate", "slide_carry_over", "replacement_rate", "pension_change")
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
# The review's "past 30 years", as if it had come true.
FISCAL_2024 = """\
option "operating_currency" "MJPY"
plugin "paygo_plugins" "japan-employees-pension.toml"
include "2023.beancount"
2025-03-31 custom "paygo" "contributions"               41,551,204 MJPY
2025-03-31 custom "paygo" "state-subsidy"               11,512,268 MJPY
2025-03-31 custom "paygo" "other-income"                   176,609 MJPY
2025-03-31 custom "paygo" "fund-return"                 13,457,330 MJPY
2025-03-31 custom "paygo" "pensions"                    30,013,289 MJPY
2025-03-31 custom "paygo" "basic-pension-contribution"  22,543,904 MJPY
2025-03-31 custom "paygo" "other-outgo"                    245,735 MJPY
2025-03-31 custom "paygo" "administration"                       0 MJPY
2025-03-31 custom "paygo" "payroll"                    230,004,800 MJPY
2025-03-31 custom "paygo" "price-factor"  1.026
2025-03-31 custom "paygo" "wage-factor"   1.024974
2025-03-31 custom "paygo" "population"    "tables/population-projected.csv"
2025-03-31 custom "paygo" "mortality"     "tables/mortality-projected.csv"
"""


@cache
def book():
    return load_book(NAME)


def rules():
    return book().kept.system.journal.rules


@cache
def model():
    return BookModel(book())


@cache
def loaded(scenario, until):
    return load_scenario(scenario, model(), until, {})


def run(scenario, until=2120, settings=None, paths=None):
    """All runs share one model, which aligns a baseline only once in a row."""
    changed = with_settings(loaded(scenario, until), settings or {})
    lines = model().engine(changed).lines(changed.series(1, paths), until, LINES)
    return lines if paths else {name: by_path[0] for name, by_path in lines.items()}


plain = cache(run)


def past_service(**settings):
    """On 31 March 2025 in trillions: at the fund's return, after the slide, before the subsidy."""
    from_2025 = {f"{key}@2025": value for key, value in settings.items()}
    lines = run("model", settings=from_2025)
    paid = -(lines["pensions"] + lines["basic_pension_contribution"])[1:]
    growth = 1 + lines["interest_rate"][1:]
    return (paid * np.sqrt(growth) / np.cumprod(growth)).sum() / 1e6


@cache
def projected(book):
    return amounts(paygo("project", book, "--until", 2030, "--format", "csv").stdout)


def amounts_under(rules):
    return basic_pensions(dict(revisions_until(2026, rules, 2, Economy(None, {}))), rules)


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
    lines = projected(NAME)
    assert lines[2026, "revision_rate"] == Decimal("0.019")
    assert lines[2024, "replacement_rate"] == Decimal("0.611849")
    assert lines[2026, "basic_pension_older"] == 844_900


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


def test_past_service_is_near_that_of_the_ministrys_program_on_its_definition():
    """That program counts every survivor's pension that has not yet begun as future service."""
    assert past_service(accrual_factor=0, survivor_share=0) == pytest.approx(1_194, rel=0.10)
    assert past_service(accrual_factor=0) > 1_194 * 1.10


def test_lower_wage_growth_lengthens_the_slide():
    """Finite balance: the fund at the start of 2120 holds that year's pensions."""
    assert plain("base")["fund_strength"][-1] == pytest.approx(1, abs=0.01)
    lower = {"real_wage_growth@2034": 0.002}
    assert run("base", settings=lower)["fund_strength"][-1] < 0.9
    assert run("base", settings=lower | {"slide_last_year": 2034})["fund_strength"][-1] > 1


def test_solve_finds_the_last_year_of_the_slide():
    wanted = run("base", 2035, {"slide_last_year": 2030})["fund_strength"][-1]
    target = Target("fund_strength", 2035, wanted)
    assert solve(model(), loaded("base", 2035), "slide_last_year", target).value == 2030


def test_with_falling_prices_the_floor_holds_and_the_carry_over_builds_up():
    falling = {"inflation": -0.01, "real_wage_growth": 0.015}
    lines = run("base", 2040, falling)
    # Wages rise by less than the slide, which takes all of that rise and no more.
    assert lines["revision_rate"][-5:] == pytest.approx(0)
    assert lines["pension_change"][-5:] == pytest.approx(-0.01)
    # Older pensions fall with prices from 2027, so all of their slide is carried over. That slide
    # is 1 until 2029, because the number insured has grown by more than 0.3 % a year.
    at_constant_wages = lines["payroll"] / (0.99 * 1.015) ** np.arange(1, 18)
    insured = dict(enumerate(at_constant_wages, 2024))
    slides = [0.997 * (insured[y - 2] / insured[y - 5]) ** (1 / 3) for y in range(2029, 2041)]
    assert slides[0] > 1 > max(slides[1:])
    carried = [1] * 6 + list(np.cumprod(slides[1:]))
    assert lines["slide_carry_over"] == pytest.approx(carried, abs=1e-6)


def test_a_year_that_is_booked_as_it_was_projected_changes_no_later_figure(tmp_path):
    """The book's year must slide new rights, and count its insured, as a projected year does."""
    folder = shutil.copytree(BOOKS / NAME, tmp_path / "book")
    (folder / "2024.beancount").write_text(FISCAL_2024, encoding="utf-8")
    as_booked = statements(folder) | projected(folder)
    assert as_booked[2024, "revision_rate"] == Decimal("0.027")
    assert as_booked[2024, "basic_pension_younger"] == FULL_BASIC_PENSION[2024][0]
    report = annual_report(Statements.of(load_book(str(folder))))
    causes = report.sections[0].blocks[1].text  # Both tiers count against the liability paid off.
    assert "indexation beyond the valuation basis" in causes
    assert "basic pension" not in causes
    for (year, line), amount in projected(NAME).items():
        if line in ("new_credits", "liability", "fund", "revision_rate", "replacement_rate"):
            assert as_booked[year, line] == pytest.approx(amount, rel=Decimal("1e-6")), (year, line)


def test_the_book_and_its_copy_are_projected_to_the_reviews_horizon(tmp_path):
    paygo("init", tmp_path / "copy", "--from", NAME)
    for each in (book(), load_book(str(tmp_path / "copy"))):
        assert prepare(each, ["base"], None, {}).until == 2120


def test_a_horizon_that_the_book_has_reached_gives_way_to_75_years(tmp_path):
    folder = shutil.copytree(BOOKS / NAME, tmp_path / "book")
    (folder / "about.toml").write_text("outlook_until = 2023\n")
    assert prepare(load_book(str(folder)), ["base"], None, {}).until == 2098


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


@cache
def japanese_outlook():
    request = Request(model(), [loaded("base", 2098)], 2098)
    projection = project_path(request.model, request.scenarios[0], 2098)
    return outlook_report(request, [projection], "ja")


def test_a_japanese_report_has_its_title_scenario_and_sources_in_japanese():
    annual = annual_report(Statements.of(book()), lang="ja")
    for report in (annual, japanese_outlook()):
        assert report.title == "厚生年金"
        sources = {part.source for each in report.explanations.values() for part in each.parts}
        assert len(sources) > 1
        assert [s for s in sources if re.search("[a-z]{3}", s.replace("paygo", ""))] == []
    assert "シナリオは「過去30年投影」" in japanese_outlook().sections[0].blocks[-1].text
    assert annual_report(Statements.of(book())).title == "Japan's employees' pension (厚生年金)"


def test_a_sweep_in_a_japanese_report_names_the_cases_as_the_review_does(tmp_path):
    cases, file = ("--scenario=base", "--scenario=growth"), tmp_path / "r.html"
    sweep = "--sweep=real_return=0.01,0.02", "--workers=1", "--until=2025"
    paygo("project", NAME, *cases, *sweep, "--lang=ja", "--report", file)
    sensitivity = file.read_text("utf-8").split("<h2>感応度分析")[1].split("<h2>")[0]
    assert "成長型経済移行・継続" in sensitivity


def test_the_first_page_says_when_the_slide_ends():
    """The review ends it in 2026 and 2057."""
    blocks = japanese_outlook().sections[0].blocks
    assert "報酬比例部分で2026年度、基礎年金部分で2057年度に終了" in blocks[1].text
    rows = {row.label: row.cells[0] for row in blocks[-2].rows}
    assert rows["調整終了年度（基礎年金）"].text == "2057年度"
    assert float(rows["2098年度の所得代替率"].value) == pytest.approx(0.504, abs=0.02)


def test_no_two_lines_have_the_same_japanese_name():
    language = Statements.of(book()).language("ja")
    names = [language.label(line) for line in {line for _, line in projected(NAME)}]
    assert len(set(names)) == len(names)


def test_the_inputs_that_explain_the_revision_multiply_to_it():
    """In fiscal 2023 they include a slide that was carried over. Pensions rose by 2.2 %."""
    (part,) = explain(Statements.of(book()), 2023, "revision_rate", Language("en")).parts
    assert round(prod(term.value for term in part.inputs), 3) == Decimal("1.022")


def test_every_source_of_the_rule_set_is_translated():
    stated = re.findall(
        '^source = "(.*)"', (BOOKS / NAME / f"{NAME}.toml").read_text("utf-8"), re.M
    )
    assert set(stated) - set(rules().translations["ja"]) == set()


def test_a_pension_is_reduced_and_increased_as_the_law_says():
    """At 60 it is 24 % lower, and at 75 it is 84 % higher."""
    assert 5 * rules().number("early_reduction", 2023) == Decimal("0.24")
    years = rules().integer("latest_age", 2023) - 65
    assert years * rules().number("late_increase", 2023) == Decimal("0.84")


def test_the_japanese_report_sets_the_two_views_side_by_side_in_trillions_of_yen():
    report = japanese_outlook()
    (section,) = (each for each in report.sections if each.title.startswith("二つの見方"))
    table = section.blocks[1]
    rows = {row.label: [cell and float(cell.value) for cell in row.cells] for row in table.rows}
    assert (table.corner, table.columns[0]) == ("兆円", "有限均衡方式（2098年度まで）")
    assert rows["控除：積立金"] == pytest.approx([276.843464] * 2)
    # The ministry prints 650 for all public pensions, a year later.
    assert rows["積立金で賄えない額（二重の負担）"][0] == pytest.approx(650, rel=0.10)
    (fund,) = (c for s in report.sections for c in s.blocks if getattr(c, "title", "") == "積立金")
    assert float(fund.series[0].points[0][1]) == pytest.approx(290.738 / 1.026, abs=0.001)
    # What is left over is the present value of the fund at the horizon, except that a measure
    # gives each flow simple interest for its half year, and the fund gives it compound interest.
    base = plain("base")
    rate, growth = base["interest_rate"][:75], np.cumprod(1 + base["interest_rate"][:75])
    cash = np.diff(base["fund"][:75], prepend=276_843_464) - base["fund_return"][:75]
    left = base["fund"][74] / growth[-1] + sum(cash * (1 + rate / 2 - np.sqrt(1 + rate)) / growth)
    assert rows["差引"][0] == pytest.approx(left / 1e6, rel=1e-6)


def test_the_two_views_leave_over_what_the_first_page_says():
    report = japanese_outlook()
    first, views = report.sections[0], next(s for s in report.sections if "二つの見方" in s.title)
    rows = [row for block in (*first.blocks, *views.blocks) for row in getattr(block, "rows", ())]
    (left_over,) = (row.cells[0].value for row in rows if row.label == "差引")
    (unfunded,) = (row.cells[0].value for row in rows if "兆円" in row.label)
    assert left_over == -unfunded


def test_statements_in_millions_say_that_the_basic_pension_is_in_yen():
    printed = paygo("statements", NAME, "--year", 2023).stdout
    assert re.search(r"younger group \(JPY\) +795,000\n", printed)
