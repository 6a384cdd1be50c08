"""Many random paths, in chunks that fit the processor's cache, on all cores."""

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Collection, Generator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor, wait
from contextlib import closing
from math import ceil
from multiprocessing.process import BaseProcess
from typing import NamedTuple, Protocol

import numpy as np

from paygo.arithmetic import Floats
from paygo.errors import InputError, Problem
from paygo.studies.projection import Engine
from paygo.studies.scenario import Scenario

MOST_PATHS = 200_000
_MOST_PATH_YEARS = 15_000_000
# Python's share of the time falls as chunks grow, until their arrays no longer fit the cache.
CHUNK, _LARGEST_CHUNK = 128, 512
_CHUNK_PATH_YEARS = 40_000  # A chunk may keep a life table for each path and year.
# Compiled code takes one path at a time, so its chunks can be larger. Past this size, the C library
# no longer reuses their arrays' memory, and the system must clear new pages for each chunk.
_COMPILED_CHUNK, _COMPILED_CHUNK_PATH_YEARS = 1_000, 75_000
_PATH_YEARS_THAT_REPAY_COMPILING = 100_000  # Loading numba takes longer than fewer would gain.


class Work(Protocol):
    def run(self, paths: range) -> dict[str, Floats]:
        """Arrays with a row for each of these paths."""
        ...


class Job(NamedTuple):
    engine: Engine
    scenario: Scenario
    until: int
    seed: int
    lines: Collection[str] | None

    def run(self, paths: range) -> dict[str, Floats]:
        return self.engine.lines(self.scenario.series(self.seed, paths), self.until, self.lines)


def check_paths(paths: int, years: int) -> None:
    most = min(MOST_PATHS, _MOST_PATH_YEARS // years)
    if not 1 <= paths <= most:
        cause = f"{paths:,} paths are outside the limit of 1 to {most:,}, for {years} years."
        raise InputError(Problem(cause, "10,000 give a chance to within half a percentage point."))


def repays_compiling(paths: int, years: int) -> bool:
    """This does not depend on the number of workers, so that they never change a figure."""
    return paths >= CHUNK and paths * years >= _PATH_YEARS_THAT_REPAY_COMPILING


def chunk_size(
    paths: int, years: int, workers: int | None = None, is_compiled: bool = False
) -> int:
    """As large as memory allows, and such that every worker gets the same number of chunks."""
    workers, largest = workers or _cores(), min(_LARGEST_CHUNK, _CHUNK_PATH_YEARS // years)
    if is_compiled:
        largest = min(_COMPILED_CHUNK, _COMPILED_CHUNK_PATH_YEARS // years)
    rounds = ceil(paths / (workers * largest))
    return max(CHUNK, ceil(paths / (workers * rounds)))


def run_paths(
    job: Work,
    paths: int,
    workers: int | None = None,
    chunk: int = CHUNK,
    progress: Callable[[int], object] = int,
) -> dict[str, Floats]:
    """Each line by path and year. Paths are numbered from 1; `progress` is told of each chunk."""
    chunks = [range(first, min(first + chunk, paths + 1)) for first in range(1, paths + 1, chunk)]
    results: dict[str, Floats] = {}
    with closing(_outputs(job, chunks, min(workers or _cores(), len(chunks)))) as outputs:
        for numbers, lines in zip(chunks, outputs, strict=True):
            for line, values in lines.items():
                if line not in results:
                    results[line] = np.empty((paths, values.shape[-1]), order="F")
                results[line][numbers.start - 1 : numbers.stop - 1] = values
            progress(len(numbers))
    return results


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _outputs(
    job: Work, chunks: list[range], workers: int
) -> Generator[dict[str, Floats], None, None]:
    if workers == 1:
        yield from map(job.run, chunks)
        return
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(workers, initializer=_start_worker, initargs=(job,))
    ours: set[BaseProcess] = set()
    waiting: deque[Future[dict[str, Floats]]] = deque()
    try:
        for chunk in chunks:
            waiting.append(pool.submit(_run_in_worker, chunk))
            ours |= set(multiprocessing.active_children()) - others
            if len(waiting) > 2 * workers:
                yield _result(waiting.popleft(), ours)
        while waiting:
            yield _result(waiting.popleft(), ours)
    except BrokenExecutor:
        for worker in ours:
            worker.kill()
        cause = "A worker process was stopped from outside, perhaps for lack of memory."
        raise InputError(Problem(cause, "Run it again, with fewer --workers.")) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _result(future: Future[dict[str, Floats]], workers: set[BaseProcess]) -> dict[str, Floats]:
    """A pool that loses a worker while it is being handed a chunk may never report it."""
    while not wait([future], timeout=1).done:
        if not all(worker.is_alive() for worker in workers):
            raise BrokenExecutor
    return future.result()


_worker_job: Work


def _start_worker(job: Work) -> None:
    global _worker_job
    _worker_job = job
    gc.freeze()  # A search for garbage among the parent's objects would copy all their pages.
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which stops the rest.
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A parent that is killed cannot stop its workers, so each watches for that itself."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run_in_worker(paths: range) -> dict[str, Floats]:
    return _worker_job.run(paths)
