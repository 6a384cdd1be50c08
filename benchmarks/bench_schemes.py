"""A valuation against one of tables ten times the size, and a scheme's paths against Sweden's."""

import shutil
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from harness import ROOT, best_times, report, run
from paygo.systems.scheme.members import Members
from paygo.systems.scheme.scheme import Scheme
from paygo.systems.scheme.valuation import value
from paygo_reports.schemes.locate import open_plan

PATHS = 10_000


def scheme_with_members(folder: Path, count: int) -> str:
    """The company scheme, with a row for each of so many members."""
    shutil.copytree(ROOT / "books/company", folder)
    random = np.random.default_rng(1)
    ages, pay = random.integers(23, 65, count), random.uniform(30, 90, count)
    rows = (
        f"{age},{(age - 22) // 2},{amount:.1f}\n" for age, amount in zip(ages, pay, strict=True)
    )
    (folder / "members.csv").write_text("age,service,pay\n" + "".join(rows))
    return str(folder)


def read_and_value(name: str) -> None:
    plan = open_plan(name, {})
    value(plan.members(plan.year), plan.scheme(plan.year + 1))


def finer(scheme: Scheme, steps: int) -> Scheme:
    """With so many rows in each table for each year of age."""
    return replace(
        scheme,
        retirement_age=scheme.retirement_age * steps,
        salary=scheme.salary.repeat(steps),
        entry=scheme.entry.repeat(steps) / steps,
        exits={cause: chances.repeat(steps) / steps for cause, chances in scheme.exits.items()},
        survival=scheme.survival.repeat(steps) ** (1 / steps),
        interest=scheme.interest / steps,
        pay_growth=scheme.pay_growth / steps,
        indexation=scheme.indexation / steps,
    )


def value_afresh(scheme: Scheme) -> None:
    scheme = replace(scheme)  # A scheme's factors are cached.
    value(Members.none_yet(scheme), scheme)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        names = [scheme_with_members(Path(folder, str(n)), n) for n in (500_000, 50_000)]
        times = best_times([partial(read_and_value, name) for name in names], 3)
    report("Valuing 500,000 members / 50,000", *times, "about 10")

    company = open_plan("company", {}).scheme(2025)
    times = best_times([partial(value_afresh, finer(company, n)) for n in (1000, 100)], 5)
    report("Valuing tables of 117,000 ages / 11,700", *times, "about 10")

    returns_only = "--set", "volatility=0", "--set", "volatility.real_return=0.11"
    economy = "--set", "volatility.inflation=0.008", "--set", "volatility.real_wage_growth=0.012"
    for name, settings, target in (
        ("returns", returns_only, "at most 1"),
        ("returns, pay and prices", returns_only + economy, "none"),
    ):
        ours, sweden = (
            run("paygo", "project", book, "--paths", PATHS, *settings).seconds
            for book in ("company", "sweden")
        )
        report(f"{PATHS:,} paths of random {name}, company / Sweden", ours, sweden, target)


if __name__ == "__main__":
    main()
