"""Published figures and closed forms, each through the general engine."""

import math
from dataclasses import replace

import numpy as np
import pytest

from paygo.systems.scheme.members import Members, advance, mature
from paygo.systems.scheme.past_service import annuity_certain
from paygo.systems.scheme.rates import contribution_rates, levelled_terminal
from paygo.systems.scheme.scheme import Benefit
from paygo.systems.scheme.stress import StressTest
from paygo.systems.scheme.valuation import pension_values, unit_values
from schemes.scheme_support import at_entry_age_rate, funding, plain, table

# Matsumoto (1969): new pensions in thousands of yen, the payroll in trillions, and per mille.
TERMINAL = [
    (2_478_083, 4.42, 6.7),
    (2_755_157, 5.14, 6.4),
    (9_725_232, 6.38, 18.3),
    (11_326_706, 7.32, 18.6),
    (11_633_931, 9.25, 15.1),
]
TWELVE_YEARS = plain(3, 12, Benefit(multiple=1), interest=0.0, entrants=0.0)


def retiring(new_pensions, payroll):
    pay = np.zeros(16)
    pay[:3] = 0, payroll * 1e9 - new_pensions, new_pensions
    return Members.none_yet(TWELVE_YEARS)._replace(active=np.sign(pay), pay=pay)


@pytest.mark.parametrize(("new_pensions", "payroll", "per_mille"), TERMINAL)
def test_terminal_funding_of_japans_employees_pension(new_pensions, payroll, per_mille):
    rate = contribution_rates(retiring(new_pensions, payroll), TWELVE_YEARS, 0.0).terminal
    assert round(rate * 1000, 1) == per_mille


def test_levelled_terminal_funding_is_a_ratio_of_present_values():
    scheme = replace(TWELVE_YEARS, interest=0.055)
    years = [advance(retiring(new, payroll), scheme).flows for new, payroll, _ in TERMINAL]
    annuity = (1 - 1.055**-12) / 0.055
    costs = sum(new * annuity / 1.055**t for t, (new, _, _) in enumerate(TERMINAL))
    payrolls = sum(payroll * 1e9 / 1.055**t for t, (_, payroll, _) in enumerate(TERMINAL))
    assert levelled_terminal(years, scheme) == pytest.approx(costs / payrolls)


@pytest.mark.parametrize(("years", "interest", "value"), [(20, 0.055, 11.950), (27, 0.07, 11.987)])
def test_annuities_certain(years, interest, value):
    assert round(annuity_certain(years, interest), 3) == value
    assert round(pension_values(plain(1, years, Benefit(), interest=interest))[1], 3) == value


def test_indexation_of_ten_percent_takes_a_yield_of_14_3_percent_in_the_tenth_year():
    lines = funding(
        "forty-twenty", "--set", "interest=0.055", "--set", "indexation=0.1", "--years", 10
    )
    assert round(lines["yield_for_indexation"], 3) == 0.143


def test_the_yearly_recursion_tends_to_the_differential_equations_as_its_step_shrinks():
    """With constant forces the equations have closed solutions, to hold the engine against."""
    exit_force, lump_sum, mortality, delta, growth, rate, pension = (
        0.04,
        2,
        0.06,
        0.05,
        0.02,
        0.1,
        0.5,
    )
    annuity = -math.expm1(-(mortality + delta) * 10) / (mortality + delta)
    force = exit_force + delta - growth
    reserve = (
        pension * annuity * math.exp(-force * 15)
        + (exit_force * lump_sum - rate) * -math.expm1(-force * 15) / force
    )

    def errors(steps):
        ages = np.arange(25 * steps + 1)
        scheme = plain(
            15 * steps,
            10 * steps,
            None,
            benefits={
                "retirement": Benefit(multiple=pension),
                "death": Benefit("lump-sum", multiple=lump_sum * steps),
            },
            exits={"death": np.full(len(ages), -math.expm1(-exit_force / steps))},
            survival=math.exp(-mortality / steps) * (ages < ages[-1]),
            salary=np.exp(growth * ages / steps),
            interest=math.expm1(delta / steps),
        )
        per = unit_values(scheme)
        by_engine = np.array([per.pay[0] - rate * per.future_pay[0], per.pensions[15 * steps]])
        return by_engine / steps / (reserve, annuity) - 1

    assert errors(10) / errors(100) == pytest.approx([10, 10], rel=0.02)
    assert 2 * errors(100) - errors(50) == pytest.approx(
        [0, 0], abs=1e-5
    )  # Extrapolated to no step.


def test_forty_twenty_costs_20_percent_unfunded_and_12_65_or_10_83_funded():
    lines = funding("forty-twenty")
    assert (lines["pay_as_you_go"], lines["turnover_duration"]) == (0.2, 30)
    assert round(lines["entry_age"], 4) == 0.1265
    assert round(funding("forty-twenty", "--set", "interest=0.02")["entry_age"], 4) == 0.1083
    assert funding("forty-twenty-pay-as-you-go")["liability"] == 1_200_000


