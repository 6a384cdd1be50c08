"""The tables of `paygo funding` as text for a terminal, in each language."""

from collections.abc import Iterable
from decimal import Decimal
from itertools import groupby

from paygo.systems.scheme.rates import Undefined
from paygo_reports.schemes.funding import Entry, Funding, Sheet
from paygo_reports.translations import Language
from paygo_reports.writing.tables import Cell, aligned, printable

_PER_PAYROLL = "_per_payroll"


class FundingText:
    def __init__(self, code: str) -> None:
        self._language = Language(code, "funded")
        self._words = self._language.texts("funding")

    def summary(self, funding: Funding) -> str:
        entries, plan = {entry.line: entry for entry in funding.summary}, funding.plan
        if not plan.is_funded:  # Its contribution asset stands against its liability.
            entries = {
                line: entry
                for line, entry in entries.items()
                if entry.group != "past_service" and not line.startswith("unfunded_liability")
            }
        rows: list[list[str]] = []
        for group, members in groupby(entries.values(), key=lambda entry: entry.group):
            shown = [
                [
                    "  " + self._label(entry.line).format(years=funding.years),
                    self._figure(entry),
                    self._figure(entries.get(entry.line + _PER_PAYROLL)),
                ]
                for entry in members
                if not entry.line.endswith(_PER_PAYROLL)
            ]
            ratios = self._words["per_payroll"] * any(row[2] for row in shown)
            heading = self._words[f"group_{group}"].format(fall=funding.fall)
            rows += [[], [heading, "", ratios], *shown]
        date = self._language.date(plan.tables.calendar.last_day(plan.year))
        title = self._words["title"].format(title=printable(plan.file.title), date=date)
        notes = self.notes(entries.values())
        return "\n".join([title, *aligned(rows), *([""] if notes else []), *notes]) + "\n"

    def sheet(self, sheet: Sheet) -> str:
        rows = [list(map(self._label, sheet.columns)), *([*map(self._cell, r)] for r in sheet.rows)]
        return "\n".join(aligned(rows)) + "\n"

    def notes(self, entries: Iterable[Entry]) -> list[str]:
        """Why lines are left out: one sentence for each reason."""
        reasons = (entry.amount.reason for entry in entries if isinstance(entry.amount, Undefined))
        return [self._words[reason] for reason in dict.fromkeys(reasons)]

    def remarks(self, funding: Funding) -> list[str]:
        return [self._words[key].format(number=number) for key, number in funding.remarks]

    def _label(self, name: str) -> str:
        return self._words.get(name) or self._language.label(name)

    def _figure(self, entry: Entry | None) -> str:
        if entry is None or isinstance(entry.amount, Undefined):
            return "–" if entry else ""
        if entry.kind == "rate":
            return self._language.percent(entry.amount)
        return self._language.number(entry.amount, 4 if entry.kind == "ratio" else None)

    def _cell(self, cell: Cell) -> str:
        if isinstance(cell, Decimal):
            return self._language.number(cell)
        return "–" if cell is None else self._label(str(cell))
