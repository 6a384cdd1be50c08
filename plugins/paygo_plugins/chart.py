"""The chart of accounts as one book names it, and the statement line that each account gives."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from paygo.accounting.lines import (
    DIFFERENCE_ACCOUNT,
    INTEREST_GAIN_ACCOUNT,
    LINES,
    OPENING_ACCOUNT,
    SECTION_OF_COMPONENT,
    SECTIONS,
    Line,
    Section,
    cohort_of,
)

_ROOTS = ("Assets", "Liabilities", "Equity", "Income", "Expenses")
_OWN_ACCOUNTS = {
    OPENING_ACCOUNT,
    DIFFERENCE_ACCOUNT,
    INTEREST_GAIN_ACCOUNT,
    *(section.account for section in SECTIONS),
}


class Placement(NamedTuple):
    """Where the statements show an account. An account outside ours gets a line of its own."""

    root: str  # In English, whatever the book calls it.
    line: str
    section: Section | None

    @property
    def is_result(self) -> bool:
        return self.root in ("Income", "Expenses")

    @property
    def is_balance(self) -> bool:
        """Whether it is on the balance sheet, and so carries over from year to year."""
        return self.root in ("Assets", "Liabilities")

    def as_shown(self, posted: Decimal) -> Decimal:
        """A posted amount with the statements' sign: income and the liability are positive."""
        return posted if self.root == "Assets" else -posted


class Chart:
    """The chart as one book names it, for a book may rename the five root accounts."""

    def __init__(self, options: Mapping[str, Any], own_lines: Iterable[Line] = ()) -> None:
        self._lines = {line.account: line.key for line in (*LINES.values(), *own_lines)}
        self._renamed = {root: options[f"name_{root.lower()}"] for root in _ROOTS}
        self._english = {name: root for root, name in self._renamed.items()}
        self._is_renamed = any(root != name for root, name in self._renamed.items())
        self._placements: dict[str, Placement] = {}

    def account(self, english_name: str) -> str:
        if not self._is_renamed:
            return english_name
        root, _, rest = english_name.partition(":")
        return f"{self._renamed[root]}:{rest}"

    def english(self, account: str) -> str:
        root, _, rest = account.partition(":")
        return f"{self._english.get(root, root)}:{rest}"

    def is_own(self, account: str) -> bool:
        english = self.english(account)
        return english in _OWN_ACCOUNTS or english in self._lines or cohort_of(english) is not None

    def place(self, account: str) -> Placement:
        if account not in self._placements:
            self._placements[account] = self._place(account)
        return self._placements[account]

    def _place(self, account: str) -> Placement:
        english = self.english(account)
        root, component, *_ = english.split(":")
        if root in ("Income", "Expenses"):
            line = self._lines.get(":".join(english.split(":")[:3]), account)
            return Placement(root, line, SECTION_OF_COMPONENT.get(component))
        for section in SECTIONS:
            if f"{english}:".startswith(f"{section.account}:"):
                return Placement(root, section.key, section)
        return Placement(root, "difference" if english == DIFFERENCE_ACCOUNT else account, None)
