"""The report on a projection. Its first page is held against what --summary prints."""

import csv
import io
import re
from decimal import Decimal

import openpyxl
import pytest
from playwright.sync_api import expect

from paygo.studies.chances import outlook
from paygo_reports.annual_report.model import LineChart, Paragraph, Table
from paygo_reports.outlook_report.report import outlook_report
from paygo_reports.projecting.books import project_path
from paygo_reports.projecting.request import prepare
from paygo_reports.projecting.sweep import sweep
from report.books import shipped_book
from report.layout import faults_on_paper, faults_on_screen
from report.readers import number, pdf_text, saved
from support import paygo

US, UNTIL, SCENARIOS = "us-social-security", 2045, ("base", "higher-tax")


def study(book, scenarios, until, settings=None):
    request = prepare(shipped_book(book), scenarios, until, settings or {})
    return request, [project_path(request.model, s, until) for s in request.scenarios]


@pytest.fixture(scope="module")
def reform(tmp_path_factory):
    file = tmp_path_factory.mktemp("reform") / "higher-tax.toml"
    file.write_text('extends = "base"\ncontribution_rate = { 2027 = 0.134 }\n')
    return str(file)


@pytest.fixture(scope="module")
def united_states(reform):
    return study(US, ["base", reform], UNTIL)


@pytest.fixture(scope="module")
def report(united_states):
    request, projections = united_states
    swept = sweep(request, {"contribution_rate@2030": [Decimal("0.124"), Decimal("0.25")]})
    return outlook_report(request, projections, sweep=swept)


@pytest.fixture(scope="module")
def paper(report, tmp_path_factory):
    return saved(report, tmp_path_factory.mktemp("paper") / "r.pdf")


@pytest.fixture(scope="module")
def summary(reform):
    options = "--scenario=base", f"--scenario={reform}", f"--until={UNTIL}"
    printed = paygo("project", US, *options, "--summary", "--format=csv")
    return {(s, m): Decimal(a) for s, m, a in list(csv.reader(io.StringIO(printed.stdout)))[1:]}


@pytest.fixture(scope="module")
def dearer():
    """The invented country, whose contributions are 20 % of payroll, with a rise to 22 %."""
    reform = {"name": "dearer", "contribution_rate": {2028: 0.22}}
    request, projections = study("national", ["base", reform], 2032, {"inflation": 0.03})
    return outlook_report(request, projections), projections


def blocks(report, title, kind):
    (section,) = (each for each in report.sections if each.title.startswith(title))
    return [block for block in section.blocks if isinstance(block, kind)]


def words(report, title):
    return " ".join(paragraph.text for paragraph in blocks(report, title, Paragraph))


def test_the_first_page_says_when_the_us_fund_ends_and_what_a_reform_changes(paper, summary):
    page = " ".join(pdf_text(paper).split("\f")[0].split())

    def said(pattern):
        return [number(text) for text in re.search(pattern, page).groups()]

    def measures(scenario, *names):
        return pytest.approx([summary[scenario, name] for name in names], abs=Decimal("0.0005"))

    ends = "depletion_year", "payable_at_depletion"
    assert said(r"The fund runs out in (\d+)\. Income can then pay (\S+%)") == measures(
        "base", *ends
    )
    reform = r"Under higher-tax, the fund runs out in (\d+) instead of (\d+), and (\S+%)"
    year, instead_of, payable = said(reform)
    assert [year, payable] == measures("higher-tax", *ends)
    assert instead_of == summary["base", "depletion_year"] == 2034  # As in the Trustees Report.
    assert said(r"or all pensions (\S+%) lower") == measures("base", "benefit_cut_needed")
    before, after = (summary[name, "actuarial_balance"] for name in SCENARIOS)
    change, balance = said(r"changes by \+(\S+) points, to (\S+%)")
    assert [change / 100, balance] == pytest.approx([after - before, after], abs=Decimal("0.00005"))


def test_no_page_is_mostly_blank_and_no_words_overlap(paper):
    assert faults_on_paper(paper) == []


def test_the_first_pages_table_is_the_summary(report, summary):
    (table,) = blocks(report, "Does the system hold", Table)
    for column, name in enumerate(table.columns):
        printed = [amount for (scenario, _), amount in summary.items() if scenario == name]
        assert [row.cells[column].value for row in table.rows] == printed


def test_money_is_in_todays_prices_and_shares_are_of_payroll(dearer):
    report, (base, _) = dearer
    shares, money = (dict(c.series[0].points) for c in blocks(report, "Income and", LineChart))
    assert shares[2032] == pytest.approx(0.2, abs=1e-4)
    nominal = float(base.statements.amount(2032, "contributions"))
    assert float(money[2032]) == pytest.approx(nominal / 1.03**7)


