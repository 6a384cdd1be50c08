"""Where the data that ship with paygo are: a folder for each book, and for each kind of system."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
SYSTEMS = _PACKAGE / "systems"
# A wheel holds the books inside the package; a checkout has them at its root.
_IN_WHEEL = _PACKAGE / "shipped_books"
SHIPPED_BOOKS = _IN_WHEEL if _IN_WHEEL.is_dir() else _PACKAGE.parents[1] / "books"


def is_users_own(path: str) -> bool:
    return not any(map(Path(path).resolve().is_relative_to, (SYSTEMS, SHIPPED_BOOKS)))
