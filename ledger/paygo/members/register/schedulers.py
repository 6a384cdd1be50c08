"""Where the cohorts are rolled: in this process, or on a Dask cluster that shares the folder."""

import os
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager

from paygo.errors import InputError, Problem, missing_extra

THREADS = min(os.cpu_count() or 1, 4)  # No more, as each holds a cohort in memory.
_PATIENCE = 10  # seconds


@contextmanager
def executor(scheduler: str | None) -> Iterator[Executor]:
    if scheduler is None:
        threads = ThreadPoolExecutor(THREADS)
        try:
            yield threads
        finally:
            threads.shutdown(cancel_futures=True)
        return
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise missing_extra("dask", "--scheduler needs Dask.") from None
    try:
        client = Client(scheduler, timeout=_PATIENCE, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError):
        remedy = "Start one with `dask scheduler`, and give its address, as in tcp://HOST:8786."
        raise InputError(Problem("No Dask scheduler answers at that address.", remedy)) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_PATIENCE)
            yield client.get_executor(pure=False)  # type: ignore[no-untyped-call]
        except (TimeoutError, KilledWorker):
            remedy = "Start workers with `dask worker`, with paygo and the register's folder."
            raise InputError(Problem("The Dask cluster has no working worker.", remedy)) from None
