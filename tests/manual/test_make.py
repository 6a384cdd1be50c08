"""The README's make commands, run for real in a folder of their own."""

import os
import re
import shlex
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path
from urllib.error import URLError
from urllib.request import ProxyHandler, build_opener

from manual.reader import blocks_of, commands_of
from support import ROOT

REAL_SYSTEMS = ("japan-employees-pension", "sweden-income-pension", "us-social-security")


def make(*words):
    """The command, told that this environment has all that it would first install."""
    installed = [f"--old-file=.venv/installed{extra}" for extra in ("", "-docs", "-dev")]
    programs = f"BIN={Path(sys.executable).parent}"
    return ["make", "--no-print-directory", "-f", ROOT / "Makefile", *installed, programs, *words]


def test_the_readme_gives_the_commands_that_are_tested_here():
    block = blocks_of(ROOT / "README.md")[0]
    commands = [shlex.split(command, comments=True) for command in commands_of(block)]
    assert commands == [["make", target] for target in ("report", "serve", "docs", "test")]


def test_make_report_prints_one_screen_and_writes_what_the_index_links_to(tmp_path):
    printed = subprocess.check_output(make("report"), cwd=tmp_path, encoding="utf-8")
    index = tmp_path / "build/index.html"
    assert len(printed.splitlines()) <= 30
    assert printed.endswith(f"Open {index.as_uri()}\n")
    assert "The fund runs out in 2034." in printed  # As in the Trustees Report 2026.
    linked = set(re.findall(r'href="([^"]+\.html)"', index.read_text("utf-8")))
    assert linked == {path.name for path in index.parent.iterdir()} - {index.name}
    assert linked >= {f"{name}{kind}.html" for name in REAL_SYSTEMS for kind in ("", "-outlook")}


def test_make_serve_opens_the_three_systems_in_fava(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    options = {"cwd": tmp_path, "stdout": subprocess.PIPE, "start_new_session": True}
    unbuffered = os.environ | {"PYTHONUNBUFFERED": "1"}
    with subprocess.Popen(make("serve", f"PORT={port}"), env=unbuffered, **options) as server:
        try:
            assert f"http://127.0.0.1:{port}" in server.stdout.readline().decode()
            page = _first_answer(port)
        finally:
            os.killpg(server.pid, signal.SIGKILL)
    for title in ("Swedish income pension", "US Social Security", "employees"):
        assert title in page


def _first_answer(port):
    """Fava names its address just before it listens there."""
    for _ in range(100):
        try:
            with build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{port}") as answer:
                return answer.read().decode()
        except URLError as error:
            if not isinstance(error.reason, ConnectionRefusedError):
                raise
            time.sleep(0.2)
    raise AssertionError("Fava never answered.")


def test_make_docs_builds_a_site_with_search(tmp_path):
    for entry in ROOT.iterdir():
        if entry.name != "build":
            (tmp_path / entry.name).symlink_to(entry)
    printed = subprocess.check_output(make("docs"), cwd=tmp_path, encoding="utf-8")
    assert printed == "Open build/manual/index.html in a browser.\n"
    assert "contribution asset" in (tmp_path / "build/manual/search/search_index.js").read_text(
        "utf-8"
    )


def test_make_test_lints_checks_types_and_runs_these_tests():
    """It is the one that is running, so it is only asked what it would do."""
    recipe = subprocess.check_output(make("--dry-run", "test"), cwd=ROOT, text=True)
    programs = {Path(line.split()[0]).name for line in recipe.splitlines()}
    assert programs == {"ruff", "mypy", "lint-imports", "pytest"}
