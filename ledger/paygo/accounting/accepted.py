"""Warnings about a table's form, which a user who has read them can put to rest."""

from collections.abc import Sequence

from paygo.accounting.facts import FORM_ACCEPTED, Facts
from paygo.errors import Problem

_HOW = f"To accept how this file is read, write `{FORM_ACCEPTED}: TRUE` under a fact that names it."


def not_yet_accepted(notices: Sequence[Problem], facts: Facts) -> list[Problem]:
    """The notices that still need saying. The last one about each table says how to accept it.

    A notice with a line is about a row or a cell, and not about the form, so it always stays.
    """
    tables = [fact for year in facts.by_year.values() for fact in year.tables.values()]
    named = {path for fact in tables for path in fact.paths}
    accepted = {path for fact in tables if fact.meta.get(FORM_ACCEPTED) for path in fact.paths}
    left = [notice for notice in notices if notice.line or notice.file not in accepted]
    last = {notice.file: notice for notice in left if not notice.line and notice.file in named}
    return [
        notice._replace(remedy=f"{notice.remedy} {_HOW}".strip())
        if notice is last.get(notice.file)
        else notice
        for notice in left
    ]