def test_the_forty_twenty_fund_is_the_one_whose_interest_fills_the_gap():
    """979 trillion. A fund of 940, as is sometimes quoted, would run dry at this rate."""
    rate = 0.4 * (1 - 1.015**-20) / (1.015**40 - 1)
    assert funding("forty-twenty")["liability"] == round((0.2 - rate) * 200_000 / 0.015)
    assert "years_until_empty" not in funding("forty-twenty")
    assert "years_until_empty" in funding("forty-twenty", "--set", "fund=900000")


@pytest.mark.parametrize(
    ("margin", "by_age", "totals"),
    [
        (0, [53.3, 124.8, 221.1, 350.4, 200.9, 0], [950.4, 950.4, 665.3, 285.1, 285.1, 648.2]),
        (0.15, [61.3, 143.6, 254.2, 402.9, 271.5, 94.9], [1228.4, 920.5, 888.4, 32.1, 77.9, 880.9]),
    ],
)
def test_hoshidas_table(margin, by_age, totals):
    call = "hoshida", "--fall", 0.3, "--set", f"contribution_margin={margin}"
    lines, cohorts = funding(*call), table("funding", *call, "--table", "cohorts")
    names = ["mature_fund", "reserve_after", "fund_after"]
    names += ["shortfall", "shortfall_without_transfers", "fund_a_year_later"]
    assert [round(float(row["fund"]) / 1000, 1) for row in cohorts] == by_age
    assert [round(lines[name] / 1000, 1) for name in names] == totals
    assert sum(float(row["shortfall"]) for row in cohorts) == pytest.approx(
        totals[4] * 1000, abs=50
    )


def test_hoshidas_rate_is_9_86_percent_and_his_fund_17_6_years_of_pensions():
    lines, growth = funding("hoshida"), 1.344
    assert lines["entry_age"] == round(0.5 * (growth**2 - 1) / (growth**2 * (growth**4 - 1)), 6)
    assert round(lines["entry_age"], 4) == 0.0986
    yearly_pensions = lines["pay_as_you_go"] * lines["payroll"] / 10
    assert round(lines["fund"] / yearly_pensions, 1) == 17.6


@pytest.mark.parametrize("margin", [0.05, 0.15, 0.4])
def test_a_margin_survives_a_fall_up_to_hoshidas_bound(margin):
    lines = funding("hoshida", "--fall", 0.39, "--set", f"contribution_margin={margin}")
    assert lines["fall_survived_without_transfers"] == pytest.approx(
        margin * 1.344 / (1 + margin), abs=1e-6
    )
    assert lines["margin_needed_without_transfers"] == pytest.approx(
        0.39 / (1.344 - 0.39), abs=1e-6
    )
    assert lines["shortfall_without_transfers"] > 0  # Hungary's fall defeats even 0.4.


def test_the_margin_needed_with_transfers_just_covers_the_whole_reserve():
    scheme = at_entry_age_rate(plain(4, 2, Benefit(multiple=0.5), interest=0.344))
    test = StressTest(scheme)
    after = test.after(0.3, scheme.contribution_rate * (1 + test.margin_needed(0.3, True)))
    assert after.fund_after.sum() == pytest.approx(after.reserve_after.sum())


@pytest.mark.parametrize(
    ("base", "pension"),
    [
        ("final-pay", 0.02 * 3 * 4 * 1.1**2),
        ("career-pay", 0.02 * 7 * 1.1**2),
        ("mean-pay", 0.02 * 3 * 7 / 3 * 1.1**2),
    ],
)
def test_each_base_gives_the_pension_that_its_formula_says(base, pension):
    salary = np.array([1, 2, 4, 4, 4, 4.0])
    scheme = plain(
        3, 2, Benefit(base=base, accrual=0.02), salary=salary, interest=0.0, pay_growth=0.1
    )
    members = mature(scheme)
    for _ in range(3):  # Next year's entrant, to retirement.
        members, _flows = advance(members, scheme)
    assert members.pensions[3] == pytest.approx(pension)


def test_a_deferred_pension_is_indexed_and_waits_for_the_retirement_age():
    leaving = {"withdrawal": np.array([1, 0, 0, 0, 0, 0.0])}
    benefits = {"withdrawal": Benefit("deferred-pension", accrual=0.1)}
    scheme = plain(3, 2, None, benefits=benefits, exits=leaving, interest=0.05, indexation=0.02)
    present_value = 0.1 * 1.02**2 / 1.05**4 + 0.1 * 1.02**3 / 1.05**5
    assert unit_values(scheme).pay[0] == pytest.approx(present_value)
