"""What the tests share: paths, the command line, and small books."""

import csv
import io
import subprocess
import sys
import textwrap
from decimal import Decimal
from pathlib import Path

import pytest
from beancount import loader
from beancount.ops import validation
from click.testing import CliRunner

from paygo_reports.cli import main

ROOT = Path(__file__).resolve().parents[1]
BOOKS = ROOT / "books"
SHARED = ROOT.parent / "shared"
HEADER = 'option "operating_currency" "MSEK"\nplugin "paygo_plugins" "{rules}"\n'


def shared_file(name):
    """A published or third-party table beside the repository. The test skips without it."""
    if not (SHARED / name).exists():
        pytest.skip(f"{name} is not beside the repository")
    return SHARED / name


def shared_rows(name):
    with shared_file(name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def paygo(*arguments):
    """Run the command in this process. A traceback fails the test."""
    return CliRunner().invoke(main, [str(a) for a in arguments], catch_exceptions=False)


def run(program, *arguments, **options):
    """Run a program of this environment, such as bean-check, as a user would."""
    command = [Path(sys.executable).with_name(program), *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)


def amounts(output):
    """A `year,line,amount` table as {(year, line): amount}."""
    rows = csv.DictReader(io.StringIO(output))
    return {(int(row["year"]), row["line"]): Decimal(row["amount"]) for row in rows}


def statements(book, *options):
    result = paygo("statements", book, "--format", "csv", *options)
    assert result.exit_code == 0, result.stderr
    return amounts(result.stdout)


def bean_check(path):
    """The errors that stock bean-check finds."""
    entries, errors, options = loader.load_file(str(path))
    # As `extra_validations`, these would pile up in Beancount's list and slow every later load.
    return errors + [e for each in validation.HARDCORE_VALIDATIONS for e in each(entries, options)]


def facts(year, **values):
    """Lines of facts. Underscores become hyphens, and amounts get their currency."""
    plain = ("turnover_duration", "income_index", "balance_ratio", "balance_index")
    return "".join(
        f'{year}-12-31 custom "paygo" "{name.replace("_", "-")}" {value}'
        f"{'' if name in plain or str(value).startswith(chr(34)) else ' MSEK'}\n"
        for name, value in values.items()
    )


def write_book(folder, *parts, rules="notional"):
    path = folder / "book.beancount"
    text = HEADER.format(rules=rules) + "".join(map(textwrap.dedent, parts))
    path.write_text(text, encoding="utf-8")
    return path


def edit(path, old, new):
    """Replace the first occurrence in a file, and return its line number."""
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")
    return text[: text.index(old)].count("\n") + 1
