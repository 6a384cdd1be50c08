"""One person's account and pensions as rows, with what had to be assumed for them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from paygo.accounting.key_figures import RATE_UNIT
from paygo.arithmetic import rounded
from paygo.inputs.tables import Column, TableOptions, read_table
from paygo.inputs.tables.grid import Problems
from paygo.members.career import CareerYear, guarantee_age, replacement_rate, returns_so_far
from paygo.members.economy import PREMIUM_MARGIN, Economy
from paygo.members.kronor import LARGEST
from paygo.systems.notional.ages import cohort_age
from paygo_reports.translations import Language
from paygo_reports.writing.tables import aligned, year_spans

EARNING_LINES = (
    "income",
    "member_contribution",
    "employer_contribution",
    "tax_above_ceiling",
    "pensionable_income",
)
# From the opening balance to the closing one, each with its sign.
ACCOUNT_LINES = {
    "indexation": 1,
    "converted": -1,
    "left_at_death": -1,
    "inheritance_gain": 1,
    "administration": -1,
    "credit": 1,
    "credit_balancing": -1,
}
PREMIUM_LINES = {
    "premium_paid": -1,
    "premium_return": 1,
    "premium_left_at_death": -1,
    "premium_gain": 1,
    "premium_fee": -1,
    "premium_credit": 1,
}
_ENGLISH = Language("en")
_MONTHS_THAT_LOOK_MONTHLY = 2
_YEARS_DECIDED_AHEAD = 5  # Of the target age, counted from the latest income index.
_NOT_WHILE_WORKING = ("converted", "left_at_death", "premium_paid", "premium_left_at_death")
_PENSIONS = (
    "income_pension",
    "premium_pension",
    "guarantee_pension",
    "supplement",
    "total_pension",
)
_ACCOUNT_HEADINGS = {
    "income": "Income",
    "pensionable_income": "Pensionable",
    "credit": "Credit",
    "account": "Account",
    "premium_account": "Premium account",
    "time_weighted_return": "Time-weighted",
    "capital_weighted_return": "Capital-weighted",
}
_NAMES = {"income_index": "The income index", "price_base_amount": "The price base amount"}


class Row(NamedTuple):
    year: int
    line: str
    amount: int | Decimal


def read_incomes(
    path: str, options: TableOptions, possible: range
) -> tuple[dict[int, int], list[str]]:
    """A table's incomes by year, and notes on how the table was read."""
    income = Column("income", aliases=("salary", "earnings", "inkomst"))
    table = read_table(path, (Column("year", "year"), income), options, personal=True)
    incomes, problems = dict[int, int](), Problems(path)
    for line, year, amount in zip(table.lines, table["year"], table["income"], strict=True):
        if year not in possible:
            remedy = f"With this birth year it can be from {possible[0]} to {possible[-1]}."
            problems.add(line, "The year is missing or impossible.", remedy)
        elif year in incomes:
            problems.add(line, "The year is that of an earlier row.", "Add the two incomes up.")
        elif amount is None or not 0 <= amount <= LARGEST:
            problems.add(line, "The income is missing, negative or too high.", "Write 0 or more.")
        else:
            incomes[year] = int(amount)
    problems.raise_any()
    return incomes, list(map(str, table.notices))


def account_rows(years: list[CareerYear], economy: Economy) -> Iterator[Row]:
    signs = {**dict.fromkeys(EARNING_LINES, 1), **ACCOUNT_LINES, "account": 1, **PREMIUM_LINES}
    for year, amounts, _ in years:
        for line, sign in {**signs, "premium_account": 1}.items():
            if line not in _NOT_WHILE_WORKING:
                yield Row(year, line, sign * amounts[line])
    for year, line, rate in returns_so_far(years, economy):
        if rate is not None:
            yield Row(year, line, rounded(Decimal(rate), RATE_UNIT))


def pension_rows(
    years: list[CareerYear], birth_year: int, incomes: Mapping[int, int], economy: Economy
) -> Iterator[Row]:
    """In each year that allows it, the first year's pensions of one who retires then."""
    for year, _, retirement in years:
        if retirement:
            divisor = Decimal(int(retirement.divisor * 100)).scaleb(-2)
            amounts = {"retirement_age": year - birth_year, **retirement._asdict()}
            amounts |= {"divisor": divisor, "total_pension": retirement.total}
            del amounts["guarantee_basis"]  # It is no pension. The yearly table shows it.
            yield from (Row(year, line, amount) for line, amount in amounts.items())
            if (rate := replacement_rate(retirement.total, year, incomes, economy)) is not None:
                yield Row(year, "replacement_rate", rounded(rate, RATE_UNIT))


def by_year(
    rows: Iterable[Row], headings: Mapping[str, str], language: Language = _ENGLISH
) -> list[str]:
    """Text with a column for each heading, and a row for each year that has the first."""
    years: dict[int, dict[str, str]] = {}
    for year, line, amount in rows:
        is_rate = line.endswith(("_rate", "weighted_return"))
        text = language.percent(Decimal(amount), 1) if is_rate else language.number(Decimal(amount))
        years.setdefault(year, {})[line] = text
    body = [
        [str(year), *(cells.get(line, "") for line in headings)]
        for year, cells in years.items()
        if next(iter(headings)) in cells
    ]
    return aligned([[language("member.year"), *headings.values()], *body]) if body else []


