"""Where the data that ship with paygo are: a folder for each book, and for each kind of system.

The folders are plain text here, because importing pathlib would slow down every `bean-check`.
"""

import os
from os.path import dirname, join, realpath

_PACKAGE = dirname(dirname(realpath(__file__)))
SYSTEMS_FOLDER = join(_PACKAGE, "systems")
# A wheel holds the books inside the package; a checkout has them at its root.
_IN_WHEEL = join(_PACKAGE, "shipped_books")
BOOKS_FOLDER = _IN_WHEEL if os.path.isdir(_IN_WHEEL) else join(dirname(dirname(_PACKAGE)), "books")


def is_users_own(path: str) -> bool:
    return not join(realpath(path), "").startswith(
        (join(SYSTEMS_FOLDER, ""), join(BOOKS_FOLDER, ""))
    )
