"""From a table of corrected incomes to the difference that each one makes.

The member's years are worked through again, with the income as it stood and as it should be. The
difference thus has the indexation, inheritance gains, fees and pensions of all the years since.
"""

from collections.abc import Iterator, Sequence

import polars as pl

from paygo.inputs.tables import Column, TableOptions
from paygo.members.control import fund_contributions
from paygo.members.kronor import LARGEST
from paygo.members.register.corrections import ARREARS, CHANGED
from paygo.members.register.manifest import Register, years_of
from paygo.members.register.replay import CohortYear, replay_cohort
from paygo.members.register.sources import ID, Faults, Rows, Source

_COLUMNS = (
    ID,
    Column("income_year", "year", aliases=("year",)),
    Column("income", "integer", aliases=("corrected_income",)),
)
_KEY = ["id", "income_year"]


def read_corrections(
    path: str, options: TableOptions, register: Register
) -> tuple[pl.DataFrame, list[str]]:
    """The corrections to book in the year after the register's, and notes on the table."""
    source, faults, root = Source(path, _COLUMNS, options), Faults(), register.folder.parent
    rolled = [Register.read(root, year) for year in years_of(root)[1:]]
    rows = source.rows(faults)
    asked = _asked(rows, register, [each.year for each in rolled])
    faults.raise_any()
    earlier = pl.concat(each.corrections() for each in rolled or [register])
    found = [register.corrections().clear()]
    for (born,), wanted in asked.sort("birth_year").group_by("birth_year", maintain_order=True):
        booked = earlier.join(wanted, "id", "semi", maintain_order="left")
        first = min([*wanted["income_year"], *booked["income_year"]])
        years = [
            _of_some(each, born, wanted["id"])
            for each in rolled
            if each.year >= first and born in each.cohorts
        ]
        found += _differences(years, booked, wanted)
    corrections = pl.concat(found, how="diagonal_relaxed").select(found[0].columns)
    known = asked.join(corrections, _KEY, "left", maintain_order="left")["old_income"]
    remedy = "Check the id and the year. Only a year of membership can be corrected."
    rows.refuse(known.is_null(), "The person was not yet a member in that year", remedy)
    faults.raise_any()

    changes = corrections.filter(pl.col("income") != pl.col("old_income"))
    note = f"{path}: Incomes corrected in {register.year + 1}: {changes.height:,}."
    if unchanged := corrections.height - changes.height:
        note += f" Rows that give the income on record, and change nothing: {unchanged:,}."
    return changes.cast(found[0].schema).sort(_KEY), [*source.notes, note]


def _asked(rows: Rows, register: Register, rolled: Sequence[int]) -> pl.DataFrame:
    """The table's rows in their order, each with its member's birth year."""
    columns = {
        "id": rows.ids(register.has_integer_ids),
        "income_year": pl.Series(rows.integers("income_year", 0, 9999), dtype=pl.Int16),
        "income": rows.integers("income", 0, LARGEST),
    }
    asked = pl.DataFrame(columns)
    span = f"the years {rolled[0]} to {rolled[-1]}" if rolled else "no year yet"
    remedy = f"It has the incomes of {span}. Those of the open year go in --incomes."
    rows.refuse(
        ~asked["income_year"].is_in(rolled), "The register has not rolled that year", remedy
    )
    is_repeat = ~asked.select(pl.struct(_KEY).is_first_distinct()).to_series()
    cause = "The id and the year are those of an earlier row"
    rows.refuse(is_repeat & asked["id"].is_not_null(), cause, "Give the year's whole income once.")
    members = pl.concat(
        register.ids(born)
        .to_frame()
        .join(asked, "id", "semi")
        .with_columns(birth_year=pl.lit(born, pl.Int16))
        for born in register.cohorts
    )
    asked = asked.join(members, "id", "left", maintain_order="left")
    is_unknown = asked["birth_year"].is_null() & rows.frame["id"].is_not_null()
    rows.refuse(is_unknown, "No living member has this id", "Check the id.")
    return asked


def _of_some(register: Register, born: int, ids: pl.Series) -> CohortYear:
    """A year of some members alone. They inherit at the rates that their whole cohort got."""
    cohort, outcome = replay_cohort(register, born)
    terms, is_theirs = cohort.terms.cohort, pl.col("id").is_in(ids.implode())
    terms = terms._replace(
        expected_gain=terms.expected_gain + outcome.sharing.rate,
        expected_premium_gain=terms.expected_premium_gain + outcome.premium_sharing.rate,
    )
    return cohort._replace(
        before=cohort.before.filter(is_theirs),
        during=cohort.during.filter(is_theirs),
        terms=cohort.terms._replace(cohort=terms),
        legacy=0,
    )


def _differences(
    years: list[CohortYear], booked: pl.DataFrame, wanted: pl.DataFrame
) -> Iterator[pl.DataFrame]:
    """One year's corrections at a time, each on top of all those before it."""
    years = [_with_incomes(year, booked) for year in years]
    before = _results(years)
    for at, year in enumerate(years):
        old = year.during.select("id", old_income="income")
        rows = wanted.filter(income_year=year.year).join(old, "id")
        if rows.height:
            years[at] = _with_incomes(year, rows)
            after = _results(years)
            difference = (after.drop("id") - before.drop("id")).with_columns(after["id"])
            yield rows.join(difference, "id")
            before = after


def _with_incomes(year: CohortYear, corrections: pl.DataFrame) -> CohortYear:
    """Of two corrections of one income, the later holds."""
    incomes = corrections.filter(income_year=year.year).select("id", "income")
    latest = incomes.unique("id", keep="last")
    return year._replace(during=year.during.update(latest, "id", maintain_order="left"))


def _results(years: Sequence[CohortYear]) -> pl.DataFrame:
    """By id, the last balances and the sums over the years of what is earned and paid."""
    members, yearly = years[0].before, []
    for year in years:
        outcome = year.worked_from(members)
        closing = (pl.Series(name, getattr(outcome.closing, name)) for name in CHANGED)
        members, flows = year.during.with_columns(closing), outcome.flows()
        amounts = {
            "credit_earned": outcome.closing.credit,
            "contribution_correction": fund_contributions(flows),
            **{name: sum(flows[part] for part in parts) for name, parts in ARREARS.items()},
        }
        yearly.append(pl.DataFrame({"id": members["id"], **amounts}))
    sums = pl.concat(yearly).group_by("id").sum()
    return members.select("id", *CHANGED).join(sums, "id", maintain_order="left")
