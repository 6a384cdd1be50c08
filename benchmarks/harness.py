"""Timing a job beside its peer in the same run, so that the ratio holds on any machine."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
# Beancount caches slow loads, which would leave nothing to measure.
_ENVIRONMENT = {**os.environ, "BEANCOUNT_DISABLE_LOAD_CACHE": "1"}
_ENVIRONMENT.pop("PYTHONDONTWRITEBYTECODE", None)
_MEASURE = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
seconds, used = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
print(seconds, used.ru_maxrss, used.ru_utime + used.ru_stime)
"""


class Run(NamedTuple):
    seconds: float
    megabytes: float  # The peak of the largest process.
    cpu_seconds: float  # Of all its processes. Other work on the machine disturbs this less.


def _command(program: str, arguments: Sequence[object]) -> list[str]:
    return [str(Path(sys.executable).with_name(program)), *map(str, arguments)]


def _output(command: Sequence[str], environment: Mapping[str, str]) -> bytes:
    result = subprocess.run(command, capture_output=True, env=environment, check=False)
    if result.returncode:
        raise SystemExit(result.stderr.decode())
    return result.stdout


def call(program: str, *arguments: object) -> None:
    """Run a program of this environment to its end, for `best_times`."""
    _output(_command(program, arguments), _ENVIRONMENT)


def run(
    program: str,
    *arguments: object,
    source: Path = ROOT,
    variables: Mapping[str, str] | None = None,
) -> Run:
    """Run and measure it. A child's peak memory counts its parent's, so a small one starts it."""
    command = [sys.executable, "-S", "-c", _MEASURE, *_command(program, arguments)]
    packages = os.pathsep.join(str(source / part) for part in ("ledger", "plugins", "reports"))
    environment = _ENVIRONMENT | {"PYTHONPATH": packages, **(variables or {})}
    seconds, peak, cpu_seconds = map(float, _output(command, environment).split())
    return Run(seconds, peak / (2**20 if sys.platform == "darwin" else 2**10), cpu_seconds)


def best_times(jobs: Sequence[Callable[[], object]], rounds: int) -> list[float]:
    """Each job's fastest time. The jobs take turns, so that noise falls on all alike."""
    best = [float("inf")] * len(jobs)
    for _ in range(rounds):
        for number, job in enumerate(jobs):
            start = time.perf_counter()
            job()
            best[number] = min(best[number], time.perf_counter() - start)
    return best


def best_runs(jobs: Sequence[Callable[[], Run]], rounds: int) -> list[Run]:
    """Each job's fastest run. They take turns here too."""
    by_round = [[job() for job in jobs] for _ in range(rounds)]
    return [min(runs) for runs in zip(*by_round, strict=True)]


def report(name: str, ours: float, peer: float, target: str, unit: str = "s") -> None:
    print(f"{name}: {ours:.3f} {unit} / {peer:.3f} {unit} = {ours / peer:.2f} (target: {target})")
