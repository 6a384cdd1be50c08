"""A register on disk: a folder for each year's end, which is never changed once it is there.

2019/register.json          the format, the basis, and each cohort's control totals and terms
2019/members/1975.parquet   the living members of a cohort
2019/deceased.parquet       those who died in the year
2019/corrections.parquet    the corrections of past incomes that were booked in it, if any
"""

import json
import os
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple, get_type_hints

import numpy as np

from paygo.errors import InputError, Problem
from paygo.inputs.files import MEBIBYTE, read_text
from paygo.inputs.rule_files import shipped_names
from paygo.inputs.tables import TableOptions
from paygo.inputs.tables.demographic import Paths, listed
from paygo.inputs.writing import write_durably
from paygo.members.basis import load_member_rules, load_mortality
from paygo.members.control import Totals, Valuation
from paygo.members.longevity import ProjectedMortality
from paygo.members.register import corrections, estimates
from paygo.members.register.estimates import Estimates
from paygo.members.register.frame import Frame, Schema
from paygo.members.register.storage import RESTORE, read_members
from paygo.members.register.text import Text
from paygo.members.terms import Terms
from paygo.rules import RuleSet

FORMAT = 2  # Format 1 lacks the columns of `estimates`.
MANIFEST, DECEASED = "register.json", "deceased.parquet"
CORRECTIONS = "corrections.parquet"
BALANCES = ("account", "credit", "pension", "premium_account")
SCHEMA: Schema = {
    "birth_year": np.int16,
    **dict.fromkeys(BALANCES, np.int64),
    "percent_drawn": np.int8,
    "married": np.bool_,
    "residence": np.int8,
    "income": np.int64,
    **estimates.COLUMNS,
}
KEPT_OF_THE_DEAD = ("id", "birth_year", "percent_drawn", "married", "residence", "income")
_TERMS = get_type_hints(Terms)


class Basis(NamedTuple):
    """The rules, life table and currency of a register. Paths start from its folder."""

    rules: str
    mortality: Paths | None
    mortality_options: TableOptions
    currency: str
    scale: int  # Kronor in one unit of the book's currency.
    synthetic: bool

    def load_rules(self, root: Path) -> RuleSet:
        # Messages name the rule set, and a path from the register's folder would mislead.
        is_shipped = self.rules in shipped_names()
        path = os.path.normpath(root.resolve() / self.rules)
        return load_member_rules(self.rules if is_shipped else path)

    def load(self, root: Path) -> tuple[RuleSet, ProjectedMortality]:
        rules = self.load_rules(root)
        return rules, self.load_mortality(root, rules)

    def load_mortality(self, root: Path, rules: RuleSet) -> ProjectedMortality:
        paths = [os.path.normpath(root.resolve() / name) for name in listed(self.mortality or [])]
        return load_mortality(paths, self.mortality_options, rules)

    def in_currency(self, kronor: int) -> Decimal:
        return Decimal(kronor).scaleb(1 - len(str(self.scale)))


def path_from(root: Path, path: str) -> str:
    """A path relative to the register, so that it can move together with the files it names."""
    return os.path.relpath(Path(path).resolve(), root.resolve())


def paths_from(root: Path, paths: Paths) -> Paths | None:
    """The files of a life table, as a manifest holds them. One file needs no list."""
    names = [path_from(root, path) for path in listed(paths)]
    return names[0] if len(names) == 1 else names or None


class Cohort(NamedTuple):
    totals: Totals
    valuation: Valuation
    legacy: int = 0  # Left by the year's dead, to be shared next year.
    terms: Terms | None = None  # None in the year when the register was opened.

    @property
    def retired(self) -> int:
        return self.valuation.liability(self.totals.pension)


