"""The slips of someone who adapts a guide to a system of their own."""

import pytest

from support import bean_check, edit, facts, paygo, write_book

LEVY = '[lines.levy]\naccount = "Income:Fund:Levy"\n'
PEOPLE = "age,population,deaths\n" + "".join(
    f"{age}-{age + 4},{200_000 - 2_000 * age},{(200_000 - 2_000 * age) * 1.09**age / 9_000:.0f}\n"
    for age in range(0, 90, 5)
)
PEOPLE += "90+,15000,4500\n"


@pytest.fixture
def national(tmp_path):
    assert paygo("init", tmp_path, "--from", "national").exit_code == 0
    return tmp_path


@pytest.fixture
def grouped(national):
    """The first year of the national book, with its population in groups of ages."""
    (national / "people.csv").write_text(PEOPLE)
    edit(national / "2024.beancount", '"population.csv"', '"people.csv"')
    return national / "2024.beancount"


@pytest.mark.parametrize(("table", "name"), [(LEVY, "lines.levy"), ("[norm]\n2030 = 0\n", "norm")])
def test_a_parameter_below_a_table_is_told_to_move_up(tmp_path, table, name):
    (tmp_path / "rules.toml").write_text(f'{table}year_end = "06-30"\n')
    (error,) = bean_check(write_book(tmp_path, facts(2024, closing_fund=1), rules="rules.toml"))
    assert f'"year_end" stands under [{name}]' in error.message
    assert error.source["lineno"] == 3


def test_a_plugin_line_that_names_another_rule_set_is_pointed_out(tmp_path):
    paygo("init", tmp_path)
    file = tmp_path / "2025.beancount"
    edit(file, '"administration"', '"mining-levy"')
    edit(file, '2025-12-31 custom "paygo" "pensions"', '2025-06-30 custom "paygo" "pensions"')
    messages = " ".join(error.message for error in bean_check(file))
    assert 'The plugin line names the rule set "notional-once". Declare a cash flow' in messages
    assert 'the rule set "notional-once" lacks a year_end' in messages
    assert "mortality" not in messages


def test_warnings_of_a_tables_form_say_once_how_to_accept_it(grouped):
    warned = paygo("statements", grouped)
    assert "Groups of ages are spread" in warned.stderr
    assert warned.stderr.count("`form-accepted: TRUE`") == 1
    edit(grouped, '"people.csv"', '"people.csv"\n  form-accepted: TRUE')
    accepted = paygo("statements", grouped)
    assert (accepted.stderr, accepted.stdout) == ("", warned.stdout)


def test_a_form_is_not_accepted_by_a_text(grouped):
    edit(grouped, '"people.csv"', '"people.csv"\n  form-accepted: "no"')
    assert "neither TRUE nor FALSE" in paygo("statements", grouped).stderr


def test_a_first_valuation_by_the_model_says_that_it_is_modelled(national):
    assert paygo("statements", national, "--year", 2024).stdout.endswith("Modelled: 2024\n")


def test_a_national_year_without_tables_is_told_to_name_them(national):
    file = national / "2025.beancount"
    lines = file.read_text().splitlines(keepends=True)
    file.write_text("".join(line for line in lines if ".csv" not in line))
    (error,) = bean_check(file)
    assert 'Name "population" and "mortality" again' in error.message


def test_a_declared_flow_that_ends_is_told_what_to_follow(national):
    with (national / "rules.toml").open("a") as file:
        file.write(LEVY)
    with (national / "2025.beancount").open("a") as file:
        file.write('2025-12-31 custom "paygo" "levy" 5 MEUR\n')
    warning = paygo("project", national, "--until", 2026).stderr
    assert "write under [lines.levy] what it follows" in warning


