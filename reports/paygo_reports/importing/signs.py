"""From the signs that a table shows to each figure's effect on the surplus.

A pension paid always reduces the fund, so its printed sign does not matter. Indexation can go
either way, so its sign can be read only once we know how the table shows a growing liability.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from paygo.accounting.lines import FUND, LIABILITY, Line, Section
from paygo.inputs.tables.grid import Problems
from paygo_reports.importing.cells import Figure, Years

LIABILITY_TOTALS = (LIABILITY.change, LIABILITY.not_itemised)


class Signs(NamedTuple):
    """Each is 1 where the table shows the effect on the surplus, and -1 where it shows a cost."""

    costs: int
    liability_lines: int
    liability_totals: int

    def __str__(self) -> str:
        costs, lines, totals = ("negative" if sign > 0 else "positive" for sign in self)
        if costs == lines == totals:
            return f"Costs are shown {costs}."
        return (
            f"Costs are shown {costs}. A growing liability is shown {lines} in indexation and "
            f"life expectancy, and {totals} in its total."
        )


def check_directions(years: Years, problems: Problems) -> None:
    """Refuse a figure whose sign is not that of its line."""
    costs_are_negative = (_shown(years, FUND) or _shown(years, LIABILITY)) > 0
    lines = _one_way_lines(years)
    for key in (*lines, LIABILITY.key):
        figures = [year[key] for year in years.values() if key in year and year[key].value]
        negative = Counter(figure.value < 0 for figure in figures)
        is_cost = key in lines and lines[key].sign < 0
        is_cash_income = key in lines and lines[key].section == FUND and not is_cost
        usual = not is_cash_income and negative[True] > negative[False]
        if negative[True] == negative[False]:  # The other costs break the tie.
            usual = costs_are_negative and is_cost
        for figure in figures:
            if (figure.value < 0) != usual:
                cause = f"{figure} is {figure.value:,f}, against the direction of its line."
                problems.add(figure.cell.line, cause, "Correct its sign.")


def likely_signs(years: Years) -> Iterator[Signs]:
    """The possible readings of the signs, starting with the one that the costs suggest."""
    costs = _shown(years, FUND) or _shown(years, LIABILITY) or 1
    growth = _shown(years, LIABILITY) or costs
    for lines, totals in ((1, 1), (1, -1), (-1, -1), (-1, 1)):
        yield Signs(costs, growth * lines, growth * totals)


def _one_way_lines(years: Years) -> dict[str, Line]:
    lines = (figure.line for figures in years.values() for figure in figures.values())
    return {line.key: line for line in lines if line and not line.may_be_negative}


def _shown(years: Years, section: Section) -> int:
    """1 if most of a section's costs are negative, -1 if most are positive, or else 0."""
    lines = _one_way_lines(years).values()
    costs = [line.key for line in lines if line.section == section and line.sign < 0]
    values = (year[key].value for key in costs for year in years.values() if key in year)
    votes = sum(1 if value < 0 else -1 for value in values if value)
    return (votes > 0) - (votes < 0)


def with_signs(years: Years, signs: Signs) -> Years:
    return {
        year: {key: _signed(figure, signs) for key, figure in figures.items()}
        for year, figures in years.items()
    }


def _signed(figure: Figure, signs: Signs) -> Figure:
    value, line = figure.value, figure.line
    account = line.account if line else figure.key
    if line and not line.may_be_negative:
        value = abs(value) * line.sign
    elif figure.key == LIABILITY.key:
        value = abs(value)
    elif figure.key in LIABILITY_TOTALS:
        value *= signs.liability_totals
    elif account.startswith("Expenses:"):
        value *= signs.liability_lines if ":Liability:" in account else signs.costs
    return figure._replace(value=value + 0)  # Adding 0 turns -0 into 0.