class Register(NamedTuple):
    """The register at the end of one year."""

    folder: Path
    year: int
    basis: Basis
    has_integer_ids: bool
    cohorts: dict[int, Cohort]
    indices: tuple[Decimal, Decimal] | None = None  # The year's income index, and that in force.
    estimated: Estimates | None = None
    has_corrections: bool = False

    @classmethod
    def read(cls, root: Path, year: int | None = None) -> "Register":
        """The register at the end of a year, or at its latest."""
        years = years_of(root)
        if not years:
            remedy = "Name a folder that `paygo members open` or `synthesize` has made."
            raise InputError(Problem("There is no register here.", remedy, str(root)))
        year = years[-1] if year is None else year
        if year not in years:
            remedy = f"Choose a year from {years[0]} to {years[-1]}."
            raise InputError(Problem(f"The register has no year {year}.", remedy, str(root)))
        folder = root / str(year)
        text = read_text(path := str(folder / MANIFEST), 16 * MEBIBYTE)
        try:
            content = json.loads(text)
            if content["format"] in (1, FORMAT):
                return cls._decoded(folder, year, content)
        except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError):
            raise InputError(Problem("The file is damaged.", RESTORE, path)) from None
        cause = (
            f"The register has format {content['format']!r}, and this paygo reads 1 to {FORMAT}."
        )
        raise InputError(Problem(cause, "Upgrade paygo.", path))

    @classmethod
    def _decoded(cls, folder: Path, year: int, content: Mapping[str, Any]) -> "Register":
        if content["year"] != year:
            raise ValueError
        options = TableOptions(**content["basis"]["mortality_options"])
        basis = Basis(**content["basis"])._replace(mortality_options=options)
        cohorts = {
            int(born): Cohort(
                Totals(**cohort["totals"]),
                Valuation(**_fractions(cohort["valuation"])),
                int(cohort["legacy"]),
                cohort["terms"] and _decoded_terms(cohort["terms"]),
            )
            for born, cohort in content["cohorts"].items()
        }
        indices = content["indices"] and tuple(map(Decimal, content["indices"]))
        estimated = Estimates(year, list(estimates.COLUMNS))
        if content["format"] > 1:
            estimated = content["estimated"] and Estimates(**content["estimated"])
        if estimated and not set(estimated.columns) <= set(estimates.COLUMNS):
            raise ValueError
        read = cls(folder, year, basis, content["has_integer_ids"], cohorts, indices, estimated)
        return read._replace(has_corrections=content.get("has_corrections", False))

    @property
    def lacking(self) -> Sequence[str]:
        """The columns that this year's files do not have."""
        return self.estimated.columns if self.estimated and self.estimated.year == self.year else ()

    def with_mortality(self, paths: Paths, options: TableOptions) -> "Register":
        names = paths_from(self.folder.parent, paths)
        return self._replace(basis=self.basis._replace(mortality=names, mortality_options=options))

    def assumptions(self, rules: RuleSet) -> list[str]:
        return self.estimated.notes(rules) if self.estimated else []

    def write_manifest(self) -> None:
        content = {"format": FORMAT, **_plain(self)}
        del content["folder"]
        write_durably(self.folder / MANIFEST, json.dumps(content, indent=1, default=str) + "\n")

    def file_of(self, birth_year: int) -> Path:
        return self.folder / "members" / f"{birth_year}.parquet"

    def members(self, birth_year: int) -> Frame:
        return read_members(self.file_of(birth_year), self.schema(), self.lacking)

    def ids(self, birth_year: int) -> Frame:
        """A cohort's members, in the column "id" alone."""
        return read_members(self.file_of(birth_year), {"id": self.schema()["id"]})

    def corrections(self) -> Frame:
        """Those that were booked in the year."""
        if not self.has_corrections:
            return self.no_corrections()
        return read_members(self.folder / CORRECTIONS, self.no_corrections().schema)

    def no_corrections(self) -> Frame:
        return Frame.empty({"id": self.schema()["id"], **corrections.SCHEMA})

    def schema(self) -> Schema:
        return {"id": np.int64 if self.has_integer_ids else Text, **SCHEMA}


def years_of(root: Path) -> list[int]:
    folders = (path.parent.name for path in root.glob(f"*/{MANIFEST}"))
    return sorted(int(name) for name in folders if re.fullmatch(r"[0-9]{1,4}", name))


def _plain(value: Any) -> Any:
    if hasattr(value, "_asdict"):
        value = value._asdict()
    return {key: _plain(v) for key, v in value.items()} if isinstance(value, dict) else value


def _fractions(content: Mapping[str, Any]) -> dict[str, Any]:
    return {name: Fraction(v) if isinstance(v, str) else v for name, v in content.items()}


def _decoded_terms(content: Mapping[str, Any]) -> Terms:
    return Terms(**{name: _TERMS[name](**_fractions(part)) for name, part in content.items()})
