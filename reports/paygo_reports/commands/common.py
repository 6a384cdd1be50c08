"""Options and steps that commands share, so that they are alike in all."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from paygo.errors import Problem
from paygo_reports.translations import LANGUAGES
from paygo_reports.writing.tables import FORMATS

if TYPE_CHECKING:
    from paygo_reports.loading.book import Book

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

format_option = click.option(
    "--format", "form", type=click.Choice(FORMATS), default="text", help="Default: text."
)
language_option = click.option(
    "--lang", type=click.Choice(LANGUAGES), default="en", help="Language. Default: en."
)
force_option = click.option("--force", is_flag=True, help="Replace files that exist.")


def rules_option(default: str) -> Decorator:
    text = f"A shipped rule set, or a TOML file. Default: {default}."
    return click.option("--rules", metavar="RULES", default=default, help=text)


def folder_option(text: str, required: bool = True) -> Decorator:
    kind = click.Path(file_okay=False, path_type=Path)
    return click.option(
        "-o", "--output", "folder", metavar="DIR", type=kind, required=required, help=text
    )


def report_path(_context: click.Context, _option: click.Parameter, name: str | None) -> Path | None:
    if name is None:
        return None
    from paygo_reports.annual_report.saving import FORMATS as REPORT_FORMATS

    if Path(name).suffix.lower() not in REPORT_FORMATS:
        raise click.BadParameter("The name must end in .html, .pdf or .xlsx.")
    return Path(name)


def open_book(name: str, strict: bool = True) -> "Book":
    """Load a book, and show its warnings."""
    from paygo_reports.loading.book import load_book

    book = load_book(name, strict=strict)
    warn(book.warnings)
    return book


def warn(warnings: Iterable[Problem]) -> None:
    for warning in warnings:
        click.echo(str(warning._replace(cause=f"Warning: {warning.cause}")), err=True)
