"""An invented population whose mortality has a closed form, to write tables of."""

from functools import cache
from math import exp, log

import numpy as np

from paygo.inputs.life_tables import LifeTables
from paygo.inputs.tables import TableOptions, read_mortality

AGES = range(111)
TOP_AGE = 115
LEVELS = {"female": 1.0e-5, "male": 1.8e-5, "total": 1.3e-5}


def rate(age, sex="total"):
    """Gompertz's law, level within each year of age."""
    return min(LEVELS[sex] * exp(0.105 * age), 1)


def q(age, sex="total"):
    return 1 - exp(-rate(age, sex))


@cache
def alive(age, sex="total"):
    return exp(-sum(rate(younger, sex) for younger in range(age)))


def lived(ages, sex="total"):
    """Person-years in a stationary population with one birth a year."""
    return sum(alive(age, sex) * q(age, sex) / rate(age, sex) for age in ages)


def died(ages, sex="total"):
    return alive(ages[0], sex) - alive(ages[-1] + 1, sex)


def rates(*sexes):
    """At the ages 0 to 109, of as many births of each sex."""
    left = [sum(alive(age, sex) for sex in sexes or ["total"]) for age in AGES]
    return np.array([log(left[age] / left[age + 1]) for age in AGES[:-1]])


def divisor(death_rates, interest=0.016):
    """At 65, added up month by month, with survivors in a straight line within each year."""
    total, left = 0, 1
    for year, age in enumerate(range(65, TOP_AGE + 1)):
        dying = 1 if age == TOP_AGE else 1 - exp(-death_rates[min(age, len(death_rates) - 1)])
        for month in range(12):
            total += left * (1 - dying * month / 12) / (1 + interest) ** (year + month / 12) / 12
        left *= 1 - dying
    return total


def lines(head, row, ages=AGES, foot=""):
    return "\n".join([head, *map(row, ages), foot])


def life_tables(paths, top_age=TOP_AGE, from_age=0, **options):
    return LifeTables(read_mortality(paths, TableOptions(**options)), top_age, from_age)


def rates_read(tables, year=None):
    deaths, population = tables.pooled(year)
    return (deaths / population)[0]
