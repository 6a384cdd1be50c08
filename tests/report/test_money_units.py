"""Japanese shows a large book's yen in 億円 and 兆円. CSV and JSON keep the book's unit."""

import re
from decimal import Decimal

import pytest

from paygo_reports.annual_report.content.report import annual_report
from paygo_reports.annual_report.model import Highlights, Key, LineChart, Table
from paygo_reports.figures.money_units import MoneyUnits
from paygo_reports.figures.statements import Statements
from report.books import shipped_book
from support import paygo

NAME = "japan-employees-pension"  # Its fund opens at 276,843,464 million yen.
BOOK = """\
option "operating_currency" "{currency}"
plugin "paygo_plugins" "notional"
2020-12-31 custom "paygo" "closing-fund" {fund} {currency}
2020-12-31 custom "paygo" "not-valued"
"""


def statements(book):
    return Statements.of(shipped_book(book))


def blocks_of(report, kind):
    return [b for section in report.sections for b in section.blocks if isinstance(b, kind)]


def test_statements_are_in_hundreds_of_millions_and_the_pension_of_one_person_in_yen():
    text = re.sub(" +", " ", paygo("statements", NAME, "--lang", "ja", "--year", 2023).stdout)
    for shown in ("(億円)", "積立金 2,768,435", "総報酬額 2,244,000", "円） 795,000", "四捨五入"):
        assert shown in text


def test_csv_keeps_the_books_unit():
    shown = paygo("statements", NAME, "--lang", "ja", "--format", "csv").stdout
    assert "2023,fund,276843464\n" in shown


def test_a_report_has_trillions_at_its_head_and_explains_in_the_books_unit():
    report = annual_report(statements(NAME), lang="ja")
    (highlights,) = blocks_of(report, Highlights)
    assert ("積立金", "276.8", "兆円") in [
        (h.label, h.number.text, h.unit) for h in highlights.items
    ]
    sheet = blocks_of(report, Table)[0]
    (fund,) = sheet.rows[0].cells
    assert (sheet.corner, fund.text, fund.value) == ("億円", "2,768,435", Decimal("2768434.64"))
    explained = report.explanations[Key(2023, "fund")]
    assert (explained.number.text, explained.unit) == ("276,843,464", "百万円")


def test_a_chart_draws_what_its_unit_says():
    """The study's fund of 2050 is 335,165 billion yen."""
    chart, *_ = blocks_of(annual_report(statements("japan"), 2050, "ja"), LineChart)
    assert (chart.unit, chart.series[0].points[-1]) == ("兆円", (2050, Decimal("335.165")))


@pytest.mark.parametrize(
    ("fund", "currency", "language", "units"),
    [
        (10_000, "BJPY", "ja", ("十億円", "億円", "兆円")),
        (2_000_000, "MJPY", "ja", ("百万円", "億円", "億円")),
        (500, "MJPY", "ja", ("百万円",) * 3),
        (10_000, "BJPY", "en", ("JPY billion",) * 3),
        (10_000, "BSEK", "ja", ("十億クローナ",) * 3),
    ],
)
def test_the_units_suit_the_books_size(tmp_path, fund, currency, language, units):
    path = tmp_path / "book.beancount"
    path.write_text(BOOK.format(fund=fund, currency=currency))
    book = statements(str(path))
    assert tuple(unit.name for unit in MoneyUnits.of(book, book.language(language))) == units
