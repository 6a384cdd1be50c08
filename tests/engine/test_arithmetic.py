"""Rules that are written once give the same on decimals and on arrays of paths."""

from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paygo.accounting import balancing
from paygo.arithmetic import rounded
from paygo.inputs.rule_files import load_rules
from paygo.systems.notional.settlement import Settlement, largest_remainder
from paygo.systems.notional.step import Movement

SWEDEN = load_rules("sweden")


def as_paths(*values):
    return [np.array([float(value)]) for value in values]


@pytest.mark.parametrize(
    ("value", "unit", "expected"),
    [
        ("2.5", "1", "3"),
        ("-2.5", "1", "-3"),
        ("1.005", "0.01", "1.01"),
        ("-0.4", "1", "0"),
        ("1250", "500", "1500"),
    ],
)
def test_halves_round_away_from_zero(value, unit, expected):
    assert str(rounded(Decimal(value), Decimal(unit))) == expected
    assert rounded(*as_paths(value), Decimal(unit))[0] == float(expected)


@given(
    st.decimals(50, 500, places=2),
    st.decimals(0, 20, places=2),
    st.decimals("0.9", "1.1", places=4),
    st.sampled_from([2010, 2020]),
)
def test_the_balance_index_is_the_same_on_paths(income, behind, ratio, year):
    exact = balancing.Indices(income, income - behind, Decimal(1))
    on_paths = balancing.Indices(*as_paths(*exact))
    expected = balancing.next_indices(exact, income + 3, ratio, SWEDEN, year)
    result = balancing.next_indices(on_paths, *as_paths(income + 3, ratio), SWEDEN, year)
    assert result.in_force[0] == float(expected.in_force) <= float(income + 3)


@pytest.mark.parametrize(
    ("year", "in_force", "ratio", "expected"),
    [
        (2015, 90, "1.03", "1"),
        (2016, 90, "1.03", "1.01"),
        (2016, 100, "1.03", "1"),
        (2016, 100, "0.97", "0.99"),
        (2016, 80, "2.5", "1.25"),
    ],
)
def test_sweden_anticipates_next_years_damped_ratio_as_far_as_it_will_act(
    year, in_force, ratio, expected
):
    indices = balancing.Indices(Decimal(100), Decimal(in_force), Decimal(1))
    assert balancing.anticipated(indices, Decimal(ratio), SWEDEN, year) == Decimal(expected)


@given(st.lists(st.floats(-1e9, 1e9), min_size=1, max_size=30))
def test_largest_remainder_keeps_the_total_and_moves_no_share_by_a_unit(amounts):
    amounts = np.array(amounts)
    whole = largest_remainder(amounts)
    assert abs(whole.sum() - amounts.sum()) <= 0.5 + 1e-4
    assert (np.abs(whole - amounts) < 1).all()
    assert (whole == np.round(whole)).all()


def test_the_largest_remainders_get_the_spare_units():
    assert largest_remainder(np.array([1.2, 1.45, 1.35, 2.0])).tolist() == [1, 2, 1, 2]


@pytest.mark.parametrize("name", ["notional", "sweden"])
def test_every_shipped_parameter_has_a_source_and_a_valid_range(name):
    for parameter in load_rules(name).parameters.values():
        assert parameter.range or parameter.choices or parameter.type in ("flag", "day")
        assert not any(
            s.source in ("", name, f"Rule set {name}") for s in parameter.history.values()
        )


def test_a_change_from_a_year_keeps_the_history_before_it_and_replaces_what_follows():
    rules = SWEDEN.amended(
        "mine", {"fund_mean_years": {"2010": 2}, "income_index": {"2030": 250}}, ""
    )
    assert [rules.integer("fund_mean_years", y) for y in (2007, 2008, 2010, 2015)] == [1, 3, 2, 2]
    assert rules.number("income_index", 2026) == Decimal("228.08")
    assert rules.setting("income_index", 2031) is None


def test_a_new_value_for_one_year_of_a_series_leaves_the_later_years():
    rules = SWEDEN.amended("mine", {"income_index": {"2015": 160}}, "")
    assert [rules.number("income_index", y) for y in (2015, 2016)] == [160, Decimal("162.14")]


def test_both_ends_of_a_range_are_allowed():
    ends = SWEDEN.parameters["damping"].range
    amended = (SWEDEN.amended("mine", {"damping": end}, "") for end in ends)
    assert tuple(rules.number("damping", 2020) for rules in amended) == ends


@pytest.mark.parametrize(
    ("name", "computed", "stated", "active", "retired"),
    [
        ("anticipated_balancing", [0, 0], 40, [30, 0], [5, 5]),
        ("new_divisors", [8, 2], 40, [0, 0], [23, 17]),
        ("pensions_released", [-8, -2], -40, [0, 0], [-32, -8]),
    ],
    ids=["indexation by all balances", "life expectancy by pensions", "a flow by itself"],
)
def test_the_gap_to_a_stated_total_is_shared_in_proportion(name, computed, stated, active, retired):
    movement = Movement(name, retired=np.array([computed], float))
    balances = np.array([[[300.0, 0]], [[50, 50]]])
    settled = Settlement({movement.line: stated})(movement, *balances)
    assert (settled.active[0].tolist(), settled.retired[0].tolist()) == (active, retired)
