"""Random paths and the members' roll, beside the same jobs on the first release.

The release is taken from this repository's history, so the benchmark needs a full clone. It
also needs Polars, which is installed beside it in a temporary folder.
"""

import shutil
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from bench_members import PREMIUM_RETURN, YEAR, event_files
from harness import ROOT, Run, best_runs, call, report, run

RELEASE = "85fc769"
PATHS, WARM_UP_PATHS, MEMBERS, ROUNDS = 10_000, 1_600, 1_000_000, 5


def check_out(folder: Path) -> Path:
    archive, source = folder / "release.tar", folder / "release"
    subprocess.run(["git", "-C", ROOT, "archive", "-o", archive, RELEASE], check=True)
    shutil.unpack_archive(archive, source)
    call("python", "-m", "pip", "install", "--target", source / "reports", "polars")
    return source


def compare(name: str, ours: Run, peer: Run, target: str) -> None:
    report(name, ours.seconds, peer.seconds, target)
    report("  Processor time", ours.cpu_seconds, peer.cpu_seconds, target)
    report("  Memory", ours.megabytes, peer.megabytes, "under 500 MB", "MB")


def paths(source: Path, *arguments: object) -> Callable[[], Run]:
    # The first run compiles the modules and the loop over paths, and later ones find them on disk.
    run("paygo", "project", *arguments, "--paths", WARM_UP_PATHS, source=source)
    return partial(run, "paygo", "project", *arguments, "--paths", PATHS, source=source)


def roll(source: Path, register: Path) -> Callable[[], Run]:
    """Each version rolls the register that it wrote itself."""
    size = ("--members", MEMBERS, "--year", YEAR - 1)
    run("paygo", "members", "synthesize", "-o", register, *size, source=source)
    flags = [part for kind, path in event_files(register).items() for part in (f"--{kind}", path)]
    flags += ["--year", YEAR, "--premium-return", PREMIUM_RETURN]

    def once() -> Run:
        shutil.rmtree(register / str(YEAR), ignore_errors=True)
        return run("paygo", "members", "roll", register, *flags, source=source)

    return once


def main(folder: Path) -> None:
    release = check_out(folder)
    sweden = [paths(source, "sweden", "--until", 2090) for source in (ROOT, release)]
    ours, peer, united_states = best_runs([*sweden, paths(ROOT, "us-social-security")], ROUNDS)
    compare(f"{PATHS:,} paths of Sweden / the release", ours, peer, "at most 0.33")
    compare("The United States / Sweden", united_states, ours, "at most 1")
    rolls = roll(ROOT, folder / "ours"), roll(release, folder / "peer")
    compare(f"Roll of {MEMBERS:,} / the release", *best_runs(rolls, 2 * ROUNDS), "at most 1")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
