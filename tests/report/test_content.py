"""What a report says. Sweden's expected figures are the published ones."""

import re
from decimal import Decimal

import pytest

from paygo_reports.annual_report.content.report import annual_report
from paygo_reports.annual_report.model import BarChart, Key, LineChart, Paragraph, Table, Waterfall
from paygo_reports.figures.statements import Statements
from paygo_reports.loading.book import load_book
from paygo_reports.loading.locate import shipped_books
from report.books import COHORTS, MARKUP, OPENING, fiscal_book, shipped_report, small_book
from support import facts, write_book


def sweden(year, language="en"):
    return shipped_report("sweden", year, language)


def report_of(path, year=None, language="en"):
    return annual_report(Statements.of(load_book(str(path))), year, language)


def blocks(report, kind, title=""):
    sections = (section for section in report.sections if title in section.title)
    return [block for section in sections for block in section.blocks if isinstance(block, kind)]


def prose(report, title=""):
    return " ".join(p.text for p in blocks(report, Paragraph, title)).replace("\xa0", " ")


def rows(table):
    return {row.label: [cell and cell.value for cell in row.cells] for row in table.rows}


@pytest.mark.parametrize(
    ("year", "phrase"),
    [
        (2000, "has no income statement"),
        (2000, "Although the ratio is under 1, the rules apply no balancing in 2002"),
        (2006, "a profit of SEK 71.2 billion in 2006"),
        (2006, "gained most from the change in contribution revenue (SEK 237 billion) and the re"),
        (2006, "down most by the indexation of accounts and pensions (SEK 194 billion) and the ch"),
        (2006, "The balance ratio was 1.0149, against 1.0044 a year earlier"),
        (2006, "No balancing takes place in 2008"),
        (2008, "a loss of SEK 261 billion in 2008. The fund shrank by SEK 191 billion"),
        (2008, "assets fell short of liabilities by SEK 243 billion"),
        (2008, "1.74% lower in 2010"),
        (2008, "balance index is then 137.31, against an income index of 139.74"),
        (2008, "Pensions in payment fall by 2.95% in 2010"),
        (2009, "The pension liability increased by SEK 83.9 billion"),
        (2010, "The pension liability decreased by SEK 145 billion"),
        (2015, "applies in 2017, damped to 1.0067"),
        (2015, "gives back 0.67%"),
    ],
)
def test_the_summary_follows_the_figures(year, phrase):
    assert phrase in prose(sweden(year), "Summary")


def test_flows_that_cancel_are_not_called_causes(tmp_path):
    summary = prose(report_of(small_book(tmp_path)), "Summary")
    assert "gained most from the change in contribution revenue (SEK 300 million). It" in summary
    assert "credits" not in summary


def test_the_summary_says_when_balancing_ends_and_when_the_index_is_unknown(tmp_path):
    def closing(year, liability):
        return facts(
            year, closing_fund=0, closing_contribution_asset=990, closing_liability=liability
        )

    indices = [facts(year, income_index=100) for year in range(2020, 2024)]
    book = write_book(tmp_path, closing(2020, 1000), closing(2021, 900), *indices)
    assert "1.00% lower in 2022" in prose(report_of(book, 2020))
    assert "Balancing ends in 2023" in prose(report_of(book, 2021))
    book = write_book(tmp_path, closing(2020, 1000))
    assert "the income index of 2022 is not known" in prose(report_of(book), "Summary")


def test_the_year_in_which_the_ratio_applies_follows_the_rules(tmp_path):
    rules = 'format = 1\nextends = "notional"\n[balancing_lag]\nvalue = 3\nsource = "A test"\n'
    (tmp_path / "late.toml").write_text(rules)
    book = write_book(tmp_path, OPENING, rules="late.toml")
    assert "No balancing takes place in 2023" in prose(report_of(book))


def test_a_year_that_is_not_itemised_says_so_and_shows_no_zeros():
    report = sweden(2009)
    assert "For 2008–2009, the change in the fund, the contribution" in prose(report, "Income")
    assert "cannot be computed for 2009" in prose(report, "rate of return")
    (statement,) = blocks(report, Table, "Income statement")
    assert "Contributions" not in rows(statement)
    assert all(cell.value for cell in statement.numbers)


def test_a_book_of_one_year_has_no_chart_and_no_income_statement(tmp_path):
    report = report_of(write_book(tmp_path, OPENING))
    assert blocks(report, LineChart | Waterfall | BarChart) == []
    assert "Income statement" not in [section.title for section in report.sections]


def test_two_valuations_make_no_chart(tmp_path):
    assert blocks(report_of(small_book(tmp_path)), LineChart, "Summary") == []
    report = report_of(fiscal_book(tmp_path, {2023: (900, 1000), 2024: (950, 1100)}))
    assert [chart.title for chart in blocks(report, LineChart, "Summary")] == ["Buffer fund"]


