"""The manual's examples run, and print what it says that they print."""

import os
import re
import subprocess
import sys
from pathlib import Path

import click
import pytest

from paygo_reports.cli import main
from support import ROOT, paygo, run


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.S | re.M)


def shell(script, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    options = {"cwd": folder, "env": os.environ | {"PATH": path}, "capture_output": True}
    result = subprocess.run(["bash", "-ec", script], encoding="utf-8", check=False, **options)
    assert result.returncode == 0, script + result.stderr
    return result.stdout


def test_the_documented_queries_give_the_published_figures():
    printed = shell(dict(blocks("docs/books.md"))["sh"], ROOT)
    assert all(figure in printed for figure in ("236612", "-194172", "857937", "-6703010"))


def test_the_python_example_runs(tmp_path):
    result = run("python", "-c", dict(blocks("docs/python.md"))["python"], cwd=tmp_path)
    assert result.stdout.startswith("0.9826\n"), result.stderr


def commands(command=main, words=()):
    yield words
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from commands(command.get_command(context, name), (*words, name))


@pytest.mark.parametrize("words", list(commands()), ids=" ".join)
def test_every_help_has_an_example(words):
    assert re.search(rf"Examples?:\n +paygo {' '.join(words)}", paygo(*words, "--help").stdout)
