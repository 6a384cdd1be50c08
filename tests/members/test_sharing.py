"""A register that several runs, or the workers of a cluster, have a hand in."""

import os
import shutil
import stat
import subprocess
import sys
import threading
import time

import numpy as np
import pytest

from members.helpers import contents, roll
from paygo.members.register import partition, rolling, schedulers
from support import paygo

PAUSED_AT_A_WRITE = """
import os, sys
from paygo_reports.cli import main
def pause(file):
    print(flush=True)
    sys.stdin.read()
os.fsync = pause
main(sys.argv[1:])
"""
LOCAL = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_port": 0}


def test_a_second_run_is_told_of_the_first_which_goes_on_unharmed(register, tmp_path):
    twin = shutil.copytree(register, tmp_path / "twin")
    assert roll(twin).exit_code == 0
    flags = "--year", "2019", "--premium-return", "0.05", "--incomes", tmp_path / "incomes.csv"
    command = [sys.executable, "-c", PAUSED_AT_A_WRITE, "members", "roll", register, *flags]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as first:
        first.stdout.readline()
        second = roll(register)
        first.communicate()
    assert second.stderr == f"{register}: Another run is using the register. Wait until it ends.\n"
    assert (second.exit_code, first.returncode) == (1, 0)
    assert contents(register) == contents(twin)


def test_a_folder_that_is_no_register_gets_no_lock(tmp_path):
    result = paygo("members", "roll", tmp_path, "--year", 2019, "--incomes", "incomes.csv")
    assert "no register here" in result.stderr
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("written", "cause"), [(None, "their file is not there"), (0, "their file has 0")]
)
def test_what_a_worker_says_it_wrote_is_checked(register, monkeypatch, written, cause):
    def elsewhere(path, frame, write=partition.write_members):
        if written is not None:
            write(path, frame.take(np.arange(written)))

    monkeypatch.setattr(partition, "write_members", elsewhere)
    before, result = contents(register), roll(register)
    assert cause in result.stderr
    assert (result.exit_code, contents(register)) == (1, before)


def test_a_worker_that_cannot_see_the_folder_says_so(register, tmp_path, monkeypatch):
    def unmounted(part):
        return partition.roll_partition(part._replace(target=tmp_path / "none" / "1.parquet"))

    monkeypatch.setattr(rolling, "roll_partition", unmounted)
    message = roll(register).stderr
    assert message.startswith(f"{register}: A worker cannot see the register's folder")
    assert "remove" not in message


def test_whoever_may_write_in_the_register_may_write_where_a_year_is_staged(register, monkeypatch):
    modes = set()

    def looking(part):
        modes.update(stat.S_IMODE(folder.stat().st_mode) for folder in part.target.parents[:3])
        return partition.roll_partition(part)

    register.chmod(0o2770)
    monkeypatch.setattr(rolling, "roll_partition", looking)
    assert roll(register).exit_code == 0
    assert modes == {0o2770}


def test_a_file_that_may_not_be_read_is_not_called_damaged(register, monkeypatch):
    path, access = register / "2018" / "members" / "1975.parquet", os.access
    path.write_bytes(b"")  # The tests may run as root, to whom no file is closed.
    monkeypatch.setattr(os, "access", lambda name, mode: name != path and access(name, mode))
    assert "may not read the file" in roll(register).stderr


def dying(part):
    os._exit(1)


def test_a_roll_says_that_it_waits_when_the_only_worker_dies(register, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(schedulers, "PATIENCE", 1)
    monkeypatch.setattr(rolling, "roll_partition", dying)
    before = contents(register)
    with distributed.LocalCluster(n_workers=0, **LOCAL) as cluster:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address]
        command += ["--no-nanny", "--no-dashboard", "--nthreads", "1", "--host", "127.0.0.1"]
        paths = os.pathsep.join(sys.path)
        with subprocess.Popen(command, env=os.environ | {"PYTHONPATH": paths}) as worker:
            try:
                cluster.wait_for_workers(1, timeout=60)
                result = roll(register, 2019, "--scheduler", cluster.scheduler_address)
            finally:
                worker.kill()
    assert "has no worker. Waiting up to 1 seconds" in result.stderr
    assert "has no working worker" in result.stderr
    assert (result.exit_code, contents(register)) == (1, before)


def test_a_scheduler_that_goes_away_gives_one_line(register, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(schedulers, "_CONNECTING", 2)
    before, cluster = contents(register), distributed.LocalCluster(n_workers=0, **LOCAL)

    def close_once_used():
        deadline = time.monotonic() + 60
        while not cluster.scheduler.tasks and time.monotonic() < deadline:
            time.sleep(0.05)
        cluster.close()

    closer = threading.Thread(target=close_once_used)
    closer.start()
    result = roll(register, 2019, "--scheduler", cluster.scheduler_address)
    closer.join()
    assert result.stderr.splitlines()[-1].startswith(
        "The connection to the Dask scheduler was lost"
    )
    assert (result.exit_code, contents(register)) == (1, before)
