"""Options that the commands about members share."""

from decimal import Decimal
from pathlib import Path
from typing import Any

import click

from paygo.inputs.tables.numbers import parse_number
from paygo_reports.commands import common

YEAR = click.IntRange(1900, 2300)
FOLDER = click.Path(file_okay=False, path_type=Path)

register_argument = click.argument("root", metavar="REGISTER", type=FOLDER)
rules_option = common.rules_option("sweden")
mortality_option = click.option(
    "--mortality", metavar="TABLE", help="A life table. Default: paygo's modelled one for Sweden."
)


class Figure(click.ParamType):  # type: ignore[type-arg]
    """A number within a range, read exactly."""

    name = "number"

    def __init__(self, low: str, high: str) -> None:
        self._low, self._high = Decimal(low), Decimal(high)

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> Decimal:
        text = None if "," in str(value) else parse_number(str(value), ".")
        if not text or not self._low <= Decimal(text) <= self._high:
            hint = " Rates are fractions: 2 % is 0.02." * (self._high <= 1)
            self.fail(f"Give {self._low} to {self._high}, with a decimal point.{hint}", param, ctx)
        return Decimal(text)
