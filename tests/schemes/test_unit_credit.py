"""What members have earned so far, against published figures and a loop over persons."""

import random
from dataclasses import replace

import pytest
from hypothesis import given, settings

from paygo.systems.scheme.members import mature
from paygo.systems.scheme.scheme import EarlierAccrual
from paygo.systems.scheme.year import scheme_year
from schemes.scheme_support import copy, funding, refusal, schemes, table
from support import paygo

PROJECTED = 'liability = "projected-unit-credit"\n'
FUTURE = 'accrual_applies_to = "future-service"\n'


@pytest.mark.parametrize(
    ("payments", "trillions"), [("end", 928.9), ("middle", 935.9), ("start", 942.9)]
)
def test_the_forty_twenty_scheme_has_the_published_accrued_liability(payments, trillions):
    figures = funding("forty-twenty", "--set", f"payments={payments}")
    assert round(figures["accrued_liability"] / 1000, 1) == trillions


def test_the_example_of_ias_19(tmp_path):
    (tmp_path / "members.csv").write_text("age,service,pay\n60,0,10000\n")
    (tmp_path / "rules.toml").write_text('extends = "notional"\nunit = 0.01\n')
    (tmp_path / "scheme.toml").write_text(
        PROJECTED + "interest = 0.1\npay_growth = 0.07\nretirement_age = 65\ntop_age = 70\n"
        '[tables]\nmembers = "members.csv"\n[retirement]\nform = "lump-sum"\naccrual = 0.01\n'
    )
    facts = (f'{year}-12-31 custom "paygo" "scheme" "scheme.toml"\n' for year in range(2000, 2006))
    book = tmp_path / "2005.beancount"
    book.write_text(
        'option "operating_currency" "EUR"\nplugin "paygo_plugins" "rules.toml"\n' + "".join(facts)
    )
    rows = table("statements", book, "--layout", "ias-19")

    def line(name):
        return [float(row["amount"]) for row in rows if row["line"] == name]

    assert line("closing_obligation") == [89.53, 196.96, 324.99, 476.65, 0]
    assert line("benefits_paid")[-1] == -655.40
    assert [round(cost) for cost in line("service_cost")] == [90, 98, 108, 119, 131]
    assert {*line("remeasurement_experience"), *line("other_obligation")} == {0}


def by_loop(age, service, pay, growth):
    """A pension of 2 % for up to 30 years, and twice the pay on withdrawal after 5 years."""
    annuity, member, total, there = 0.0, 1.0, 0.0, 1.0
    for year in range(1, 27):  # From 65 to 90, with 60 % to a partner.
        member *= 0.95
        annuity += (member + 0.6 * member * (1 - member)) / 1.04**year
    for years in range(1, 65 - age + 1):
        value = there * pay * (1 + growth) ** (years - 1) / 1.04**years
        if service + years >= 5:
            total += value * 0.03 * 2 * service / (service + years)
        there *= 0.97
    return total + value * 0.97 * 0.02 * min(service, 30) * annuity


def test_a_list_of_employees_agrees_with_a_loop_over_persons_and_years(tmp_path):
    draw, people, rows = random.Random(1), [], ["name,birth_date,hire_date,salary"]
    for number in range(200):
        age, pay = draw.randint(22, 64), draw.randint(30_000, 120_000)
        years, day = draw.randint(0, age - 21), draw.randint(2, 31)
        people.append((age, years + (32 - day) / 365, pay))
        rows.append(f"P{number},{2024 - age}-06-15,{2024 - years}-12-{day:02},{pay}")
    (tmp_path / "members.csv").write_text("\n".join(rows))
    (tmp_path / "exits.csv").write_text(
        "age,withdrawal\n" + "".join(f"{a},0.03\n" for a in range(20, 65))
    )
    (tmp_path / "life.csv").write_text("age,qx\n" + "".join(f"{a},0.05\n" for a in range(60, 111)))
    (tmp_path / "scheme.toml").write_text(
        PROJECTED + "year = 2024\ninterest = 0.04\npay_growth = 0.03\nretirement_age = 65\n"
        "top_age = 90\nsurvivor_share = 0.6\n"
        '[tables]\nmembers = "members.csv"\nexits = "exits.csv"\nmortality = "life.csv"\n'
        "[retirement]\naccrual = 0.02\nservice_cap = 30\n"
        '[withdrawal]\nform = "lump-sum"\nmultiple = 2\nvesting_years = 5\n'
    )
    figures = funding(tmp_path)
    for name, growth in (("accrued_liability", 0), ("projected_accrued_liability", 0.03)):
        assert figures[name] == pytest.approx(sum(by_loop(*p, growth) for p in people), abs=1)
    assert funding(tmp_path, "--set", "entry_age=40")["liability"] == figures["liability"]
    (tmp_path / "members.csv").write_text("birth_date,hire_date,pay\n03/04/1980,2010-01-01,50000\n")
    assert '"birth_date" is not a date' in refusal("funding", tmp_path)


