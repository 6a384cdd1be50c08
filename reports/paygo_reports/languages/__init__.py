"""Line names and number formats in each language, from the TOML files beside this one."""

import tomllib
from collections.abc import Iterable
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from paygo.arithmetic import rounded
from paygo_reports.figures.lines import KEY_FIGURES, RATES

if TYPE_CHECKING:
    from paygo_reports.figures.statements import Figure, Omission

LANGUAGES = ("en", "sv", "ja")


class Language:
    def __init__(self, code: str, kind: str = "notional") -> None:
        """Some lines have another name in another kind of book: see `Statements.kind`."""
        self.code = code
        with Path(__file__).with_name(f"{code}.toml").open("rb") as file:
            content = tomllib.load(file)
        self.lines: dict[str, str] = content["lines"] | content["kinds"].get(kind, {})
        self.headings: dict[str, str] = content["headings"]
        self.bases: dict[str, str] = content["bases"]
        self._notes: dict[str, str] = content["notes"]
        numbers = content["numbers"]
        self._separators = str.maketrans({",": numbers["thousands"], ".": numbers["decimal"]})
        self._percent: str = numbers["percent"]

    def label(self, line: str) -> str:
        """An account that the user added goes by its own name."""
        return self.lines.get(line, line)

    def number(self, value: Decimal, decimals: int | None = None) -> str:
        if decimals is not None:
            value = rounded(value, Decimal(1).scaleb(-decimals))
        return f"{value:,f}".translate(self._separators)

    def percent(self, fraction: Decimal, decimals: int = 2) -> str:
        return self.number(fraction * 100, decimals) + self._percent

    def figure(self, figure: "Figure", decimals: int | None = None) -> str:
        """A figure as people read it. `decimals` is for money: key figures keep their own."""
        if figure.line in RATES:
            return self.percent(figure.amount)
        if figure.line == "fund_strength":
            return self.number(figure.amount, 2)
        return self.number(figure.amount, None if figure.line in KEY_FIGURES else decimals)

    def omission_notes(self, omissions: Iterable["Omission"]) -> list[str]:
        """Why lines are left out: one sentence for each line and reason."""
        years: dict[tuple[str, str, int], list[int]] = {}
        for year, line, lacks, lacks_year in omissions:
            years.setdefault((line, lacks, lacks_year), []).append(year)
        return [
            self._notes["left-out"].format(
                line=self.label(line),
                years=f"{min(span)}–{max(span)}" if len(span) > 1 else span[0],
                reason=self._notes[lacks].format(year=lacks_year),
            )
            for (line, lacks, lacks_year), span in years.items()
        ]
