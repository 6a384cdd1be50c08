"""Lines of one's own, fiscal years and years without a valuation."""

import pytest

from support import bean_check, paygo, run, shared_file, statements

OWN_RULES = """\
format = 1
[lines.taxation_of_benefits]
account = "Income:Fund:TaxationOfBenefits"
label = { en = "Tax on benefits", ja = "給付への課税" }
follows = "pensions"
[lines.interchange]
account = "Expenses:Fund:Interchange"
label = "Railroad interchange"
may_be_negative = true
"""
YEARS = range(2016, 2026)


def table(headings, **rows):
    lines = [["JPY billion", *headings], *([key, *cells] for key, cells in rows.items())]
    return "".join(",".join(map(str, line)) + "\n" for line in lines)


def two_years(*headings):
    return table(headings, contributions=["", 30], pensions=["", -20], fund=[100, 110])


def rules(importer, text):
    (path := importer.root / "mine.toml").write_text(text, encoding="utf-8")
    return "--rules", path


def april_to_march(importer, named_by):
    return rules(importer, f'format = 1\nyear_end = "03-31"\nyear_named_by = "{named_by}"\n')


def test_ten_fiscal_years_of_cash_with_a_subsidy_and_one_valuation(importer):
    rows = {
        "Contributions": [300 + 10 * n for n in range(10)],
        "State subsidy": [90] * 10,
        "Pensions paid": [-400] * 10,
        "Return on the fund": [20] * 10,
        "Buffer fund": [1000 + 5 * n * (n + 1) for n in range(1, 11)],  # It gains 10, 20, 30...
        "Contribution asset": [""] * 9 + [12_000],
        "Pension liability": [""] * 9 + [13_000],
    }
    ours = importer.statements(table([f"{year}-03-31" for year in YEARS], **rows))
    assert "Warning" not in importer.result.stderr
    assert [ours[year, "fund_change"] for year in YEARS] == list(range(10, 101, 10))
    assert [ours[year, "state_subsidy"] for year in YEARS] == [90] * 10
    assert {key: n for key, n in ours.items() if key[1] == "surplus"} == {(2025, "surplus"): 550}
    assert '2025-03-31 custom "paygo" "state-subsidy"' in importer.book(2025)
    checked = run("bean-check", importer.folder / "2025.beancount")
    assert (checked.returncode, checked.stderr) == (0, "")

    result = paygo("report", importer.folder, "-o", report := importer.root / "report.html")
    assert result.exit_code == 0, result.stderr
    page = report.read_text(encoding="utf-8")
    assert "fiscal 2025" in page.lower()
    assert all(f">{paid}<" in page for paid in rows["Contributions"])


def test_a_state_subsidy_needs_no_option(importer):
    ours = importer.statements(shared_file("cases/state-subsidy.csv"))
    # The fund falls by 400, the contribution asset rises by 36,160, and the liability by 30,000.
    assert (ours[2025, "net_income"], ours[2025, "state_subsidy"]) == (5760, 9100)
    assert (2025, "difference") not in ours


@pytest.mark.parametrize(
    ("heading", "by_start", "by_end"),
    [
        ("FY{end}", 2024, 2024),
        ("Fiscal year {end}", 2024, 2024),
        ("{end}年度", 2024, 2024),
        ("{start}/{short}", 2023, 2024),
        ("FY {start}–{end}", 2023, 2024),
        ("{end}-03-31", 2023, 2024),
        ("31/03/{end}", 2023, 2024),
        ("3/31/{end}", 2023, 2024),
        ("Mar {end}", 2023, 2024),
        ("{end}年3月期", 2023, 2024),
    ],
)
def test_a_heading_means_the_year_that_the_rules_name(importer, heading, by_start, by_end):
    headings = [heading.format(start=y - 1, end=y, short=y % 100) for y in (2023, 2024)]
    for named_by, year in (("start", by_start), ("end", by_end)):
        result = importer.run(two_years(*headings), *april_to_march(importer, named_by))
        assert (result.exit_code, "Warning" in result.stderr) == (0, False), result.stderr
        last_day = f"{year + (named_by == 'start')}-03-31"
        assert f'{last_day} custom "paygo" "contributions"' in importer.book(year)


