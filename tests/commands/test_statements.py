import json
import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest

import paygo_reports
from paygo import InputError
from support import BOOKS, bean_check, facts, paygo, statements, write_book


def test_csv_rows_go_by_year_and_then_in_the_contracts_order():
    lines = [line for _, line in statements("sweden", "--year", 2015)]
    assert lines == [
        *("contributions", "pensions", "fund_return", "administration"),
        *("contribution_asset_not_itemised", "liability_not_itemised"),
        *("fund_change", "contribution_asset_change", "liability_change", "net_income"),
        *("fund", "contribution_asset", "liability", "surplus"),
        *(
            "turnover_duration",
            "balance_ratio",
            "balance_index",
            "fund_strength",
            "net_contribution",
        ),
    ]


def test_key_figures_keep_their_decimals():
    output = paygo("statements", "sweden", "--format", "csv").stdout
    for row in ("2015,turnover_duration,30.37530", "2002,balance_ratio,1.0090"):
        assert f"\n{row}\n" in output


def test_json_and_the_frame_give_the_same_as_csv():
    expected = {key: float(amount) for key, amount in statements("sweden").items()}
    records = json.loads(paygo("statements", "sweden", "--format", "json").stdout)
    assert {(r["year"], r["line"]): r["amount"] for r in records} == expected
    frame = paygo_reports.statements("sweden")
    assert frame.set_index(["year", "line"]).amount.to_dict() == expected


def test_each_figure_says_whether_it_was_given_or_computed():
    basis = paygo_reports.statements(BOOKS / "sweden").set_index(["year", "line"]).basis
    assert basis[2006, "contributions"] == basis[2008, "fund"] == basis[2000, "fund"] == "given"
    assert basis[2006, "fund"] == basis[2006, "revenue_effect"] == "computed"


def test_the_api_raises_an_error_with_its_problems():
    with pytest.raises(InputError) as raised:
        paygo_reports.statements("sweden", year=1999)
    assert raised.value.problems[0].remedy == "Choose a year from 2000 to 2017."


@pytest.mark.parametrize(
    ("language", "row"),
    [
        ("en", "Contributions 183,624"),
        ("sv", "Pensionsavgifter 183 624"),
        ("ja", "保険料収入 183,624"),
    ],
)
def test_text_is_in_the_language_and_its_columns_are_aligned(language, row):
    lines = paygo("statements", "sweden", "--year", 2006, "--lang", language).stdout.splitlines()
    assert row in [" ".join(line.split()) for line in lines]
    widths = {
        sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in line)
        for line in lines[1:]
        if any(map(str.isdigit, line))
    }
    assert len(widths) == 1


def test_exit_status_tells_bad_input_from_a_wrong_call():
    assert paygo("statements", "nowhere").exit_code == 1
    assert paygo("statements", "sweden", "--format", "pdf").exit_code == 2


def test_output_into_a_closed_pipe_ends_quietly():
    command = [Path(sys.executable).with_name("paygo"), "statements", "starter"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


def test_explain_shows_formula_inputs_source_lines_and_source():
    text = paygo("explain", "sweden", 2006, "duration-effect").stdout
    assert "-12,652 MSEK (computed)" in text
    assert "the mean of the two bases" in text
    assert "turnover-duration 2005 = 32.11771" in text
    assert '2006.beancount:26  2006-12-31 custom "paygo" "turnover-duration" 32.04812' in text
    assert "Orange Report 2006" in text


@pytest.mark.parametrize("line", ["fund", "liability", "surplus", "net_income", "difference"])
def test_the_parts_of_a_figure_sum_to_it(line):
    assert (
        paygo_reports.explain("sweden", 2002, line).amount.sum() == statements("sweden")[2002, line]
    )


@pytest.mark.parametrize(
    ("year", "line", "words"),
    [
        (2006, "indexing", '"indexation"?'),
        (2008, "indexation", "2005, 2006."),
        (1990, "fund", "2000"),
    ],
)
def test_explain_says_what_there_is_instead(year, line, words):
    result = paygo("explain", "sweden", year, line)
    assert result.exit_code == 1
    assert words in result.stderr


def test_a_users_text_stays_text_in_csv_and_on_the_terminal(tmp_path):
    opening = facts(2000, closing_liability=1, closing_contribution_asset=1, closing_fund=1)
    book = write_book(tmp_path, opening + '  source: "=cmd|\x1b[2J"\n')
    assert ",'=cmd|" in paygo("explain", book, 2000, "fund", "--format", "csv").stdout
    assert "=cmd| [2J" in paygo("explain", book, 2000, "fund").stdout


@pytest.mark.parametrize("model", [None, "sweden", "longevity"])
def test_init_makes_a_book_that_passes_bean_check(tmp_path, model):
    folder = tmp_path / "new" / "mine"
    assert paygo("init", folder, *(["--from", model] if model else [])).exit_code == 0
    assert bean_check(max(folder.glob("*.beancount"))) == []
    assert statements(folder) == statements(model or "starter")


def test_init_never_overwrites_unasked(tmp_path):
    (tmp_path / "2025.beancount").write_text("mine")
    assert paygo("init", tmp_path).exit_code == 1
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {
        "2025.beancount": "mine"
    }
    assert paygo("init", tmp_path, "--force").exit_code == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["2024.beancount", "2025.beancount"]
