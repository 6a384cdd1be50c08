"""Compute the tables and scenarios of the book us-social-security from the official figures.

    python tools/model_united_states.py PUBLISHED REFERENCE

PUBLISHED holds us_trustees_2026.csv, the single-year tables of the Trustees Report 2026. REFERENCE
holds the Social Security Administration's population, death probabilities, beneficiaries and
earnings by age. Nothing here is fitted to a projected cost.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from paygo.actuarial.age_groups import spread_means
from paygo.actuarial.life_tables import pooled_rates, rates_from_probabilities

BOOK = Path(__file__).parents[1] / "books" / "us-social-security"
SCENARIOS = {"base": "intermediate", "low-cost": "low-cost", "high-cost": "high-cost"}
VALUED_YEARS = (2024, 2025)
PROJECTED_YEARS = range(2026, 2101)
TABLE_YEARS = (2025, *range(2030, 2101, 5))  # paygo draws straight lines between them.
BANDS = {"population_0_19": (0, 19), "population_20_64": (20, 64), "population_65_": (65, 100)}
AGES, FIRST_WORKING_AGE, EARLIEST_AGE, LAST_AGE = range(101), 15, 62, 115
RISE_OF_DECEMBER_2024 = 1.025  # It is in the table's amounts, but was first paid in 2025.
OLD_AGE_TYPES = ("retired_worker", "widow_nondisabled", "parent", "spouse_by_age")
# The Trustees give all cost as one figure. It is split as in 2024, in $ million.
COST_OF_2024 = {"pensions": 1_471_373, "administration": 7_447, "railroad_interchange": 5_933}
SSA = "Social Security Administration"

RANDOMNESS = """
# The rest acts only on random paths. These are paygo's round assumptions, not the Trustees'.

[volatility]
inflation = 0.008
real_wage_growth = 0.012
real_return = 0.008

[persistence]
inflation = 0.6
real_wage_growth = 0.4
real_return = 0.8
"""


def write(name: str, table: pd.DataFrame, note: str) -> None:
    text = f"# {note}\n# Computed by tools/model_united_states.py.\n{table.to_csv(index=False)}"
    (BOOK / "tables" / name).write_text(text)


def year_end_population(counted: pd.DataFrame, official: pd.DataFrame, year: int) -> np.ndarray:
    """The mean of two 1 Julys, each rescaled to the age bands of the report of 2026."""

    def in_july(year: int) -> np.ndarray:
        people = counted.loc[year].sum(axis=1).to_numpy(float, copy=True)
        for band, (first, last) in BANDS.items():
            ages = people[first : last + 1]
            ages *= official.loc[year, band] * 1000 / ages.sum()
        return people

    if year == PROJECTED_YEARS[-1]:
        return in_july(year)
    return (in_july(year) + in_july(year + 1)) / 2


def populations(counted: pd.DataFrame, official: pd.DataFrame, years: tuple) -> pd.DataFrame:
    rows = [
        (year, age, round(people))
        for year in years
        for age, people in enumerate(year_end_population(counted, official, year))
    ]
    return pd.DataFrame(rows, columns=["year", "age", "population"])


def mortality(probabilities: pd.DataFrame, years: tuple) -> pd.DataFrame:
    rows = []
    for year in years:
        by_sex = probabilities.loc[year][["q_female", "q_male"]].to_numpy().T
        pooled = -np.expm1(-pooled_rates(rates_from_probabilities(by_sex)))
        rows += [(year, age, f"{q:.6f}") for age, q in enumerate(pooled[: LAST_AGE + 1])]
    return pd.DataFrame(rows, columns=["year", "age", "probability"])


def by_single_age(groups: pd.DataFrame, totals: pd.Series, people: np.ndarray) -> np.ndarray:
    """One unbroken run of groups, spread by a smooth amount per head."""
    edges = [*groups.age_from, min(groups.age_to.iloc[-1], AGES[-1]) + 1]
    heads, result = people[edges[0] : edges[-1]], np.zeros(len(AGES))
    sizes = np.add.reduceat(heads, np.subtract(edges[:-1], edges[0]))
    result[edges[0] : edges[-1]] = spread_means(edges, totals.to_numpy() / sizes, heads) * heads
    return result


def age_profile(reference: Path, people: np.ndarray) -> pd.DataFrame:
    """Pensions are those of retired workers and of their aged spouses and survivors, from 62."""
    earners = pd.read_csv(reference / "us_earnings_by_age.csv")
    earners.loc[0, "age_from"] = FIRST_WORKING_AGE
    earnings = by_single_age(earners, earners.taxable_earnings_musd * 1e6, people)
    pensions, others, pensioners = (np.zeros(len(AGES)) for _ in range(3))
    is_old = np.array(AGES) >= EARLIEST_AGE
    for kind, rows in pd.read_csv(reference / "us_beneficiaries_by_age.csv").groupby("type"):
        rows = rows.fillna(0)
        yearly = rows.number * rows.mean_monthly_usd * 12 / RISE_OF_DECEMBER_2024
        amounts, is_pension = by_single_age(rows, yearly, people), is_old & (kind in OLD_AGE_TYPES)
        pensions += amounts * is_pension
        others += amounts * ~is_pension
        if kind == "retired_worker":
            pensioners = by_single_age(rows, rows.number, people)
    columns = {"earnings": earnings, "pensioners": pensioners, "pensions": pensions}
    table = pd.DataFrame({**columns, "other_benefits": others}).round().astype(int)
    table.insert(0, "age", [*AGES[:-1], f"{AGES[-1]}+"])
    return table


def flows(official: pd.DataFrame) -> pd.DataFrame:
    """In $ million. Income is split by its rates, which have more digits than its parts."""
    years = official.loc[list(PROJECTED_YEARS)]
    rates = years.payroll_tax_rate + years.taxation_of_benefits_rate
    on_benefits = years.income * years.taxation_of_benefits_rate / rates
    shares = {line: cost / sum(COST_OF_2024.values()) for line, cost in COST_OF_2024.items()}
    columns = {
        "payroll": years.payroll,
        "gdp": years.gdp,
        "contributions": years.income - on_benefits,
        "taxation_of_benefits": on_benefits,
        **{line: years.cost * share for line, share in shares.items()},
    }
    return (pd.DataFrame(columns) * 1000).round().astype(int).reset_index()


def economy(official: pd.DataFrame) -> str:
    """The factor at a year's end is the geometric mean of those in the middle of two years."""
    mid_year = official.interest_factor.copy()
    last = PROJECTED_YEARS[-1]
    mid_year[last + 1] = mid_year[last] ** 2 / mid_year[last - 1]
    year_end = np.sqrt(mid_year * mid_year.shift(-1))
    prices = official.cpi / official.cpi.shift()
    real_return = year_end / year_end.shift() / prices - 1
    series = {
        "inflation": prices - 1,
        "real_wage_growth": official.wage_index / official.wage_index.shift() / prices - 1,
        "real_return": real_return,
        "real_debt_rate": real_return,
    }
    return "".join(
        f"\n[{name}]\n" + "".join(f"{year} = {rates[year]:.7f}\n" for year in PROJECTED_YEARS)
        for name, rates in series.items()
    )


