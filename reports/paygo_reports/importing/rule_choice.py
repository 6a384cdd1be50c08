"""The rule set that imported books name: the user's, with the table's fiscal year if it has one."""

import os
from pathlib import Path
from typing import NamedTuple

from paygo.accounting.calendar import Calendar
from paygo.errors import InputError, Problem
from paygo.inputs.rule_files import shipped_names
from paygo.rules import RuleSet
from paygo_reports.importing.periods import year_end
from paygo_reports.writing.book_text import quoted

FISCAL_FILE = "fiscal-year.toml"


class BookRules(NamedTuple):
    rules: RuleSet
    name: str  # As a file in the books' folder refers to it.
    files: dict[str, str]
    notices: list[str]


def book_rules(rules: RuleSet, name: str, folder: Path, calendar: Calendar) -> BookRules:
    if name not in shipped_names() and not os.path.isabs(name):
        name = Path(os.path.relpath(name, folder)).as_posix()
    if calendar == Calendar.of(rules):
        return BookRules(rules, name, {}, [])
    path = os.path.abspath(folder / FISCAL_FILE)
    if path in rules.lineage:
        cause = "The table has a fiscal year, and this rule set has none."
        raise InputError(Problem(cause, "Add year_end and year_named_by to it.", path))
    named_by = "end" if calendar.is_named_by_end else "start"
    settings = {"year_end": year_end(calendar), "year_named_by": named_by}
    lines = [
        "# The fiscal year of the table that these books were imported from.",
        "format = 1",
        *(f"{key} = {quoted(value)}" for key, value in {"extends": name, **settings}.items()),
    ]
    notice = (
        f"The table's years end on {year_end(calendar)}. Each is taken to be named by the calendar "
        f"year of its {named_by}, as {FISCAL_FILE} now says. For the other name, import again "
        "under --rules that set year_end and year_named_by."
    )
    rules = rules.amended(rules.name, settings, "The imported table")
    return BookRules(rules, FISCAL_FILE, {FISCAL_FILE: "\n".join(lines) + "\n"}, [notice])
