"""Follows a page of the manual as its reader would, in the current folder.

An `sh` block is run. Its commands must succeed, unless one ends with "# This fails."
A `text` block is an excerpt of what the last `sh` block printed, with "…" for what is left out.
Any other block is a file. The paragraph before it ends in one of these ways:

    Save this as `FILE`:
    Add these lines to the end of `FILE`:
    Change this line in `FILE`:            (before a `diff` block)
"""

import re
import shlex
from pathlib import Path
from typing import NamedTuple

from beancount.parser import printer

from support import bean_check, edit, paygo

GAP = "…"
_BLOCK = re.compile(r"([^\n]*)\n\n```(\w+)\n(.*?)^```$", re.S | re.M)
_FILE = re.compile(r"(as|to the end of|in) `([^`]+)`:$")


class Block(NamedTuple):
    lead: str  # The line of text before it.
    language: str
    text: str


def blocks_of(page):
    text = page.read_text("utf-8")
    blocks = [Block(*match.groups()) for match in _BLOCK.finditer(text)]
    assert 2 * len(blocks) == text.count("```"), "A block lacks a language or a blank line."
    return blocks


def commands_of(block):
    return block.text.replace("\\\n", "").splitlines()


def follow(blocks):
    printed, warnings, shown = "", set(), []
    for block in blocks:
        if block.language == "sh":
            printed = "".join(map(_run, commands_of(block)))
            warnings |= {line for line in printed.splitlines() if "Warning" in line}
        elif block.language == "text":
            assert shows(block.text, printed), f"{block.text}\nis not an excerpt of\n\n{printed}"
            shown += [line for line in block.text.splitlines() if "Warning" in line]
        else:
            _write(block)
    hidden = [warning for warning in warnings if not any(shows(line, warning) for line in shown)]
    assert not hidden, "The reader gets a warning that the page does not show."


def shows(excerpt, printed):
    """Whether the excerpt's lines were printed, in order and unbroken. Spacing does not count."""
    pattern = "".join(
        "(?:.*\n)*?" if line == GAP else ".*".join(map(re.escape, line.split(GAP))) + "\n"
        for line in _squeezed(excerpt)
    )
    return bool(re.search(f"^{pattern}", "\n".join(_squeezed(printed)) + "\n", re.M))


def _squeezed(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def _run(command):
    match shlex.split(command, comments=True):
        case ["paygo", *arguments]:
            result = paygo(*arguments)
            status, printed = result.exit_code, result.output
        case ["bean-check", file]:
            errors = bean_check(Path(file).resolve())
            status, printed = int(bool(errors)), "".join(map(printer.format_error, errors))
        case ["mkdir", *options, folder]:
            Path(folder).mkdir(parents=options == ["-p"])
            status, printed = 0, ""
        case _:
            raise AssertionError(f"The tests cannot run: {command}")
    assert status == command.endswith("# This fails."), f"{command}\n{printed}"
    return printed


def _write(block):
    named = _FILE.search(block.lead)
    assert named, f"The text does not say which file this is:\n{block.text}"
    how, path = named[1], Path(named[2])
    if how == "in":
        old, new = (line[1:] for line in block.text.splitlines())
        edit(path, old, new)
    else:
        before = path.read_text("utf-8") if how == "to the end of" else ""
        path.write_text(before + block.text, "utf-8")