def scenario(name: str, official: pd.DataFrame) -> str:
    return f"""\
# The {SCENARIOS[name]} assumptions of the Trustees Report 2026, aligned to its yearly flows.
# Computed by tools/model_united_states.py.
format = 1

population = "../tables/population-{name}.csv"
mortality = "../tables/mortality-projected.csv"
align = "../tables/flows-{name}.csv"
collection = 1
{economy(official)}{RANDOMNESS}"""


def main(published: Path, reference: Path) -> None:
    report = pd.read_csv(published / "us_trustees_2026.csv")
    counted = pd.read_csv(reference / "us_population.csv", index_col=["year", "age"])
    deaths = pd.read_csv(reference / "us_death_probabilities.csv", index_col=["year", "age"])
    history = report[report.scenario == "historical"].set_index("year")
    for folder in ("tables", "scenarios"):
        (BOOK / folder).mkdir(parents=True, exist_ok=True)
    people_note = f"{SSA}: the population of its 2024 report, in the age bands of that of 2026."
    deaths_note = f"{SSA}, Trustees Report 2025: death probabilities, with both sexes pooled."
    write("mortality.csv", mortality(deaths, VALUED_YEARS), deaths_note)
    write("mortality-projected.csv", mortality(deaths, TABLE_YEARS), deaths_note)
    for name, theirs in SCENARIOS.items():
        official = report[report.scenario == theirs].set_index("year").combine_first(history)
        write(f"population-{name}.csv", populations(counted, official, TABLE_YEARS), people_note)
        note = f"{SSA}, Trustees Report 2026, {theirs} assumptions. In $ million."
        write(f"flows-{name}.csv", flows(official), note)
        (BOOK / "scenarios" / f"{name}.toml").write_text(scenario(name, official))
        if name == "base":
            write("payroll.csv", flows(official)[["year", "payroll", "gdp"]], note)
            write("population.csv", populations(counted, official, VALUED_YEARS), people_note)
            people = year_end_population(counted, official, VALUED_YEARS[0])
            note = f"{SSA}: taxable earnings in 2023, and benefits in December 2024. In $ a year."
            write("age-profile.csv", age_profile(reference, people), note)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
