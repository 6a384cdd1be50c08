"""The manual's commands work as they are written."""

import re
import shlex

from members.helpers import succeed
from support import ROOT, bean_check


def test_the_manual_leads_from_a_synthetic_register_to_a_reconciled_book(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    manual = (ROOT / "docs" / "members.md").read_text(encoding="utf-8")
    script = re.search(r"```sh\n(.*?)```", manual, re.DOTALL)[1].replace("\\\n", "")
    said = ""
    for program, *arguments in map(shlex.split, script.splitlines()):
        if program == "bean-check":
            assert bean_check(tmp_path / arguments[0]) == []
        else:
            said += succeed(*arguments).output
    assert "No differences" in said
    assert "Warning" not in said
    assert "Closing balance" in said
