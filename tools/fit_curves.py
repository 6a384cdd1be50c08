"""Fit the smooth age patterns that paygo ships, and write them as tables.

    python tools/fit_curves.py EARNINGS FERTILITY POPULATION

EARNINGS has the columns age and labour_income (National Transfer Accounts, Sweden 2003).
FERTILITY has country, year, age, age_width and share_of_births (the United Nations' World
Population Prospects 2024). POPULATION has year, age, population and deaths (Statistics Sweden).
"""

import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import least_squares
from scipy.special import expit

from paygo.arithmetic import Floats

PATTERNS = Path(__file__).resolve().parents[1] / "books/sweden/patterns"
AGES = np.arange(91.0)


def earnings(p: Floats) -> Floats:
    """A smooth rise with experience, between logistic entry and exit."""
    career = np.exp(p[0] + p[1] * (AGES - 45) / 100 - p[2] * ((AGES - 45) / 100) ** 2)
    return career * expit((AGES - p[3]) / p[4]) * expit((p[5] - AGES) / p[6]) * (AGES >= 16)


def fertility(p: Floats) -> Floats:
    """A bell with one width before its peak and another after."""
    bell = np.exp(-(((AGES - p[0]) / np.where(p[0] > AGES, p[1], p[2])) ** 2))
    bell *= (AGES >= 15) & (AGES < 50)
    return bell / bell.sum()


def migration(p: Floats) -> Floats:
    """After Rogers and Castro: children, and a peak of young adults."""
    adults = np.exp(-p[3] * (AGES - p[4]) - np.exp(-p[5] * (AGES - p[4])))
    return p[0] * np.exp(-p[1] * AGES) * (AGES < 18) + p[2] * adults


def fit(
    name: str,
    curve: Callable[[Floats], Floats],
    start: list[float],
    target: Floats,
    source: str,
    group: Callable[[Floats], Floats] = lambda by_age: by_age,
) -> None:
    target = target / target.sum()
    best = least_squares(lambda p: group(curve(p)) - target, start)
    error = np.abs(best.fun).sum()
    shares = curve(best.x) / curve(best.x).sum()
    note = f"# Modelled: a curve fitted to {source}. Its absolute errors sum to {error:.1%}."
    rows = [f"{age},{share:.6f}" for age, share in enumerate(shares)]
    (PATTERNS / f"{name}.csv").write_text("\n".join([note, f"age,{name}", *rows, ""]))
    print(note)


def main(earnings_file: str, fertility_file: str, population_file: str) -> None:
    income = pd.read_csv(earnings_file).labour_income.to_numpy()
    source = "labour income in Sweden in 2003 (National Transfer Accounts)"
    fit("earnings", earnings, [-3.6, 0.5, 5, 20, 2, 63, 2], income, source)

    births = pd.read_csv(fertility_file).query("country == 'Sweden' and year == 2015")
    groups = np.array([(r.age <= AGES) & (r.age + r.age_width > AGES) for r in births.itertuples()])
    source = "births by age in Sweden in 2015 (UN World Population Prospects 2024)"
    shares = births.share_of_births.to_numpy()
    fit("fertility", fertility, [31, 7, 7], shares, source, lambda by_age: groups @ by_age)

    # What deaths leave unexplained of a cohort's growth from one year to the next.
    table = pd.read_csv(population_file).groupby(["year", "age"]).sum(numeric_only=True)
    people, deaths = (table[name].unstack().loc[2005:2015, :90].to_numpy() for name in table)
    growth = people[1:, 1:] - people[:-1, :-1] + (deaths[1:, 1:] + deaths[:-1, :-1]) / 2
    net = np.pad(growth.sum(axis=0), (1, 0), mode="edge")
    source = "net migration to Sweden in 2005-2015, implied by Statistics Sweden's population"
    fit("migration", migration, [0.02, 0.1, 0.07, 0.1, 22, 0.3], net, source)


if __name__ == "__main__":
    main(*sys.argv[1:])
