"""Options and steps that commands share, so that they are alike in all."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from paygo.errors import Problem
from paygo.inputs.tables.numbers import parse_number
from paygo_reports.translations import LANGUAGES
from paygo_reports.writing.tables import FORMATS, printable

if TYPE_CHECKING:
    from paygo_reports.loading.book import Book

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

YEAR = click.IntRange(1900, 2300)
FOLDER = click.Path(file_okay=False, path_type=Path)

format_option = click.option(
    "--format",
    "form",
    type=click.Choice(FORMATS),
    default="text",
    help="The format of the output. Default: text.",
)
language_option = click.option(
    "--lang",
    type=click.Choice(LANGUAGES),
    default="en",
    help="The language of the text. Default: en.",
)
force_option = click.option("--force", is_flag=True, help="Replace files that exist.")
mortality_option = click.option(
    "--mortality",
    metavar="TABLE",
    multiple=True,
    help="A life table; repeat it for several files. Default: a modelled one for Sweden.",
)
register_argument = click.argument("root", metavar="REGISTER", type=FOLDER)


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


def rules_option(default: str) -> Decorator:
    text = f"The rule set: a shipped name, or a TOML file. Default: {default}."
    return click.option("--rules", metavar="RULES", default=default, help=text)


def folder_option(text: str, required: bool = True) -> Decorator:
    return click.option(
        "-o", "--output", "folder", metavar="DIR", type=FOLDER, required=required, help=text
    )


def report_path(_context: click.Context, _option: click.Parameter, name: str | None) -> Path | None:
    if name is None:
        return None
    from paygo_reports.annual_report.saving import FORMATS as REPORT_FORMATS

    if Path(name).suffix.lower() not in REPORT_FORMATS:
        raise click.BadParameter("The name must end in .html, .pdf or .xlsx.")
    return Path(name)


def open_book(name: str, strict: bool = True, goes_on: bool = False) -> "Book":
    """Load a book, and show its warnings.

    Set `goes_on` if more work follows, such as a projection. Unused input is then not reported yet,
    since that work may read it.
    """
    from paygo.accounting.unread import unread_input
    from paygo.inputs.shipped_folders import is_users_own
    from paygo_reports.loading.about import about
    from paygo_reports.loading.book import load_book

    book = load_book(name, strict=strict)
    warn([*book.warnings, *([] if goes_on else unread_input(book.kept))])
    if not is_users_own(str(book.path)) and (longer := about(book.path.parent).longer_book):
        mention = f"The book {longer} goes on from this one, with later years."
        click.get_current_context().meta["afterword"] = mention
    return book


def tell(*lines: str) -> None:
    """Say what was done or assumed. It goes to standard error, apart from the results."""
    for line in lines:
        click.echo(printable(line), err=True)


def warn(warnings: Iterable[Problem]) -> None:
    for warning in warnings:
        click.echo(str(warning._replace(cause=f"Warning: {warning.cause}")), err=True)
