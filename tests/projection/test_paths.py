"""Random paths: the same whatever the division of the work, and true to their assumptions."""

import os
import pty
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import paygo_reports
from paygo.studies.paths import Job, run_paths
from paygo.studies.statistics import chance, quantiles
from paygo_reports.loading.book import load_book
from paygo_reports.projecting.request import prepare


def job(settings=None, until=2035, seed=7):
    model, (scenario,), until = prepare(load_book("sweden"), ["base"], until, settings or {})
    return Job(model.engine(scenario), scenario, until, seed, None)


def assert_same(one, other):
    assert one.keys() == other.keys()
    for line, values in one.items():
        np.testing.assert_array_equal(values, np.broadcast_to(other[line], values.shape), line)


def test_a_seed_gives_the_same_for_any_chunk_size_and_number_of_workers():
    work = job()
    expected = run_paths(work, 11, workers=1)
    assert len(set(expected["fund"][:, -1])) == 11
    for workers, chunk in ((1, 1), (2, 3)):
        assert_same(run_paths(work, 11, workers, chunk), expected)
    assert (run_paths(work._replace(seed=8), 11, workers=1)["fund"] != expected["fund"]).all()


def test_a_shorter_projection_is_the_beginning_of_a_longer_one():
    short, long = (run_paths(job(until=until), 3, workers=1) for until in (2020, 2025))
    assert_same(short, {line: values[:, :5] for line, values in long.items()})


def test_with_no_volatility_every_path_is_the_deterministic_run():
    work = job({"volatility": 0})
    assert_same(
        run_paths(work, 4, workers=1), work.engine.lines(job().scenario.series(), work.until, None)
    )


def test_on_every_path_net_income_is_the_change_in_surplus():
    lines = run_paths(job({"volatility.real_return": 0.3}, until=2090), 40, workers=1)
    assert lines["balancing_starts"].any()
    np.testing.assert_array_equal(np.diff(lines["surplus"], prepend=170_958), lines["net_income"])


def test_deviations_have_their_stated_volatility_persistence_and_correlation():
    series = job(until=2060).scenario.series(1, range(1, 2001))
    returns = np.log1p(series["real_return"]) - np.log(1.0325)
    wages = np.log1p(series["real_wage_growth"]) - np.log(1.018)
    assert (returns.mean(), returns.std()) == pytest.approx((0, 0.11), abs=0.002)
    assert wages[:, 10:].std() == pytest.approx(0.012 / (1 - 0.4**2) ** 0.5, rel=0.02)
    assert np.corrcoef(wages[:, 10:-1].ravel(), wages[:, 11:].ravel())[0, 1] == pytest.approx(
        0.4, abs=0.02
    )
    news = wages[:, 1:] - 0.4 * wages[:, :-1]
    assert np.corrcoef(news.ravel(), returns[:, 1:].ravel())[0, 1] == pytest.approx(0.2, abs=0.02)


def test_history_is_resampled_in_whole_blocks_around_the_scenarios_path(tmp_path):
    (tmp_path / "past.csv").write_text(
        "year,net_migrants\n2001,0\n2002,1000\n2003,2000\n2004,5000\n"
    )
    settings = {"history": str(tmp_path / "past.csv"), "block_years": 2, "net_migrants": 10_000}
    drawn = job(settings).scenario.series(1, range(1, 50))["net_migrants"]
    blocks = {tuple(block) for block in drawn.reshape(-1, 2)}
    assert blocks == {(8000, 9000), (9000, 10_000), (10_000, 13_000), (13_000, 8000)}


def test_a_shock_is_certain_on_every_path():
    drawn = job({"shock.real_return@2020": -0.3}).scenario.series(1, range(1, 9))["real_return"]
    assert (drawn[:, 4] == -0.3).all()
    assert (drawn[:, 5] != -0.3).all()


def test_sampling_errors_are_those_of_theory():
    (median,) = quantiles(np.random.default_rng(0).standard_normal((40_000, 30)), (0.5,))
    assert median.standard_error.mean() == pytest.approx((np.pi / 2 / 40_000) ** 0.5, rel=0.05)
    estimate = chance(np.arange(10_000)[:, None] < np.array([2500, 0]))
    assert list(estimate.value) == [0.25, 0]
    assert estimate.standard_error[0] == pytest.approx((0.25 * 0.75 / 10_000) ** 0.5, rel=0.001)
    assert estimate.standard_error[1] > 0


def test_the_frame_of_quantiles_and_chances_sums_up_the_paths():
    frame = paygo_reports.simulate("sweden", paths=21, seed=7, until=2035, workers=1)
    amount = frame.set_index(["year", "line", "statistic"]).amount
    lines = run_paths(job(), 21, workers=1)
    assert amount[2035, "fund", "p50"] == sorted(lines["fund"][:, -1])[10]
    fell = sum(any(change < 0 for change in path) for path in lines["pension_change"])
    assert amount[2035, "pension_fall", "chance_so_far"] == pytest.approx(fell / 21, abs=1e-6)
    one = paygo_reports.project("sweden", until=2035, seed=7, path=4).set_index(["year", "line"])
    assert one.amount[2035, "fund"] == lines["fund"][3, -1]


def test_a_terminal_shows_progress_and_ctrl_c_stops_cleanly():
    command = [
        Path(sys.executable).with_name("paygo"),
        "project",
        "sweden",
        "--paths=100000",
        "--workers=2",
    ]
    ours, theirs = pty.openpty()
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=theirs, start_new_session=True
    ) as process:
        shown = b""
        while shown.count(b"Paths") < 2 and process.poll() is None:
            shown += os.read(ours, 1000)
        os.killpg(process.pid, signal.SIGINT)
        assert (process.communicate(timeout=60)[0], process.returncode) == (b"", 1)
    shown += os.read(ours, 100_000)
    os.close(ours)
    os.close(theirs)
    assert b"Aborted" in shown
    assert b"Traceback" not in shown
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)
