"""The real systems' annual reports, each in its own language, on paper and on a screen."""

import pytest
import typst

from paygo_reports.annual_report.model import LineChart
from report.books import shipped_report
from report.layout import faults_on_paper, faults_on_screen
from report.readers import pdf_text, saved

each_real_system = pytest.mark.parametrize(
    ("name", "language"),
    [
        ("sweden-income-pension", "sv"),
        ("us-social-security", "en"),
        ("japan-employees-pension", "ja"),
    ],
)


@each_real_system
def test_no_page_is_mostly_blank_and_no_words_overlap(name, language, tmp_path):
    report = shipped_report(name, None, language)
    path = saved(report, tmp_path / "r.pdf")
    assert faults_on_paper(path) == []
    pages = pdf_text(path).split("\f")
    with_note = [n for n, text in enumerate(pages, 1) if report.language("table.empty") in text]
    assert with_note == ([] if language == "ja" else [2])  # The ten years fit on one page.


@each_real_system
def test_no_chart_or_table_is_cut(name, language, page, tmp_path):
    report = shipped_report(name, None, language)
    page.goto(saved(report, tmp_path / "r.html").as_uri())
    is_cut = "all => all.some(table => table.scrollWidth > table.clientWidth)"
    assert not page.locator(".scroll").evaluate_all(is_cut)
    assert page.locator("figure svg").count() > 0
    for width in (1280, 768, 390, 360):
        assert faults_on_screen(page, width) == []
    charts = (b for section in report.sections for b in section.blocks if isinstance(b, LineChart))
    assert all(len(chart.series[0].points) > 2 for chart in charts)


def test_the_checks_find_faults(page, tmp_path):
    typst.compile(b"#place[Covered] Covering #v(30%) End", tmp_path / "r.pdf")
    blank, overlap = faults_on_paper(tmp_path / "r.pdf")
    assert blank.startswith("Page 1 is ")
    assert "Covered" in overlap
    labels = '<text y="20">One</text><text y="25">Over</text><text x="490" y="60">Cut</text>'
    page.goto("about:blank")
    page.set_content(f'<figure><svg width="500">{labels}</svg></figure>')
    assert faults_on_screen(page, 360) == ["The page is too wide.", "Over", "Cut"]
    cells = '<th style="position: sticky; left: 0">Label</th><td>326,890</td>'
    page.set_content(f'<div style="width: 90px; overflow: auto"><table><tr>{cells}</table></div>')
    page.evaluate("document.querySelector('div').scrollLeft = 15")
    assert faults_on_screen(page, 360) == ["326,890 begins under its label."]


def section(name, title, language="en"):
    (found,) = (s for s in shipped_report(name, None, language).sections if s.title == title)
    return found.blocks


def test_the_note_on_the_fund_says_when_its_strength_is_of_the_opening_fund():
    """The US fund opened 2025 at 2,721,466 and paid 1,595,000. It closed at 1.61 times that."""
    words, table = section("us-social-security", "Note 1. Reserve fund")
    assert words.text.endswith("1.71 years of pensions. Formula: opening fund / pensions paid.")
    (other,) = (row.cells[0] for row in table.rows if row.name == "other")
    assert (other.value, other.basis) == (34, "given")  # As in the income statement.
    words, _ = section("sweden-income-pension", "Not 1. Buffertfond", "sv")
    assert words.text.endswith("5,86 års pensioner.")


def test_the_bases_are_listed_firmest_first():
    _, *bases = section("us-social-security", "Note 4. How firm the figures are")
    assert "".join(basis.text[0] for basis in bases) == "GCRDIMP"


def test_one_persons_pension_names_its_unit_in_a_table_of_millions():
    (table,) = section("japan-employees-pension", "Key figures")
    (row,) = (row for row in table.rows if row.name == "basic_pension_younger")
    assert (table.corner, row.cells[0].text) == ("JPY million", "795,000")
    assert row.label.endswith("(JPY)")


def test_swedens_report_in_swedish_has_a_swedish_title():
    assert shipped_report("sweden-income-pension", None, "sv").title == "Inkomstpensionen"