@pytest.mark.parametrize(
    ("headings", "year", "last_day"),
    [
        (("2023-02-28", "2024-02-29"), 2024, "2024-02-29"),
        (("29 Sep 2023", "30 Sep 2024"), 2024, "2024-09-30"),
        (("2022年度", "令和6年3月31日"), 2023, "2024-03-31"),
        (("2022/23", "2024-06-30"), 2024, "2024-06-30"),
    ],
)
def test_dates_give_the_fiscal_year_where_the_rules_have_none(importer, headings, year, last_day):
    assert importer.statements(two_years(*headings))[year, "fund"] == 110
    assert f'{last_day} custom "paygo" "contributions"' in importer.book(year)
    assert "as fiscal-year.toml now says" in importer.result.stderr


@pytest.mark.parametrize(
    ("headings", "message"),
    [
        (("2022/23", "2023/24"), "is a fiscal year, but nothing says when it ends"),
        (("2023-03-31", "2024-12-31"), "the year in cell B1 ends on 03-31"),
        (("2023-04-01", "2024-04-01"), "does not look like the last day of a year"),
        (("2023-02-28", "2024-02-30"), "is no date"),
        (("2023", "2023/25"), 'Cannot read "2023/25" in cell C1 as a year'),
    ],
)
def test_an_unclear_fiscal_year_is_refused(importer, headings, message):
    assert message in importer.refusal(two_years(*headings))


def test_dates_may_not_gainsay_the_rules_and_a_guess_is_said(importer):
    options = april_to_march(importer, "end")
    assert "rule set's year ends on 03-31" in importer.refusal(
        two_years(2023, "2024-12-31"), *options
    )
    importer.statements(two_years("FY2023", "FY2024"))
    assert "nothing says when it ends. The books take 12-31" in importer.result.stderr


@pytest.mark.parametrize("cost", [1, -1])
@pytest.mark.parametrize("label", ["Tax on benefits", "給付への課税", "taxation_of_benefits"])
def test_a_declared_line_is_known_by_its_labels(importer, label, cost):
    rows = {
        label: ["", 7, 8],
        "Railroad interchange": ["", 3 * cost, -2 * cost],
        "Benefits paid": ["", 20 * cost, 20 * cost],
        "fund": [100, 84, 74],
    }
    ours = importer.statements(table([2022, 2023, 2024], **rows), *rules(importer, OWN_RULES))
    assert [ours[year, "interchange"] for year in (2023, 2024)] == [-3, 2]
    assert ours[2024, "taxation_of_benefits"] == 8
    assert '"taxation-of-benefits"' in importer.book(2024)


def test_a_rule_file_keeps_its_lines_under_the_table_s_fiscal_year(importer):
    text = table(["2023-09-30", "2024-09-30"], Tax=["", 7], fund=[100, 107])
    options = *rules(importer, OWN_RULES), "--map", "Tax=taxation_of_benefits"
    assert importer.statements(text, *options)[2024, "taxation_of_benefits"] == 7
    assert "against the direction" in importer.refusal(text.replace(",7", ",-7"), *options)


def test_a_year_between_valuations_is_marked_and_comes_back_from_an_export(importer):
    text = table(
        range(2021, 2026),
        contributions=[10] * 5,
        indexation=["", "", "", "", -7],
        fund=[110, 120, 130, 140, 150],
        contribution_asset=["", 500, "", "", 560],
        liability=["", 600, "", "", 690],
    )
    ours = importer.statements(text)
    assert "indexation is neither booked nor checked for 2025" in importer.result.stderr
    marked = [year for year in range(2020, 2026) if '"not-valued"' in importer.book(year)]
    assert (marked, ours[2025, "liability_not_itemised"]) == ([2023, 2024], -90)
    assert bean_check(importer.folder / "2025.beancount") == []

    exported = paygo("statements", importer.folder, "--format", "csv").stdout
    assert importer.statements(exported) == ours == statements(importer.folder)
    assert "Warning" not in importer.result.stderr


def test_half_a_valuation_or_a_wrong_cash_result_is_refused(importer):
    text = two_years(2023, 2024)
    assert "does not give the liability of 2024" in importer.refusal(text + "contribution_asset,,5")
    assert "from the change in the fund, 10" in importer.refusal(text + "net_income,,15")
