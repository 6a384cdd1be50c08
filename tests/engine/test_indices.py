"""The indices where rules of balancing meet: damping, lasting changes and switching off."""

from decimal import Decimal

import pytest

from paygo.accounting import balancing
from paygo.inputs.rule_files import load_rules

YEAR = 2020


def rules(**parameters):
    return load_rules("notional").amended("test", parameters, "")


def indices(income, in_force, lasting_factor):
    return balancing.Indices(Decimal(income), Decimal(in_force), Decimal(lasting_factor))


def test_an_income_index_that_nothing_has_moved_is_not_rounded():
    assert balancing.full_index(indices("100.126", "100.126", 1)) == Decimal("100.126")


def test_after_a_surplus_was_handed_out_the_brake_lasts_until_the_raised_index_is_reached():
    behind, law = indices(100, 105, "1.26"), rules(liability_anticipates_balancing=True)
    assert balancing.is_braking(behind)
    assert balancing.anticipated(behind, Decimal("1.5"), law, YEAR) == Decimal("1.2")  # 126 / 105


@pytest.mark.parametrize(("ratio", "factor"), [("0.97", "0.99"), ("1.1", "1"), ("1.43", "1.1")])
def test_lasting_cuts_and_surpluses_are_damped_too(ratio, factor):
    law = rules(damping=3, balancing_catches_up=False, surplus_distribution=True)
    assert balancing.lasting_change(Decimal(ratio), law, YEAR) == Decimal(factor)


def test_rounding_starts_no_brake_where_cuts_are_for_good():
    """Chained from last year's rounded index it would be 89.99, with 0.01 to catch up."""
    previous, law = indices(100, "33.33", "0.33333"), rules(balancing_catches_up=False)
    assert balancing.next_indices(previous, Decimal(300), Decimal("0.9"), law, YEAR).in_force == 90


def test_switching_balancing_off_gives_back_all_that_it_took():
    previous, law = indices(100, 90, 1), rules(balancing=False)
    assert balancing.next_indices(previous, Decimal(110), Decimal(1), law, YEAR).in_force == 110


def test_the_norm_divides_the_growth_of_pensions():
    change = balancing.pension_change(Decimal(100), Decimal(127), rules(norm=0.016), YEAR)
    assert change == Decimal("0.25")


def test_swedens_ratios_act_from_2003():
    sweden, ratio = load_rules("sweden"), Decimal("0.9886")
    assert [balancing.applied_ratio(ratio, sweden, year) for year in (2002, 2003)] == [1, ratio]
