"""A system is one folder, whether it comes with paygo or is a user's own."""

import csv
import io

import pytest

from paygo.errors import InputError
from paygo.inputs.rule_files import load_rules
from support import BOOKS, amounts, bean_check, facts, paygo

# Members pay in at the ages 0 and 1, and draw a pension at 2 and, half of them, at 3.
TABLES = {"earnings": '"tables/earnings.csv"', "mortality": '"tables/mortality.csv"'}
HEADER = 'option "operating_currency" "MSEK"\nplugin "paygo_plugins" "atlantis.toml"\n'
ATLANTIS = {
    "atlantis.toml": "contribution_rate = 0.25\nretirement_age = 2\ntop_age = 3\nnorm = 0\n"
    "payments_per_year = 1\nbalancing = false\n",
    "tables/earnings.csv": "age,earnings\n0,400\n1,400\n",
    "tables/mortality.csv": "age,probability\n0,0\n1,0\n2,0.5\n3,1\n",
    "tables/balances.csv": "birth_year,active,retired\n1998,0,66\n1999,200,0\n2000,100,0\n",
    "scenarios/base.toml": 'extends = "base"\ninflation = 0\nreal_wage_growth = 0.1\n',
    "scenarios/reform.toml": 'extends = "base"\ncontribution_rate = { 2004 = 0.5 }\n',
    "2000.beancount": HEADER
    + facts(2000, closing_fund=0, cohort_balances='"tables/balances.csv"', income_index=100)
    + facts(2000, **TABLES),
    "2001.beancount": f'{HEADER}include "2000.beancount"\n'
    + facts(2001, income_index=100, **TABLES),
}


@pytest.fixture
def atlantis(tmp_path):
    for name, text in ATLANTIS.items():
        (tmp_path / "atlantis" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "atlantis" / name).write_text(text)
    return tmp_path / "atlantis"


def contributions(book, *options):
    result = paygo("project", book, "--until=2004", "--format=csv", *options)
    assert result.exit_code == 0, result.stderr
    return [float(amounts(result.stdout)[year, "contributions"]) for year in (2002, 2003, 2004)]


def test_an_invented_country_is_checked_reported_and_projected(atlantis, tmp_path):
    assert bean_check(atlantis / "2001.beancount") == []
    assert paygo("report", atlantis, "-o", tmp_path / "report.html").exit_code == 0
    assert "1.83333" in (tmp_path / "report.html").read_text(encoding="utf-8")  # 7/3 − 1/2
    assert contributions(atlantis) == pytest.approx([220, 242, 266.2], abs=0.5)
    reformed = contributions(atlantis, "--scenario=reform")
    assert reformed == pytest.approx([220, 242, 532.4], abs=0.5)


def test_a_copy_of_a_book_keeps_its_scenarios(atlantis, tmp_path):
    assert paygo("init", tmp_path / "copy", "--from", atlantis).exit_code == 0
    assert contributions(tmp_path / "copy", "--scenario=reform")[2] == pytest.approx(532.4, abs=0.5)


def test_an_unknown_scenario_is_answered_with_those_of_the_book(atlantis):
    assert "base, reform, steady." in paygo("project", atlantis, "--scenario=optimistic").stderr


def test_only_a_rule_set_of_a_kind_of_system_declares_parameters(tmp_path):
    (tmp_path / "mine.toml").write_text('[bonus]\ndescription = "Mine."\nrange = [0, 1]\n')
    with pytest.raises(InputError, match=r'mine.toml:1: There is no parameter "bonus"'):
        load_rules(str(tmp_path / "mine.toml"))


def test_every_shipped_book_is_listed_with_its_years_and_a_line():
    rows = list(csv.DictReader(io.StringIO(paygo("books", "--format=csv").stdout)))
    by_name = {row["book"]: row for row in rows}
    assert by_name.keys() == {file.parent.name for file in BOOKS.glob("*/[0-9]*.beancount")}
    assert [name for name, row in by_name.items() if not row["summary"]] == []
    assert (by_name["sweden"]["first_year"], by_name["sweden"]["last_year"]) == ("2000", "2015")
    groups = [row["group"] for row in rows]
    assert groups == sorted(groups, key=["real system", "study", "example"].index)
