"""What a register hands to the books: cohort tables, the facts that name them, and its controls."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from paygo.accounting.lines import FUND, LIABILITY, LINES
from paygo.inputs.writing import write_durably
from paygo.members.control import Inheritance, fund_contributions
from paygo.members.register.manifest import Register
from paygo.members.register.partition import Rolled
from paygo.members.register.rolling import Movements
from paygo_reports.writing.book_text import YearText, comment
from paygo_reports.writing.tables import Cell, format_table

BALANCES, MOVEMENTS = "cohort-balances.csv", "cohort-movements.csv"
# Two files, since a real book takes its cash from the fund's own accounts.
FACTS, CASH = "facts.beancount", "cash.beancount"
SYNTHETIC = "Synthetic: made up by `paygo members synthesize`. These are no real people."


def write_opening(register: Register) -> None:
    _write_balances(register)
    _write_facts(register, FACTS, {"cohort-balances": BALANCES})


def write_year(register: Register, rolled: Mapping[int, Rolled], movements: Movements) -> None:
    money = register.basis.in_currency
    rows: Iterable[Sequence[Cell]] = (
        (born, line, *map(money, amounts), register.basis.currency)
        for born, lines in movements.items()
        for line, amounts in lines.items()
        if any(amounts) or line == "new_credits"
    )
    _write_table(register, MOVEMENTS, ("birth_year", "line", "active", "retired", "currency"), rows)
    _write_balances(register)

    inherited = (
        (born, name, *inheritance)
        for born, r in rolled.items()
        for name, inheritance in (("notional", r.inheritance), ("premium", r.premium_inheritance))
    )
    columns = "birth_year", "account", *Inheritance._fields
    _write_table(register, "inheritance.csv", columns, inherited)
    flows = ((born, *flow) for born, r in rolled.items() for flow in r.sums.items())
    _write_table(register, "flows.csv", ("birth_year", "line", "amount"), flows)

    sums = [r.sums for r in rolled.values()]
    contributions = sum(fund_contributions(s) + s.get("contribution_correction", 0) for s in sums)
    pensions = sum(s["pension_paid"] + s.get("pension_arrears", 0) for s in sums)
    cash = {"contributions": money(contributions), "pensions": money(pensions)}
    _write_facts(register, CASH, cash)
    _write_facts(register, FACTS, {"cohort-movements": MOVEMENTS})


def liability(register: Register) -> Decimal:
    kronor = sum(cohort.totals.active + cohort.retired for cohort in register.cohorts.values())
    return register.basis.in_currency(kronor)


def _write_balances(register: Register) -> None:
    money, cohorts = register.basis.in_currency, register.cohorts
    amounts = {
        born: (c.totals.active, c.retired, c.totals.credit, c.legacy) for born, c in cohorts.items()
    }
    rows: Iterable[Sequence[Cell]] = (
        (born, *map(money, amounts.get(born, (0, 0, 0, 0))), register.basis.currency)
        for born in range(min(cohorts), max(cohorts) + 1)
    )
    columns = "birth_year", "active", "retired", "credits", "undistributed", "currency"
    _write_table(register, BALANCES, columns, rows)


def _write_table(
    register: Register, name: str, columns: Sequence[str], rows: Iterable[Sequence[Cell]]
) -> None:
    label = f"# {SYNTHETIC}\n" * register.basis.synthetic
    write_durably(register.folder / name, label + format_table(columns, rows, "csv"))


def _write_facts(register: Register, file: str, facts: Mapping[str, Decimal | str]) -> None:
    text, meta = YearText(register.year, register.basis.currency), {"source": "The member register"}
    lines = [comment("Written by `paygo members`. Include this file in the book of its year.")]
    if register.basis.synthetic:
        lines.append(comment(SYNTHETIC))
        meta = {"basis": "modelled", "source": "A synthetic member register"}
    lines += ["", *(_directive(text, name, value, meta) for name, value in facts.items())]
    if file == FACTS:
        lines += ["", text.assertion(LIABILITY.account, -liability(register))]
    write_durably(register.folder / file, "\n".join(lines) + "\n")


def _directive(text: YearText, name: str, value: Decimal | str, meta: Mapping[str, str]) -> str:
    """The fact, or a transaction where corrections make the amount negative."""
    if isinstance(value, str) or value >= 0:
        return text.fact(name, value, meta)
    line = LINES[name]
    legs = {FUND.account: value * line.sign, line.account: -value * line.sign}
    refund = text.transaction(f"Paid back after corrections, less the year's {name}", legs, meta)
    return f"{text.fact(name, Decimal(0), meta)}\n{refund}"
