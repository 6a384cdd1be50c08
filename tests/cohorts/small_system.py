"""A system small enough to work on paper.

Members pay in 100 at the ages 0 and 1. They draw a pension at 2 and, half of them, at 3, so the
divisor is 1.5 and the turnover duration 7/3 − 1/2.
"""

from support import facts, write_book

RULES = (
    "contribution_rate = 0.25\nretirement_age = 2\ntop_age = 3\nnorm = 0\npayments_per_year = 1\n"
)
TABLES = {
    "earnings.csv": "age,earnings\n0,400\n1,400\n",
    "mortality.csv": "age,probability\n0,0\n1,0\n2,0.5\n3,1\n",
    "balances.csv": "birth_year,active,retired\n1998,0,66\n1999,200,0\n2000,100,0\n",
}
POINTERS = {"earnings": '"earnings.csv"', "mortality": '"mortality.csv"'}
OPENING = facts(
    2000, closing_fund=0, cohort_balances='"balances.csv"', income_index=100, **POINTERS
)
INDEXED_AHEAD = OPENING.replace('"balances.csv"\n', '"balances.csv"\n  indexed-ahead: TRUE\n')


def year(number=2001, income_index=100, **values):
    return facts(number, income_index=income_index, **POINTERS | values)


def small_book(folder, *parts, rules="", **tables):
    """With more rules, and with the text of other tables by name."""
    more = {f"{name}.csv": text for name, text in tables.items()}
    for name, text in (TABLES | more | {"rules.toml": RULES + rules}).items():
        (folder / name).write_text(text)
    return write_book(folder, *parts, rules="rules.toml")
