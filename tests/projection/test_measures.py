"""The measures of sustainability, against closed forms and the Trustees' own flows."""

import csv
import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from paygo.actuarial.sustainability import Finances, Flow, measure
from paygo.studies.sweeping import quick_summary
from paygo_reports.loading.book import load_book
from paygo_reports.projecting.books import project_path
from paygo_reports.projecting.request import prepare
from support import amounts, paygo, shared_rows


def finances_of(opening_fund, interest, income, cost, payroll):
    """With the fund that these flows lead to."""
    signed = [(flow, 1) for flow in income] + [(flow, -1) for flow in cost]
    net = sum(sign * f.amounts[0] * (1 + f.interest_share * interest) for f, sign in signed)
    factors = np.cumprod(1 + interest)
    fund = (opening_fund + np.cumsum(net / factors)) * factors
    return Finances(2026, opening_fund, fund[None], interest[None], income, cost, payroll)


def measured(finances):
    return {name: by_path[0] for name, by_path in measure(finances)._asdict().items()}


def growing(interest=0.05, growth=0.03, rate=0.10, paid=0.12, taxed=0.0, years=40):
    payroll = 1000 * (1 + growth) ** np.arange(years)[None]
    income = [Flow(payroll * rate), Flow(payroll * paid * taxed, 0.625, True)]
    cost = [Flow(payroll * paid, 0.5, True), Flow(payroll * 0.001)]
    return finances_of(100, np.full(years, interest), income, cost, Flow(payroll))


def test_flows_that_grow_evenly_have_the_measures_of_a_geometric_series():
    ratio = 1.03 / 1.05
    payroll = 1000 * 1.025 / 1.05 * (1 - ratio**40) / (1 - ratio)
    closing_fund = 121 * ratio**40
    found = measured(growing())
    assert found["income_rate"] == pytest.approx(0.10 + 100 / payroll)
    assert found["cost_rate"] == pytest.approx(0.121 + closing_fund / payroll)
    assert found["actuarial_balance"] == pytest.approx(found["income_rate"] - found["cost_rate"])
    assert found["unfunded_obligation"] == pytest.approx(0.021 * payroll - 100)
    assert found["depletion_year"] == 2031  # Five deficits are worth 98.7, and six 117.3.
    assert found["payable_at_depletion"] == found["payable_at_end"] == pytest.approx(100 / 121)


def test_a_fund_that_lasts_has_no_depletion_and_pays_in_full():
    found = measured(growing(rate=0.13))
    assert np.isnan([found["depletion_year"], found["payable_at_depletion"]]).all()
    assert found["payable_at_end"] == 1


def test_income_that_follows_pensions_falls_with_them():
    assert measured(growing(taxed=0.1))["payable_at_end"] == pytest.approx(100 / (121 - 12))


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.floats(-0.02, 0.1), st.floats(-0.02, 0.06), st.floats(0, 0.3), st.floats(0, 0.5))
def test_the_needed_rise_and_the_needed_cut_each_give_balance(interest, growth, rate, taxed):
    found = measured(growing(interest, growth, rate, taxed=taxed))
    raised = growing(interest, growth, rate + found["rate_rise_needed"], taxed=taxed)
    cut = growing(interest, growth, rate, 0.12 * (1 - found["benefit_cut_needed"]), taxed)
    for reformed in (raised, cut):
        assert measured(reformed)["actuarial_balance"] == pytest.approx(0, abs=1e-12)