@settings(max_examples=25)
@given(schemes())
def test_a_year_that_goes_as_assumed_has_no_remeasurement(scheme):
    benefits = {
        cause: benefit._replace(
            vesting_years=2, service_cap=4, earlier_accruals=(EarlierAccrual(2023, 0.03),)
        )
        for cause, benefit in scheme.benefits.items()
    }
    for method in ("projected-unit-credit", "traditional-unit-credit"):
        basis = replace(scheme, liability=method, benefits=benefits, survivor_share=0.5)
        movements = scheme_year(mature(basis, 2024), basis).movements
        assert list(movements)[3:] == ["new_entrants"]
        assert movements["new_entrants"] == pytest.approx(0, abs=1e-7)


def company(tmp_path, terms, accrual="0.0125"):
    book = copy("company", tmp_path)
    file = book / "scheme.toml"
    file.write_text(terms + file.read_text().replace("accrual = 0.0125", f"accrual = {accrual}"))
    return book


@pytest.mark.parametrize("terms", [FUTURE, ""])
def test_only_a_retroactive_cut_has_a_past_service_cost_and_it_says_so(terms, tmp_path):
    book = company(tmp_path, PROJECTED + terms, "{ value = 0.0125, 2026 = 0 }")
    rows = {r["line"]: float(r["amount"]) for r in table("statements", book, "--layout", "ias-19")}
    assert (rows["past_service_cost"] == 0) == bool(terms)
    assert rows["other_obligation"] == rows["other_assets"] == 0
    assert ("past service too" in paygo("statements", book).stderr) != bool(terms)
    assert paygo("close", book, "--year=2025").exit_code == 0
    assert "retroactive_change" not in (book / "2025.beancount").read_text()
    assert paygo("report", book, "-o", tmp_path / "report.html").exit_code == 0
    assert ("is retroactive" in (tmp_path / "report.html").read_text()) != bool(terms)


def test_benefits_paid_are_the_cash_on_both_sides_and_the_surprise_is_experience(tmp_path):
    def rows():
        printed = table("statements", book, "--layout", "ias-19")
        return {row["line"]: float(row["amount"]) for row in printed}

    book = company(tmp_path, PROJECTED)
    expected = rows()
    paid = 500 - int(expected["benefits_paid"])
    with (book / "2025.beancount").open("a") as file:
        file.write(f'\n2025-12-31 custom "paygo" "pensions" {paid} KEUR\n')
    actual = rows()
    assert actual["benefits_paid"] == actual["benefits_from_assets"] == -paid
    assert actual["remeasurement_experience"] == expected["remeasurement_experience"] + 500
    assert actual["closing_obligation"] == expected["closing_obligation"]
    assert actual["other_obligation"] == 0


def test_funding_names_a_column_that_it_did_not_use(tmp_path):
    book = company(tmp_path, PROJECTED)
    (book / "members.csv").write_text("age,members,service,pay,bonus\n40,10,5,50,7\n")
    assert "These columns were not used: bonus" in paygo("funding", book).stderr


def test_a_scenario_cuts_future_service_only(tmp_path):
    book = company(tmp_path, PROJECTED + FUTURE)
    rows = table("project", book, "--until", "2028", "--set", "retirement_accrual@2027=0.005")
    assert not any(float(row["amount"]) for row in rows if row["line"] == "plan_changes")
    costs = [-float(row["amount"]) for row in rows if row["line"] == "new_credits"]
    assert costs[-1] < 0.8 * costs[0]


def test_funding_names_a_retroactive_change():
    result = paygo("funding", "company", "--set", "retirement.accrual@2030=0.01")
    assert "in 2030 is retroactive" in result.stderr
