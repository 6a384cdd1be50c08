"""The folders of the data that ship with paygo, as paths."""

from pathlib import Path

from paygo.inputs.shipped_folders import BOOKS_FOLDER, SYSTEMS_FOLDER

SYSTEMS = Path(SYSTEMS_FOLDER)
SHIPPED_BOOKS = Path(BOOKS_FOLDER)
