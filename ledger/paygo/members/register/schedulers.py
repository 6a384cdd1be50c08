"""Where the cohorts are rolled: in this process, or on a Dask cluster that shares the folder."""

import logging
import os
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, Protocol, TypeVar

from paygo.errors import InputError, Problem, missing_extra

THREADS = min(os.cpu_count() or 1, 4)  # No more, as each holds a cohort in memory.
PATIENCE = 30  # The seconds to wait for a cluster that has no worker.
_CONNECTING, _POLLING = 10, 0.2  # seconds
_NOTHING_WRITTEN = "The register is as it was."
_Task = TypeVar("_Task")
_Result = TypeVar("_Result")


class Workers(Protocol):
    def run(self, job: Callable[[_Task], _Result], tasks: Sequence[_Task]) -> list[_Result]:
        """Even after a failure, it returns only once no worker is still writing."""


class Threads:
    def run(self, job: Callable[[_Task], _Result], tasks: Sequence[_Task]) -> list[_Result]:
        with ThreadPoolExecutor(THREADS) as threads:
            return list(threads.map(job, tasks))


class _Cluster:
    def __init__(self, client: Any, tell: Callable[[str], None]) -> None:
        self._client, self._tell = client, tell

    def run(self, job: Callable[[_Task], _Result], tasks: Sequence[_Task]) -> list[_Result]:
        from distributed import KilledWorker

        try:
            futures = [self._client.submit(job, task, pure=False) for task in tasks]
            # A finished task's result is lost with its worker, so each is fetched at once.
            results: dict[int, _Result] = {}
            while pending := [(at, f) for at, f in enumerate(futures) if at not in results]:
                if all(future.status == "error" for _, future in pending):
                    pending[0][1].result()
                self._wait_for_a_worker()
                results |= self._fetch(pending)
            return [results[at] for at in range(len(futures))]
        except KilledWorker:
            cause = "Dask workers die while they roll a cohort."
            raise InputError(Problem(cause, "See their logs, and their memory limit.")) from None
        except ImportError:
            remedy = "Install this version of paygo on every worker."
            raise InputError(Problem("A Dask worker cannot import paygo.", remedy)) from None
        except (OSError, CancelledError):
            raise _lost_scheduler() from None

    def _fetch(self, pending: Sequence[tuple[int, Any]]) -> dict[int, Any]:
        results = {}
        for at, future in pending:
            if future.done() and future.status != "error":
                try:
                    results[at] = future.result(_CONNECTING)
                except TimeoutError:  # Its worker has just died.
                    break
        if not results:
            time.sleep(_POLLING)
        return results

    def _wait_for_a_worker(self) -> None:
        if self._has_workers():
            return
        self._tell(f"The Dask cluster has no worker. Waiting up to {PATIENCE} seconds for one.")
        deadline = time.monotonic() + PATIENCE
        while not self._has_workers():
            if time.monotonic() > deadline:
                remedy = "Start workers with `dask worker`, with paygo and the register's folder."
                raise InputError(Problem("The Dask cluster has no working worker.", remedy))
            time.sleep(_POLLING)

    def _has_workers(self) -> bool:
        if self._client.status != "running" or (scheduler := self._client.scheduler) is None:
            raise _lost_scheduler()
        return bool(self._client.sync(scheduler.ncores, callback_timeout=_CONNECTING))


def _lost_scheduler() -> InputError:
    cause = "The connection to the Dask scheduler was lost."
    return InputError(Problem(cause, f"{_NOTHING_WRITTEN} Start the cluster, and roll again."))


@contextmanager
def workers_at(scheduler: str | None, tell: Callable[[str], None]) -> Iterator[Workers]:
    """`tell` is given a line whenever the run has to wait."""
    if scheduler is None:
        yield Threads()
        return
    try:
        from distributed import Client
    except ImportError:
        raise missing_extra("dask", "--scheduler needs Dask.") from None
    with _without_logs():
        try:
            client = Client(scheduler, timeout=_CONNECTING, set_as_default=False)  # type: ignore[no-untyped-call]
        except (OSError, ValueError):
            remedy = "Start one with `dask scheduler`, and give its address, as in tcp://HOST:8786."
            cause = "No Dask scheduler answers at that address."
            raise InputError(Problem(cause, remedy)) from None
        with client:
            yield _Cluster(client, tell)


@contextmanager
def _without_logs() -> Iterator[None]:
    """Dask logs a traceback for each lost connection, where we give one line."""
    before = logging.root.manager.disable
    logging.disable(logging.ERROR)
    try:
        yield
    finally:
        logging.disable(before)
