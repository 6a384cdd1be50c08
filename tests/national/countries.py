"""Invented countries for the tests of the national system."""

import shutil

import numpy as np

from paygo_reports.loading.book import load_book
from paygo_reports.projecting.request import prepare
from support import BOOKS, facts, write_book

AGES = np.arange(116)
SURVIVAL = np.exp(-(0.0005 + 0.00002 * np.exp(0.1 * AGES)))
PAY = np.where((AGES >= 20) & (AGES < 65), 30_000 + 300 * AGES, 0)
WAGES, PRICES = 1.035, 1.02
# The economy of the valuation basis, with a fund that stays in proportion to the payroll.
AS_THE_BASIS = {
    "inflation": PRICES - 1,
    "real_wage_growth": WAGES / PRICES - 1,
    "real_return": WAGES / PRICES - 1,
    "real_debt_rate": WAGES / PRICES - 1,
}


def starter(folder):
    return shutil.copytree(BOOKS / "national", folder / "country")


def lines(book, until, scenario="base", **settings):
    """Each line of the central path, by year. A double underscore in a key stands for @."""
    book = book if hasattr(book, "entries") else load_book(str(book))
    settings = {key.replace("__", "@"): value for key, value in settings.items()}
    model, (loaded,), _ = prepare(book, [str(scenario)], until, settings)
    result = model.engine(loaded).lines(loaded.series(), until, None)
    return {line: by_path[0] for line, by_path in result.items()}


def mature_country(folder, rules="", accrual=0.015, survivors=0.2, growth=0.0):
    """A system that has always been as it is, and pays out what comes in.

    It follows one cohort from age to age in plain Python, and shares no code with paygo's model.
    All retire at 65, accrued pensions follow wages, and pensions in payment follow prices.
    """
    alive, people, accrued, drawn = 1e5, [], 0.0, 0.0
    earnings, pensions, paid = [], [], 0.0
    for age in AGES:
        lived = np.sqrt(SURVIVAL[age] * (SURVIVAL[age - 1] if age else 1)) * (age < AGES[-1])
        kept = (lived + (1 - lived) * survivors) * (age < AGES[-1])
        alive *= lived / (1 + growth)
        accrued *= (kept if age >= 50 else lived) / (1 + growth)
        accrued += accrual * alive * PAY[age]
        opening = drawn * PRICES / WAGES / (1 + growth)
        drawn = opening * kept + accrued * (age == 65)
        accrued *= age < 65
        paid += (opening + drawn) / 2
        people.append(alive), earnings.append(alive * PAY[age]), pensions.append(drawn)
    tables = {
        "population": ("population", zip(people, strict=True)),
        "mortality": ("probability", zip(1 - SURVIVAL.clip(1e-9), strict=True)),
        "age-profile": (
            "earnings,pensioners,pensions",
            zip(earnings, people * (AGES >= 65), pensions, strict=True),
        ),
    }
    for name, (header, rows) in tables.items():
        text = "".join(f"{age},{','.join(f'{x:.12f}' for x in r)}\n" for age, r in enumerate(rows))
        (folder / f"{name}.csv").write_text(f"age,{header}\n{text}")
    rate = paid / sum(earnings)
    law = f'system = "national"\nunit = 0.0001\ncontribution_rate = {rate:.12f}\n'
    (folder / "rules.toml").write_text(f"{law}cohort_growth = {growth}\n{rules}\n")
    cash = f"{paid / 1e6:.4f}"
    named = {name.replace("-", "_"): f'"{name}.csv"' for name in tables}
    years = facts(2024, closing_fund=0), facts(2025, contributions=cash, pensions=cash, **named)
    return write_book(folder, *years, rules="rules.toml")
