"""Naming the cause of a parse error, which Beancount reports only as an unexpected token."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from beancount.core import account

from paygo.errors import Problem
from paygo.inputs.files import is_utf16
from paygo_reports.loading.division import line_of_division_by_zero

_STRING_OR_COMMENT = re.compile(r'"(?:[^"\\]|\\.)*"|;[^\n]*|^[*#][^\n]*', re.DOTALL | re.MULTILINE)
_DATE = re.compile(r"^\d{4}[-/]\d+[-/]\d+")
_ACCOUNT = re.compile(r"(?<!\S)[A-Z][\w-]*(?::[^\s:]+)+")
_ACCOUNT_REMEDY = (
    "Begin each part with a capital letter or a digit, and go on with letters, digits or hyphens, "
    "as in Assets:Fund:R積立金."
)
_SAVE_AS_UTF8 = "Save it as UTF-8."


class _Trap(NamedTuple):
    pattern: str
    cause: str
    remedy: str


# The first pattern that a line's code matches gives its cause and remedy.
_TRAPS = (
    _Trap(
        r"[−–—‐‑－▲△]\s*\d",
        "The sign is a pasted character such as −, not Beancount's minus.",
        "Type a plain hyphen (-) for a negative figure, and no sign for a cost.",
    ),
    _Trap(
        r"[“”„＂]",
        "The line has typographic quotes.",
        'Type straight ones (").',
    ),
    _Trap(
        r"\d['’]\d{3}(?!\d)",
        "An apostrophe splits a number.",
        "Write it as in 156,811 or 156811.",
    ),
    _Trap(
        r"\d\s\d{3}(?!\d)",
        "A space splits a number.",
        "Write it without spaces, as in 156,811 or 156811.",
    ),
    _Trap(
        r"\d,(?!\d{3}(?!\d))\d",
        "A number has a decimal comma.",
        "Write a decimal point, as in 32.04812; a comma only separates thousands.",
    ),
    _Trap(
        r"[０-９]",
        "A number has full-width digits.",
        "Type them as 0 to 9.",
    ),
    _Trap(
        r"[^\S \t\r]|[\u200b\ufeff]",
        "The line has an invisible character, such as a no-break space.",
        "Type it again with plain spaces.",
    ),
    _Trap(
        r'custom\s+""\s+""\s+[A-Z]+\s*$',
        "The fact has no value.",
        "Write the number before the currency.",
    ),
    _Trap(
        r"\d\s*%",
        "A number has a percent sign.",
        "Write an amount or a plain number.",
    ),
    _Trap(
        r"\d\s+[A-Z]*[a-z]\w*\s*$",
        "The currency is not in capitals.",
        "Write it as the book's operating_currency has it, such as MSEK.",
    ),
    _Trap(
        r"\d[A-Za-z]|[\u3000-\u9fff]",
        "A number has letters attached.",
        "Write plain digits, a space and the currency.",
    ),
)


def _code(text: str) -> str:
    """The text with its comments dropped and its strings emptied, line for line."""

    def blank(found: re.Match[str]) -> str:
        return ('""' if found[0].startswith('"') else "") + "\n" * found[0].count("\n")

    return _STRING_OR_COMMENT.sub(blank, text)


def problems_before_parsing(content: bytes, path: str) -> Iterator[Problem]:
    """The problems that would crash Beancount's parser, or make it report every line."""
    if is_utf16(content) or b"\0" in content:
        kind = "is in UTF-16" if is_utf16(content) else "is in UTF-16, or is not text"
        yield Problem(f"The file {kind}; Beancount reads only UTF-8.", _SAVE_AS_UTF8, path, 1)
    elif b"\r" in content and b"\n" not in content:
        remedy = "Save it with Unix or Windows line ends."
        yield Problem("The file's lines end in a carriage return alone.", remedy, path, 1)
    elif b"/" in content and (
        line := line_of_division_by_zero(content, _code(content.decode(errors="replace")))
    ):
        yield Problem("A number is divided by zero.", "Correct the divisor.", path, line)


def diagnose(content: bytes, path: str, errors: list[tuple[int, str]]) -> Iterator[Problem]:
    """A problem for each line on which the parser failed, given its lines and messages."""
    lines = content.decode(errors="replace").split("\n")
    failed = dict(reversed(errors))  # The first message of each line.
    unclosed = next(
        (n for n, text in enumerate(lines, 1) if '"' in _code(text).replace('""', "")), 0
    )
    for number, message in sorted(failed.items()):
        text = lines[number - 1] if 0 < number <= len(lines) else ""
        if "UnicodeDecodeError" in message or "\ufffd" in text:
            yield Problem("The file is not in UTF-8.", _SAVE_AS_UTF8, path, number)
            return
        if 0 < unclosed <= number:  # From here on, text and code have changed places.
            yield Problem("A quote is not closed.", 'Add the missing ".', path, unclosed)
            return
        if number - 1 not in failed or not text[:1].isspace():  # Else it follows its directive.
            yield _problem_in(text, message)._replace(file=path, line=number)


def _problem_in(text: str, message: str) -> Problem:
    code = _DATE.sub("", _code(text))
    for name in _ACCOUNT.findall(code):
        if not account.is_valid(name):
            return Problem(f'"{name}" is not a valid name for an account.', _ACCOUNT_REMEDY)
    code = _ACCOUNT.sub("", code)  # A valid name may have digits and Japanese in it.
    for pattern, cause, remedy in _TRAPS:
        if re.search(pattern, code):
            return Problem(cause, remedy)
    example = '2006-12-31 custom "paygo" "contributions" 183,624 MSEK'
    return Problem(
        f"Beancount cannot read this line: {message[:200]}.", f"A fact looks like: {example}"
    )
