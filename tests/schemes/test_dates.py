"""In which year a dated change to a scheme acts, worked on paper."""

import numpy as np
import pytest

from paygo.systems.outlook.published import Published
from schemes.scheme_support import funding, refusal, table
from support import facts, paygo, write_book

# Two years of work for a pay of 100, and one year's pension, with no interest.
SCHEME = "year = 2000\ninterest = 0\nentry_age = 0\nretirement_age = 2\ntop_age = 2\npay = 100\n"


def scheme(folder, text="", accrual="0.25"):
    (folder / "scheme.toml").write_text(f"{SCHEME}{text}\nretirement.accrual = {accrual}\n")
    return folder / "scheme.toml"


def test_the_mature_members_and_their_fund_are_those_of_the_coming_years_scheme(tmp_path):
    path = scheme(tmp_path, accrual="{ value = 0.5, 2001 = 0.25 }")
    lines = funding(path)
    assert (lines["pay_as_you_go"], lines["fund"]) == (0.25, 25 + 50)


def test_a_term_for_past_service_starts_in_the_year_of_the_change(tmp_path):
    terms = (
        'fund = 15\npast_service_years = 3\npast_service = { value = "none", 2002 = "over-years" }'
    )
    rows = table("funding", scheme(tmp_path, terms), "--table=outlook", "--years=5")
    paid = {int(row["year"]): float(row["past_service_payments"] or 0) for row in rows}
    assert [paid[year] for year in (2002, 2003, 2004)] == pytest.approx([(75 - 15) / 3] * 3)


def test_a_pension_of_more_than_three_times_pay_is_taken_for_a_percent(tmp_path):
    assert funding(scheme(tmp_path, accrual="1"))["pay_as_you_go"] == 1
    assert "comes to 3.5 times pay" in refusal(
        "funding", scheme(tmp_path, "retirement.multiple = 1.5", "1")
    )


def test_an_explanation_says_how_much_pension_ended_by_death(tmp_path):
    scheme(tmp_path)
    (tmp_path / "deaths.csv").write_text("age,probability\n0,0\n1,0\n2,0.25\n")
    years = (facts(year, scheme='"scheme.toml"') for year in (2000, 2001))
    book = write_book(tmp_path, *years, facts(2001, mortality='"deaths.csv"'))
    assert (
        "pensions ended by death 2001 = 12.5"
        in paygo("explain", book, 2001, "pensioner_deaths").stdout
    )


def test_the_arch_between_two_published_years_is_a_parabola():
    nothing = np.zeros(3)
    outlook = Published(
        np.array([1999.0, 2000, 2004]), *[nothing] * 4, fund=np.array([10.0, 10, 0])
    )
    assert outlook.arches(0) == pytest.approx([0, 0, 3, 4, 3, 0])
