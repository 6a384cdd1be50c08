"""Pricing a reform: solving for a measure, and the slips that would give a misleading price."""

import csv
import io

import pytest

from support import paygo


def rows(*arguments):
    return list(csv.DictReader(io.StringIO(paygo(*arguments, "--format=csv").stdout)))


def summary(book, *options):
    return {r["measure"]: float(r["amount"]) for r in rows("project", book, "--summary", *options)}


def test_the_rate_that_balances_is_todays_plus_the_rise_that_the_summary_asks_for():
    (found,) = rows(
        "solve", "national", "--vary=contribution_rate", "--target=actuarial_balance@2035=0"
    )
    rise = summary("national", "--until=2035")["rate_rise_needed"]
    assert abs(rise) > 0.001
    assert float(found["value"]) == pytest.approx(0.2 + rise, abs=2e-6)


def test_a_measure_with_no_year_covers_the_years_of_the_summary():
    (found,) = rows("solve", "japan", "--vary=accrual_rate", "--target=unfunded_obligation=0")
    assert found["year"] == "2080"
    left = summary("japan", f"--set=accrual_rate={found['value']}")["unfunded_obligation"]
    assert abs(left) < 10 < abs(summary("japan")["unfunded_obligation"])


@pytest.mark.parametrize(
    ("target", "words"),
    [("fund=0", "Write LINE@YEAR=VALUE"), ("actuarial_balance@2010=0", "has no such figure")],
)
def test_a_target_that_means_nothing_is_refused(target, words):
    assert words in paygo("solve", "japan", "--vary=accrual_rate", "--target", target).stderr


def test_a_funded_plans_fund_is_not_offered_as_a_negative_cut():
    result = paygo("project", "company", "--summary", "--until=2028")
    assert result.stdout.count("not needed") == 2
    assert "still owes after 2028" in result.stderr
    assert summary("company", "--until=2028")["benefit_cut_needed"] < -1
    assert "still owes" not in paygo("project", "national", "--summary", "--until=2028").stderr


@pytest.mark.parametrize("extends", ["", 'extends = "base"\n'])
def test_a_reform_that_forgets_its_baseline_is_warned_of(tmp_path, extends):
    (tmp_path / "tax.toml").write_text(extends + "contribution_rate = 0.22\n")
    said = paygo("project", "national", "--until=2027", "--scenario", tmp_path / "tax.toml").stderr
    assert ("tax.toml:1: Warning: The scenario extends no other" in said) == (not extends)


@pytest.mark.parametrize(("ages", "is_warned"), [("{2026=68}", True), ("{2026=68,2034=69}", False)])
def test_a_reform_that_cancels_later_law_is_warned_of(ages, is_warned):
    options = ("--until=2034", "--summary", f"--set=retirement_age={ages}")
    said = paygo("project", "sweden-income-pension", *options).stderr
    assert ("rules move it later" in said) == is_warned


def test_another_kind_of_systems_word_leads_to_this_ones():
    said = paygo("project", "national", "--set=retirement_age=67").stderr
    assert 'Did you mean "normal_age"?' in said