def test_a_higher_rate_is_paid_by_those_who_work_and_is_told_in_words(dearer):
    report, projections = dearer
    gains = dict(blocks(report, "Who pays", LineChart)[0].series[0].points)
    before, after = (float(p.summary()["unfunded_obligation"]) for p in projections)
    assert float(sum(gains.values())) == pytest.approx(after - before, rel=0.002)
    assert gains[1990] < gains[1945] == 0
    assert "Contribution rate: 22% instead of 20%, from 2028 on." in words(report, "Assumptions")
    assert "Inflation: 3% instead of 2%, from 2026 on." in words(report, "Does the system")


def test_every_negative_number_has_a_true_minus_sign(report):
    texts = [number.text for section in report.sections for number in section.numbers()]
    assert [text for text in texts if "-" in text] == []
    assert re.search(r"points, to −\d", words(report, "Does the system"))


def test_a_pension_age_that_moves_is_on_the_first_page_and_among_the_assumptions(dearer):
    law = {"normal_age@2027": 66, "normal_age@2028": Decimal("66.5")}
    moving = outlook_report(*study("national", ["base"], 2028, law))
    assert "Normal age: 65 (2026) and 66.5 (2028)." in words(moving, "Does the system")
    for report, ages in ((moving, [[65, 66, 66.5]]), (dearer[0], [])):
        rows = blocks(report, "Assumptions", Table)[0].rows
        assert [[c.value for c in row.cells] for row in rows if row.label == "Normal age"] == ages


def test_a_reform_in_steps_is_told_as_a_movement():
    text = words(outlook_report(*study(US, ["base", "tax-14-4"], 2034)), "Does the system")
    assert "12.5% instead of 12.4% in 2032, moving to 12.7% instead of 12.4% by 2034." in text


def test_a_retroactive_change_of_a_scheme_is_named_on_the_first_page():
    cut = {"name": "cut", "retirement_accrual": {2028: 0.01}}
    text = words(outlook_report(*study("company", ["base", cut], 2029)), "Does the s")
    assert "Under cut, the change of accrual in 2028 is retroactive" in text
    assert text.count("retroactive") == 1


def test_only_the_two_years_of_the_appendix_are_explained(report):
    parts = [part for explanation in report.explanations.values() for part in explanation.parts]
    numbers = [n for part in parts for n in (part.share, *(n for _, n in part.inputs))]
    assert {n.key for n in numbers if n.key} <= report.explanations.keys()
    assert min(key.year for key in report.explanations) == UNTIL - 1


def test_balancing_and_its_chance_are_on_the_first_page():
    request, projections = study("sweden", ["pessimistic"], 2024, {"shock.fund_return@2019": -0.5})
    paths = outlook(request.model, request.scenarios[0], 2024, 20, 0, workers=1)
    text = words(outlook_report(request, projections, outlooks=[paths]), "Does the system")
    ratios = {y: projections[0].statements.amount(y, "balance_ratio") for y in request.years}
    start = min(year for year, ratio in ratios.items() if ratio < 1) + 2  # The law's lag.
    assert f"The fund lasts through 2024. Balancing starts in {start}." in text
    chance = paths.rows[2024, "balancing_starts", "chance_so_far"].amount
    assert chance > 0.5
    assert f"Balancing starts on {chance:.1%} of them." in text


def test_the_first_page_gives_the_years_between_which_nine_funds_in_ten_run_out(united_states):
    request, projections = united_states
    paths = outlook(request.model, request.scenarios[0], UNTIL, 40, 0, workers=1)
    text = words(outlook_report(request, projections, outlooks=[paths]), "Does the system")
    printed = paygo("project", US, f"--until={UNTIL}", "--paths=40", "--summary", "--format=csv")
    first, last = re.findall(r"depletion_year,p[09]5,(\d+)", printed.stdout)
    assert int(first) < 2034 < int(last)
    assert f"the fund runs out between {first} and {last}." in text


def test_a_workbook_has_the_measures_and_the_sweep_as_numbers(report, summary, tmp_path):
    first, *_ = workbook = openpyxl.load_workbook(saved(report, tmp_path / "r.xlsx"))
    (cell,) = (row[1] for row in first if row[0].value == "Year in which the fund runs out")
    assert (cell.value, cell.number_format) == (summary["base", "depletion_year"], "0")
    swept = [row[:4] for row in workbook["Sensitivity"].values]
    rates = (float(summary["base", m]) for m in ("income_rate", "cost_rate", "actuarial_balance"))
    assert ("12.4%", *rates) in swept
    assert ("25%", "none") in [row[:2] for row in swept]


@pytest.mark.parametrize("code", ["en", "sv", "ja"])
def test_in_a_browser_the_answer_comes_first_and_all_fits(page, united_states, tmp_path, code):
    page.goto(saved(outlook_report(*united_states, code), tmp_path / "r.html").as_uri())
    for width in (1280, 360):
        assert faults_on_screen(page, width) == []
        expect(page.locator(".notice")).to_be_in_viewport()
    expect(page.locator(".notice")).to_contain_text("2034")
    assert page.locator("figure svg").count() >= 6
    page.locator("section").last.get_by_role("button").first.click()
    expect(page.get_by_role("dialog")).to_contain_text(str(UNTIL))
