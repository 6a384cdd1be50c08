"""The one loader of TOML files: it follows `extends`, and puts each error on its line."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

import tomli  # The compiled edition of tomllib, which is three times as fast.

from paygo.errors import InputError, Problem
from paygo.inputs.files import MEBIBYTE, read_text
from paygo.rules import RuleError

FORMAT = 1
_NESTED = dict, list
_SIZE_LIMIT = MEBIBYTE
_SYNTAX_REMEDY = "Write key = value, with text in straight quotes and a point for decimals."


class TomlFile:
    """A parsed TOML file. Its floats are exact decimals, and `format` is checked and removed."""

    def __init__(self, path: str) -> None:
        self.path = path
        self._text = read_text(path, _SIZE_LIMIT)
        try:
            self.content: dict[str, Any] = _copy(_parse(self._text))
        except (ValueError, ArithmeticError, RecursionError) as error:
            found = re.search(r"at line (\d+)", str(error))
            line = int(found[1]) if found else self._text.rstrip().count("\n") + 1
            cause = f"This is not valid TOML: {str(error).partition(' (at ')[0]}."
            raise InputError(Problem(cause, _SYNTAX_REMEDY, path, line)) from None
        if not self.content:
            from paygo.inputs.notices import notice  # Few books need it, and all load this module.

            remedy = "Write its settings, or only format = 1 if it is meant to have none."
            notice(Problem("The file is empty.", remedy, path, 1))
        if (version := self.content.pop("format", FORMAT)) != FORMAT:
            cause = f"The file has format {version!r}, and this paygo reads format {FORMAT}."
            raise self.error(
                ("format",), cause, "Upgrade paygo, or correct the number (no quotes)."
            )

    def error(self, keys: Sequence[str], cause: str, remedy: str) -> InputError:
        """An error on the line of a key, given as the path of tables that leads to it."""
        return InputError(Problem(cause, remedy, self.path, self.line_of(keys)))

    @contextmanager
    def locating(self, *keys: str) -> Iterator[None]:
        """Give an error that has no file the line of these keys, or of its own keys under them."""
        try:
            yield
        except InputError as error:
            problem = error.problems[0]
            if problem.file:
                raise
            own = ".".join(error.keys).split(".") if isinstance(error, RuleError) else []
            path = list(dict.fromkeys([*keys, *own]))
            raise self.error(path, problem.cause, problem.remedy) from None

    def line_of(self, keys: Sequence[str]) -> int:
        # The parser keeps no positions, so look for each key after the one that holds it.
        position = 0
        for key in keys:
            pattern = rf"^(?:[^#\n\"]*[\[{{,.])?[ \t]*[\"']?{re.escape(key)}[\"']?[ \t]*[\]=.]"
            if found := re.compile(pattern, re.MULTILINE).search(self._text, position):
                position = found.start()
            else:
                break
        return self._text.count("\n", 0, position) + 1


@lru_cache(maxsize=32)
def _parse(text: str) -> dict[str, Any]:
    """Remembered by the text and not by the path, so an edited file is always parsed again."""
    return tomli.loads(text, parse_float=Decimal)


def _copy(value: Any) -> Any:
    """A copy that its reader may change. `copy.deepcopy` would take as long as parsing."""
    if isinstance(value, dict):
        return {k: _copy(v) if isinstance(v, _NESTED) else v for k, v in value.items()}
    return [_copy(item) if isinstance(item, _NESTED) else item for item in value]


def parse_value(text: str) -> Any:
    """A value as TOML reads it. A bare word needs no quotes."""
    try:
        return tomli.loads(f"value = {text}", parse_float=Decimal)["value"]
    except (ValueError, ArithmeticError, RecursionError):
        return text.strip()


class NamedFile(NamedTuple):
    name: str  # As the user, or the file that extends it, wrote it.
    file: TomlFile


def read_lineage(
    name: str,
    find: Callable[[str, str | None], str],
    missing: Callable[[str], InputError],
    files_read: list[str] | None = None,
    root: str | None = None,
) -> list[NamedFile]:
    """A file and all that it extends, in the order in which they apply: the named one is last.

    `find` gives the path for a name, from the path of the file that extends it, if one does.
    `missing` gives the error for a name with no file. A file without `extends` extends the rule
    set of its `system`, or else `root`.
    Each path is added to `files_read` before it is opened, so that a cache can watch even a file
    that is missing or wrong.
    """
    lineage: list[NamedFile] = []
    seen: set[str] = set()

    def read(name: str, heir: str | None) -> TomlFile:
        if "\0" in name:
            raise missing(name.replace("\0", "\\0"))
        path = find(name, heir)
        if files_read is not None:
            files_read.append(path)
        if not os.path.isfile(path):
            raise missing(name)
        if os.path.realpath(path) in seen:
            raise InputError(Problem(f'"{name}" extends itself.', "Extend another file."))
        seen.add(os.path.realpath(path))
        lineage.append(NamedFile(name, TomlFile(path)))
        return lineage[-1].file

    file = read(name, None)
    while name != root and (parent := _parent(file, root)) is not None:
        name = str(parent)
        with file.locating("extends"):
            file = read(name, file.path)
    return lineage[::-1]


def _parent(file: TomlFile, root: str | None) -> object:
    system = file.content.get("system")
    return file.content.pop("extends", system if root and isinstance(system, str) else root)
