"""The gettext catalogues: a folder for each language, with a file for each area of the program.

A msgid is a key, such as "line.fund". A msgctxt names a vocabulary that words the text its own way,
or is "fiscal", for a book whose year is not the calendar's.
The files are read as they stand, so there is nothing to compile.
"""

from collections.abc import Mapping
from functools import cache
from pathlib import Path

from paygo.errors import InputError, Problem
from paygo.languages import LANGUAGES


def files_of(code: str) -> list[Path]:
    return sorted(Path(__file__).with_name(code).glob("*.po"))


@cache
def catalogue(code: str) -> Mapping[str | None, Mapping[str, str]]:
    """A language's texts by vocabulary and key. Those under None serve every vocabulary."""
    from babel.messages.pofile import read_po

    if code not in LANGUAGES:
        remedy = f"Choose one of: {', '.join(LANGUAGES)}."
        raise InputError(Problem(f'There is no language "{code}".', remedy))
    texts: dict[str | None, dict[str, str]] = {}
    for path in files_of(code):
        with path.open("rb") as file:
            for message in read_po(file, abort_invalid=True):
                if message.id:
                    texts.setdefault(message.context, {})[str(message.id)] = str(message.string)
    return texts
