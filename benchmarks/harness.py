"""Timing a job beside its peer in the same run, so that the ratio holds on any machine."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
# Beancount caches slow loads, which would leave nothing to measure.
_ENVIRONMENT = {**os.environ, "BEANCOUNT_DISABLE_LOAD_CACHE": "1"}
_ENVIRONMENT.pop("PYTHONDONTWRITEBYTECODE", None)


class Run(NamedTuple):
    seconds: float
    megabytes: float  # The peak of the largest process.


def run(program: str, *arguments: object) -> Run:
    """Run a program of this environment to its end."""
    command = [str(Path(sys.executable).with_name(program)), *map(str, arguments)]
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, env=_ENVIRONMENT)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise SystemExit(f"Failed: {' '.join(command)}")
    return Run(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def best_times(jobs: Sequence[Callable[[], object]], rounds: int) -> list[float]:
    """Each job's fastest time. The jobs take turns, so that noise falls on all alike."""
    best = [float("inf")] * len(jobs)
    for _ in range(rounds):
        for number, job in enumerate(jobs):
            start = time.perf_counter()
            job()
            best[number] = min(best[number], time.perf_counter() - start)
    return best


def report(name: str, ours: float, peer: float, target: str, unit: str = "s") -> None:
    print(f"{name}: {ours:.3f} {unit} / {peer:.3f} {unit} = {ours / peer:.2f} (target: {target})")
