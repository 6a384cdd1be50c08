"""A file that holds a closed year is never replaced, even with --force. Reopen the year first."""

import os
import re
from collections.abc import Iterable
from pathlib import Path

from paygo.errors import InputError, Problem
from paygo_plugins.metadata import CLOSED
from paygo_reports.loading.parsing import read_book_file

_RECORD = re.compile(rb'^[\d/-]+\s+custom\s+"%b"' % CLOSED.encode(), re.MULTILINE)


def refuse_closed(paths: Iterable[Path]) -> None:
    for path in (p for p in paths if p.suffix == ".beancount" and os.path.isfile(p)):
        content = read_book_file(path)
        if found := _RECORD.search(content):
            remedy = "Reopen it first, with paygo close --reopen, or choose another folder."
            line = content.count(b"\n", 0, found.start()) + 1
            raise InputError(Problem("This file holds a closed year.", remedy, str(path), line))
