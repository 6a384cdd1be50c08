"""Python has what the command line has, and gives the same figures."""

import io
import json
import runpy

import pandas as pd
import pytest

import paygo_reports
from paygo import InputError
from support import BOOKS, ROOT, edit, paygo

MORTALITY = BOOKS / "company" / "mortality.csv"


def printed(*arguments):
    result = paygo(*arguments, "--format=csv")
    assert result.exit_code == 0, result.stderr
    return pd.read_csv(io.StringIO(result.stdout))


@pytest.mark.parametrize(
    ("call", "arguments"),
    [
        (
            lambda: paygo_reports.summary("company", until=2028),
            "project company --until=2028 --summary",
        ),
        (
            lambda: paygo_reports.sweep("company", {"real_return": (0.01, 0.03)}, until=2028),
            "project company --until=2028 --sweep=real_return=0.01,0.03",
        ),
        (
            lambda: paygo_reports.funding("forty-twenty", settings={"interest": 0.02}),
            "funding forty-twenty --set=interest=0.02",
        ),
        (
            lambda: paygo_reports.pension(1990, salary=420_000, growth=0.01),
            "pension --birth-year=1990 --salary=420000 --growth=0.01",
        ),
        (lambda: paygo_reports.divisors(MORTALITY, 1955), "divisors TABLE --birth-year=1955"),
    ],
    ids=["summary", "sweep", "funding", "pension", "divisors"],
)
def test_a_function_gives_its_commands_table(call, arguments):
    words = (MORTALITY if word == "TABLE" else word for word in arguments.split())
    pd.testing.assert_frame_equal(call(), printed(*words), check_dtype=False)


def test_a_dict_is_the_scenario_that_a_file_with_its_keys_is(tmp_path):
    file = tmp_path / "later.toml"
    file.write_text('extends = "base"\nretirement_age = { 2018 = 67 }\n')
    later = {"name": "later", "retirement_age": {2018: 67}}
    by_dict, by_file = (
        paygo_reports.project("sweden", ["base", s], until=2020) for s in (later, file)
    )
    pd.testing.assert_frame_equal(by_dict, by_file)
    assert by_dict.query("line == 'pensions' and year == 2020").amount.nunique() == 2


def test_check_lists_each_problem_with_its_line(tmp_path):
    paygo("init", tmp_path)
    assert paygo_reports.check(tmp_path) == []
    line = edit(tmp_path / "2025.beancount", '"pensions"', '"pension"')
    assert [problem.line for problem in paygo_reports.check(tmp_path)] == [line]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: paygo_reports.report("starter", "report.doc"), "must end in"),
        (lambda: paygo_reports.report("starter", "r.html", until=2050), "needs a scenario"),
        (lambda: paygo_reports.report("starter", "r.html", lang="de"), "de"),
        (lambda: paygo_reports.summary("company", {"real_retrun": 0}), '"real_return"'),
        (lambda: paygo_reports.funding("company", table="schedule"), '"schedules"'),
        (lambda: paygo_reports.pension(1990), "a salary"),
        (lambda: paygo_reports.pension(1990, salary=1000, growth=2), "outside its range"),
        (lambda: paygo_reports.divisors(MORTALITY, 1955, shet="A"), '"sheet"'),
    ],
)
def test_bad_arguments_are_input_errors(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_the_script_writes_a_report_for_each_year(tmp_path, monkeypatch):
    monkeypatch.setattr("sys.argv", ["annual_reports.py", "starter", str(tmp_path)])
    runpy.run_path(str(ROOT / "examples/annual_reports.py"), run_name="__main__")
    assert [file.name for file in tmp_path.iterdir()] == ["2025.html"]
    assert "31,003" in (tmp_path / "2025.html").read_text("utf-8")


def test_the_notebook_prices_a_reform(tmp_path, monkeypatch):
    """Two points of tax, in 6 of 10 years, are worth about 1.2 points."""
    monkeypatch.setattr("paygo_reports.projecting.request._USUAL_YEARS", 10)
    monkeypatch.chdir(tmp_path)
    names = {}
    for cell in json.loads((ROOT / "examples/price_a_reform.ipynb").read_text("utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    assert 0.011 < names["table"].change["actuarial_balance"] < 0.0135
    assert names["balances"].amount.iloc[1] == names["table"]["higher-tax"]["actuarial_balance"]
    assert "higher-tax" in (tmp_path / "higher-tax.html").read_text("utf-8")
