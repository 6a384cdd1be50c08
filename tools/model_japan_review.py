"""Compute the tables and scenarios of japan-employees-pension from the review of 2024.

    python tools/model_japan_review.py PUBLISHED REFERENCE

PUBLISHED holds the review's flows and economy. REFERENCE holds its population, death probabilities
and insured earnings by age. Nothing here is fitted to a projected outgo.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from paygo.actuarial.life_tables import pooled_rates, rates_from_probabilities

BOOK = Path(__file__).parents[1] / "books" / "japan-employees-pension"
OPENING_YEAR, NORMAL_AGE = 2023, 65
PENSIONS_IN_PAYMENT = 51_175  # In billions of yen; 2023.beancount says how it is found.
TABLE_YEARS = (2024, *range(2025, 2121, 5))  # paygo draws straight lines between them.
CASES = {"base": "past-30-years", "growth": "growth-transition"}
LAST_YEARS_OF_SLIDE = {
    "base": "",
    "growth": "slide_last_year = 2024\nbasic_slide_last_year = 2037\n",
}
FLOWS = ["payroll", "contributions", "state_subsidy", "other_income", "pensions"]
FLOWS += ["basic_pension_contribution", "other_outgo"]
SOURCE = "Ministry of Health, Labour and Welfare, review of 2024"

RANDOMNESS = """
# The rest acts only on random paths. These are paygo's round assumptions, not the ministry's.

[volatility]
inflation = 0.01
real_wage_growth = 0.01
real_return = 0.08

[persistence]
inflation = 0.6
real_wage_growth = 0.4
"""


def save(name: str, table: pd.DataFrame, note: str) -> None:
    heading = f"# {SOURCE}: {note}\n# Computed by tools/model_japan_review.py.\n"
    (BOOK / "tables" / name).write_text(heading + table.to_csv(index=False))


def population(counted: pd.DataFrame, years: tuple) -> pd.DataFrame:
    """On 31 March, at the end of each fiscal year: the mean of two 1 Octobers."""
    by_age = counted.groupby(["year", "age"]).population.sum()
    last = counted.year.max()
    ends = {year: (by_age[year] + by_age[min(year + 1, last)]) // 2 for year in years}
    return pd.concat(ends, names=["year"]).reset_index()


def mortality(deaths: pd.DataFrame, years: tuple) -> pd.DataFrame:
    """The source closes its table at 105. paygo carries the rate at 104 on instead."""
    by_sex = deaths[deaths.age < 105].pivot(index=["year", "age"], columns="sex")
    tables = {}
    for year in (year for year in years if year <= deaths.year.max()):
        rates = pooled_rates(rates_from_probabilities(by_sex.loc[year].to_numpy().T))
        tables[year] = pd.Series(-np.expm1(-rates)[:105], name="probability").round(6)
    return pd.concat(tables, names=["year", "age"]).reset_index()


def age_profile(insured: pd.DataFrame, people: pd.DataFrame) -> pd.DataFrame:
    """No pensions by age were found, so everyone from 65 is given the same one."""
    table = people[["age"]].copy()
    table["earnings"] = table.age.map(insured.set_index("age").earnings_bn_yen).fillna(0)
    table["pensioners"] = people.population * (people.age >= NORMAL_AGE)
    table["pensions"] = table.pensioners * PENSIONS_IN_PAYMENT / table.pensioners.sum()
    return table.round(3)


def flows(review: pd.DataFrame, case: str) -> pd.DataFrame:
    """In millions. The growth case has no payroll, so it is in the base case's proportion."""
    base, table = review.loc[CASES["base"]], review.loc[case].copy()
    table["payroll"] = table.payroll.fillna(table.contributions * base.payroll / base.contributions)
    table["pensions"] = table.benefits
    return (table[FLOWS] * 1000).round().astype(int).reset_index()


def scenario(name: str, economy: pd.DataFrame) -> str:
    rates = economy.loc[CASES[name]].loc[OPENING_YEAR + 1 :] / 100
    rates["real_debt_rate"] = rates.real_return
    tables = ""
    for key, rate in rates.items():
        turns = rate[(rate != rate.shift()) | (rate != rate.shift(-1).fillna(rate))]
        tables += f"\n[{key}]\n" + "".join(f"{year} = {r:.4g}\n" for year, r in turns.items())
    return f"""\
# The case "{CASES[name]}" of the review of 2024, aligned to its yearly flows.
# Computed by tools/model_japan_review.py.
format = 1

population = "../tables/population-projected.csv"
mortality = "../tables/mortality-projected.csv"
align = "../tables/flows-{name}.csv"
collection = 0.987  # Contributions over payroll × 18.3 %, in fiscal 2024.
{LAST_YEARS_OF_SLIDE[name]}{tables}{RANDOMNESS}"""


def main(published: Path, reference: Path) -> None:
    review = pd.read_csv(published / "japan_review_2024.csv", index_col=["case", "year"])
    economy = pd.read_csv(published / "japan_review_2024_economy.csv", index_col=["case", "year"])
    counted = pd.read_csv(reference / "japan_population.csv")
    deaths = pd.read_csv(reference / "japan_death_probabilities.csv")
    insured = pd.read_csv(reference / "japan_insured_earnings_by_age.csv")
    for suffix, years in (("", (OPENING_YEAR,)), ("-projected", TABLE_YEARS)):
        save(f"population{suffix}.csv", population(counted, years), "the medium population.")
        save(f"mortality{suffix}.csv", mortality(deaths, years), "both sexes pooled.")
    profile = age_profile(insured, population(counted, (OPENING_YEAR,)))
    save("age-profile.csv", profile, "pay in March 2022, in billions. Pensions are modelled.")
    for name, case in CASES.items():
        save(f"flows-{name}.csv", flows(review, case), f"{case}, in millions of yen.")
        (BOOK / "scenarios" / f"{name}.toml").write_text(scenario(name, economy))
    payroll = flows(review, CASES["base"])[["year", "payroll", "other_income"]]
    save("payroll.csv", payroll, "past-30-years, in millions of yen.")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
