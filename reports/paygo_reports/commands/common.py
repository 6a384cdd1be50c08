"""Options and steps that commands share, so that they are alike in all."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from paygo.errors import Problem
from paygo_reports.languages import LANGUAGES
from paygo_reports.writing.tables import FORMATS

if TYPE_CHECKING:
    from paygo_reports.loading.book import Book

format_option = click.option(
    "--format", "form", type=click.Choice(FORMATS), default="text", help="Default: text."
)
language_option = click.option(
    "--lang", type=click.Choice(LANGUAGES), default="en", help="Language. Default: en."
)
rules_option = click.option(
    "--rules",
    metavar="RULES",
    default="notional",
    help="A shipped rule set, or a TOML file. Default: notional.",
)
force_option = click.option("--force", is_flag=True, help="Replace files that exist.")


def report_path(_context: click.Context, _option: click.Parameter, name: str | None) -> Path | None:
    if name is None:
        return None
    from paygo_reports.annual_report.saving import FORMATS as REPORT_FORMATS

    if Path(name).suffix.lower() not in REPORT_FORMATS:
        raise click.BadParameter("The name must end in .html, .pdf or .xlsx.")
    return Path(name)


def open_book(name: str) -> "Book":
    """Load a book, and show its warnings."""
    from paygo_reports.loading.book import load_book

    book = load_book(name)
    warn(book.warnings)
    return book


def warn(warnings: Iterable[Problem]) -> None:
    for warning in warnings:
        click.echo(str(warning._replace(cause=f"Warning: {warning.cause}")), err=True)
