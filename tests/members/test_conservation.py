"""No krona is made or lost: in inheritance, or between the members and the control accounts."""

from decimal import Decimal

import pytest
from beancount import loader
from hypothesis import given
from hypothesis import strategies as st

from members.helpers import cohort_of, records, stored, succeed, terms_of
from paygo.members.step import roll_cohort
from support import bean_check, statements

BALANCES = st.lists(st.integers(1, 10**9), min_size=1, max_size=20)


@given(BALANCES, st.integers(0, 10**10))
def test_survivors_get_the_legacy_but_for_less_than_a_krona_each(accounts, legacy):
    members, events = cohort_of(*({"account": account} for account in accounts))
    outcome = roll_cohort(members, events, terms_of(2019, 1975), legacy)
    remainder, without_heirs = outcome.sharing.rounding_remainder, outcome.sharing.without_heirs
    assert outcome.account.inheritance_gain.sum() + remainder == legacy
    assert 0 <= remainder < len(accounts)
    assert without_heirs == 0


@given(BALANCES, BALANCES)
def test_premium_accounts_of_the_dead_go_to_survivors_in_the_same_year(living, dead):
    people = [{"premium_account": n} for n in living] + [
        {"premium_account": n, "month": 3} for n in dead
    ]
    outcome = roll_cohort(*cohort_of(*people), terms_of(2019, 1975, "0"))
    remainder = outcome.premium_sharing.rounding_remainder
    assert outcome.premium.premium_gain.sum() + remainder == sum(dead)
    assert 0 <= remainder < len(living)


def test_when_a_whole_cohort_dies_its_money_is_stated_as_having_no_heirs(register, tmp_path):
    (tmp_path / "incomes.csv").write_text("id,year,income\n7004,2019,0\n7004,2020,0\n7004,2021,0\n")
    (tmp_path / "deaths.csv").write_text("id,year\n7001,2019\n7002,2019\n7003,2019\n7005,2019\n")
    files = "--incomes", tmp_path / "incomes.csv", "--deaths", tmp_path / "deaths.csv"
    succeed(
        "members", "roll", register, "--year", 2019, "--until", 2021, "--premium-return", 0, *files
    )

    def row(year, account):
        rows = records((register / str(year) / "inheritance.csv").read_text())
        found = next(r for r in rows if (r["birth_year"], r["account"]) == ("1975", account))
        return {name: int(value) for name, value in list(found.items())[2:] if int(value)}

    left = sum(n * 17_596 // 17_073 for n in (1_000_000, 500_000, 250_000)) + 80_000
    assert row(2019, "notional") == {"left_by_the_dead": left, "carried_forward": left}
    assert row(2020, "notional") == {"brought_forward": left, "without_heirs": left}
    assert row(2019, "premium") == {"left_by_the_dead": 300_000, "without_heirs": 300_000}
    succeed("members", "book", register, "--turnover-duration", 30, "--fund", 10)
    assert bean_check(register / "2021.beancount") == []
    succeed("members", "reconcile", register, register)


def test_each_cohorts_inheritance_adds_up_and_is_what_the_book_posts(demo):
    rows = records((demo / "2020" / "inheritance.csv").read_text())
    for row in rows:
        amounts = [int(value) for value in list(row.values())[2:]]
        assert sum(amounts[:2]) == sum(amounts[2:])
    book, notional = statements(demo), [row for row in rows if row["account"] == "notional"]
    left, given = (
        sum(int(r[n]) for r in notional) for n in ("left_by_the_dead", "given_to_survivors")
    )
    assert left == book[2020, "inheritance_arising"] * 10**6 > 0
    assert given == book[2020, "inheritance_distributed"] * -(10**6) > 0


def test_the_members_files_sum_to_the_books_active_accounts(demo):
    entries, errors, _ = loader.load_file(str(demo / "2020.beancount"))
    postings = (posting for entry in entries for posting in getattr(entry, "postings", ()))
    booked = sum(p.units.number for p in postings if ":Active:" in p.account)
    members = stored(demo / "2020" / "members", "account", "credit")
    assert errors == []
    assert sum(map(sum, members)) == -booked * 10**6


def test_pensioners_who_die_as_the_table_expects_leave_next_to_no_gain_or_loss(tmp_path):
    """Twelve in a hundred die, one in each month. The index grows by the norm."""
    ages = "".join(f"{age},0.12\n" for age in range(101))
    (tmp_path / "table.csv").write_text("age,probability\n" + ages)
    (tmp_path / "rules.toml").write_text(
        "top_age = 200\n[income_index]\n2018 = 100\n2019 = 101.6\n"
    )
    rows = "".join(f"{n},1940,0,1200000\n" for n in range(100))
    (tmp_path / "members.csv").write_text("id,birth_year,account,pension\n" + rows)
    (tmp_path / "incomes.csv").write_text("id,income\n0,0\n")
    (tmp_path / "deaths.csv").write_text("id,month\n" + "".join(f"{n},{n}\n" for n in range(1, 13)))
    root, basis = (
        tmp_path / "register",
        ("--rules", tmp_path / "rules.toml", "--mortality", tmp_path / "table.csv"),
    )
    succeed("members", "open", tmp_path / "members.csv", "--year", 2018, "-o", root, *basis)
    files = "--incomes", tmp_path / "incomes.csv", "--deaths", tmp_path / "deaths.csv"
    succeed("members", "roll", root, "--year", 2019, *files)
    succeed("members", "book", root, "--turnover-duration", 30, "--contribution-base", 0)
    book = statements(root)
    assert book[2019, "pensions"] == Decimal("-113.4")  # 88 × 1.2, and 78 months of 0.1
    assert abs(book[2019, "pensioner_deaths"]) < Decimal("0.001")
    assert abs(book.get((2019, "life_expectancy"), 0)) <= Decimal("0.000001")  # One krona.
    assert float(book[2019, "liability"] / book[2018, "liability"]) == pytest.approx(0.88, abs=1e-5)
