"""Sweden's base scenario over 75 years, with random economy and demography."""

from functools import partial

from harness import best_times, call, report, run
from paygo.studies.chances import LINES
from paygo.studies.paths import Job, run_paths
from paygo_reports.loading.book import load_book
from paygo_reports.projecting.request import prepare

PATHS, SAMPLE, YEARS = 10_000, 100, 75
WAGES, RETURNS = "real_wage_growth=0.01,0.018,0.025", "real_return=0.02,0.03,0.04"
AGES, RATES = "retirement_age=65,66,67", "contribution_rate=0.15,0.16,0.17"
SWEEPS = {
    "assumptions": (WAGES, RETURNS, "fertility=1.5,1.7,1.9"),
    "assumptions and laws": (WAGES, RETURNS, AGES),
    "laws": (AGES, RATES, "norm=0.012,0.016,0.02"),
}


def main() -> None:
    central = ("paygo", "project", "sweden", "--format", "csv")
    jobs = [lambda: call(*central), lambda: call("python", "-c", "import pandas")]
    report("One deterministic run / import pandas", *best_times(jobs, 10), "at most 2")

    for name, values in SWEEPS.items():
        sweep = [*central, *(part for each in values for part in ("--sweep", each))]
        times = best_times([partial(call, *sweep), partial(call, *central)], 2)
        report(f"A sweep of 27 {name} / one run", *times, "at most 3")

    tenth, all_cores = (run(*central, "--paths", paths) for paths in (PATHS // 10, PATHS))
    one_core = run(*central, "--paths", PATHS, "--workers", 1)
    print(f"{PATHS:,} paths: {all_cores.seconds:.1f} s, {all_cores.megabytes:.0f} MB at the peak")
    report("One core / all cores", one_core.seconds, all_cores.seconds, "at least 1.6 on two")
    report("Ten times the paths", all_cores.seconds, tenth.seconds, "at most 11")
    more_results = (PATHS - PATHS // 10) * YEARS * (len(LINES) + 2) * 8 / 2**20
    growth = all_cores.megabytes - tenth.megabytes
    report("Their added memory / added results", growth, more_results, "at most 1", "MB")

    model, (scenario,), until = prepare(load_book("sweden"), ["base"], None, {})
    job = Job(model.engine(scenario), scenario, until, 0, LINES)
    (singly,) = best_times([lambda: run_paths(job, SAMPLE, workers=1, chunk=1)], 1)
    name = f"One at a time (from {SAMPLE}) / in chunks, both on one core"
    report(name, singly * PATHS / SAMPLE, one_core.seconds, "at least 10")


if __name__ == "__main__":
    main()
