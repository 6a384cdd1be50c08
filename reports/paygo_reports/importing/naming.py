"""Which line each label stands for."""

import re
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from paygo.accounting.lines import FUND, LINES, SECTIONS, Line, Section
from paygo.accounting.own_lines import movements_of
from paygo.errors import InputError, Problem, nearest, suggest
from paygo.inputs.tables.grid import MOST_PROBLEMS, Problems, quote
from paygo.inputs.tables.numbers import is_blank, is_unavailable
from paygo.inputs.tables.words import fold
from paygo.rules import RuleSet
from paygo_reports.importing.cells import Series
from paygo_reports.importing.units import is_unit
from paygo_reports.translations import LANGUAGES, Language

IGNORE = "ignore"
_LIKE_A_SLIP = 0.85  # At 0.7, "Employer contributions" is taken for "Government contribution".
PRINTED_NAMES = tomllib.loads(Path(__file__).with_name("printed_names.toml").read_text("utf-8"))
_SECTION_OF = {key: line.section for key, line in LINES.items()} | {s.change: s for s in SECTIONS}
_COMPONENTS = "|".join(section.component for section in SECTIONS)
OWN_ACCOUNT = re.compile(rf"(?:Income|Expenses):({_COMPONENTS})(?::(?![a-z_-])[\w-]+)+")
# "1. ", "a) " and bullets before a label; "1)", "(note 3)" and "[2]" after it.
_ORNAMENTS = re.compile(
    r"^\s*(?:\(?[0-9a-z]{1,2}[.)]\s|[•・·])|(?:[(\[（](?:note?|注)? ?[0-9]+[)\]）]|[0-9]\))\s*$",
    re.IGNORECASE,
)
_LAST_PART = re.compile(r"[(\[（,]([^(\[（,]*)$")


def section_of(key: str) -> Section | None:
    """The section of the income statement that a line, a total or a user's account is in."""
    if account := OWN_ACCOUNT.fullmatch(key):
        return next(section for section in SECTIONS if section.component == account[1])
    return _SECTION_OF.get(key)


def unit_in_label(label: str) -> str | None:
    """The "SEK million" of "Contributions (SEK million)"."""
    part = _LAST_PART.search(label[:300])
    return part[0] if part and is_unit(part[1]) else None


