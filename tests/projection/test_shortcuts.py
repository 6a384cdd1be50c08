"""What makes runs quick changes none of their figures."""

import subprocess
import sys

import numpy as np
import pytest

from paygo.inputs.scenario_files import with_settings
from paygo.studies.paths import chunk_size
from paygo.studies.sweeping import quick_summaries, quick_summary
from paygo.systems.notional.law import PARAMETERS_BY_PATH
from paygo_reports.loading.book import load_book
from paygo_reports.projecting.request import prepare
from paygo_reports.projecting.sweep import sweep


@pytest.fixture(scope="module")
def sweden():
    return prepare(load_book("sweden"), ["base"], 2035, {})


def assert_like_separate_runs(request, values, path=None, workers=1):
    runs = sweep(request, values, path=path, workers=workers).runs
    assert len({repr(run.summary) for run in runs}) == len(runs)
    for run in runs:
        alone = with_settings(request.scenarios[0], dict(zip(values, run.values, strict=True)))
        assert run.summary == quick_summary(request.model, alone, request.until, path=path)


@pytest.mark.parametrize("path", [None, 3])
def test_a_sweep_gives_the_figures_of_separate_runs(sweden, path):
    values = {
        "shock.fund_return@2020": [-0.3, 0.1],
        "retirement_age": [65, 67],
        "life_expectancy_men@2025": [81, 84],
    }
    assert_like_separate_runs(sweden, values, path)


@pytest.mark.parametrize("indexation", ["index", "at-once"])
def test_each_parameter_that_is_read_by_path_gives_the_figures_of_separate_runs(sweden, indexation):
    other_values = {
        "contribution_rate": 0.17,
        "credited_share": 0.9,
        "cohort_growth": 0.004,
        "norm": 0.025,
        "retirement_age": 62,
        "retirement_shares": [0.3, 0.7],
        "expected_inheritance_age": 50,
        "balance_of_the_dead": 0.2,
        "administration_factor": 0.99,
    }
    assert other_values.keys() == set(PARAMETERS_BY_PATH)
    base = with_settings(sweden.scenarios[0], {"indexation": indexation})
    reforms = [with_settings(base, {f"{name}@2018": v}) for name, v in other_values.items()]
    together = quick_summaries(sweden.model, [[base, *reforms]], 2025)
    assert len({repr(summary) for summary in together}) == len(together)
    assert together == [quick_summary(sweden.model, each, 2025) for each in (base, *reforms)]


def test_laws_that_need_runs_of_their_own_may_share_the_cores(sweden):
    values = {"divisor_years": [1, 3, 5], "norm": [0.01, 0.02], "duration_lag": [0, 1]}
    request = sweden._replace(until=2020)
    assert_like_separate_runs(request, values | {"shock.fund_return@2016": [-0.9]}, workers=2)


def test_a_sweep_gives_them_also_of_an_aligned_national_system():
    request = prepare(load_book("us-social-security"), ["base"], 2035, {})
    assert_like_separate_runs(request, {"real_wage_growth": [0, 0.02], "inflation": [0.01, 0.03]})


def test_divisors_for_ages_at_which_nobody_retires_are_not_missed(sweden):
    scenario = with_settings(sweden.scenarios[0], {"retirement_age@2025": 60})
    engine, series = sweden.model.engine(scenario), scenario.series(1, range(1, 4))
    quick = engine.lines(series, sweden.until, None)
    record = engine.start.args[2]
    assert record.first_pension_age == 56  # The first of five ages up to the retirement age.
    record.first_pension_age = 0
    for line, amounts in engine.lines(series, sweden.until, None).items():
        np.testing.assert_allclose(quick[line], amounts, rtol=1e-12, atol=1e-12, err_msg=line)


def test_chunks_are_shared_evenly_and_shrink_for_long_runs():
    assert chunk_size(10_000, 75, workers=2) == 500
    assert chunk_size(600, 75, workers=2) == 300
    assert chunk_size(10_000, 500, workers=2) == 128


def test_the_plugins_load_without_the_readers_of_tables():
    code = "import sys, paygo_plugins.pipeline; sys.exit('paygo.inputs.tables.tidy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
