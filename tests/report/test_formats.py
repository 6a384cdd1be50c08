"""The files that `paygo report` writes, read back."""

import json
import os
import re
import sys
from decimal import Decimal
from xml.etree import ElementTree

import openpyxl
import pytest
import typst

from paygo_reports.annual_report.content.report import annual_report
from paygo_reports.annual_report.formats import drawing, html, pdf, xlsx
from paygo_reports.annual_report.model import (
    Band,
    LineChart,
    Number,
    Paragraph,
    Row,
    Section,
    Series,
    Table,
)
from paygo_reports.figures.statements import Statements
from paygo_reports.loading.book import load_book
from paygo_reports.translations import Language
from report.books import (
    COHORTS,
    MARKUP,
    NARRATION,
    OPENING,
    SOURCE,
    TITLE,
    shipped_report,
    small_book,
)
from report.readers import Tables, number, pdf_text, saved, write_report
from support import edit, paygo, run, write_book

FORMATS = ("html", "pdf", "xlsx")
SHOWN_TO = {"fund_strength": "0.01", "net_contribution": "0.0001", "rate_of_return": "0.0001"}


def stated(language, years):
    """`paygo statements` as {(label, year): amount}, exactly and as people read it."""
    output = paygo("statements", "sweden", "--format", "json", "--lang", language).stdout
    rows = [row for row in json.loads(output, parse_float=Decimal) if row["year"] in years]
    exact, shown = {}, {}
    for row in rows:
        key, amount = (row["label"], str(row["year"])), Decimal(row["amount"])
        exact[key] = amount
        shown[key] = amount.quantize(Decimal(SHOWN_TO.get(row["line"], amount)), "ROUND_HALF_UP")
    return exact, shown


def texts(workbook):
    cells = (cell for sheet in workbook for row in sheet.iter_rows() for cell in row)
    return [cell.value for cell in cells if cell.data_type == "s"]


@pytest.mark.parametrize(("language", "year"), [("en", 2006), ("sv", 2015), ("ja", 2010)])
def test_the_three_formats_agree_with_the_statements_on_every_figure(tmp_path, language, year):
    exact, shown = stated(language, range(year - 9, year + 1))
    report = shipped_report("sweden", year, language)
    page, paper, book = (saved(report, tmp_path / f"r.{form}") for form in FORMATS)
    *two_years, review = Tables(page.read_text("utf-8")).tables[:4]
    assert {key: number(text, language) for key, text in review.items()} == shown
    recent = {key: text for key, text in review.items() if int(key[1]) >= year - 1}
    assert {key: text for table in two_years for key, text in table.items()} == recent

    sheet = openpyxl.load_workbook(book, data_only=True).worksheets[4]
    (_, *years), *rows = sheet.iter_rows(min_row=4, values_only=True)
    cells = ((row[0], *pair) for row in rows for pair in zip(years, row[1:], strict=True))
    assert {(label, y): Decimal(str(v)) for label, y, v in cells if v is not None} == exact

    def bare(text):
        return re.sub(r"[\sa-z入算]", "", text)  # Letters include the marks of basis.

    lines = bare(pdf_text(paper))
    for table in (*two_years, review):
        for label in {label for label, _ in table}:
            row = "".join(text for (name, _), text in table.items() if name == label)
            assert bare(label + row) in lines


def test_a_workbooks_totals_are_formulas_that_give_their_stored_values(tmp_path):
    path = write_report(small_book(tmp_path, COHORTS, MARKUP), tmp_path / "r.xlsx")
    stored, totals = openpyxl.load_workbook(path, data_only=True), {}
    for sheet in openpyxl.load_workbook(path):
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            assert re.fullmatch(r"=([+-]?[A-Z]\d+)+", cell.value)
            values = stored[sheet.title]
            terms = re.findall(r"([+-]?)([A-Z]\d+)", cell.value)
            result = sum(int(f"{sign}1") * (values[name].value or 0) for sign, name in terms)
            assert result == values[cell.coordinate].value
            totals.setdefault(sheet.cell(cell.row, 1).value, result)
    assert totals == {
        "Total, fund": 32,
        "Total, contribution asset": 300,
        "Total, pension liability": -215,
        "Net income": 117,
        "Surplus": 217,
        "Closing balance": 432,
        "Pension liability": 1900,
    }


def test_a_book_gives_the_same_html_in_another_folder_and_process(tmp_path):
    here, there = tmp_path / "here", tmp_path / "there"
    for folder in (here, there):
        folder.mkdir()
        small_book(folder, COHORTS, MARKUP)
    (there / "matplotlibrc").write_text("font.size: 30\nlines.linewidth: 9\n")
    elsewhere = os.environ | {"PYTHONHASHSEED": "1", "TZ": "Asia/Tokyo"}
    result = run("paygo", "report", "book.beancount", "-o", "r.html", cwd=there, env=elsewhere)
    assert result.stderr.endswith("Wrote the report for 2021 to r.html\n")
    first = write_report(here / "book.beancount", here / "r.html")
    assert first.read_bytes() == (there / "r.html").read_bytes()


def test_markup_stays_text_in_pdf_xlsx_and_csv(tmp_path):
    book = small_book(tmp_path, MARKUP)
    paper = re.sub(r"\s", "", pdf_text(write_report(book, tmp_path / "r.pdf")))
    cells = texts(openpyxl.load_workbook(write_report(book, tmp_path / "r.xlsx")))
    for text in (TITLE, NARRATION, SOURCE):
        assert all(word in paper for word in text.split())
        assert any(cell.startswith(text) for cell in cells)
    table = paygo("explain", book, 2021, "Income:Fund:StateGrant", "--format", "csv").stdout
    assert table.splitlines()[1].startswith(f"'{NARRATION}")


