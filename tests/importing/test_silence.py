"""Nothing in a table is lost, misread or passed without a word."""

from decimal import Decimal
from pathlib import Path

import pytest
import xlsxwriter

from formats import SHEETS, Formatted, write
from support import paygo

SMALL = [
    ["SEK million", 2024, 2025],
    ["Contributions", None, 310],
    ["Pensions paid", None, -325],
    ["Return on the fund", None, 90],
    ["Buffer fund", 1900, 1975],
    ["Contribution asset", 9800, 10150],
    ["Pension liability", 10900, 11300],
]


def small(*pairs):
    """The small table as CSV, with each old text replaced by the new one after it."""
    text = "".join(",".join(str(cell or "") for cell in row) + "\n" for row in SMALL)
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


@pytest.mark.parametrize(
    "row", ["Premiums,,1030,1065", "Premiums,,2030,2031", "Premiums,,2024,2070", "Premiums,,,2025"]
)
@pytest.mark.parametrize("at", [1, 3])
def test_amounts_that_look_like_years_do_not_hide_an_unknown_label(importer, row, at):
    lines = ["EUR million,2023,2024,2025", "Pensions paid,,-5,-5", "Buffer fund,4000,4220,4055"]
    lines.insert(at, row)
    assert 'The label "Premiums"' in importer.refusal("\n".join(lines))


def test_a_line_above_the_years_is_not_a_title(importer):
    refusal = importer.refusal("Administration,,-4\n" + small())
    assert ':1: "-4" in cell C1 stands under no year' in refusal


def test_a_formula_without_its_value_is_no_liability_of_zero(importer, tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([*SMALL[:-1], ["Pension liability", 10900, "=B7+400"]]):
            sheet.write_row(number, 0, row)
    message = '"=B7+400" (liability 2025 in cell C7): it is a formula that was saved without'
    assert message in importer.refusal(path)


@pytest.mark.parametrize("mark", ["#N/A", "n/a", ".."])
def test_a_figure_that_is_not_available_is_named_with_what_stands_in_its_place(importer, mark):
    ours = importer.statements(small(",90\n", f",{mark}\n", "1975", mark))
    assert ours[2025, "fund"] == 1900 + 310 - 325
    assert f'fund_return 2025 in cell C4 is "{mark}". Nothing is booked' in importer.result.stderr
    assert f'C5 is "{mark}". In its place the books compute 1,885.' in importer.result.stderr


@pytest.mark.parametrize("suffix", SHEETS)
def test_a_format_that_shows_thousands_is_named(importer, tmp_path, suffix):
    rows = [[label, *(n and Formatted(n * 1000, "#,##0,") for n in ns)] for label, *ns in SMALL[1:]]
    path = write(tmp_path / f"t.{suffix}", [SMALL[0], *rows])
    assert 'its format "#,##0," shows it divided by 1,000' in importer.refusal(Path(path))


def test_a_percentage_is_no_amount(importer):
    assert "fund_return 2025 in cell C4 is a percentage" in importer.refusal(small(",90", ",4.7%"))


@pytest.mark.parametrize(
    ("changes", "accepted", "refused"),
    [
        (("million", "billion"), "1976", "1977"),
        (("million", "billion", "1900", "201900"), "201976", "201977"),
        (("1900", "201900"), "201977", "201978"),
        (("million", "billion", "1900", "1900.0"), "1975.2", "1975.3"),
        (("million", "trillion", "1900", "1900.000"), "1975.001", "1975.002"),
    ],
)
def test_a_difference_is_measured_in_the_table_s_last_digit(importer, changes, accepted, refused):
    assert importer.statements(small(*changes, "1975", accepted))[2025, "fund"] == Decimal(accepted)
    assert "Booked against Equity:Difference" in importer.result.stderr
    assert "fund 2025 in cell C5" in importer.refusal(small(*changes, "1975", refused))


@pytest.mark.parametrize(
    "changes",
    [
        ("Return on the fund,,90\n", ""),
        ("1975", "1973"),  # As if it lacked the cost of administration.
        ("1900", "901900", "1975", "901891", ",90\n", ",3\n"),  # 3 too much, and a row of 3.
    ],
)
def test_no_tolerance_is_advised_that_would_hide_a_row(importer, changes):
    refusal = importer.refusal(small(*changes))
    assert "add the line that it lacks" in refusal
    assert "--tolerance" not in refusal


def test_a_tolerance_of_one_s_own_that_hides_a_row_is_warned_of(importer):
    importer.statements(small("1975", "2065"), "--tolerance", 90)
    assert "as much as a whole row" in importer.result.stderr


def test_every_row_column_and_option_is_used_or_reported(importer):
    extra = "Contribution base,300,305\nPayroll,1,2\nMembers' equity\n"
    table = "Annual accounts\n" + small("2025\n", "2025,Owner\n", "310", "310,Anna") + extra
    table = table.replace("Contribution base", "contribution_base").replace("Payroll", "payroll")
    importer.statements(table, "--map", "Premiums=contributions", "--sheet", "2025")
    for part in (
        'as titles and units: "Annual accounts", "SEK million"',
        'as headings of what is left out: "Owner"',
        '"Members\' equity" in cell A11 as a note',
        "`--sheet 2025` was not used",
        '--map "Premiums" was not used',
        "contribution_base is neither booked nor checked for 2024 in cell B9, 2025 in cell C9",
        "payroll is neither booked nor checked",
    ):
        assert part in importer.result.stderr


def test_a_table_of_single_figures_reports_its_other_columns_and_empty_lines(importer):
    rows = (f"2024,{label},{amount},north" for label, amount, _ in SMALL[4:])
    importer.statements("\n".join(["year,line,amount,region", *rows, "2024,Premiums,,north"]))
    assert 'what is left out: "region"' in importer.result.stderr
    assert 'since they have no figures: "Premiums"' in importer.result.stderr


def test_a_clean_table_gives_no_warning(importer):
    importer.statements(importer.clean)
    assert "Warning" not in importer.result.stderr


def test_a_product_is_checked_at_the_precision_of_its_factors(importer):
    # 338.3 × 30.0 is 10,149, and a duration that prints as 30.0 may add up to 338.3 × 0.05 = 16.9.
    factors = "contribution_base,,338.3\nturnover_duration,,30.0\n"
    ours = importer.statements(small("10150", "10165") + factors)
    assert (ours[2025, "contribution_asset"], (2025, "difference") in ours) == (10165, False)
    assert "+21.00 from base × duration" in importer.refusal(small("10150", "10170") + factors)


def test_dates_that_show_as_numbers_are_named_as_the_cause(importer):
    (problem,) = importer.refusal(small("2024,2025", "45657,46022")).splitlines()
    assert "needs a date format" in problem


def test_any_currency_is_known_by_its_code(tmp_path):
    rows = "CAD million,2023,2024\nFund,50,60\nContributions,,100\nPensions,,-90\n"
    (tmp_path / "cash.csv").write_text(rows)
    result = paygo("import", tmp_path / "cash.csv", "-o", tmp_path / "books")
    assert (result.exit_code, "in MCAD" in result.stderr) == (0, True), result.stderr
