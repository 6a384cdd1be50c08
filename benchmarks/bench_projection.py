"""Sweden's base scenario over 75 years, with random economy and demography."""

import tempfile
from functools import partial

from harness import best_runs, best_times, call, report, run
from paygo.studies.chances import LINES
from paygo.studies.paths import Job, run_paths
from paygo_reports.loading.book import load_book
from paygo_reports.projecting.request import prepare

PATHS, FEWER_PATHS, SAMPLE, YEARS = 10_000, 2_000, 20, 75
WAGES, RETURNS = "real_wage_growth=0.01,0.018,0.025", "real_return=0.02,0.03,0.04"
AGES, RATES = "retirement_age=65,66,67", "contribution_rate=0.15,0.16,0.17"
SWEEPS = {
    ("sweden", "assumptions"): (WAGES, RETURNS, "fertility=1.5,1.7,1.9"),
    ("sweden", "laws"): (AGES, RATES, "norm=0.012,0.016,0.02"),
    ("sweden", "laws that cannot share a run"): (
        "damping=1,2,3",
        "fund_mean_years=1,2,3",
        "divisor_years=1,3,5",
    ),
    ("us-social-security", "laws"): (
        "normal_age=67,68,69",
        "contribution_rate=0.124,0.13,0.14",
        "award_factor=0.9,0.95,1",
    ),
}


def compare_sweep(book: str, name: str, values: tuple[str, ...]) -> None:
    one = ("paygo", "project", book, "--format", "csv")
    sweep = (*one, *(part for each in values for part in ("--sweep", each)))
    ours, peer = best_runs([partial(run, *sweep), partial(run, *one)], 5)
    report(f"{book}: a sweep of 27 {name} / one run", ours.seconds, peer.seconds, "at most 3")
    report("  Processor time", ours.cpu_seconds, peer.cpu_seconds, "none")


def main() -> None:
    central = ("paygo", "project", "sweden", "--format", "csv")
    jobs = [lambda: call(*central), lambda: call("python", "-c", "import pandas")]
    report("One deterministic run / import pandas", *best_times(jobs, 5), "at most 2")

    for (book, name), values in SWEEPS.items():
        compare_sweep(book, name, values)

    with tempfile.TemporaryDirectory() as empty_cache:
        first = run(*central, "--paths", FEWER_PATHS, variables={"NUMBA_CACHE_DIR": empty_cache})
    fewer = min(run(*central, "--paths", FEWER_PATHS) for _ in range(2))
    print(f"Compiling, once after installing: {first.seconds - fewer.seconds:.1f} s")

    many = partial(run, *central, "--paths", PATHS)
    all_cores, one_core = best_runs([many, partial(many, "--workers", 1)], 3)
    print(f"{PATHS:,} paths: {all_cores.seconds:.1f} s, {all_cores.megabytes:.0f} MB at the peak")
    report("One core / all cores", one_core.seconds, all_cores.seconds, "at least 1.6 on two")
    report("Five times the paths", all_cores.seconds, fewer.seconds, "at most 5")
    more_results = (PATHS - FEWER_PATHS) * YEARS * (len(LINES) + 2) * 8 / 2**20
    growth = all_cores.megabytes - fewer.megabytes
    report("Their added memory / added results", growth, more_results, "at most 1", "MB")

    model, (scenario,), until = prepare(load_book("sweden"), ["base"], None, {})
    job = Job(model.engine(scenario), scenario, until, 0, LINES)
    (singly,) = best_times([lambda: run_paths(job, SAMPLE, workers=1, chunk=1)], 1)
    name = f"One at a time (from {SAMPLE}) / in chunks, both on one core"
    report(name, singly * PATHS / SAMPLE, one_core.seconds, "at least 10")


if __name__ == "__main__":
    main()