def test_the_review_of_years_without_a_valuation_follows_the_fund(tmp_path):
    report = report_of(fiscal_book(tmp_path, {2023: (900, 1000), 2024: (950, 1100)}))
    (review,) = blocks(report, Table, "Review")
    assert all(all(row.cells) for row in review.rows)
    assert rows(review)["Buffer fund"] == list(range(530, 801, 30))
    flows = blocks(report, LineChart, "Review")[0]
    assert [series.points[0] for series in flows.series] == [(2015, 100), (2015, 120)]


def test_an_old_report_knows_nothing_of_later_balance_sheets():
    report = sweden(2008)
    assert max(key.year for key in report.explanations if key.line == "balance_ratio") == 2008
    assets, ratio, indices = blocks(report, LineChart)
    assert assets.series[0].points[-1] == (2008, 707_087 + 6_477_351)
    assert (ratio.series[0].points[-1], ratio.reference) == ((2008, Decimal("0.9826")), 1)
    assert indices.series[1].points == ((2010, Decimal("137.31")),)


def test_every_total_and_waterfall_of_every_year_adds_up():
    totals = 0
    for year in range(2000, 2016):
        report = sweden(year)
        for chart in blocks(report, Waterfall):
            assert sum(step.value for _, step in chart.steps) == chart.total[1].value
        for table in blocks(report, Table):
            named = {row.name: row.cells for row in table.rows}
            for row in (row for row in table.rows if row.style == "total"):
                for column, cell in enumerate(row.cells):
                    if cell and cell.terms:
                        terms = (named[name][column].value * sign for name, sign in cell.terms)
                        assert sum(terms) == cell.value
                        totals += 1
    assert totals > 500


def test_cohorts_are_charted_and_summed_to_the_liability(tmp_path):
    report = report_of(small_book(tmp_path, COHORTS))
    (chart,) = blocks(report, BarChart)
    points = {series.name: series.points for series in chart.series}
    assert points == {"Active": ((1975, 1200), (1978, 700)), "Retired": ((1940, 1100),)}
    assert rows(blocks(report, Table, "Pension liability")[-1]) == {
        "1940": [None, 1100, 1100],
        "1975": [1200, None, 1200],
        "1978": [700, None, 700],
        "In no cohort": [None, None, 515],
        "Pension liability": [1900, 1100, 3515],
    }


def test_many_cohorts_are_summed_by_decade(tmp_path):
    accounts = [f"Liabilities:Pension:Active:{born}" for born in range(1968, 1990)]
    opened = "".join(f"2020-01-01 open {account}\n" for account in accounts)
    spread = "".join(f"  {account} -10 MSEK\n" for account in accounts)
    book = small_book(tmp_path, f'{opened}2021-12-31 * "Spread"\n{spread}  Liabilities:Pension\n')
    table = rows(blocks(report_of(book), Table, "Pension liability")[-1])
    assert [table[span][0] for span in ("1968–1969", "1970–1979", "1980–1989")] == [20, 100, 100]


@pytest.mark.parametrize("book", shipped_books())
def test_every_shipped_book_has_a_report_in_which_every_figure_is_explained(book):
    report = shipped_report(book, None, "en")
    keys = {number.key for section in report.sections for number in section.numbers()}
    assert Key(report.year, "fund") in keys
    assert keys <= report.explanations.keys()


def test_an_added_account_has_a_readable_name(tmp_path):
    (statement,) = blocks(report_of(small_book(tmp_path, MARKUP)), Table, "Income statement")
    assert rows(statement)["State grant"] == [7]


def test_a_projection_is_marked_in_title_summary_tables_and_charts(tmp_path):
    projected = MARKUP.replace("  source:", '  basis: "projected"\n  source:')
    third_year = facts(
        2022, closing_fund=500, closing_contribution_asset=3300, closing_liability=3600
    )
    book = small_book(tmp_path, projected, third_year)
    report = report_of(book, 2021)
    assert report.subtitle == "Projected accounts 2021"
    assert prose(report).startswith("This is a projection, not an outcome. The figures from 2021")
    assert blocks(report, Table, "Balance sheet")[0].rows[-1].cells[0].basis == "projected"
    assert blocks(report_of(book), LineChart)[0].projected_from == 2021
    assert report_of(book, 2020).subtitle == "Annual report 2020"


@pytest.mark.parametrize("language", ["sv", "ja"])
def test_swedens_explanations_are_translated(language):
    english, translated = (sweden(2015, code) for code in ("en", language))
    for key, explanation in translated.explanations.items():
        for part, original in zip(explanation.parts, english.explanations[key].parts, strict=True):
            assert not part.formula or part.formula != original.formula
            assert not any(re.search("[a-z][_-][a-z]", name) for name, _ in part.inputs)
    assert translated.explanations[Key(2015, "balance_ratio")].parts[0].formula.count("2017") == 1
