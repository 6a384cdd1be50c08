"""From a table of corrected incomes to the difference that each one makes.

The member's years are worked through again, with the income as it stood and as it should be. The
difference thus has the indexation, inheritance gains, fees and pensions of all the years since.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from paygo.inputs.tables import Column, TableOptions
from paygo.members.control import fund_contributions
from paygo.members.kronor import LARGEST, Kronor
from paygo.members.register.corrections import ARREARS, CHANGED, DIFFERENCES
from paygo.members.register.directory import (
    Directory,
    first_positions,
    is_among,
    sums_by_id,
)
from paygo.members.register.frame import Frame, Values
from paygo.members.register.manifest import Register, years_of
from paygo.members.register.replay import CohortYear, replay_cohort
from paygo.members.register.rows import Faults, Ids, Rows
from paygo.members.register.sources import ID, Source
from paygo.members.register.text import UNKNOWN

_COLUMNS = (
    ID,
    Column("income_year", "year", aliases=("year",)),
    Column("income", "integer", aliases=("corrected_income",)),
)
_LAST_YEAR = 9999


def read_corrections(
    path: str, options: TableOptions, register: Register
) -> tuple[Frame, list[str]]:
    """The corrections to book in the year after the register's, and notes on the table."""
    source, faults, root = Source(path, _COLUMNS, options), Faults(), register.folder.parent
    rolled = [Register.read(root, year) for year in years_of(root)[1:]]
    rows = source.rows(faults)
    requests = _requests(rows, register, [each.year for each in rolled])
    faults.raise_any()
    earlier = Frame.joined(each.corrections() for each in rolled or [register])
    found = [register.no_corrections()]
    is_worked_out = np.zeros(len(rows), bool)
    for born, of_cohort in requests.groups("birth_year"):
        booked = earlier.take(is_among(earlier["id"], of_cohort["id"]))
        first_year = min([*of_cohort["income_year"], *booked["income_year"]])
        years = [
            _year_of_some(each, born, of_cohort["id"])
            for each in rolled
            if each.year >= first_year and born in each.cohorts
        ]
        for part in _differences(years, booked, of_cohort):
            is_worked_out[part["position"]] = True
            found.append(part.cast(found[0].schema))
    remedy = "Check the id and the year. Only a year of membership can be corrected."
    rows.refuse(~is_worked_out, "The person was not yet a member in that year", remedy)
    faults.raise_any()

    corrections = Frame.joined(found)
    changes = corrections.take(corrections["income"] != corrections["old_income"])
    note = f"{path}: Incomes corrected in {register.year + 1}: {len(changes):,}."
    if unchanged := len(corrections) - len(changes):
        note += f" Rows that give the income on record, and change nothing: {unchanged:,}."
    return changes.sorted_by("id", "income_year"), [*source.notes, note]


def _requests(rows: Rows, register: Register, rolled: Sequence[int]) -> Frame:
    """The table's rows, each with its position in the table and its member's birth year."""
    ids = rows.ids(register.has_integer_ids)
    years = rows.integers("income_year", 0, _LAST_YEAR)
    incomes = rows.integers("income", 0, LARGEST)
    span = f"the years {rolled[0]} to {rolled[-1]}" if rolled else "no year yet"
    remedy = f"It has the incomes of {span}. Those of the open year go in --incomes."
    rows.refuse(~np.isin(years, rolled), "The register has not rolled that year", remedy)

    id_and_year = first_positions(ids.values) * (_LAST_YEAR + 1) + years
    cause = "The id and the year are those of an earlier row"
    repeats = Ids(id_and_year, ids.is_usable).is_repeat()
    rows.refuse(repeats, cause, "Give the year's whole income once.")

    birth_years = np.full(len(rows), UNKNOWN)
    for born in register.cohorts:
        birth_years[ids.positions_in(Directory(register.ids(born)["id"])) != UNKNOWN] = born
    is_unknown = (birth_years == UNKNOWN) & ~rows.is_empty["id"]
    rows.refuse(is_unknown, "No living member has this id", "Check the id.")
    return Frame({"id": ids.values}).with_columns(
        income_year=years, income=incomes, birth_year=birth_years, position=np.arange(len(rows))
    )


def _year_of_some(register: Register, born: int, ids: Values) -> CohortYear:
    """A year of some members alone. They inherit at the rates that their whole cohort got."""
    cohort, outcome = replay_cohort(register, born)
    terms = cohort.terms.cohort
    terms = terms._replace(
        expected_gain=terms.expected_gain + outcome.sharing.rate,
        expected_premium_gain=terms.expected_premium_gain + outcome.premium_sharing.rate,
    )
    return cohort._replace(
        before=cohort.before.take(is_among(cohort.before["id"], ids)),
        during=cohort.during.take(is_among(cohort.during["id"], ids)),
        terms=cohort.terms._replace(cohort=terms),
        legacy=0,
    )


def _differences(years: list[CohortYear], booked: Frame, requests: Frame) -> Iterator[Frame]:
    """The requests with their differences. Each year's are made on top of all those before."""
    years = [_with_incomes(year, booked) for year in years]
    before = _results(years)
    for at, year in enumerate(years):
        rows = requests.where("income_year", year.year)
        rows = rows.take(is_among(rows["id"], year.during["id"]))
        if len(rows):
            old_incomes = sums_by_id(year.during, ["income"], rows["id"])["income"]
            years[at] = _with_incomes(year, rows)
            after = _results(years)
            theirs = Directory(years[-1].during["id"]).find(rows["id"])
            differences = {name: (after[name] - before[name])[theirs] for name in DIFFERENCES}
            yield rows.with_columns(old_income=old_incomes, **differences)
            before = after


def _with_incomes(year: CohortYear, corrections: Frame) -> CohortYear:
    """Of two corrections of one income, the later holds."""
    rows = corrections.where("income_year", year.year)
    at = Directory(year.during["id"]).find(rows["id"])
    incomes = year.during["income"].copy()
    incomes[at[at != UNKNOWN]] = rows["income"][at != UNKNOWN]
    return year._replace(during=year.during.with_columns(income=incomes))


def _results(years: Sequence[CohortYear]) -> dict[str, Kronor]:
    """For the last year's members, their balances and all that they earned and were paid."""
    members, yearly = years[0].before, []
    for year in years:
        outcome = year.worked_from(members)
        closing = {name: getattr(outcome.closing, name) for name in CHANGED}
        members, flows = year.during.with_columns(**closing), outcome.flows()
        amounts = {
            "credit_earned": outcome.closing.credit,
            "contribution_correction": fund_contributions(flows),
            **{name: np.sum([flows[n] for n in parts], axis=0) for name, parts in ARREARS.items()},
        }
        yearly.append(members.select("id").with_columns(**amounts))
    return closing | sums_by_id(Frame.joined(yearly), list(amounts), members["id"])
