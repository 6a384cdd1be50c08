"""The fonts of a PDF. Latin ones come with our libraries; others must be on the machine."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import matplotlib
import typst
from matplotlib.ft2font import FT2Font

from paygo.errors import InputError, Problem

LATIN = "DejaVu Sans"
_BUNDLED = Path(matplotlib.get_data_path(), "fonts", "ttf")
# Chinese and Korean fonts have most of the same characters, in shapes that look wrong in Japan.
_JAPANESE = ("Noto Sans CJK JP", "Noto Sans JP", "Hiragino", "Yu Gothic", "Meiryo", "IPA")


class Fonts(NamedTuple):
    available: typst.Fonts
    fallbacks: list[str]  # The families for what the Latin fonts lack.


def fonts_for(characters: Iterable[str]) -> Fonts:
    """Refuses a text that would be set as empty boxes."""
    folders = filter(None, os.environ.get("TYPST_FONT_PATHS", "").split(os.pathsep))
    printing = {character for character in characters if character.isprintable()}
    missing, fallbacks = _lacking(str(_BUNDLED / "DejaVuSans.ttf"), printing), []
    # Searching the machine's fonts takes time, so it is done only for a text that needs them.
    available = typst.Fonts(
        include_system_fonts=bool(missing), font_paths=[str(_BUNDLED), *folders]
    )
    # Matplotlib's Last Resort font claims every character, and draws a box for each.
    paths = {f.family: f.path for f in available.fonts() if "Last Resort" not in f.family}
    for family in sorted(paths, key=_preference):
        if missing and (path := paths[family]) and (left := _lacking(path, missing)) != missing:
            missing = left
            fallbacks.append(family)
    if missing:
        examples = ", ".join(f"{c} (U+{ord(c):04X})" for c in sorted(missing)[-3:])
        cause = (
            f"No font on this machine has all the characters of this report, such as {examples}."
        )
        remedy = (
            "For Japanese, install Noto Sans CJK JP (on Debian: apt install fonts-noto-cjk). "
            "Or name a folder of fonts in TYPST_FONT_PATHS, or write .html or .xlsx."
        )
        raise InputError(Problem(cause, remedy))
    return Fonts(available, fallbacks)


def _preference(family: str) -> tuple[int, str]:
    ranks = (rank for rank, name in enumerate(_JAPANESE) if family.startswith(name))
    return next(ranks, len(_JAPANESE)), family


def _lacking(path: str, characters: set[str]) -> set[str]:
    try:
        font = FT2Font(path)
    except (OSError, RuntimeError):  # Such as a font of pictures, which FreeType does not scale.
        return characters
    return {character for character in characters if not font.get_char_index(ord(character))}
