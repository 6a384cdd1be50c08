"""A table's key figures. The books compute their own, and the table's are compared with them."""

from collections.abc import Iterator
from decimal import Decimal

from paygo.arithmetic import rounded
from paygo.rules import RuleSet
from paygo_reports.figures.lines import KEY_FIGURES, RATES, RECONCILIATION
from paygo_reports.figures.statements import Statements
from paygo_reports.importing.cells import Figure
from paygo_reports.importing.plan import Fact

# These stand in the year when they apply, which need not be a year of the accounts.
INDICES = ("income_index", "balance_index", "damped_ratio")
COMPUTED = tuple(dict.fromkeys([*KEY_FIGURES, *RECONCILIATION]))
NOT_MONEY = frozenset([*INDICES, *COMPUTED, *RATES])


def is_money(key: str) -> bool:
    return key not in NOT_MONEY


def differs(figure: Figure, statements: Statements) -> bool:
    """Whether the books lack the figure, or disagree at the coarser of the two precisions."""
    ours = statements.amount(figure.year, figure.key)
    if ours is None:
        return True
    unit = Decimal(1).scaleb(max(int(n.as_tuple().exponent) for n in (ours, figure.value)))
    return rounded(ours, unit) != rounded(figure.value, unit)


def as_fact(figure: Figure, rules: RuleSet) -> Fact | None:
    """The fact that gives an index, or the ratio that a damped one comes from."""
    if figure.key != "damped_ratio":
        return Fact(figure.key.replace("_", "-"), figure.value, figure, year=figure.year)
    damping = rules.number("damping", figure.year)
    if damping == 1:
        return None
    ratio = 1 + (figure.value - 1) * damping
    return Fact("balance-ratio", ratio, figure, "with the damping undone", figure.year)


def warnings(figures: list[Figure], statements: Statements, rules: RuleSet) -> Iterator[str]:
    for figure in figures:
        if figure.key in COMPUTED and differs(figure, statements):
            ours = statements.amount(figure.year, figure.key)
            yield (
                f"Warning: {figure} is {figure.value:,f}, but under the rules {rules.name} the "
                f"books give {'none' if ours is None else ours}. Check the figure, and --rules."
            )
