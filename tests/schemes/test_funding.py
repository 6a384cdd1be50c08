"""`paygo funding`: its tables, its limits, and the mistakes that a scheme file can have."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from schemes.scheme_support import copy, funding, refusal, table
from support import edit, paygo

RATES = ("pay_as_you_go", "terminal", "entry_age", "attained_age", "open_aggregate")


def settings(**values):
    return [part for key, value in values.items() for part in ("--set", f"{key}={value}")]


def with_members(tmp_path, rows, **values):
    scheme = copy("forty-twenty", tmp_path)
    (scheme / "members.csv").write_text("age,members,service,pay,pension\n" + rows)
    edit(scheme / "scheme.toml", "[retirement]", '[tables]\nmembers = "members.csv"\n[retirement]')
    return scheme, *settings(**values)


def test_with_no_interest_or_with_interest_equal_to_growth_all_five_rates_are_one():
    assert [funding("forty-twenty", *settings(interest=0))[rate] for rate in RATES] == [0.2] * 5
    lines = funding("forty-twenty", *settings(pay_growth=0.015, indexation=0.015))
    assert [lines[rate] for rate in RATES] == [round(0.2 / 1.015, 6)] * 5


def test_with_no_interest_the_unfunded_is_paid_off_in_equal_parts_and_frozen_for_nothing():
    lines = funding("forty-twenty", *settings(interest=0, fund=0), "--years", 30)
    ways = "pay_at_once", "pay_over_years", "pay_frozen", "pay_growing"
    assert [lines[way] for way in ways] == [1_200_000, 40_000, 0, 0]


def test_a_negative_return_makes_funding_dearer_and_leaves_no_open_rate():
    result = paygo("funding", "forty-twenty", *settings(interest=-0.01), "--format", "csv")
    lines = funding("forty-twenty", *settings(interest=-0.01))
    assert lines["entry_age"] == round(0.4 * (1 - 0.99**-20) / (0.99**40 - 1), 6)
    assert lines["entry_age"] > lines["terminal"] > lines["pay_as_you_go"]
    assert "open_aggregate" not in lines
    assert "no open aggregate rate" in result.stderr


def test_with_no_actives_the_rates_on_payroll_are_left_out_with_the_reason(tmp_path):
    call = with_members(tmp_path, "78,10,,,2\n", entrants=0)
    lines = funding(*call)
    assert lines["liability"] == pytest.approx(20 / 1.015 + 20 / 1.015**2, abs=1e-4)
    assert [rate for rate in RATES if rate in lines] == ["entry_age"]
    assert lines["years_until_empty"] == 1
    assert "Nobody is at work" in paygo("funding", *call).stdout
    assert table("funding", *call, "--table", "outlook", "--per", "payroll")[0]["fund"] == ""


def test_with_no_pensioners_pay_as_you_go_costs_nothing_yet(tmp_path):
    lines = funding(*with_members(tmp_path, "21,1000000,1,0.005,\n"))
    assert lines["pay_as_you_go"] == lines["terminal"] == lines["pensioner_reserve"] == 0
    assert lines["attained_age"] == lines["open_aggregate"] == lines["entry_age"]


def test_the_outlook_in_money_per_payroll_and_per_benefits():
    call = "funding", "forty-twenty", "--table", "outlook", *settings(state_subsidy=0.25, fund=0)
    money, payroll, benefits = (
        table(*call, *per)[0] for per in ((), ("--per", "payroll"), ("--per", "benefits"))
    )
    assert [row["state_subsidy"] for row in (money, payroll, benefits)] == [
        *("10000", "0.050000", "0.250000")
    ]


def test_a_stepped_rate_takes_effect_in_its_year():
    steps = settings(contribution_rate=0.1, **{"contribution_rate@2028": 0.15})
    rows = table("funding", "forty-twenty", "--table", "outlook", "--years", 4, *steps)
    assert [row["contributions"] for row in rows] == ["20000", "20000", "30000", "30000"]


def test_the_years_until_the_fund_is_empty_are_those_of_an_annuity():
    lines = funding("forty-twenty", *settings(contribution_rate=0.1, fund=500_000))
    years = -math.log(1 - 500_000 * 0.015 / 20_000) / math.log(1.015)
    assert lines["years_until_empty"] == math.floor(years)


def test_paying_off_over_years_leaves_the_scheme_funded_at_the_end_of_the_term():
    values = settings(fund=500_000, past_service="over-years", past_service_years=10)
    rows = table("funding", "forty-twenty", "--table", "outlook", "--years", 12, *values)
    schedule = table("funding", "forty-twenty", "--table", "schedules", *values)
    level = [row["payment"] for row in schedule if row["way"] == "over-years"]
    assert [row["past_service_payments"] for row in rows] == [*level, "0", "0"]
    assert len(set(level)) == 1
    assert rows[9]["fund"] == rows[9]["liability"]


@pytest.mark.parametrize(("language", "words"), [("sv", "Avgiftssatser"), ("ja", "加入年齢方式")])
def test_the_text_has_no_untranslated_line(language, words):
    text = paygo("funding", "company", "--fall", 0.2, "--lang", language).stdout
    assert words in text
    assert "_" not in text


@given(
    st.dictionaries(
        st.sampled_from(["interest", "pay_growth", "indexation", "entrant_growth"]),
        st.sampled_from([-0.5, -0.02, 0, 0.02, 0.9]),
    ),
    st.sampled_from([0, 1]),
    st.sampled_from([0, 1]),
)
def test_no_rates_give_nan_or_a_traceback(rates, entrants, subsidy):
    values = settings(**rates, entrants=entrants, state_subsidy=subsidy)
    result = paygo("funding", "hoshida", *values, "--format", "csv", *["--fall", 0.3] * entrants)
    assert result.exit_code == 0, result.stderr
    assert all(math.isfinite(float(row.split(",")[1])) for row in result.stdout.split()[1:])


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("scheme.toml", "interest = 0.04", "interest = 4", "write 0.04"),
        ("scheme.toml", "interest = 0.04", "intrest = 0.04", 'Did you mean "interest"'),
        ("scheme.toml", "interest = 0.04", "interest = 0,04", "not valid TOML"),
        ("scheme.toml", "accrual = 0.0125", "accrual = 1.25", "fractions, not percent"),
        ("scheme.toml", "multiple = 0.4", "multipel = 0.4", '"disability.multiple"'),
        ("scheme.toml", '"lump-sum"', '"lump sum"', 'Did you mean "lump-sum"'),
        ("scheme.toml", '"salary.csv"', '"lost.csv"', 'no table "lost.csv"'),
        ("scheme.toml", 'exits = "exits.csv"', "top_age = 100", "above the first [section]"),
        ("scheme.toml", "pay = 38", 'salary = "salary.csv"', "under [tables]"),
        ("scheme.toml", "pay = 38", 'extends = "scheme.toml"', "extends itself"),
        ("scheme.toml", "pay = 38", "entry_age = 22", "beside a table of entrants"),
        ("salary.csv", "23,1.052", "23,0", '"salary" is 0'),
        ("exits.csv", "22,0.1250", "22,12.5", "fractions, not percent"),
        ("mortality.csv", "65,0.0", "65,1.0", "over 1"),
        ("members.csv", "\n23,", "\n230,", "age"),
        ("members.csv", ",1.0,", ",,", 'no "service"'),
        ("members.csv", ",1.0,", ",120,", "longer than the age"),
    ],
)
def test_a_mistake_in_a_scheme_is_named_with_its_line(tmp_path, file, old, new, words):
    scheme = copy("company", tmp_path)
    line = edit(scheme / file, old, new) + old.startswith("\n")
    message = refusal("funding", scheme)
    assert f"{file}:{line}: " in message
    assert words in message


@pytest.mark.parametrize(
    ("old", "words"),
    [
        ("interest = 0.04", 'no "interest"'),
        ('mortality = "mortality.csv"', "how long pensions last"),
        ('exits = "exits.csv"', "no such exit"),
    ],
)
def test_what_a_scheme_lacks_is_named(tmp_path, old, words):
    scheme = copy("company", tmp_path)
    edit(scheme / "scheme.toml", old, "")
    assert words in refusal("funding", scheme)


def test_a_table_of_exits_must_cover_the_working_ages():
    assert "The row for age 65 is missing" in refusal(
        "funding", "company", "--set", "retirement_age=68"
    )


def test_wrong_calls_are_refused():
    assert "forty-twenty" in refusal("funding", "sweden")
    assert "--fall 0.3" in refusal("funding", "hoshida", "--fall", 30)
    assert "funded scheme" in refusal("funding", "forty-twenty-pay-as-you-go", "--fall", 0.3)
    assert paygo("funding", "hoshida", "--table", "cohorts").exit_code == 2
    assert paygo("funding", "hoshida", "--per", "payroll").exit_code == 2
