"""Fiscal years, lines of one's own and years without a valuation, as readers see them."""

import re
from decimal import Decimal
from html import unescape
from urllib.parse import unquote_plus

import openpyxl
import pytest
from fava.application import create_app

from paygo_reports.annual_report.content.report import annual_report
from paygo_reports.annual_report.model import Paragraph
from paygo_reports.figures.statements import Statements
from paygo_reports.loading.book import load_book
from report.books import fiscal_book
from report.readers import Tables, pdf_text, write_report
from support import bean_check, paygo, statements

LEVY = "Levy on {tobacco} <b>"
FROM_VALUATION = {"contribution_asset", "liability", "surplus", "net_income", "balance_ratio"}


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    """Ten years of cash accounts, with a valuation in the last alone."""
    return fiscal_book(tmp_path_factory.mktemp("last"), {2024: (3000, 4000)})


@pytest.fixture(scope="module")
def twice_valued(tmp_path_factory):
    return fiscal_book(tmp_path_factory.mktemp("twice"), {2018: (2500, 3000), 2022: (3000, 4000)})


def test_a_year_without_a_valuation_has_only_the_fund(book):
    assert bean_check(book) == []
    figures = statements(book)
    for year in range(2015, 2025):
        assert figures[year, "fund"] == 500 + 30 * (year - 2014)
        assert (figures[year, "levy"], figures[year, "transfers"]) == (7, -2)
    assert {year for year, line in figures if line in FROM_VALUATION} == {2024}
    assert figures[2024, "surplus"] == 800 + 3000 - 4000
    assert figures[2024, "balance_ratio"] == Decimal("0.95")
    assert (2024, "net_income") not in figures  # There is no earlier surplus to start from.
    assert [line for _, line in figures if ":" in line] == []


def test_an_old_valuation_is_not_shown_as_a_later_years(twice_valued):
    figures = statements(twice_valued)
    assert {year for year, line in figures if line in FROM_VALUATION} == {2018, 2022}
    assert figures[2022, "liability_not_itemised"] == -1000
    assert figures[2022, "net_income"] == 30 + 500 - 1000
    explained = paygo("explain", twice_valued, 2022, "liability").stdout
    assert "liability fiscal 2018: 3,000" in explained
    assert "the change to closing-liability" in explained
    refusal = paygo("explain", twice_valued, 2020, "surplus").stderr
    assert "Surplus is left out for fiscal 2020: the liability is not valued" in refusal
    text = paygo("statements", twice_valued).stdout
    assert "for fiscal 2014–2017, fiscal 2019–2021 and fiscal 2023–2024" in text
    assert "Balance index is left out for fiscal 2021–2026: it needs the ratio of an" in text


@pytest.mark.parametrize(
    ("code", "levy", "year", "last_day"),
    [
        ("en", LEVY, "fiscal 2024", "31 March 2025"),
        ("sv", "Tobaksavgift", "räkenskapsåret 2024", "31 mars 2025"),
        ("ja", "たばこ賦課金", "2024年度", "2025年3月31日"),
    ],
)
def test_each_language_has_the_declared_labels_and_the_fiscal_year(
    book, tmp_path, code, levy, year, last_day
):
    text = paygo("statements", book, "--lang", code).stdout
    page = unescape(write_report(book, tmp_path / "r.html", "--lang", code).read_text("utf-8"))
    for shown in (text, page):
        assert all(word in shown for word in (levy, year, last_day, "Transfers to the railways"))
    assert not re.search("年度年|20[12][0-9]年[^度3]", page)
    heading, _, narration, *_ = paygo(
        "explain", book, 2024, "levy", "--lang", code
    ).stdout.splitlines()
    assert all(levy in line and year in line for line in (heading, narration))


def test_the_report_has_ten_years_of_income_statements_in_every_format(book, tmp_path):
    years = [f"fiscal {year}" for year in range(2015, 2025)]
    page = write_report(book, tmp_path / "r.html").read_text("utf-8")
    review = max(Tables(page).tables, key=len)
    assert [review["State subsidy", year] for year in years] == ["40"] * 10
    shown = {key for table in Tables(page).tables for key in table}
    assert [year for label, year in shown if label == "Surplus"] == ["fiscal 2024"]
    assert LEVY not in page  # The label is text, so its markup is escaped.

    workbook = openpyxl.load_workbook(write_report(book, tmp_path / "r.xlsx"), data_only=True)
    sheet = list(workbook["Review of fiscal 2015–2024"].values)
    rows = {row[0]: list(row[1:]) for row in reversed(sheet)}  # The charts' tables come last.
    assert rows["JPY billion"] == years
    assert (rows[LEVY], rows["Total, fund"]) == ([7] * 10, [30] * 10)

    assert "State subsidy" + " 40" * 10 in re.sub(
        r"(?<=40)\s*g", "", pdf_text(write_report(book, tmp_path / "r.pdf"))
    )


@pytest.mark.parametrize(
    ("year", "sentence"),
    [
        (2018, "This is the first valuation in the book"),
        (2020, "The liability was not valued in fiscal 2020"),
        (2022, "since the last one, in fiscal 2018"),
    ],
)
def test_the_summary_says_what_a_year_was_valued_against(twice_valued, year, sentence):
    summary = annual_report(Statements.of(load_book(str(twice_valued))), year).sections[0]
    assert any(sentence in block.text for block in summary.blocks if isinstance(block, Paragraph))


def test_fava_means_the_same_fiscal_year(book):
    client = create_app([str(book)]).test_client()
    page = client.get("/beancount/extension/Pension/?time=FY2020").text
    income = Tables(page).tables[0]
    assert {year for _, year in income} == {"fiscal 2020"}
    assert income[LEVY, "fiscal 2020"] == "7"
    assert "Income:Fund:Levy/?time=2020-04-01 - 2021-03-31" in unquote_plus(page)
    journal = client.get("/beancount/api/journal?time=FY2020").json["data"]
    assert "Contributions received in fiscal 2020" in [entry.get("narration") for entry in journal]
