"""The wheel holds all that the commands read."""

import os
import subprocess
import zipfile

from support import ROOT, run


def test_the_wheel_works_away_from_the_checkout(tmp_path):
    built = run("hatchling", "build", "--target", "wheel", "--directory", tmp_path, cwd=ROOT)
    assert built.returncode == 0, built.stderr
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
        names = archive.namelist()
    tracked = subprocess.check_output(
        ["git", "ls-files", "ledger", "plugins", "reports"], cwd=ROOT, text=True
    )
    assert {name.partition("/")[2] for name in tracked.splitlines()} <= set(names)
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path / "site")}}
    assert (
        "site/paygo/shipped_books/starter" in run("paygo", "project", "starter", **options).stderr
    )
    assert "1,230,294" in run("paygo", "statements", "sweden", **options).stdout
    projected = run(
        "paygo", "project", "sweden", "--scenario=optimistic", "--until=2016", **options
    )
    assert projected.returncode == 0, projected.stderr
    assert run("paygo", "init", "mine", **options).returncode == 0
    assert run("bean-check", "mine/2025.beancount", **options).returncode == 0
