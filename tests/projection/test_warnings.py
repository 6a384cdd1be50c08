"""Input that would act at the wrong time, or not at all, is refused or named."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

from paygo.errors import suggest
from support import amounts, edit, paygo

SCHEME = "forty-twenty-pay-as-you-go"


def written(folder, text, name="mine.toml"):
    (folder / name).write_text(text)
    return folder / name


def copy_of(name, folder):
    assert paygo("init", folder, "--from", name).exit_code == 0
    return folder


@pytest.mark.parametrize(("name", "value"), [("contribution_rate", 0.25), ("retirement_age", 62)])
def test_a_schemes_term_in_a_scenario_file_acts_from_its_year(tmp_path, name, value):
    def contributions(*options):
        figures = amounts(paygo("project", SCHEME, "--until=2040", "--format=csv", *options).stdout)
        return [figures[year, "contributions"] for year in range(2027, 2041)]

    *before, then = contributions("--scenario", written(tmp_path, f"{name} = {{ 2040 = {value} }}"))
    *plain, plain_then = contributions()
    assert before == plain
    assert then != plain_then


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("retirement_age@2028=65.5", "Write a whole number."),
        ("fertility=1.5", "Use one of: inflation"),
        ("wage_growth=0.01", 'Did you mean "real_wage_growth"?'),
        ("shock.fund_return.2030@2040=-0.3", "Remove @2040."),
        ("volatility={}", "is an empty table"),
    ],
)
def test_a_setting_that_cannot_act_as_written_is_refused(setting, words):
    result = paygo("project", SCHEME, "--set", setting)
    assert (result.exit_code, result.stderr.count("\n")) == (1, 1)
    assert words in result.stderr


@pytest.mark.parametrize(
    ("word", "name"),
    [
        ("fertility", "volatility"),
        ("pensioners", "pension"),
        ("contribution_margin", "contribution_rate"),
        ("pension_rise", "pension_step"),
    ],
)
def test_another_word_is_not_taken_for_a_slip(word, name):
    assert suggest(word, [name]) == f"Use one of: {name}."
    assert suggest(name[:2] + name[3:], [name, word]) == f'Did you mean "{name}"?'


def test_a_column_of_pensioners_is_not_taken_for_their_pension(tmp_path):
    edit(copy_of("company", tmp_path) / "members.csv", ",pension,", ",pensioners,")
    said = paygo("statements", tmp_path).stderr
    assert "Did you mean" not in said
    assert "pensioners" in said


@pytest.mark.parametrize("text", ["", " \n", "# To be written.\n"])
def test_an_empty_rule_set_or_scenario_gets_one_line(tmp_path, text):
    scenario = written(tmp_path, text)
    written(copy_of("hoshida", tmp_path / "book"), text, "rules.toml")
    for result in (
        paygo("project", SCHEME, "--until=2027", "--scenario", scenario),
        paygo("statements", tmp_path / "book"),
    ):
        assert result.stderr.count("\n") == 1
        assert ".toml:1: " in result.stderr
        assert "The file is empty" in result.stderr


def test_a_rule_set_cannot_redefine_a_parameter(tmp_path):
    written(copy_of("hoshida", tmp_path), '[norm]\nvalue = 0\ntiming = "yearly"', "rules.toml")
    assert 'rules.toml:3: "norm" has the timing "dated"' in paygo("statements", tmp_path).stderr


def test_a_notional_rule_beside_a_scheme_is_named(tmp_path):
    written(copy_of("hoshida", tmp_path), "unit = 1\ncontribution_rate = 0.3\n", "rules.toml")
    warning = 'rules.toml:2: Warning: "contribution_rate" has no effect here.\n'
    for words in (["statements"], ["project", "--until=2004"]):
        result = paygo(*words, tmp_path)
        assert (result.exit_code, result.stderr.count(warning)) == (0, 1)


def test_only_the_idle_lines_of_a_scenario_are_named(tmp_path):
    lines = [
        'extends = "base"',
        "inflation = 0",  # As it is already.
        "fund_return = 0.03",
        "real_return = 0.05",
        "interest = { 2200 = 0.03 }",
        "volatility.inflation = 0.01",
        "persistence.real_wage_growth = 0.5",  # It has no volatility.
    ]
    scenario = written(tmp_path, "\n".join(lines))
    said = paygo("project", "forty-twenty", "--until=2029", "--scenario", scenario).stderr
    assert said.replace(f"{scenario}:", "").splitlines() == [
        '4: Warning: "real_return" has no effect where "fund_return" is set.',
        '5: Warning: "interest" is set only for years after 2029.',
        '7: Warning: "persistence.real_wage_growth" changes no figure up to 2029, in a trial of 16 '
        "random paths.",
    ]


def test_a_rate_on_a_debt_that_never_arises_is_named_only_if_it_is_set_for_this_run(tmp_path):
    run = "project", copy_of("national", tmp_path), "--until=2027"
    assert "real_debt_rate" not in paygo(*run).stderr
    assert '"real_debt_rate" changes no' in paygo(*run, "--set=real_debt_rate=0.05").stderr


def test_randomness_is_named_where_no_path_is_random():
    words = "project", SCHEME, "--until=2028", "--set=volatility.inflation=0.01"
    assert "acts only on random paths" in paygo(*words).stderr
    assert paygo(*words, "--path=1").stderr == ""


def test_funding_names_a_setting_that_changes_nothing():
    said = paygo("funding", "forty-twenty", "--set=death.form=lump-sum", "--set=interest=0.02")
    assert said.stderr == 'Warning: "death.form" changes no figure of this table.\n'


def is_running(pid):
    with suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    return False


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not (result := condition()) and time.monotonic() < deadline:
        time.sleep(0.05)
    return result


@pytest.fixture
def long_run():
    """A projection on two workers, and their ids."""
    if not Path(f"/proc/self/task/{os.getpid()}/children").exists():
        pytest.skip("the workers are found through /proc")
    words = "project", "company", "--paths=200000", "--workers=2", "--set=volatility.inflation=0.01"
    command = [Path(sys.executable).with_name("paygo"), *words]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        children, workers = Path(f"/proc/{process.pid}/task/{process.pid}/children"), []
        try:
            assert wait_for(lambda: len(children.read_text().split()) >= 2)
            workers += map(int, children.read_text().split())
            yield process, workers
        finally:
            process.kill()
            for pid in filter(is_running, workers):
                os.kill(pid, signal.SIGKILL)


def test_workers_end_with_their_parent(long_run):
    process, workers = long_run
    process.terminate()
    assert wait_for(lambda: not any(map(is_running, workers)))


def test_a_killed_worker_gives_one_line(long_run):
    process, workers = long_run
    os.kill(workers[-1], signal.SIGKILL)
    (line,) = process.communicate(timeout=60)[1].splitlines()
    assert (process.returncode, line.startswith("A worker process was stopped")) == (1, True)
    assert not any(map(is_running, workers))


def test_projected_books_do_not_call_the_rules_that_they_were_projected_under_idle(tmp_path):
    settings = "--set", "retirement_age=67", "--set", "retirement_shares=[0.3, 0.7]"
    assert paygo("project", "sweden", "--until", 2017, *settings, "-o", tmp_path).exit_code == 0
    result = paygo("statements", tmp_path)
    assert result.exit_code == 0
    assert "has no effect" not in result.stderr
    assert "have no effect" not in result.stderr
