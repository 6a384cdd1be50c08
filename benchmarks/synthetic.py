"""Long books of invented figures, and any book written out flat."""

import math
from pathlib import Path

from beancount import loader
from beancount.core import data
from beancount.parser import printer

HEADER = 'option "operating_currency" "MSEK"\nplugin "paygo_plugins" "{rules}"\n'


def fact(year: int, name: str, value: object) -> str:
    return f'{year}-12-31 custom "paygo" "{name}" {value}\n'


def long_book(folder: Path, years: int) -> Path:
    """Every movement, every year, and a ratio that crosses 1 again and again."""
    opening = {"closing-fund": 500, "closing-liability": 30_500, "contribution-base": 1000}
    lines = [fact(2000, name, f"{value} MSEK") for name, value in opening.items()]
    for year in range(2000, 2000 + years + 1):
        lines += [
            fact(year, "turnover-duration", 30 + year % 7 / 10),
            fact(year, "income-index", 100),
        ]
        flows = {"contributions": 1000, "pensions": 1000, "fund-return": 10, "administration": 10}
        flows |= {"indexation": 60 * (year % 7 - 3), "life-expectancy": 0}
        lines += [fact(year, name, f"{value} MSEK") for name, value in flows.items() if year > 2000]
    path = folder / f"{years}-years.beancount"
    path.write_text(HEADER.format(rules="notional") + "".join(lines))
    return path


def cohort_book(folder: Path, years: int = 100, cohorts: int = 110) -> Path:
    """Sweden's rules, with tables that differ from year to year."""
    (folder / "rules.toml").write_text(f'extends = "sweden"\ntop_age = {cohorts}\nunit = 0.01\n')
    rows = ["year,age,population,deaths,earnings"]
    for year in range(2100, 2101 + years):
        alive, level = 100_000.0, 1.01 ** (year - 2100)
        for age in range(cohorts + 1):
            rate = min(0.6, 0.0003 + 2e-5 * math.exp(0.098 * age - 0.004 * (year - 2100)))
            earnings = 0.3 * level * alive * (age < 70)
            rows.append(f"{year},{age},{alive:.1f},{alive * rate:.2f},{earnings:.2f}")
            alive *= math.exp(-rate)
    (folder / "table.csv").write_text("\n".join(rows))
    lines = [fact(2100, "cohort-balances", '"steady-state"')]
    for year in range(2100, 2103 + years):
        lines.append(fact(year, "income-index", f"{100 * 1.01 ** (year - 2100):.2f}"))
        if year <= 2100 + years:
            lines += [
                fact(year, name, '"table.csv"') for name in ("earnings", "population", "mortality")
            ]
    path = folder / "cohorts.beancount"
    path.write_text(HEADER.format(rules="rules.toml") + "".join(lines))
    return path


def flat(book: Path, folder: Path) -> Path:
    """The same transactions and assertions with no plugin. Facts and key figures are left out."""
    loader.initialize(use_cache=False)
    entries, errors, _ = loader.load_file(str(book))
    if errors:
        raise SystemExit(errors[0].message)
    path = folder / f"flat-{book.name}"
    with path.open("w", encoding="utf-8") as file:
        printer.print_entries([e for e in entries if not isinstance(e, data.Custom)], file=file)
    return path