def test_an_extra_section_with_a_fan_chart_reaches_every_format(tmp_path):
    median = Series("_Median $a$", ((2022, 1.0), (2023, 1.02)))
    band = Band("Nine in ten", ((2022, 0.99, 1.01), (2023, 0.9, 1.125)))
    chart = LineChart("Outlook", "", (median,), (band,), reference=1)
    table = Table("", ("Low births",), (Row("Risk", (Number("12%", 0.12, 0, True),)),))
    section = Section("Scenarios: low/high", (Paragraph(("A fan.",)), chart, table))
    statements = Statements.of(load_book(str(write_book(tmp_path, OPENING))))
    report = annual_report(statements, extra_sections=[section, section])
    for form, module in zip(FORMATS, (html, pdf, xlsx), strict=True):
        (tmp_path / f"r.{form}").write_bytes(module.render(report))
    for text in ((tmp_path / "r.html").read_text("utf-8"), pdf_text(tmp_path / "r.pdf")):
        assert all(word in text for word in ("A fan.", "_Median $a$", "Nine in ten", "12%"))
    rows = openpyxl.load_workbook(tmp_path / "r.xlsx")["Scenarios  low high (2)"].values
    assert {("2023", 1.02, 0.9, 1.125), ("Risk", 0.12, None, None)} <= {row[:4] for row in rows}


@pytest.mark.parametrize("ratios", [(1.2, 1.21), (0.5, 0.52), (1.0001, 1.0004), (1, 1)])
def test_the_ratio_axis_shows_1_in_the_languages_format(ratios):
    chart = LineChart("", "", (Series("", tuple(enumerate(ratios, 2020))),), reference=1)
    picture = ElementTree.fromstring(drawing.svg(chart, Language("sv"), "serif"))
    ticks = [number(text, "sv") for text in picture.itertext() if "," in text]
    assert 1 in ticks
    assert len(set(ticks)) == len(ticks) > 2


@pytest.mark.parametrize(("fiscal", "by_birth"), [(True, False), (True, True), (False, False)])
def test_an_axis_says_when_its_years_are_fiscal(fiscal, by_birth):
    chart = LineChart("", "", (Series("", ((2020, 1), (2021, 2))),), by_birth=by_birth)
    picture = drawing.svg(chart, Language("ja", fiscal=fiscal), "serif")
    assert ("年度" in picture) == (fiscal and not by_birth)


def test_a_missing_font_or_typesetter_is_named_and_nothing_is_written(tmp_path, monkeypatch):
    book, path, fonts = write_book(tmp_path, OPENING), tmp_path / "r.pdf", typst.Fonts
    monkeypatch.setattr(
        typst, "Fonts", lambda **more: fonts(**more | {"include_system_fonts": False})
    )
    result = paygo("report", book, "--lang", "ja", "-o", path)
    assert (result.exit_code, path.exists()) == (1, False)
    assert "fonts-noto-cjk" in result.stderr
    assert paygo("report", book, "--lang", "sv", "-o", tmp_path / "sv.pdf").exit_code == 0

    monkeypatch.setitem(sys.modules, "typst", None)
    monkeypatch.delitem(sys.modules, pdf.__name__)
    result = paygo("report", book, "-o", path)
    assert (result.exit_code, path.exists()) == (1, False)
    assert 'pip install ".[pdf]"' in result.stderr


@pytest.mark.parametrize("form", FORMATS)
def test_only_an_untouched_report_is_replaced_unasked(tmp_path, form):
    book = write_book(tmp_path, OPENING)
    path = write_report(book, tmp_path / f"r.{form}")
    first = path.read_bytes()
    edit(book, "400 MSEK", "500 MSEK")
    second = write_report(book, path).read_bytes()
    assert second != first

    for content in (second + b"a reader's remark", b"another file"):
        path.write_bytes(content)
        result = paygo("report", book, "-o", path)
        assert (result.exit_code, path.read_bytes()) == (1, content)
        assert "--force" in result.stderr
    assert write_report(book, path, "--force").read_bytes() == second


def test_a_book_with_errors_gives_them_and_leaves_the_older_report_whole(tmp_path):
    book = write_book(tmp_path, OPENING)
    path = write_report(book, tmp_path / "r.html")
    older, line = path.read_bytes(), edit(book, "closing-fund", "closing-fnud")
    result = paygo("report", book, "-o", path, "--force")
    assert (result.exit_code, path.read_bytes()) == (1, older)
    assert f"book.beancount:{line}: " in result.stderr
    assert sorted(tmp_path.iterdir()) == [book, path]


def test_a_wrong_year_ending_or_place_is_refused(tmp_path):
    book = small_book(tmp_path)
    result = paygo("report", book, "--year", 2023, "-o", tmp_path / "r.html")
    assert (result.exit_code, "from 2020 to 2021" in result.stderr) == (1, True)
    result = paygo("report", book, "-o", tmp_path / "r.docx")
    assert (result.exit_code, ".html, .pdf or .xlsx" in result.stderr) == (2, True)
    (tmp_path / "r.xlsx").mkdir()
    result = paygo("report", book, "-o", tmp_path / "r.xlsx")
    assert (result.exit_code, "This is a folder" in result.stderr) == (1, True)
