"""The compiled loop of large runs gives the figures of the arrays that books use."""

import os
import subprocess
import sys
from functools import cache

import numba
import numpy as np
import pytest

from paygo.actuarial.formulas import decay
from paygo.inputs.rule_files import load_rules
from paygo.inputs.scenario_files import with_settings
from paygo.studies import paths as many_paths
from paygo.studies.chances import outlook
from paygo.studies.paths import Job, run_paths
from paygo.systems.notional.compiled import compiling
from paygo_reports.loading.book import load_book
from paygo_reports.projecting.request import prepare
from support import paygo, run

LAWS = {
    "as it is": {},
    "new terms": {"norm@2020": 0.025, "payments_per_year@2024": 1, "cohort_growth@2022": 0.004},
    "other ages": {
        "retirement_age@2019": 60,
        "retirement_age@2025": 69,
        "final_divisor_age@2022": 67,
        "expected_inheritance_age@2021": 45,
    },
    "other windows": {
        "divisor_lag@2019": 0,
        "divisor_years@2023": 9,
        "expected_mortality_years": 5,
    },
    "legal divisors come back": {"divisors": "economic", "divisors@2024": "cohort"},
    "indexed at once": {"indexation@2020": "at-once"},
    "plain rules": {
        "duration_counts_migration": False,
        "credits_wait_a_year": False,
        "duration_lag": 0,
        "credited_share": 0.9,
    },
    "braked": {"shock.fund_return@2018": -0.6},
}


@cache
def request_of(book, rules=None):
    return prepare(load_book(book, rules=rules and load_rules(rules)), ["base"], None, {})


def assert_same_both_ways(book, settings, years, rules=None):
    model, (scenario,), _ = request_of(book, rules)
    scenario = with_settings(scenario, settings)
    engine, series = model.engine(scenario), scenario.series(1, range(1, 4))
    until = model.last_year + years
    compiled = engine._replace(may_compile=True)
    assert compiled.system(series).is_compiled
    expected, found = engine.lines(series, until, None), compiled.lines(series, until, None)
    assert found.keys() == expected.keys()
    for line, amounts in expected.items():
        np.testing.assert_allclose(found[line], amounts, rtol=1e-12, atol=1e-12, err_msg=line)


@pytest.mark.parametrize("law", LAWS)
def test_swedens_lines_are_the_same_under_any_law(law):
    assert_same_both_ways("sweden", LAWS[law], 75 if law == "as it is" else 14)


@pytest.mark.parametrize("book", ["longevity", "wage-shift"])
def test_so_are_those_of_small_systems_with_no_population(book):
    assert_same_both_ways(book, {"volatility.real_wage_growth": 0.02, "birth_growth": 0.01}, 12)


@pytest.mark.parametrize("top_age", [119, 120, 200])
def test_so_are_they_wherever_the_last_age_falls_among_the_eight_taken_at_once(top_age, tmp_path):
    (rules := tmp_path / "rules.toml").write_text(f'extends = "sweden"\ntop_age = {top_age}\n')
    assert request_of("sweden", str(rules)).model.rules.integer("top_age", 2015) == top_age
    assert_same_both_ways("sweden", {}, 8, str(rules))


def test_a_path_is_the_same_however_the_work_is_divided():
    model, (scenario,), _ = request_of("sweden")
    job = Job(model.engine(scenario)._replace(may_compile=True), scenario, 2022, 1, None)
    whole, divided = run_paths(job, 5, workers=1), run_paths(job, 5, workers=2, chunk=2)
    for line, amounts in whole.items():
        np.testing.assert_array_equal(divided[line], amounts, line)


def test_an_outlook_is_the_same_whether_or_not_it_is_compiled(monkeypatch):
    model, (scenario,), _ = request_of("sweden")
    plain = outlook(model, scenario, 2020, 128, 1, workers=1)
    monkeypatch.setattr(many_paths, "_PATH_YEARS_THAT_REPAY_COMPILING", 0)
    assert many_paths.repays_compiling(128, 5)
    assert outlook(model, scenario, 2020, 128, 1, workers=1) == plain


def test_the_compiled_exponential_is_as_exact_as_numpys():
    compiled = numba.njit(lambda rate: decay(rate), **compiling.OPTIONS)
    rates = np.concatenate([np.geomspace(1e-20, 700, 2000), np.linspace(0, 3, 2000)])
    np.testing.assert_allclose([*map(compiled, rates)], np.exp(-rates), rtol=5e-16)
    assert [compiled(rate) for rate in (0.0, 1e6, np.inf)] == [1, 0, 0]


def test_a_small_run_does_not_import_numba():
    code = (
        "import sys; from paygo_reports.cli import main;"
        "main('project sweden --until 2017 --paths 200'.split(), standalone_mode=False);"
        "sys.exit('numba' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True, capture_output=True)


def test_a_new_process_runs_the_loop_that_is_kept_on_disk():
    words = "project sweden --until 2020 --paths 128 --workers 1 --format csv"
    code = (
        "import sys; from paygo_reports.cli import main; from paygo.studies import paths;"
        "paths._PATH_YEARS_THAT_REPAY_COMPILING = 0;"
        f"main({words.split()}, standalone_mode=False);"
        "from paygo.systems.notional.compiled.loop import step_paths;"
        "sys.exit(not step_paths.stats.cache_hits)"
    )
    assert_same_both_ways("sweden", {}, 1)  # This compiles it, if no other test has.
    result = run("python", "-c", code)
    assert result.returncode == 0, result.stderr
    assert result.stdout == paygo(*words.split()).stdout


def test_the_loop_stays_within_its_arrays(tmp_path):
    """Compiled code does not check its indices, so here it is compiled once more with checks."""
    checked = os.environ | {"NUMBA_BOUNDSCHECK": "1", "NUMBA_CACHE_DIR": str(tmp_path)}
    options = "-k", "under_any_law or so_are", "-p", "no:cacheprovider"
    result = run("pytest", __file__, *options, "--basetemp", tmp_path / "tests", env=checked)
    assert result.returncode == 0, result.stdout
