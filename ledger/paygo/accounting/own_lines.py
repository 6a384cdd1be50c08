"""Lines of one's own: cash flows that a rule set declares in its table `lines`."""

import re
from collections.abc import Mapping
from typing import Any

from paygo.accounting.lines import FUND, LINES, MOVEMENTS, Line
from paygo.accounting.vocabulary import RESERVED_NAMES, VOCABULARY
from paygo.errors import suggest
from paygo.languages import LANGUAGES
from paygo.rules import RuleError, RuleSet, checked_number

_KEYS = ("account", "label", "follows", "share", "may_be_negative", "source")
_ALWAYS_FOLLOWED = ("pensions", "contributions", "payroll", "prices", "nothing")
COHORTS = "cohorts"  # What a line follows if it is a second tier of pensions.
_SUBSIDY = LINES["state_subsidy"]  # Every book has it, and a rule set may say more of it.


def movements_of(rules: RuleSet) -> tuple[Line, ...]:
    """The lines that a book under these rules may state as facts."""
    return tuple(({line.key: line for line in MOVEMENTS} | dict(rules.lines)).values())


def basic_tier(rules: RuleSet) -> Line | None:
    """The line of a second tier of pensions, if the system has one."""
    return next((line for line in rules.lines.values() if line.follows == COHORTS), None)


def pension_lines(rules: RuleSet) -> list[Line]:
    """The lines that are pensions: "pensions", and that of a second tier if there is one."""
    return [line for line in (LINES["pensions"], basic_tier(rules)) if line]


def with_lines(rules: RuleSet, tables: Any) -> RuleSet:
    """The rules with the lines of a table `[lines]`. A line that they have already is amended."""
    if not isinstance(tables, Mapping) or not all(isinstance(t, Mapping) for t in tables.values()):
        raise RuleError(("lines",), "Each line needs a table of its own.", "Write [lines.NAME].")
    lines = dict(rules.lines)
    for key, table in tables.items():
        lines[key] = _Declaration(key, table, lines).line()
    return rules.replacing(lines=lines)


class _Declaration:
    """One table `[lines.NAME]`, which is checked and turned into a `Line`."""

    def __init__(self, key: str, table: Mapping[str, Any], earlier: Mapping[str, Line]) -> None:
        self._key, self._table = key, table
        self._known = {_SUBSIDY.key: _SUBSIDY, **earlier}

    def line(self) -> Line:
        for name in self._table.keys() - set(_KEYS):
            raise self._error(name, f'has the unknown key "{name}".', suggest(name, _KEYS))
        line = self._known.get(self._key) or self._new()
        if self._table.get("account", line.account) != line.account:
            raise self._error("account", f"has the account {line.account}.", "Remove this one.")
        is_signed = self._table.get("may_be_negative", line.may_be_negative)
        if not isinstance(is_signed, bool):
            raise self._error("may_be_negative", "needs true or false here.", "Use no quotes.")
        labels = {**line.labels, **self._labels()}
        line = line._replace(may_be_negative=is_signed, follows=self._follows(line), labels=labels)
        return line._replace(share=self._share(line))

    def _share(self, line: Line) -> float | None:
        share = self._table.get("share", line.share)
        if share is None and line.follows != COHORTS:
            return None
        if line.follows in ("nothing", "prices"):
            raise self._error("share", f"can be no share of {line.follows}.", "Remove the share.")
        return float(checked_number(("lines", self._key, "share"), share, 0, 1))

    def _new(self) -> Line:
        key, account = self._key, str(self._table.get("account", ""))
        if not re.fullmatch(r"[a-z][a-z0-9]*(_[a-z0-9]+)*", key):
            remedy = "Use small letters, digits and underscores, as in taxation_of_benefits."
            raise self._error("", "cannot have this name.", remedy)
        if key in RESERVED_NAMES or key.replace("_", "-") in VOCABULARY:
            raise self._error("", "has a name that paygo uses already.", "Choose another.")
        if not re.fullmatch(rf"(Income|Expenses):{FUND.component}:[A-Z][A-Za-z0-9-]*", account):
            remedy = 'Write one such as account = "Income:Fund:Levy" or "Expenses:Fund:Transfers".'
            raise self._error("account", "needs an account of the fund's cash.", remedy)
        for other in (*LINES.values(), *self._known.values()):
            if other.account == account:
                cause = f'has the same account as "{other.key}".'
                raise self._error("account", cause, "Give it one of its own.")
        return Line(key, account, labels={"en": key.replace("_", " ").capitalize()})

    def _follows(self, line: Line) -> str:
        """What the line follows. It may only follow earlier lines, so there can be no circle."""
        follows = str(self._table.get("follows", line.follows))
        declared = [key for key in self._known if key != _SUBSIDY.key]
        before = declared[: declared.index(line.key)] if line.key in declared else declared
        if follows == COHORTS:
            others = (each for each in self._known.values() if each.key != line.key)
            if line.sign > 0 or any(each.follows == COHORTS for each in others):
                remedy = "Only one line can be a second tier of pensions, and it is an expense."
                raise self._error("follows", f'cannot follow "{COHORTS}".', remedy)
        elif follows not in (choices := (*_ALWAYS_FOLLOWED, *before)):
            raise self._error("follows", f'cannot follow "{follows}".', suggest(follows, choices))
        return follows

    def _labels(self) -> dict[str, str]:
        label = self._table.get("label", {})
        labels = dict(label) if isinstance(label, Mapping) else {"en": label}
        for language, text in labels.items():
            if language not in LANGUAGES:
                cause = f'has a label in "{language}", which no report is written in.'
                raise self._error("label", cause, f"Use {', '.join(LANGUAGES)}.")
            if not (isinstance(text, str) and text.strip() and text.isprintable()):
                raise self._error("label", "needs one line of text as its label.", "Quote it.")
        return labels

    def _error(self, key: str, cause: str, remedy: str) -> RuleError:
        keys = filter(None, ("lines", self._key, key))
        return RuleError(tuple(keys), f'The line "{self._key}" {cause}', remedy)
