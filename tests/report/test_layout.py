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
    assert faults_on_screen(page, 1280) == faults_on_screen(page, 360) == []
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
