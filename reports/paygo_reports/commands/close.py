import click

from paygo_reports.commands.common import open_book, tell


@click.command("close")
@click.argument("book")
@click.option("--year", type=int, required=True, help="The year to close.")
@click.option("--reopen", is_flag=True, help="Remove the year's record, so that it can be changed.")
def command(book: str, year: int, reopen: bool) -> None:
    """Fix a year's figures, so that bean-check fails on any edit that changes them.

    The year's lines and key figures are added to its file, as plain text.

    \b
    Example:
      paygo close mine --year 2025
    """
    from paygo_reports.writing.closing import close_year, reopen_year

    if reopen:
        tell(*(f"Reopened {year}: its record is gone from {p}" for p in reopen_year(book, year)))
    else:
        tell(f"Closed {year}: its figures stand at the end of {close_year(open_book(book), year)}")
