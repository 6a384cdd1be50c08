"""The report and the Fava page of a scheme's book."""

import re
from functools import cache

import pytest
from fava.application import create_app

from paygo_reports.annual_report.content.report import annual_report
from paygo_reports.annual_report.model import Paragraph
from paygo_reports.figures.statements import Statements
from paygo_reports.loading.book import load_book
from support import BOOKS, paygo


@cache
def report(book, year, language="en"):
    return annual_report(Statements.of(load_book(book)), year, language)


def prose(report):
    blocks = (block for section in report.sections for block in section.blocks)
    spans = (span for block in blocks if isinstance(block, Paragraph) for span in block.spans)
    return "".join(getattr(span, "text", span) for span in spans).replace("\xa0", " ")


def test_a_funded_schemes_report_has_its_funding_ratio_and_its_losses_by_source():
    shock = report("hoshida", 2002)
    assert "The funding ratio was 0.7000" in prose(shock)
    assert "return and interest on the liability (JPY 285 trillion)" in prose(shock)
    assert any(section.title.endswith("by source") for section in shock.sections)


def test_a_defined_benefit_has_no_note_on_balancing():
    titles = " ".join(s.title for s in report("wage-shift-defined-benefit", 2002).sections)
    assert "Contribution asset" in titles
    assert "Balancing" not in titles


def test_japans_outlook_reads_in_cho_yen_and_claims_no_result():
    text = prose(report("japan", 2050, "ja"))
    assert "実績ではありません" in text
    assert "2050年末の積立金は335兆円です。" in text
    assert "損益" not in text


@pytest.mark.parametrize(
    ("book", "year"),
    [("company", 2025), ("japan", 2010), ("longevity-defined-benefit", 2004), ("hoshida", 2002)],
)
def test_no_explanation_of_a_japanese_report_is_left_in_english(book, year):
    parts = [p for e in report(book, year, "ja").explanations.values() for p in e.parts]
    texts = [text for p in parts for text in (p[0], p.formula, *(name for name, _ in p.inputs))]
    assert len(texts) > 50
    assert [text for text in texts if re.search("[a-z]{3}", text)] == []


def test_a_projected_scheme_has_a_report_with_fan_charts(tmp_path):
    call = "project", "company", "--until", 2030, "--paths", 20, "--workers", 1
    assert paygo(*call, "--report", tmp_path / "report.html").exit_code == 0
    assert "This is a projection" in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("book", "words"),
    [
        ("hoshida/2003.beancount", ["Funding ratio", "by source", "account/Income:Fund:Return/"]),
        ("japan/2100.beancount", ["published outlook", "150,633"]),
    ],
)
def test_fava_shows_a_schemes_statements(book, words):
    client = create_app([BOOKS / book]).test_client()
    slug = client.get("/").location.split("/")[1]
    page = client.get(f"/{slug}/extension/Pension/").text
    assert [word for word in words if word not in page] == []
    assert "Balancing" not in page