class Names:
    """Our keys, our labels in each language, the annual reports' names, and the user's own."""

    def __init__(self, mapped: Mapping[str, str], rules: RuleSet) -> None:
        # The lines that can be booked under these rules.
        self.lines: dict[str, Line] = {line.key: line for line in movements_of(rules)}
        self.lines |= {s.not_itemised: LINES[s.not_itemised] for s in SECTIONS}
        languages = [Language(code) for code in LANGUAGES]
        self.keys = list(dict.fromkeys([*languages[0].texts("line"), *PRINTED_NAMES, *self.lines]))
        names = [
            *((key, key) for key in self.keys),
            *((s.closing_fact, s.key) for s in SECTIONS),
            *((line.account, key) for key, line in (LINES | self.lines).items()),
            *((name, key) for each in languages for key, name in each.texts("line").items()),
            *((each(f"heading.{s.key}"), s.change) for each in languages for s in SECTIONS),
            *((name, key) for key, names in PRINTED_NAMES.items() for name in names),
        ]
        self._known: dict[str, list[str]] = {}
        self._spelling = {name.lower(): key for name, key in reversed(names)}
        for name, key in names:
            keys = self._known.setdefault(_bare(name), [])
            keys += [key] * (key not in keys)
        for key, line in rules.lines.items():
            for label in line.labels.values():
                self._spelling[label.lower()] = key
                self._known[_bare(label)] = [key]  # Whatever else the label may mean.
        self._has_listed_lines = False
        self._unused = {_bare(label): label for label in mapped}
        self._mapped = {_bare(label): self._target(key) for label, key in mapped.items()}

    def _target(self, key: str) -> str:
        known = key.strip().lower().replace("-", "_")
        if known in (*self.keys, IGNORE):
            return known
        if OWN_ACCOUNT.fullmatch(key.strip()):
            return key.strip()
        cause = f"--map names the line {quote(key)}, and there is none."
        raise InputError(Problem(cause, suggest(key, [*self.keys, IGNORE])))

    def candidates(self, label: str) -> list[str]:
        name = _bare(label)
        if name in self._mapped:
            self._unused.pop(name, None)
            return [self._mapped[name]]
        if name not in self._known and OWN_ACCOUNT.fullmatch(label.strip()):
            return [label.strip()]
        return self._known.get(name, [])

    def unused_maps(self) -> list[str]:
        return [
            f"Warning: --map {quote(label)} was not used: the table has no such label."
            for label in self._unused.values()
        ]

    def is_mapped(self, label: str) -> bool:
        return _bare(label) in self._mapped

    def is_known(self, label: str) -> bool:
        return bool(self.candidates(label))

    def resolve(self, block: Sequence[Series], problems: Problems) -> Iterator[tuple[Series, str]]:
        """Each series that has figures, with its line's key. A heading only sets the section."""
        candidates = [self.candidates(series.label.text) for series in block]
        filled = [any(not is_blank(cell.text) for cell in s.cells.values()) for s in block]
        pairs = zip(candidates, filled, strict=True)
        taken = {keys[0] for keys, has_figures in pairs if has_figures and len(keys) == 1}
        section = None
        for series, keys, has_figures, after in zip(
            block, candidates, filled, _sections_after(candidates), strict=True
        ):
            if not has_figures:
                if keys and any(is_unavailable(cell.text) for cell in series.cells.values()):
                    yield series, _by_position(keys, taken, section, after)
                section = _only_section(keys) or section
            elif not keys:
                is_shown = problems.count < MOST_PROBLEMS
                problems.add(series.label.line, *(self._unknown(series) if is_shown else ("", "")))
            else:
                key = _by_position(keys, taken, section, after)
                taken.add(key)
                section = section_of(key) or section
                yield series, key

    def _unknown(self, series: Series) -> tuple[str, str]:
        label = series.label
        key = self._spelling.get(nearest(label.text, self._spelling, _LIKE_A_SLIP) or "", "LINE")
        option = f'--map {quote(label.text)[:-1]}={key}"'
        remedy = f"Name its line with `{option}`, or leave it out with ={IGNORE}."
        if key == "LINE" and not self._has_listed_lines:
            self._has_listed_lines = True
            cash = ", ".join(name for name, line in self.lines.items() if _is_cash(line))
            remedy += (
                f" The cash lines are {cash}, and the closing balance is {FUND.key}. Flows that "
                "you map to one line are added up. --rules can declare a cash flow of your own."
            )
        return f"The label {quote(label.text)} in {label.name} is not understood.", remedy


def _is_cash(line: Line) -> bool:
    return line.section == FUND and line.key != FUND.not_itemised


def _bare(label: str) -> str:
    label = _ORNAMENTS.sub("", label[:300])
    return fold(label.removesuffix(unit_in_label(label) or "")).replace(",", "")


def _only_section(keys: list[str]) -> Section | None:
    return section_of(keys[0]) if len(keys) == 1 else None


def _sections_after(candidates: list[list[str]]) -> list[Section | None]:
    """For each row, the section of the next one whose name leaves no doubt."""
    sections: list[Section | None] = [None]
    for keys in reversed(candidates[1:]):
        sections.append(_only_section(keys) or sections[-1])
    return sections[::-1][: len(candidates)]


def _by_position(
    keys: list[str], taken: set[str], before: Section | None, after: Section | None
) -> str:
    """Choose among lines that share a name: an unused one in the section above, or else below."""
    free = [key for key in keys if key not in taken]
    for section in (before, after):
        for key in free:
            if section_of(key) == section:
                return key
    # With no neighbour to go by, a second use of a name is a duplicate, and is refused as one.
    is_repeat = before is not None and any(section_of(key) == before for key in keys)
    return keys[0] if is_repeat or not free else free[0]
