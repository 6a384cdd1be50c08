"""A parameter that follows another, as Sweden's pension ages follow the target age."""

import pytest

from paygo.accounting.unread import unread_parameters
from paygo.errors import InputError
from paygo.inputs.rule_files import load_rules
from support import amounts, paygo

SWEDEN = "sweden-income-pension"


def own_rules(folder, text):
    (folder / "rules.toml").write_text(f'extends = "{SWEDEN}"\n{text}\n')
    return load_rules("rules.toml", str(folder))


def ages(rules, name):
    return [rules.integer(name, year) for year in (2019, 2026, 2040, 2090)]


def test_followers_take_the_leaders_values_from_its_first_year():
    rules = load_rules(SWEDEN)
    assert ages(rules, "retirement_age") == [65, 67, 68, 71]
    assert ages(rules, "preliminary_divisor_age") == [61, 64, 65, 68]


def test_a_later_file_moves_the_followers_with_the_leader(tmp_path):
    rules = own_rules(tmp_path, "target_age = { 2040 = 70 }")
    assert ages(rules, "expected_inheritance_age") == [60, 63, 66, 66]
    assert unread_parameters([rules]) == []


def test_a_followers_own_values_win_in_whatever_order_they_stand(tmp_path):
    rules = own_rules(tmp_path, "retirement_age = { 2050 = 66 }\ntarget_age = { 2040 = 70 }")
    assert ages(rules, "retirement_age") == [65, 67, 70, 66]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ('[norm]\nfollows = "target_ag"', 'Did you mean "target_age"?'),
        ('[norm]\nfollows = "norm"', "in a chain"),
        ('[guarantee_age]\nfollows = "retirement_age"', "in a chain"),
        ('[target_age]\nfollows = "guarantee_age"', "in a chain"),
        ('[norm]\nfollows = "balancing"', "single numbers"),
        ("[norm]\noffset = 1", "follows nothing"),
        ('[guarantee_age]\noffset = "1"\nfollows = "target_age"', "not a number"),
    ],
)
def test_a_tie_that_cannot_hold_is_refused_on_its_line(tmp_path, table, cause):
    with pytest.raises(InputError) as refusal:
        own_rules(tmp_path, table)
    (problem,) = refusal.value.problems
    assert (cause in problem.message, problem.line) == (True, 3)


def test_a_scenario_that_sets_the_target_age_moves_the_projection():
    def projected(*settings):
        result = paygo("project", SWEDEN, "--until=2031", "--format=csv", *settings)
        return amounts(result.stdout), result.stderr

    moved, warnings = projected("--set=target_age@2028=69")
    followers = {
        "retirement_age": 69,
        "final_divisor_age": 69,
        "preliminary_divisor_age": 66,
        "expected_inheritance_age": 65,
    }
    assert moved == projected(*(f"--set={name}@2028={age}" for name, age in followers.items()))[0]
    assert "target_age" not in warnings
