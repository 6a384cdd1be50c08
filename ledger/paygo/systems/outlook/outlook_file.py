"""An outlook file: a published table of a scheme's cash for some years, and how to read it."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from paygo.accounting.derivation import Place, Term
from paygo.errors import InputError, suggest
from paygo.inputs.rows import numbers, refuse_rows
from paygo.inputs.tables import Column, Table
from paygo.inputs.toml_file import TomlFile
from paygo.rules import checked_number
from paygo.systems.outlook.published import Published, Reform, Variant
from paygo.systems.scheme.scheme_file import place_of, table_source
from paygo.systems.scheme.tables import SchemeTables

_KEYS = ("table", "variant", "interest", "source", "accrual_rates")
_COLUMNS = (
    Column("variant", "text", required=False),
    Column("year", "year"),
    Column("contributions"),
    Column("state_subsidy", aliases=("other_income",)),
    Column("pensions", aliases=("benefits",)),
    Column("fund_return"),
    Column("fund"),
)
_LONGEST_GAP = 25


class OutlookFile(NamedTuple):
    table: Table
    rows: Mapping[int, int]  # For each published year of the chosen variant, its row in the table.
    published: Published
    interest: Term
    source: str
    reform: Reform | None  # Derived from two variants, if the file gives their accrual rates.

    def figure(self, name: str, year: int) -> Term:
        row = self.rows[year]
        place = Place(self.table.path, self.table.lines[row])
        return Term(name.replace("_", "-"), year, self.table[name][row], (place,), self.source)


def read_outlook_file(path: str, files_read: list[str]) -> OutlookFile:
    files_read.append(path)
    file = TomlFile(path)
    content = file.content
    for key in sorted(content.keys() - set(_KEYS)):
        raise file.error((key,), f'An outlook has no "{key}".', suggest(key, _KEYS))
    source = table_source(file, ("table",), content.get("table"))
    table = SchemeTables(files_read).table(source, *_COLUMNS)
    for name in Published._fields[1:]:
        refuse_rows(table, [x is None for x in table[name]], f'"{name}" is empty.', "Fill it.")
    for name in ("contributions", "state_subsidy", "pensions"):
        numbers(table, name)
    rows = _rows(file, table, ("variant",), content.get("variant"))
    with file.locating():
        rate = checked_number(("interest",), content.get("interest"), -0.5, 0.9)
    interest = Term("interest", min(rows), rate, (place_of(file, "interest"),))
    cited = str(content.get("source", ""))
    return OutlookFile(
        table, rows, _published(table, rows), interest, cited, _reform(file, table, rows)
    )


def _rows(file: TomlFile, table: Table, keys: tuple[str, ...], variant: Any) -> dict[int, int]:
    variants = table["variant"] if "variant" in table else [None] * len(table)
    if variant not in variants:
        known = [name for name in dict.fromkeys(variants) if name]
        cause = f'The table has no variant "{variant}".' if variant else "No variant is named."
        raise file.error(keys, cause, suggest(str(variant), known) if known else "Remove this.")
    refuse_rows(table, [year is None for year in table["year"]], '"year" is empty.', "Fill it.")
    rows: dict[int, int] = {}
    for year, row in sorted((table["year"][r], r) for r, v in enumerate(variants) if v == variant):
        gap = year - max(rows, default=year - 1)
        if not 0 < gap <= _LONGEST_GAP:
            cause = f"{year} comes {gap} years after the row before it."
            remedy = f"Give each year once, and at most {_LONGEST_GAP} years apart."
            raise InputError(table.problem(row, cause, remedy))
        rows[year] = row
    return rows


def _published(table: Table, rows: Mapping[int, int]) -> Published:
    columns = (np.array(table.floats(name), dtype=float) for name in Published._fields[1:])
    return Published(np.array([*rows], dtype=float), *(c[[*rows.values()]] for c in columns))


def _reform(file: TomlFile, table: Table, own: Mapping[int, int]) -> Reform | None:
    written = file.content.get("accrual_rates")
    if written is None:
        return None
    remedy = 'Under [accrual_rates], write "variant" = rate for two variants with the same years.'
    refusal = file.error(("accrual_rates",), "The benefits cannot be split by these.", remedy)
    if not isinstance(written, Mapping) or len(written) != 2:
        raise refusal
    variants = []
    for variant, rate in written.items():
        keys = "accrual_rates", variant
        rows = _rows(file, table, keys, variant)
        if rows.keys() != own.keys():
            raise refusal
        with file.locating(*keys):
            accrual_rate = float(checked_number((variant,), rate, 0, 1000))
        variants.append(Variant(accrual_rate, _published(table, rows).pensions))
    if variants[0].accrual_rate == variants[1].accrual_rate:
        raise refusal
    return Reform.through(*variants)
