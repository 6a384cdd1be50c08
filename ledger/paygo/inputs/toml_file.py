"""A user's TOML file, whose errors name their line."""

import re
import tomllib
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from paygo.errors import InputError, Problem
from paygo.inputs.files import MEBIBYTE, read_text

FORMAT = 1
_SIZE_LIMIT = MEBIBYTE
_SYNTAX_REMEDY = "Write key = value, with text in straight quotes and a point for decimals."


class TomlFile:
    """Floats are read as decimals, exactly as typed. The key `format` is checked and removed."""

    def __init__(self, path: str) -> None:
        self.path = path
        self._text = read_text(path, _SIZE_LIMIT)
        try:
            self.content: dict[str, Any] = tomllib.loads(self._text, parse_float=Decimal)
        except (ValueError, ArithmeticError, RecursionError) as error:
            found = re.search(r"at line (\d+)", str(error))
            line = int(found[1]) if found else self._text.rstrip().count("\n") + 1
            cause = f"This is not valid TOML: {str(error).partition(' (at ')[0]}."
            raise InputError(Problem(cause, _SYNTAX_REMEDY, path, line)) from None
        if (version := self.content.pop("format", FORMAT)) != FORMAT:
            cause = f"The file has format {version!r}, and this paygo reads format {FORMAT}."
            raise self.error(
                ("format",), cause, "Upgrade paygo, or correct the number (no quotes)."
            )

    def error(self, keys: Sequence[str], cause: str, remedy: str) -> InputError:
        """An error on the line of a key, given as the path of tables that leads to it."""
        return InputError(Problem(cause, remedy, self.path, self.line_of(keys)))

    def line_of(self, keys: Sequence[str]) -> int:
        # tomllib keeps no positions, so look for each key after the one that holds it.
        position = 0
        for key in keys:
            pattern = rf"^(?:[^#\n\"]*[\[{{,.])?[ \t]*[\"']?{re.escape(key)}[\"']?[ \t]*[\]=.]"
            if found := re.compile(pattern, re.MULTILINE).search(self._text, position):
                position = found.start()
            else:
                break
        return self._text.count("\n", 0, position) + 1
