"""A book in the register's own folder, with the figures that the members cannot tell."""

from decimal import Decimal
from typing import NamedTuple

from paygo.errors import InputError, Problem
from paygo.members.register.manifest import Register
from paygo_reports.members.posting import CASH, FACTS
from paygo_reports.writing.book_text import YearText, quoted

_ASSUMED = "Assumed: replace it with your own figure"


class Opening(NamedTuple):
    fund: Decimal
    contribution_base: Decimal
    source_of_base: str


def opening_of(
    register: Register, fund: Decimal | None, base: Decimal | None
) -> tuple[Opening, list[str]]:
    """The first year's figures, and a note for each one that the user left to us."""
    year, currency = register.year, register.basis.currency
    notes = ["Assumed: the book opens with no fund. Give one with --fund."] if fund is None else []
    if base is not None:
        return Opening(fund or Decimal(0), base, "Given with --contribution-base"), notes
    credits = register.basis.in_currency(sum(c.totals.credit for c in register.cohorts.values()))
    if not credits:
        cause = f"The register has no credits of {year}, so the contribution base is unknown."
        remedy = f"Give the contributions of {year} in {currency}, with --contribution-base."
        raise InputError(Problem(cause, remedy, str(register.folder.parent)))
    notes.append(
        f"Assumed: the contribution base of {year} is the members' credits, {credits:,f} "
        f"{currency}. Give another with --contribution-base."
    )
    return Opening(fund or Decimal(0), credits, "The register's credits of the year"), notes


def yearly_file(register: Register, duration: Decimal, opening: Opening | None) -> str:
    """The text of one year's file. `opening` is given for the book's first year only."""
    year, basis = register.year, register.basis
    text, assumed = YearText(year, basis.currency), {"basis": "modelled", "source": _ASSUMED}
    title = "A synthetic register" if basis.synthetic else register.folder.parent.resolve().name
    parts = [
        text.header(title, basis.rules, None if opening else f"{year - 1}.beancount"),
        *(
            f"include {quoted(f'{year}/{name}')}"
            for name in ([FACTS] if opening else [FACTS, CASH])
        ),
        "",
        text.fact("turnover-duration", duration, assumed),
    ]
    if opening:
        source = assumed | {"source": opening.source_of_base}
        parts += [text.fact("contribution-base", opening.contribution_base, source)]
        parts += [text.fact("closing-fund", opening.fund, assumed)]
    return "\n".join(parts) + "\n"
