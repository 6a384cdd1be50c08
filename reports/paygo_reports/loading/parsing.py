"""Parsing a book's files.

Beancount's loader does this too, but it cannot step over a byte-order mark, read a file that is
not yet saved, or stop before the plugins run on half a book.
"""

import codecs
import glob
import os
from collections.abc import Mapping
from typing import Any, NamedTuple

from beancount import loader
from beancount.core import data
from beancount.parser import parser

from paygo.errors import InputError, Problem
from paygo.inputs.files import MEBIBYTE, read_bytes
from paygo_reports.loading.diagnosis import diagnose, problems_before_parsing

_SIZE_LIMIT = 64 * MEBIBYTE


class Parsed(NamedTuple):
    entries: data.Directives
    options: dict[str, Any]
    warnings: list[Problem]


def read_book_file(path: str | os.PathLike[str]) -> bytes:
    return read_bytes(os.fspath(path), _SIZE_LIMIT)


def parse_book(main_file: str, unsaved: Mapping[str, str]) -> Parsed:
    """Parse the main file and all that it includes. Paths are absolute."""
    entries: data.Directives = []
    all_options, problems, warnings = [], [], []
    queue, seen = [main_file], {main_file}
    for path in queue:
        content = unsaved[path].encode() if path in unsaved else read_book_file(path)
        if content.startswith(codecs.BOM_UTF8):
            content = content.removeprefix(codecs.BOM_UTF8)
            cause = "The file starts with a byte-order mark, which bean-check and Fava refuse."
            warnings.append(Problem(cause, "Save it as UTF-8 without one (no BOM).", path, 1))
        if unparsable := list(problems_before_parsing(content, path)):
            problems += unparsable
            continue
        file_entries, errors, options = parser.parse_string(content, path)
        if errors:
            located = [((e.source or {}).get("lineno", 0), e.message) for e in errors]
            problems += diagnose(content, path, located)
        entries += file_entries
        all_options.append(options)
        for pattern in options["include"]:
            matches = _matches(pattern, path, unsaved)
            if not matches or seen.intersection(matches):
                problems.append(_include_problem(pattern, bool(matches), content, path))
            elif path not in unsaved and _is_misread_folder(path, pattern):
                warnings.append(_misread_folder(path))
            queue += [match for match in matches if match not in seen]
            seen.update(matches)
    if problems:
        raise InputError(*problems)
    options = loader.aggregate_options_map(all_options[0], all_options[1:])
    options["include"] = sorted(seen)
    return Parsed(sorted(entries, key=data.entry_sortkey), options, list(dict.fromkeys(warnings)))


def _matches(pattern: str, includer: str, unsaved: Mapping[str, str]) -> list[str]:
    folder = os.path.dirname(includer)
    literal = os.path.normpath(os.path.join(folder, pattern))
    if literal in unsaved:
        return [literal]
    found = glob.glob(pattern, root_dir=folder, recursive=True) or glob.glob(literal)
    return sorted(os.path.normpath(os.path.join(folder, name)) for name in found)


def _is_misread_folder(includer: str, pattern: str) -> bool:
    """Beancount's own loader reads an included file's whole path as a pattern."""
    folder = os.path.dirname(includer)
    return glob.escape(folder) != folder and not glob.glob(
        os.path.join(folder, pattern), recursive=True
    )


def _misread_folder(includer: str) -> Problem:
    cause = (
        "bean-check and Fava read [ and ] in this folder's path as a pattern, and find no includes."
    )
    return Problem(cause, "Rename the folder.", os.path.dirname(includer))


def _include_problem(pattern: str, exists: bool, content: bytes, path: str) -> Problem:
    lines = enumerate(content.split(b"\n"), 1)
    name = pattern.encode()
    line = max((n for n, text in lines if text.startswith(b"include") and name in text), default=1)
    if exists:
        remedy = "Each yearly file includes only the year before it."
        return Problem(f'"{pattern}" is included twice.', remedy, path, line)
    return Problem(f'The included file "{pattern}" is missing.', "Check its name.", path, line)
