"""Model the tables of the three japan-notional books, and the age patterns of their scenario.

    python tools/model_japan.py FOLDER

FOLDER has the United Nations' World Population Prospects 2024 in age groups (wpp_population.csv,
wpp_death_rates.csv, wpp_fertility_by_age.csv, wpp_net_migration_by_age.csv) and the National
Transfer Accounts' japan_earnings_by_age.csv. docs/japan.md states the model.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.interpolate import PchipInterpolator
from scipy.ndimage import gaussian_filter1d

from paygo.actuarial.annuities import life_annuities
from paygo.actuarial.life_tables import next_age, survival_from_rates, survivors
from paygo.arithmetic import Floats
from paygo.inputs.rule_files import load_rules
from paygo.systems.notional.law import Law

BOOK = Path(__file__).resolve().parents[1] / "books/japan-notional"
RULES = load_rules("japan-notional")
YEARS, AGES, SEXES = range(2005, 2026), np.arange(116), ("female", "male")
INSURED = (AGES >= 18) & (AGES < 70)
BLEND = (1941, 1961)  # The last birth year with the old benefit alone, and the first with none.
NOTE = (
    "# Modelled by tools/model_japan.py from UN World Population Prospects 2024 and NTA earnings.\n"
)


def read(name: str) -> pd.DataFrame:
    table = pd.read_csv(Path(sys.argv[1]) / f"{name}.csv")
    return table[table.country == "Japan"] if "country" in table else table


def write(path: Path, table: pd.DataFrame, form: str) -> None:
    path.write_text(NOTE + table.to_csv(index=False, float_format=form, lineterminator="\n"))


def single_ages(starts: Floats, counts: Floats, end: int) -> Floats:
    """A smooth curve through the cumulated groups, so that each group keeps its total."""
    curve = PchipInterpolator([*starts, end], np.cumsum([0, *counts]))
    return np.diff(curve(np.clip(np.arange(len(AGES) + 1), starts[0], end)))


def population(sex: str, year: int) -> Floats:
    """Between two counts, each cohort moves from its size in one to its size in the next."""
    table = read("wpp_population").query("sex == @sex")
    before, after = year - year % 5, year + -year % 5
    counts = (table[table.year == y] for y in (before, after))
    old, new = (single_ages(c.age.to_numpy(), c.population.to_numpy(), 106) for c in counts)
    later = np.interp(AGES + after - year, AGES, new)
    earlier = np.where(year - before <= AGES, np.interp(AGES - year + before, AGES, old), later)
    weight = year % 5 / 5
    return earlier ** (1 - weight) * later**weight


def death_rates(sex: str, year: int) -> Floats:
    """Log-linear between the middles of the age groups and of the periods."""
    table = read("wpp_death_rates").query("sex == @sex")
    logs = np.log(table.pivot(index="age", columns="year", values="rate"))
    by_group = [np.interp(year + 0.5, logs.columns + 2.5, row) for row in logs.to_numpy()]
    middles = logs.index + np.diff([*logs.index, 105]) / 2
    return np.exp(np.interp(AGES + 0.5, middles, by_group))


def outlook(variant: str) -> pd.DataFrame:
    return pd.read_csv(BOOK.parent / "japan/outlook.csv").query("variant == @variant")


def payroll(year: int) -> float:
    """What the outlook's contributions imply, at a steady growth between its years."""
    table = outlook("current_law")
    rates = [RULES.real("contribution_rate", y) for y in table.year]
    return float(np.exp(np.interp(year, table.year, np.log(table.contributions / rates))))


