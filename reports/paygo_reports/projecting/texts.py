"""The words of projections' tables and charts, in each language."""

import tomllib
from functools import cache
from pathlib import Path


@cache
def texts(language: str) -> dict[str, str]:
    with Path(__file__).with_suffix(".toml").open("rb") as file:
        words: dict[str, str] = tomllib.load(file)[language]
    return words
