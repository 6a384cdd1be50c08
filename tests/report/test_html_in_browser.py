import pytest
from playwright.sync_api import expect

from report.books import MARKUP, NARRATION, SOURCE, TITLE, shipped_report, small_book
from report.layout import faults_on_screen
from report.readers import saved, write_report
from support import BOOKS


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    return saved(shipped_report("sweden", 2006, "en"), folder / "r.html").as_uri()


def test_a_figure_leads_to_its_formula_and_on_to_a_line_of_the_book(page, report):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(report)
    expect(page.get_by_role("dialog")).to_have_count(0)
    page.get_by_role("button", name="1.0149").first.click()
    ratio = page.get_by_role("dialog", name="Balance ratio, 2006")
    expect(ratio).to_contain_text("(fund + contribution asset) / liability")
    ratio.get_by_role("button", name="857,937").click()
    fund = page.get_by_role("dialog", name="Buffer fund, 2006")
    fund.get_by_role("button", name="183,624").click()

    lines = (BOOKS / "sweden/2006.beancount").read_text("utf-8").splitlines()
    line = next(n for n, text in enumerate(lines, 1) if '"contributions"' in text)
    fact = page.get_by_role("dialog", name="Contributions, 2006")
    expect(fact).to_contain_text(f'2006.beancount:{line} 2006-12-31 custom "paygo" "contributions"')
    expect(fact).to_contain_text("Orange Report 2006, income statement")
    page.keyboard.press("Escape")
    expect(fact).to_be_hidden()
    assert requests == [report]


def test_every_figure_has_an_explanation_and_print_shows_the_years(page, report):
    page.goto(report)
    assert page.evaluate(
        "[...document.querySelectorAll('button')].every(b => b.popoverTargetElement)"
    )
    assert page.locator("tbody td:not(:empty):not(:has(button))").count() == 0
    page.emulate_media(media="print")
    expect(page.locator("#net_income-2006")).to_be_visible()
    expect(page.locator("#net_income-2005")).to_be_hidden()


@pytest.mark.parametrize(("language", "year"), [("en", 2006), ("sv", 2015), ("ja", 2010)])
def test_on_a_phone_the_page_fits_and_no_label_is_clipped(page, tmp_path, language, year):
    page.goto(saved(shipped_report("sweden", year, language), tmp_path / "r.html").as_uri())
    expect(page.locator("figure svg")).to_have_count(4)
    assert faults_on_screen(page, 360) == []


def test_markup_stays_text(page, tmp_path):
    page.goto(write_report(small_book(tmp_path, MARKUP), tmp_path / "r.html").as_uri())
    expect(page.locator("h1")).to_contain_text(TITLE)
    page.get_by_role("row", name="State grant").get_by_role("button").first.click()
    expect(page.get_by_role("dialog")).to_contain_text(NARRATION)
    expect(page.get_by_role("dialog")).to_contain_text(SOURCE)
    assert page.locator("script, img").count() == 0
