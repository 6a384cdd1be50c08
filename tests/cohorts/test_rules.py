"""What each rule of a rule set does to a book with cohorts, worked on paper."""

import pytest

from cohorts.small_system import INDEXED_AHEAD, OPENING, POINTERS, small_book, year
from paygo.inputs.rule_files import load_rules
from paygo_reports.figures.cohorts import liability_by_cohort
from paygo_reports.figures.statements import Statements
from paygo_reports.loading.book import load_book
from support import facts, statements

AT_ONCE = 'indexation = "at-once"\n'


@pytest.fixture
def line(tmp_path):
    """A line of the small system's statements, from 2001 on."""

    def by_year(name, *parts, **files):
        figures = statements(small_book(tmp_path, *parts, **files))
        return [float(amount) for (y, key), amount in figures.items() if key == name and y > 2000]

    return by_year


def test_pensions_take_next_years_cut_a_year_early_and_accounts_when_it_comes(line):
    years = year(), year(2002, balance_ratio="0.9"), facts(2003, balance_ratio=1)
    rules = "liability_anticipates_balancing = true"
    assert line("indexation", OPENING, *years, rules=rules) == [6.67, 30]  # Of 66.67, and of 300.


def test_a_surplus_that_is_handed_out_raises_balances_but_not_new_credits(line):
    parts, rules = (OPENING, year(balance_ratio="1.21")), "surplus_distribution = true"
    assert line("indexation", *parts, rules=rules) == [-36.6]
    assert line("new_credits", *parts, rules=rules) == [-200]


def test_accounts_that_a_table_has_indexed_ahead_skip_one_indexation(line):
    years = year(income_index=110), year(2002, income_index=121)
    assert line("indexation", INDEXED_AHEAD, *years) == [-6.6, -36.67]


def test_with_no_index_a_stated_indexation_moves_the_years_pensions(line):
    stated = facts(2001, indexation="36.60", **POINTERS)
    assert line("pensions", OPENING, stated) == [-219.27]  # 1.1 × (66 + 200 / 1.5)


def test_a_stated_indexation_takes_the_place_of_indexing_at_once(line):
    assert line("indexation", OPENING, year(indexation=10), rules=AT_ONCE) == [-10]


def test_indexing_at_once_leaves_enough_for_a_liability_that_belongs_to_no_cohort(line):
    claim = '2001-06-30 * "Claim"\n  Liabilities:Pension:Claims -10 MSEK\n  Equity:Difference\n'
    opened = "2001-01-01 open Liabilities:Pension:Claims\n"
    assert line("surplus", OPENING, year(), opened, claim, rules=AT_ONCE) == [0]


def test_computed_credits_wait_a_year_for_indexation(line):
    years = year(), year(2002, income_index=110)
    indexation = line("indexation", OPENING, *years, rules="credits_wait_a_year = true")
    assert indexation == [0, -16.67]  # Of 366.67, less the 200 that were earned in 2001.


def test_what_the_young_leave_is_handed_out_the_next_year(line):
    files = {
        "rules": "expected_inheritance_age = 2",
        "mortality": "age,probability\n0,0\n1,0.2\n2,0.5\n3,1\n",
    }
    assert line("inheritance_distributed", OPENING, year(), year(2002), **files) == [0, -20]


def test_of_the_inheritances_in_a_table_only_those_of_the_young_are_still_to_hand_out(line):
    movements = (
        "line,birth_year,active,retired\npensions_released,1998,0,-66\nnew_credits,2001,100,0\n"
        "inheritance_arising,2001,-4,0\ninheritance_arising,2000,-10,0\n"
    )
    years = year(pensions=66, cohort_movements='"movements.csv"'), year(2002)
    files = {"rules": "expected_inheritance_age = 1", "movements": movements}
    assert line("inheritance_distributed", OPENING, *years, **files) == [-4]


def test_swedens_lag_shows_a_shift_in_earnings_in_the_next_years_duration(line):
    lag = load_rules("sweden").integer("duration_lag", 2001)
    years = (year(number, earnings='"late.csv"') for number in (2001, 2002))
    files = {"rules": f"duration_lag = {lag}", "late": "age,earnings\n0,200\n1,600\n"}
    assert line("turnover_duration", OPENING, *years, **files) == [1.83333, 1.58333]


def test_migration_is_a_cohorts_growth_since_last_years_population(line):
    """A cohort grows from 2 to 3, and earns a third as much a head: the weights are 1 and 1/2."""
    people = "year,age,population\n2000,0,2\n2000,1,1\n2001,0,1\n2001,1,3\n"
    files = {"rules": "duration_counts_migration = true", "people": people}
    assert line("turnover_duration", OPENING, year(population='"people.csv"'), **files) == [2]


def test_scaled_balances_sum_to_the_liability_although_they_do_not_divide_evenly(tmp_path):
    book = load_book(str(small_book(tmp_path, OPENING, facts(2000, closing_liability=367))))
    cohorts = liability_by_cohort(Statements.of(book), 2000)
    assert [float(c.active + c.retired) for c in cohorts] == [66.18, 200.55, 100.27]


def test_credits_that_wait_are_scaled_with_their_balances(line):
    balances = "birth_year,active,retired,credits\n1999,200,0,0\n2000,100,0,100\n"
    parts = OPENING, facts(2000, closing_liability=306), year(income_index=110)
    assert line("indexation", *parts, rules="credits_wait_a_year = true\n", balances=balances) == [
        -20.4
    ]
