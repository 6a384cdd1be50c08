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
from paygo_reports.annual_report.saving import ReportFile
from paygo_reports.loading.book import load_book
from paygo_reports.outlook_report.report import outlook_report
from paygo_reports.projecting.books import project_path
from paygo_reports.projecting.request import prepare
from paygo_reports.projecting.sweep import sweep
from report.readers import number, pdf_text
from report.test_html_in_browser import CLIPPED_LABELS
from support import paygo

UNTIL, SCENARIOS = 2045, ("base", "later-retirement")
OVERLAPPING_LABELS = """() => [...document.querySelectorAll('figure svg')].flatMap(svg => {
    const texts = [...svg.querySelectorAll('text')]
        .map(t => [t.textContent, t.getBoundingClientRect()]);
    return texts.filter(([, a], i) => texts.slice(0, i).some(([, b]) =>
        a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1
    )).map(([text]) => text);
})"""


def study(book, scenarios, until, settings=None):
    request = prepare(load_book(book), scenarios, until, settings or {})
    return request, [project_path(request.model, s, until) for s in request.scenarios]


@pytest.fixture(scope="module")
def national():
    return study("national", SCENARIOS, UNTIL)


@pytest.fixture(scope="module")
def report(national):
    request, projections = national
    swept = sweep(request, {"contribution_rate@2030": [Decimal("0.2"), Decimal("0.25")]})
    return outlook_report(request, projections, sweep=swept)


@pytest.fixture(scope="module")
def summary():
    options = (f"--scenario={name}" for name in SCENARIOS)
    printed = paygo(
        "project", "national", *options, f"--until={UNTIL}", "--summary", "--format=csv"
    )
    return {(s, m): Decimal(a) for s, m, a in list(csv.reader(io.StringIO(printed.stdout)))[1:]}


def blocks(report, title, kind):
    (section,) = (each for each in report.sections if each.title.startswith(title))
    return [block for block in section.blocks if isinstance(block, kind)]


def words(report, title):
    return " ".join(paragraph.text for paragraph in blocks(report, title, Paragraph))


def test_the_first_page_of_the_pdf_answers_with_the_figures_of_the_summary(
    report, summary, tmp_path
):
    ReportFile(tmp_path / "r.pdf", False).save(report)
    page = " ".join(pdf_text(tmp_path / "r.pdf").split("\f")[0].split())

    def said(pattern):
        return [number(text) for text in re.search(pattern, page).groups()]

    def measures(scenario, *names):
        return pytest.approx([summary[scenario, name] for name in names], abs=Decimal("0.0005"))

    ends = "depletion_year", "payable_at_depletion"
    assert said(r"The fund runs out in (\d+)\. Income can then pay (\S+%)") == measures(
        "base", *ends
    )
    reform = r"Under later-retirement, the fund runs out in (\d+) instead of \d+, and (\S+%)"
    assert said(reform) == measures("later-retirement", *ends)
    assert said(r"or all pensions (\S+%) lower") == measures("base", "benefit_cut_needed")
    before, after = (summary[name, "actuarial_balance"] for name in SCENARIOS)
    change, balance = said(r"changes by \+(\S+) points, to (\S+%)")
    assert [change / 100, balance] == pytest.approx([after - before, after], abs=Decimal("0.00005"))


def test_the_first_pages_table_is_the_summary(report, summary):
    (table,) = blocks(report, "Does the system hold", Table)
    for column, name in enumerate(table.columns):
        printed = [amount for (scenario, _), amount in summary.items() if scenario == name]
        assert [row.cells[column].value for row in table.rows] == printed


def test_money_is_in_todays_prices_and_shares_are_of_payroll(report, national):
    statements = national[1][0].statements
    shares, money = (dict(c.series[0].points) for c in blocks(report, "Income and", LineChart))
    assert shares[UNTIL] == pytest.approx(0.2, abs=1e-4)
    assert money[UNTIL] == pytest.approx(
        float(statements.amount(UNTIL, "contributions")) / 1.02**20
    )


def test_a_higher_rate_is_paid_by_those_who_work_and_is_told_in_words(tmp_path):
    reform = tmp_path / "dearer.toml"
    reform.write_text('extends = "base"\ncontribution_rate = { 2028 = 0.22 }\n')
    request, projections = study("national", ["base", str(reform)], 2032, {"inflation": 0.03})
    report = outlook_report(request, projections)
    gains = dict(blocks(report, "Who pays", LineChart)[0].series[0].points)
    before, after = (float(p.summary()["unfunded_obligation"]) for p in projections)
    assert sum(gains.values()) == pytest.approx(after - before, rel=0.002)
    assert gains[1990] < gains[1945] == 0
    assert "Contribution rate: 22% instead of 20%, from 2028 on." in words(report, "Assumptions")
    assert "Inflation: 3% instead of 2%, from 2026 on." in words(report, "Does the system")


def test_balancing_and_its_chance_are_on_the_first_page():
    request, projections = study("sweden", ["pessimistic"], 2024, {"shock.fund_return@2019": -0.5})
    paths = outlook(request.model, request.scenarios[0], 2024, 20, 0, workers=1)
    text = words(outlook_report(request, projections, outlooks=[paths]), "Does the system")
    ratios = {y: projections[0].statements.amount(y, "balance_ratio") for y in request.years}
    start = min(year for year, ratio in ratios.items() if ratio < 1) + 2  # The law's lag.
    assert f"The fund lasts through 2024. Balancing starts in {start}." in text
    chance = paths.rows[2024, "balancing_starts", "chance_so_far"].amount
    assert chance > 0.5
    assert f"Balancing starts on {chance:.1%}." in text


def test_a_workbook_has_the_measures_and_the_sweep_as_numbers(report, summary, tmp_path):
    ReportFile(tmp_path / "r.xlsx", False).save(report)
    first, *_ = workbook = openpyxl.load_workbook(tmp_path / "r.xlsx")
    (cell,) = (row[1] for row in first if row[0].value == "Year in which the fund runs out")
    assert (cell.value, cell.number_format) == (summary["base", "depletion_year"], "0")
    swept = [row[:4] for row in workbook["Sensitivity"].values]
    rates = (float(summary["base", m]) for m in ("income_rate", "cost_rate", "actuarial_balance"))
    assert ("20%", *rates) in swept
    assert ("25%", "none") in [row[:2] for row in swept]


@pytest.mark.parametrize(("code", "width"), [("en", 1280), ("sv", 360), ("ja", 360)])
def test_in_a_browser_the_answer_comes_first_and_all_fits(page, national, tmp_path, code, width):
    ReportFile(tmp_path / "r.html", False).save(outlook_report(*national, code))
    page.set_viewport_size({"width": width, "height": 740})
    page.goto((tmp_path / "r.html").as_uri())
    expect(page.locator(".notice")).to_be_in_viewport()
    expect(page.locator(".notice")).to_contain_text(str(national[1][0].summary()["depletion_year"]))
    assert page.evaluate("document.documentElement.scrollWidth") == width
    assert page.locator("figure svg").count() >= 6
    assert page.evaluate(CLIPPED_LABELS) == page.evaluate(OVERLAPPING_LABELS) == []
    page.locator("section").last.get_by_role("button").first.click()
    expect(page.get_by_role("dialog")).to_contain_text(str(UNTIL))
