"""A register on disk: a folder for each year's end, which is never changed once it is there.

    2019/register.json          the format, the basis, and each cohort's control totals and terms
    2019/members/1975.parquet   the living members of a cohort
    2019/deceased.parquet       those who died in the year

A year is written under another name and then renamed, so it is either whole or absent.
"""

import json
import os
import re
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl

from paygo.cohorts.mortality import MortalityRecord
from paygo.errors import InputError, Problem
from paygo.members.control import Totals, Valuation
from paygo.members.step import Members
from paygo.members.terms import AccountTerms, CohortTerms, EarningTerms, GuaranteeTerms, Terms
from paygo.rules import RuleSet
from paygo_plugins.files import MEBIBYTE, read_text
from paygo_plugins.rule_files import load_rules
from paygo_plugins.tables import TableOptions
from paygo_reports.members.basis import load_mortality

FORMAT = 1
MANIFEST, DECEASED = "register.json", "deceased.parquet"
SCHEMA = {
    "birth_year": pl.Int16,
    **dict.fromkeys(("account", "credit", "pension", "premium_account"), pl.Int64),
    "percent_drawn": pl.Int8,
    "married": pl.Boolean,
    "residence": pl.Int8,
    "income": pl.Int64,
}
RESTORE = "Restore it from a copy, or remove that year's folder and roll the year again."
_TERMS = EarningTerms, AccountTerms, GuaranteeTerms, CohortTerms


class Basis(NamedTuple):
    """What a register is kept on. A path is from the register's folder."""

    rules: str
    mortality: str | None
    mortality_options: TableOptions
    currency: str
    scale: int  # Kronor in one unit of the book's currency.
    synthetic: bool

    def load(self, root: Path) -> tuple[RuleSet, MortalityRecord]:
        rules = load_rules(self.rules, str(root.resolve()))
        path = self.mortality and os.path.normpath(root.resolve() / self.mortality)
        return rules, load_mortality(path, self.mortality_options, rules)

    def in_currency(self, kronor: int) -> Decimal:
        return Decimal(kronor).scaleb(1 - len(str(self.scale)))


def path_from(root: Path, path: str) -> str:
    """So that a register can move together with the files that it names."""
    return os.path.relpath(Path(path).resolve(), root.resolve())


class Cohort(NamedTuple):
    totals: Totals
    valuation: Valuation
    legacy: int = 0  # Left by the year's dead, to be shared next year.
    terms: Terms | None = None  # None in the year when the register was opened.

    @property
    def retired(self) -> int:
        return self.valuation.liability(self.totals.pension)


class Register(NamedTuple):
    """One year's end."""

    folder: Path
    year: int
    basis: Basis
    has_integer_ids: bool
    cohorts: dict[int, Cohort]
    indices: tuple[Decimal, Decimal] | None = None  # The year's income index, and that in force.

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
            if content["format"] == FORMAT:
                return cls._decoded(folder, year, content)
        except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError):
            raise InputError(Problem("The file is damaged.", RESTORE, path)) from None
        cause = f"The register has format {content['format']!r}, and this paygo reads {FORMAT}."
        raise InputError(Problem(cause, "Upgrade paygo.", path))

    @classmethod
    def _decoded(cls, folder: Path, year: int, content: Mapping[str, Any]) -> "Register":
        if content["year"] != year:
            raise ValueError
        basis = Basis(**content["basis"])
        basis = basis._replace(mortality_options=TableOptions(**basis.mortality_options))  # type: ignore[arg-type]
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
        return cls(folder, year, basis, content["has_integer_ids"], cohorts, indices)

    def write_manifest(self) -> None:
        content = {"format": FORMAT, **_plain(self)}
        del content["folder"]
        write_text(self.folder / MANIFEST, json.dumps(content, indent=1, default=str) + "\n")

    def file_of(self, birth_year: int) -> Path:
        return cohort_file(self.folder, birth_year)

    def schema(self) -> pl.Schema:
        return pl.Schema({"id": pl.Int64 if self.has_integer_ids else pl.String, **SCHEMA})


def years_of(root: Path) -> list[int]:
    folders = (path.parent.name for path in root.glob(f"*/{MANIFEST}"))
    return sorted(int(name) for name in folders if re.fullmatch(r"[0-9]{1,4}", name))


def cohort_file(folder: Path, birth_year: int) -> Path:
    return folder / "members" / f"{birth_year}.parquet"


def read_members(path: Path, schema: Mapping[str, Any]) -> pl.DataFrame:
    """Some columns of one of the register's own files."""
    try:
        frame = pl.read_parquet(path, columns=list(schema), glob=False, hive_partitioning=False)
        if dict(frame.schema) == dict(schema) and not any(frame.null_count().row(0)):
            return frame
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError):
        pass
    raise InputError(Problem("The file is missing or damaged.", RESTORE, str(path)))


def members_of(frame: pl.DataFrame) -> Members:
    return Members(*(frame[name].to_numpy() for name in Members._fields))


def write_members(path: Path, frame: pl.DataFrame) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        frame.write_parquet(file, statistics=False)
        os.fsync(file.fileno())


def write_text(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(text.encode())
        file.flush()
        os.fsync(file.fileno())


@contextmanager
def staged(root: Path, year: int) -> Iterator[Path]:
    """A hidden folder, whose content moves into the register if all goes well, years in order."""
    try:
        root.mkdir(parents=True, exist_ok=True)
        staging = Path(tempfile.mkdtemp(prefix=f".staging-{year}-", dir=root)).resolve()
        try:
            yield staging
            for item in sorted(staging.iterdir(), key=lambda p: (p.name.isdigit(), p.name)):
                item.rename(root / item.name)  # Fails if another run has put that year there.
        finally:
            shutil.rmtree(staging, ignore_errors=True)
    except OSError as error:
        cause = f"Cannot write here: {error.strerror or 'the disk failed'}."
        remedy = "Check the folder, and that no other run is using it."
        raise InputError(Problem(cause, remedy, str(root))) from None
    for left_by_a_killed_run in root.glob(f".staging-{year}-*"):
        shutil.rmtree(left_by_a_killed_run, ignore_errors=True)


def _plain(value: Any) -> Any:
    if hasattr(value, "_asdict"):
        value = value._asdict()
    return {key: _plain(v) for key, v in value.items()} if isinstance(value, dict) else value


def _fractions(content: Mapping[str, Any]) -> dict[str, Any]:
    return {name: Fraction(v) if isinstance(v, str) else v for name, v in content.items()}


def _decoded_terms(content: Mapping[str, Any]) -> Terms:
    kinds = zip(Terms._fields, _TERMS, strict=True)
    parts: dict[str, Any] = {name: kind(**_fractions(content[name])) for name, kind in kinds}
    return Terms(**parts)