def trustees(scenario, until=2100, shares=(0.518, 0.625)):
    rows = shared_rows("published/us_trustees_2026.csv")
    rows = {r["year"]: r for r in rows if r["scenario"] in ("historical", scenario)}.values()

    def column(name, first=2026, last=until):
        return np.array([float(r[name]) for r in rows if first <= int(r["year"]) <= last])

    mid_year = column("interest_factor", 2025, 2100)
    mid_year = np.append(mid_year, mid_year[-1] ** 2 / mid_year[-2])
    year_end = np.sqrt(mid_year[:-1] * mid_year[1:])
    interest = (year_end[1:] / year_end[:-1] - 1)[: until - 2025]
    on_pay, on_benefits = column("payroll_tax_rate"), column("taxation_of_benefits_rate")
    per_point = column("income")[None] / (on_pay + on_benefits)
    income = [Flow(per_point * on_pay, shares[0]), Flow(per_point * on_benefits, shares[1], True)]
    cost, payroll = Flow(column("cost")[None], 0.5, True), Flow(column("payroll")[None], shares[0])
    return measured(finances_of(2561.3, interest, income, [cost], payroll))


@pytest.mark.parametrize(
    ("until", "published"),
    [(2050, (14.06, 16.75, -2.69)), (2075, (13.74, 17.45, -3.70)), (2100, (13.68, 18.10, -4.42))],
)
def test_the_trustees_flows_give_their_summarised_rates(until, published):
    found = trustees("intermediate", until)
    rates = [100 * found[name] for name in ("income_rate", "cost_rate", "actuarial_balance")]
    assert rates == pytest.approx(published, abs=0.01)


def test_the_trustees_flows_give_their_unfunded_obligation_but_only_with_their_timing():
    published = pytest.approx(29_303, rel=0.001)
    assert trustees("intermediate")["unfunded_obligation"] == published
    assert trustees("intermediate", shares=(0.5, 0.5))["unfunded_obligation"] != published


@pytest.mark.parametrize(
    ("scenario", "published"),
    [
        ("intermediate", (2034, 83, 65)),
        ("low-cost", (2048, 96, 100)),
        ("high-cost", (2032, 74, 40)),
    ],
)
def test_the_trustees_flows_give_their_depletion_years_and_shares_payable(scenario, published):
    found = trustees(scenario)
    shares = (round(100 * found[name]) for name in ("payable_at_depletion", "payable_at_end"))
    assert (found["depletion_year"], *shares) == published


def table(*arguments):
    result = paygo("project", *arguments, "--summary", "--format=csv")
    assert result.exit_code == 0, result.stderr
    return list(csv.reader(io.StringIO(result.stdout)))


def test_the_summary_follows_from_the_printed_statements():
    options = "sweden", "--scenario=pessimistic", "--until=2050"
    header, *rows = table(*options)
    found = {name: float(amount) for name, amount in rows}
    figures = amounts(paygo("project", *options, "--format=csv").stdout)
    assert header == ["measure", "amount"]
    assert found["depletion_year"] == min(
        y for (y, n), a in figures.items() if n == "fund" and a < 0
    )
    # A fund and a debt both earn 1 % over inflation of 2 %, so the last debt is what is unfunded.
    debt = -float(figures[2050, "fund"]) / (1.01 * 1.02) ** 35
    assert found["unfunded_obligation"] == pytest.approx(debt, rel=0.002)


@pytest.mark.parametrize(
    ("book", "until"), [("sweden", 2022), ("japan", 2030), ("company", 2031), ("hoshida", None)]
)
def test_the_ledger_and_the_engine_give_the_same_summary(book, until):
    loaded = load_book(book)
    model, (scenario,), until = prepare(
        loaded, [], until or loaded.kept.system.journal.year + 4, {}
    )
    summary = project_path(model, scenario, until).summary()
    assert summary == quick_summary(model, scenario, until)
    assert ("actuarial_balance" in summary) == (book != "japan")  # Its outlook has no payroll.


def test_paths_that_are_all_alike_have_the_central_summary_at_every_quantile():
    options = "sweden", "--scenario=base", "--scenario=optimistic", "--until=2020"
    header, *central = table(*options)
    _, *spread = table(*options, "--paths=3", "--workers=1", "--set=volatility=0")
    assert header == ["scenario", "measure", "amount"]
    for quantile in ("p05", "p95"):
        assert [[s, m, amount] for s, m, q, amount, _ in spread if q == quantile] == central
    assert [row[3] for row in spread if row[2] == "chance"] == ["0.000000"] * 2