def monthly_text(
    rows: Sequence[Row], birth_year: int, economy: Economy, language: Language = _ENGLISH
) -> list[str]:
    """The main table: the first monthly pension for each retirement age, in today's prices."""
    monthly = (_monthly(row, economy) if row.line in _PENSIONS else row for row in rows)
    headings = _headings(("retirement_age", *_parts(rows, economy), "replacement_rate"), language)
    if not (table := by_year(monthly, headings, language)):
        return []
    # A rule set names no currency, but the income base amount is Sweden's.
    title = "monthly-kronor" if _states(economy, "income_base_origin") else "monthly"
    lines = [language(f"member.{title}", year=economy.today), *table]
    if age := guarantee_age(economy.rules, birth_year):
        last = "supplement" if _states(economy, "supplement_amounts") else "guarantee"
        lines.append(language(f"member.{last}-age", age=age))
    return lines


def yearly_text(rows: Sequence[Row], years: list[CareerYear], economy: Economy) -> list[str]:
    """The accounts and pensions behind the main table, in the money of each year."""
    bases = [Row(y.year, "basis", y.retirement.guarantee_basis) for y in years if y.retirement]
    parts = _parts(rows, economy)
    headings = _headings(("retirement_age", "divisor", *parts), _ENGLISH)
    if "guarantee_pension" in parts or "supplement" in parts:
        headings["basis"] = "Guarantee's basis"
    accounts = dict(_ACCOUNT_HEADINGS)
    if "premium_pension" not in parts:
        del accounts["premium_account"]
    return [
        "The accounts at each year's end, and the mean yearly return so far",
        *by_year(rows, accounts),
        "",
        "The first year's pension, by the year of retirement",
        *by_year([*rows, *bases], headings),
    ]


def _parts(rows: Sequence[Row], economy: Economy) -> list[str]:
    """The pensions that these rules have, and their total if there are several."""
    is_shown = {
        "premium_pension": any(row.amount for row in rows if row.line.startswith("premium_")),
        "guarantee_pension": _states(economy, "guarantee_age"),
        "supplement": _states(economy, "supplement_amounts"),
    }
    is_shown["total_pension"] = any(is_shown.values())
    return [line for line in _PENSIONS if is_shown.get(line, True)]


def _headings(lines: Iterable[str], language: Language) -> dict[str, str]:
    return {line: language(f"member-column.{line}") for line in lines}


def monthly_income_warning(what: str, income: int, year: int, economy: Economy) -> list[str]:
    """An income is suspect if it is less than two months' pay at the ceiling."""
    ceiling = economy.in_money("income_ceiling", economy.income_base, year)
    if not ceiling or not 0 < income < ceiling * _MONTHS_THAT_LOOK_MONTHLY / 12:
        return []
    return [
        f"Warning: {what}, {income:,}, looks monthly, and was read as yearly. "
        f"If it is monthly, give {12 * income:,}."
    ]


def _monthly(row: Row, economy: Economy) -> Row:
    yearly = economy.in_todays_prices(int(row.amount), row.year)
    return row._replace(amount=rounded(yearly / 12, Decimal(1)))


def _states(economy: Economy, parameter: str) -> bool:
    return bool(economy.rules.parameters[parameter].history)


def assumption_notes(economy: Economy, birth_year: int) -> Iterator[str]:
    assumptions = economy.assumptions
    assert assumptions is not None
    if (share := economy.rules.number("transition_share", birth_year)) < 1:
        yield (
            f"Those born in {birth_year} earn {share:.0%} of their rights under these rules. The "
            "older system's pension is left out, so totals are too low and the guarantee too high."
        )
    for (name, title), rate in zip(
        _NAMES.items(), (assumptions.growth, assumptions.inflation), strict=True
    ):
        years = economy.assumed.get(name, set())
        first_known = min(economy.rules.parameters[name].history, default=0)
        if early := {year for year in years if year < first_known}:
            yield f"{title} of {_spans(early)} is modelled from its mean growth at the time."
        if late := years - early:
            change = f"grows by {rate:.1%} a year" if rate else "stands still"
            yield f"{title} {change} after {min(late) - 1}, by assumption."
    if _states(economy, "target_age"):
        age = cohort_age(economy.rules, "target_age", birth_year)
        if birth_year + age > economy.today + _YEARS_DECIDED_AHEAD:
            yield f"The target age of those born in {birth_year}, {age}, is a forecast."
    if unknown := economy.assumed.get("income_base_amount"):
        yield f"The income base amount of {_spans(unknown)} is taken to be the price base amount."
    if returned := economy.assumed.get("premium_return"):
        given = assumptions.premium_return
        how = f"the index's growth + {PREMIUM_MARGIN:.1%}" if given is None else f"{given:.1%}"
        yield f"The premium pension's return in {_spans(returned)} is assumed: {how}."


def _spans(years: set[int]) -> str:
    return " and ".join(year_spans(years))