def test_calibration_takes_a_table_without_years_for_the_books_year(tmp_path):
    paygo("init", tmp_path)
    header, *rows = PEOPLE.splitlines(keepends=True)
    tables = {"undated": PEOPLE, "dated": f"year,{header}" + "".join(f"2025,{r}" for r in rows)}
    for name, text in tables.items():
        (table := tmp_path / f"{name}.csv").write_text(text)
        assert paygo("calibrate", tmp_path, table, "-o", tmp_path / name).exit_code == 0
    undated, dated = (
        {p.name: p.read_text().replace(f"{name}.csv", "").replace(name, "") for p in files}
        for name in tables
        for files in [(tmp_path / name).glob("*.csv")]
    )
    assert undated == dated != {}


def test_administration_that_a_projection_drops_is_carried_on_by_the_advice(tmp_path):
    paygo("init", tmp_path)
    (tmp_path / "rules.toml").write_text('extends = "notional-once"\n')
    edit(tmp_path / "2025.beancount", '"notional-once"', '"rules.toml"')
    (tmp_path / "people.csv").write_text(PEOPLE)
    paygo("calibrate", tmp_path, tmp_path / "people.csv", "-o", tmp_path / "cohorts-2025")
    advice = "administration_factor = 0.9997"
    assert advice in paygo("project", tmp_path, "--until", 2026).stderr
    (tmp_path / "rules.toml").write_text(f'extends = "notional-once"\n{advice}\n')
    followed = paygo("project", tmp_path, "--until", 2026)
    assert (followed.exit_code, "administration" in followed.stderr) == (0, False)


def test_a_whole_number_out_of_range_is_not_taken_for_a_percentage(tmp_path):
    (tmp_path / "rules.toml").write_text("duration_lag = 2\n")
    (error,) = bean_check(write_book(tmp_path, facts(2024, closing_fund=1), rules="rules.toml"))
    assert error.message.endswith("outside its range of 0 to 1. Correct it.")


@pytest.mark.parametrize(
    ("oldest", "words"),
    [(5_000, "is the lowest"), (90_000, "is the highest")],
)
def test_a_survivors_share_that_no_fit_can_find_is_remarked_on(national, oldest, words):
    assert "survivor_share" not in paygo("statements", national / "2024.beancount").stdout
    (national / "age-profile.csv").write_text(
        "age,contributors,mean_wage,pensioners,mean_pension\n20-64,2300000,40000,0,0\n"
        f"65-79,0,0,700000,19000\n80+,0,0,230000,{oldest}\n"
    )
    result = paygo("statements", national / "2024.beancount")
    assert result.exit_code == 0, result.stderr
    assert words in result.stdout
    with (national / "rules.toml").open("a") as file:
        file.write("survivor_share = 0\n")
    assert "survivor_share" not in paygo("statements", national / "2024.beancount").stdout


def test_a_life_table_in_single_ages_may_end_in_an_open_group_at_100(national):
    rates = "".join(f"{age},{1.09**age / 12_000:.6f}\n" for age in range(100))
    (national / "mortality.csv").write_text(f"age,rate\n{rates}100+,0.5\n")
    assert paygo("statements", national / "2024.beancount").stderr == ""


def test_a_books_scenario_that_is_named_with_its_ending_is_told_its_name(national):
    refused = paygo("project", national, "--scenario", "lower-accrual.toml")
    assert (refused.exit_code, 'write "lower-accrual".' in refused.stderr) == (1, True)


def test_a_reform_of_the_earliest_age_is_told_what_can_change(national):
    refused = paygo("project", national, "--set", "earliest_age@2030=62").stderr
    assert "retirement_follows_normal_age" in refused


def test_a_closed_year_says_that_the_edit_may_be_elsewhere(tmp_path):
    paygo("init", tmp_path)
    paygo("close", tmp_path, "--year", 2025)
    edit(tmp_path / "2024.beancount", "4,000", "4,100")
    assert "in an earlier year" in paygo("statements", tmp_path).stderr
    edit(tmp_path / "2025.beancount", "1,010 MEUR", "1,020 MEUR")
    assert "in an earlier year" not in paygo("statements", tmp_path).stderr
