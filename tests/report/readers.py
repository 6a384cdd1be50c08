"""Reading the files back with tools that know nothing of how they were written."""

import os
import re
import shutil
import subprocess
from decimal import Decimal
from html.parser import HTMLParser

import pytest

from paygo import InputError
from paygo_reports.annual_report.saving import ReportFile
from support import paygo


def unavailable(what, remedy):
    """Skip in so many words; where all tools must be there, as in CI, fail."""
    message = f"NOT TESTED: {what} is missing. {remedy}"
    (pytest.fail if os.environ.get("PAYGO_REQUIRE_TOOLS") else pytest.skip)(message)


def write_report(book, path, *options):
    result = paygo("report", book, "-o", path, *options)
    _skip_without_font(result.stderr)
    assert result.exit_code == 0, result.stderr
    return path


def saved(report, path):
    try:
        ReportFile(path, force=False).save(report)
    except InputError as error:
        _skip_without_font(str(error.problems[0]))
        raise
    return path


def _skip_without_font(message):
    if "No font on this machine" in message:
        unavailable("a Japanese font", "On Debian: apt install fonts-noto-cjk.")


def poppler(program, *arguments):
    if not shutil.which(program):
        unavailable(program, "On Debian: apt install poppler-utils.")
    return subprocess.run([program, *arguments], capture_output=True, check=True).stdout


def pdf_text(path):
    return poppler("pdftotext", "-raw", path, "-").decode()


def number(text, language="en"):
    digits = re.sub(r"[\s%]", "", text).replace("−", "-")
    value = Decimal(digits.replace(",", "." if language == "sv" else ""))
    return value / 100 if "%" in text else value


class Tables(HTMLParser):
    """A page's tables, each as {(row label, column heading): text} of the cells with a text."""

    def __init__(self, html):
        super().__init__()
        self.tables, self._rows, self._in_cell = [], [], False
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        if tag == "tr":
            self._rows.append([])
        elif tag in ("td", "th"):
            self._rows[-1].append("")
            self._in_cell = True

    def handle_data(self, data):
        if self._in_cell:
            self._rows[-1][-1] += data

    def handle_endtag(self, tag):
        self._in_cell &= tag not in ("td", "th")
        if tag == "table":
            (_, *columns), *rows = self._rows
            cells = (
                (row[0], *pair) for row in rows for pair in zip(columns, row[1:], strict=False)
            )
            self.tables.append({(label, column): text for label, column, text in cells if text})
            self._rows = []