def opening_balances(
    variant: str, accrual: float, rebuilt: bool, people: Floats, earnings: Floats, rates: Floats
) -> pd.DataFrame:
    """By age in the first year. Past careers had today's earnings by age, in today's wages."""
    law, published = Law.of(RULES, YEARS[0]), outlook(variant).set_index("year")
    own_share = 1 - published.other_income / published.benefits
    survival = survival_from_rates(rates.copy())
    values, first_year, *_ = life_annuities(survival, law.interest, law.payments_per_year)
    alive, retirement_age = survivors(survival), int(law.share_retired.argmax())

    pensions = people * law.share_retired / (1 + RULES.real("norm", YEARS[0])) ** AGES
    pensions *= published.benefits.iloc[0] * own_share.iloc[0] / pensions.sum()
    retired = pensions * (values / first_year - 1) * (AGES[-1] > AGES)

    per_head = earnings / np.maximum(people, 1) * (1 - law.share_retired)
    to_go = retirement_age - 1 - AGES
    reaches = alive[retirement_age] / next_age(alive) / (1 + law.cohort_growth) ** to_go
    earned = accrual * own_share.mean() * np.cumsum(per_head) * reaches * values[retirement_age]
    if rebuilt:  # The rate of 2003 for all earlier years, with inheritance gains.
        carried = (1 + law.cohort_growth) ** AGES / alive
        account = RULES.real("contribution_rate", 2003) * np.cumsum(per_head / carried) * carried
        new_share = np.interp(YEARS[0] - AGES, BLEND, (0, 1))
        earned = earned * (1 - new_share) + account * new_share
    active = people * earned * (1 - law.share_retired)
    table = pd.DataFrame({"birth_year": YEARS[0] - AGES, "active": active, "retired": retired})
    return table[active + retired >= 0.5][::-1]


def long(name: str, by_year: dict[int, Floats], ages: Floats, **keys: str) -> pd.DataFrame:
    rows = ({"year": y, **keys, "age": ages, name: values[ages]} for y, values in by_year.items())
    return pd.concat(map(pd.DataFrame, rows))


def main() -> None:
    by_sex = {sex: {year: population(sex, year) for year in YEARS} for sex in SEXES}
    people = {year: sum(by_sex[sex][year] for sex in SEXES) for year in YEARS}
    rates = {
        year: np.average(
            [death_rates(sex, year) for sex in SEXES], 0, [by_sex[s][year] + 1 for s in SEXES]
        )
        for year in YEARS
    }
    income = read("japan_earnings_by_age")
    profile = np.interp(AGES, income.age, income.labour_income) * INSURED
    wages = {year: payroll(year) / (people[year] @ profile) for year in YEARS}
    earnings = {year: people[year] * profile * wages[year] for year in YEARS}

    counted = (long("population", by_sex[sex], AGES[:106], sex=sex) for sex in SEXES)
    write(BOOK / "population.csv", pd.concat(counted), "%.0f")
    write(BOOK / "mortality.csv", long("rate", rates, AGES[:104]), "%.6f")
    write(BOOK / "earnings.csv", long("earnings", earnings, AGES[INSURED]), "%.1f")
    first = people[YEARS[0]], earnings[YEARS[0]], rates[YEARS[0]]
    for book, variant, accrual, rebuilt in (
        ("japan-notional", "earnings_related_11.02", 0.01102, False),
        ("japan-notional-rebuilt", "earnings_related_11.02", 0.01102, True),
        ("japan-notional-guarantee", "half_subsidy_9.72", 0.00972, False),
    ):
        balances = opening_balances(variant, accrual, rebuilt, *first)
        write(BOOK.parent / book / "balances.csv", balances, "%.0f")

    births = read("wpp_fertility_by_age").query("year == 2023")
    fertility = single_ages(births.age.to_numpy(), births.share_of_births.to_numpy(), 55)
    migrants = read("wpp_net_migration_by_age").groupby("age").net_migrants.sum().to_numpy(float)
    migration = gaussian_filter1d(migrants, 2) / migrants.sum()
    for name, shares in (("fertility", fertility[:55]), ("migration", migration[:91])):
        table = pd.DataFrame({"age": AGES[: len(shares)], name: shares})
        write(BOOK / "patterns" / f"{name}.csv", table, "%.6f")
    for year in YEARS:  # For the books' facts.
        print(year, f"income-index {100 * wages[year] / wages[YEARS[0]]:.2f}")


if __name__ == "__main__":
    main()
